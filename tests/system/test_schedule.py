"""The schedule on a board whose clock is set late, as one without a battery is."""

import pytest
from service import BLUE, RED, strip

SCHEDULE = [{"at": "10:00", "color": "red"}, {"at": "20:00", "color": "blue"}]


@pytest.fixture
def clock(machine):
    """Puts the guest's time and zone back afterwards."""
    booted = int(machine.run("date +%s")) - float(machine.text("/proc/uptime").split()[0])
    yield
    now = booted + float(machine.text("/proc/uptime").split()[0])
    machine.run(f"timedatectl set-timezone UTC; date --set=@{now + 1:.0f}")


def test_a_step_of_the_clock_or_a_new_zone_applies_what_is_due(machine, board, ledd, clock):
    machine.run("date --set='tomorrow 09:00'")
    (pixels,) = ledd.start(strip(), schedule=SCHEDULE)
    for command, due in [
        ("date --set=12:00", RED),
        ("date --set=21:00", BLUE),
        ("timedatectl set-timezone Etc/GMT+7", RED),  # 14:00 there.
    ]:
        machine.run(command)
        board.until(lambda: pixels.shown == due)
