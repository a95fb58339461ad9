"""The three protocols, through Broadcom's own drivers, decoded from the writes to the registers."""

import re

import pytest
from raspberry_pi import CORE_HZ, GPCLR0, GPSET0
from service import bar, strip

SM16716 = {"chip": "SM16716", "count": 5, "rext_ohms": 39}
SPI0 = {"device": "/dev/spidev0.0", "speed_hz": 3_000_000}


@pytest.mark.parametrize(
    "chain",
    [
        strip("leds", count=60),
        SM16716 | {"name": "leds", "spi": SPI0},
        bar("leds", count=2, spi=SPI0, gpio={"latch": "GPIO22", "enable": "GPIO25"}),
    ],
    ids=lambda chain: chain["chip"],
)
def test_spi_carries_the_frame_at_the_divider_that_the_doctor_predicts(machine, board, ledd, chain):
    (model,) = ledd.start(chain)
    board.until(lambda: model.dark)
    ledd.assert_it_holds_frames("leds", model)

    source_mhz, divider = re.search(
        r"(\d+) MHz divided by (\d+)", machine.run("leddctl doctor")
    ).groups()
    assert int(source_mhz) * 1_000_000 == CORE_HZ
    assert set(board.dividers) == {int(divider)}


def test_bit_banged_chips_hold_the_frame_and_no_other_pin_is_written(machine, board, ledd):
    chains = [
        SM16716 | {"name": "pixels", "gpio": {"data": "GPIO24", "clock": "GPIO23"}},
        bar(count=2),
    ]
    models = ledd.start(*chains)
    board.until(lambda: all(model.dark for model in models))
    for chain, model in zip(chains, models):
        ledd.assert_it_holds_frames(chain["name"], model)
    machine.run("leddctl doctor")

    ledd.systemctl("stop")
    assert all(model.dark for model in models)
    written = {write.value for write in board.writes if write.address in (GPSET0, GPCLR0)}
    assert written == {1 << pin for pin in (24, 23, 17, 27, 22, 25)}


def test_a_pin_is_found_by_any_spelling_whatever_the_kernel_calls_it(machine, board, ledd):
    """Debian's kernel calls GPIO4 "GPIO_GCLK", and GPIO2 "SDA1". Header pin 11 is GPIO17."""
    assert "GPIO_GCLK" in machine.run("gpioinfo")
    outputs = board.solder(bar(lines=("GPIO4", "GPIO2", "GPIO17", "GPIO27")))
    ledd.configure(bar(lines=("GPIO4", "gpio 2", "pin 11", "BCM27")))
    ledd.systemctl("restart")
    board.until(lambda: outputs.dark)
    ledd.assert_it_holds_frames("bar", outputs)
