"""Install, edit the JSON, restart, call SetFrame: the chips hold exactly that frame."""

import pytest
from service import bar, busctl_call, strip

pytestmark = pytest.mark.release

REXT_OHMS = {"SM16716": 39, "SM16705": 470, "SM16106": 920, "SM16207": 1200}


def chips(chip, count):
    return {"chip": chip, "count": count, "rext_ohms": REXT_OHMS[chip]}


def pins(*offsets, roles=("data", "clock", "latch", "enable")):
    return {"gpio": {role: f"GPIO{offset}" for role, offset in zip(roles, offsets)}}


def spi(bus, *offsets):
    device = {"spi": {"device": f"/dev/spidev{bus}.0", "speed_hz": 4_000_000}}
    return device | (pins(*offsets, roles=("latch", "enable")) if offsets else {})


MIXED = [chips("SM16106", 2), chips("SM16705", 1), chips("SM16207", 1)]

# The kernel writes lines in order of offset, so the clock is below data on some and above on others.
CHAINS = {
    "sm16704_filling_bufsiz": strip(count=244),
    "sm16716_gpio": chips("SM16716", 3) | pins(3, 2),
    "sm16716_gpio_long": chips("SM16716", 60) | pins(23, 24),
    "sm16716_spi_past_bufsiz": chips("SM16716", 1401) | spi(1),
    "sm16705_gpio": chips("SM16705", 3) | pins(4, 5, 6, 7),
    "sm16106_gpio": chips("SM16106", 2) | pins(11, 10, 9, 8),
    "sm16207_gpio": chips("SM16207", 2) | pins(12, 13, 14, 15),
    "sm16705_spi": chips("SM16705", 3) | spi(2, 16, 17),
    "sm16106_spi_enable_tied_low": chips("SM16106", 2) | spi(3, 18),
    "sm16207_spi": chips("SM16207", 2) | spi(4, 20, 19),
    "mixed_spi": {"cascade": MIXED} | spi(5, 21, 22),
    "mixed_across_two_banks": {
        "cascade": MIXED,
        "gpio": {"data": "P9_12", "clock": "P9_11", "latch": "P9_14", "enable": "P8_14"},
    },
    "sm16106_by_label_and_offset": chips("SM16106", 1)
    | {"gpio": {"chip": "gpio-32-63", "data": 1, "clock": 0, "latch": 2, "enable": 3}},
}


class TestEveryWiringAtOnce:
    @pytest.fixture(scope="class")
    def models(self, shared_bench):
        chains = [chain | {"name": name} for name, chain in CHAINS.items()]
        return dict(zip(CHAINS, shared_bench[1].start(*chains)))

    def test_every_chain_starts_dark(self, shared_bench, models):
        shared_bench[0].until(lambda: all(model.dark for model in models.values()))
        lit = [name for name, model in models.items() if any(map(any, model.history))]
        assert lit in ([], ["sm16106_spi_enable_tied_low"])

    @pytest.mark.parametrize("name", CHAINS)
    def test_the_chips_hold_the_frame(self, shared_bench, models, name):
        board, ledd = shared_bench
        model = models[name]
        board.until(lambda: model.shown)
        others = {other: models[other].shown for other in models if other != name}
        ledd.assert_it_holds_frames(name, model)
        assert others == {other: models[other].shown for other in others}

    def test_a_frame_of_the_wrong_length_changes_nothing(self, machine, shared_bench, models):
        before = len(shared_bench[0].transfers(2))
        refused = machine.attempt(busctl_call("sm16705_spi", "SetFrame", "ay", 2, 1, 1))
        assert refused.status != 0 and "24" in refused.err
        assert len(shared_bench[0].transfers(2)) == before

    def test_devices_are_held_exclusively(self, machine, models):
        assert machine.attempt("flock --nonblock /dev/spidev0.0 true").status == 1
        assert "ledd:sm16705_gpio" in machine.run("gpioinfo")

    def test_a_stop_darkens_every_chain_and_releases_its_lines(self, shared_bench, models):
        board, ledd = shared_bench
        ledd.systemctl("stop")
        assert [name for name, model in models.items() if not model.dark] == []
        assert board.held == set()


def test_a_strip_past_bufsiz_is_refused_with_the_kernel_parameter(machine, board, ledd):
    ledd.configure(strip(count=245), bar())
    assert machine.attempt("systemctl start ledd").status != 0
    assert "spidev.bufsiz=65536" in ledd.journal()
    assert ledd.unit("ExecMainStatus") == "78"
    board.sync()
    assert board.events == []
