"""One picture on several chains."""

import json

import pytest
from conftest import wait_for


def strip(name, bus, chip="WS2812B", count=2, **more):
    return {"name": name, "chip": chip, "count": count, "level_shifter": True,
            "spi": {"device": f"/dev/spidev{bus}.0"}, **more}


def roof(*parts, **more):
    return {"name": "roof", "span": list(parts), **more}


def errors_of(bus, chains):
    text = json.dumps({"chains": chains})
    result = bus.run("leddctl", "check", "--json", "/dev/stdin", input=text, check=False)
    return json.loads(result.stdout)["errors"]


def test_a_span_is_one_object_and_each_part_keeps_its_chip_and_order(start, tmp_path):
    parts = [strip("a", 0), strip("b", 1, "APA102", 1), strip("c", 2, "WS2811", 1)]
    ledd = start([roof("b", "a", "c"), *parts], "--vcd", tmp_path / "pins.vcd")
    assert ledd.get("/io/ledd1", "Chains") == ["roof"]
    frame = list(range(1, 13))
    ledd.call("roof", "SetFrame", "ay", frame)
    assert ledd.shown("roof") == frame

    def decoded(decoder, annotation):
        words = ["-I", "vcd", "-i", tmp_path / "pins.vcd", "-P", decoder, "-A", annotation]
        return [line.split()[-1] for line in ledd.bus.run("sigrok-cli", *words).stdout.splitlines()]

    # The decoder reads G, R, B, which a WS2811 does not have.
    assert decoded("rgb_led_ws281x:din=a_data", "rgb_led_ws281x=rgb")[-2:] == ["#040506", "#070809"]
    assert decoded("rgb_led_ws281x:din=c_data", "rgb_led_ws281x=rgb")[-1] == "#0b0a0c"
    assert "FF 03 02 01" in " ".join(decoded("spi:clk=b_clock:mosi=b_data", "spi=mosi-data"))


def test_a_matrix_and_segments_run_across_the_parts(start):
    layout = {"matrix": {"width": 2, "height": 2}, "segments": [{"name": "mid", "first": 1, "count": 2}]}
    ledd = start([strip("a", 0), strip("b", 1), roof("a", "b", **layout)])
    ledd.call("roof/mid", "Fill", "s", "red")
    assert ledd.shown("roof") == [0, 0, 0, 255, 0, 0, 255, 0, 0, 0, 0, 0]


def test_each_supply_is_kept_and_the_picture_stays_even(start):
    supplies = [{"name": "big", "max_ma": 5000}, {"name": "small", "max_ma": 310}]
    chains = [strip("a", 0, count=10, supply="big"), strip("b", 1, count=10, supply="small"),
              roof("a", "b"), strip("other", 2, count=10, supply="small")]
    ledd = start({"supplies": supplies, "chains": chains})
    small = "/io/ledd1/supplies/small"
    assert (ledd.get(small, "Chains"), ledd.get(small, "MaxMa")) == (["roof", "other"], 2 * 610)

    # Of 310 mA, 20 chips take 20 for themselves, and white on ten of them wants 600.
    ledd.call("roof", "Fill", "s", "white")
    assert set(ledd.shown("roof")) == {255 * 290 // 600}
    ledd.call("other", "Fill", "s", "white")
    wait_for(lambda: set(ledd.shown("roof") + ledd.shown("other")) == {255 * 290 // 1200})
    assert ledd.get(small, "Limiting") and 300 < ledd.get(small, "CurrentMa") <= 310
    ledd.call("other", "Fill", "s", "off")
    wait_for(lambda: set(ledd.shown("roof")) == {255 * 290 // 600})


def test_a_reload_joins_chains_and_parts_them_again(start):
    ledd = start([strip("a", 0), strip("b", 1)])
    ledd.reload([strip("a", 0), strip("b", 1), roof("a", "b")])
    ledd.call("roof", "SetFrame", "ay", list(range(12)))
    ledd.reload([strip("a", 0), strip("b", 3, color_order="BGR"), roof("a", "b")])
    assert ledd.shown("roof") == list(range(12))
    ledd.reload([strip("a", 0), strip("b", 3)])
    assert (ledd.get("/io/ledd1", "Chains"), ledd.shown("b")) == (["a", "b"], [0] * 6)


def test_check_gives_the_figures_of_each_part(bus):
    text = json.dumps({"chains": [strip("a", 0), strip("b", 1, count=3), roof("a", "b")]})
    result = json.loads(bus.run("leddctl", "check", "--json", "/dev/stdin", input=text).stdout)
    assert [(chain["name"], chain["max_ma"]) for chain in result["chains"]] == [("a", 122), ("b", 183)]
    assert "roof: One picture of 5 pixels on a, b." in result["notes"]


@pytest.mark.parametrize("chains, words", [
    ([strip("left", 0), roof("lefft")], 'Did you mean "left"?'),
    ([strip("a", 0), roof("a", "a")], "already spanned by chains[1].span[0]"),
    ([strip("a", 0, gamma=2.2), roof("a")], "chains[0].gamma: this chain is spanned"),
    ([strip("a", 0), roof("a", count=3)], "count"),
    ([strip("a", 0), strip("b", 1, "SM16704"), roof("a", "b")], '"b" has 4 colours to a pixel'),
    ([strip("a", 0, "SM16106", gpio={"latch": "L"}), roof("a")], "has shift registers"),
    ([roof()], "the list is empty"),
    ([strip("roof", 0), roof("roof")], "already the name"),
])
def test_a_span_that_cannot_work_is_refused(bus, chains, words):
    errors = errors_of(bus, chains)
    assert len(errors) == 1 and words in errors[0], errors
