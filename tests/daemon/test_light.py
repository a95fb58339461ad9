"""Fades, effects, segments and matrices, from busctl to the chips' models."""

import pytest
from chains import LAMPS, STRIP, as_art, sign
from conftest import SOURCE, wait_for

HOUR_MS = 3_600_000


def test_a_fade_passes_through_the_colours_between(start):
    ledd = start([STRIP])
    ledd.call("porch", "Fill", "s", "red")
    ledd.call("porch", "Fade", "su", "blue", 200_000)
    assert ledd.frame("porch") == [0, 0, 255, 0] * 4
    red, green, blue, _ = wait_for(lambda: (shown := ledd.shown("porch"))[2] and shown[:4])
    assert green == 0 and blue < red and red + blue in (254, 255, 256)


def test_a_fade_ends_exactly_on_its_target(start):
    ledd = start([STRIP])
    ledd.call("porch", "FadeToFrame", "ayu", list(range(100, 116)), 100)
    wait_for(lambda: ledd.shown("porch") == list(range(100, 116)))
    ledd.ctl("fade", "porch", "teal", 50, "--wait")
    wait_for(lambda: ledd.shown("porch") == [0, 128, 128, 0] * 4)


def test_an_effect_runs_by_itself_until_its_pixels_are_written(start):
    ledd = start([LAMPS])
    ledd.call("lamps", "Effect", "sa{ss}", "blink", {"period_ms": 200})
    ledd.call("lamps", "SetPixels", "uay", 0, [1, 0])
    for rest in 0, 255, 0:
        wait_for(lambda: ledd.shown("lamps") == [255, 0] + [rest] * 6)


def test_correction_changes_the_light_and_not_the_frame(start):
    ledd = start([{**STRIP, "gamma": 2.2, "white": "replace", "color_order": "GRBW"}])
    ledd.call("porch", "Fill", "s", "ff8080")
    assert ledd.frame("porch") == [255, 128, 128, 0] * 4
    assert ledd.shown("porch") == [199, 0, 0, 56] * 4  # 255 * (128/255)^2.2 = 56


def test_a_temperature_uses_the_white_led_only_where_the_chain_says_so(start):
    ledd = start([STRIP])
    ledd.ctl("fill", "porch", "2856K")
    assert ledd.shown("porch") == pytest.approx([255, 178, 99, 0] * 4, abs=1)  # CIE illuminant A.
    ledd.reload([{**STRIP, "white": "replace"}])
    ledd.ctl("fill", "porch", "2856K")
    assert ledd.shown("porch") == pytest.approx([156, 79, 0, 99] * 4, abs=1)


def test_an_effect_takes_a_list_of_colours_and_lists_the_palettes(start):
    ledd = start([STRIP])
    ledd.ctl("effect", "porch", "gradient", "palette=rgb(240, 0, 0),hsv(240, 100%, 0%)")
    assert ledd.shown("porch")[::4] == [240, 160, 80, 0]
    assert "rainbow, party" in ledd.refusal("porch", "Effect", "sa{ss}", "flow", {"palette": "sea"})


def test_dithering_keeps_a_level_between_two_steps_moving(start):
    ledd = start([{**STRIP, "dither": True, "brightness": 0.5}])
    ledd.call("porch", "Fill", "s", "030000")
    seen = set()
    wait_for(lambda: seen.add(ledd.shown("porch")[0]) or len(seen) == 2)
    assert seen == {1, 2}


def test_a_segment_has_its_own_direction_effect_and_brightness(start):
    ledd = start([STRIP])
    ledd.call("porch", "Fill", "s", "00c800")
    ledd.call("porch/far", "Effect", "sa{ss}", "progress", {"percent": 50, "color": "c80000"})
    ledd.set_brightness("porch/far", 0.5)
    wait_for(lambda: ledd.shown("porch") == [0, 200, 0, 0] * 2 + [0, 0, 0, 0, 100, 0, 0, 0])


def test_text_reads_the_right_way_on_a_turned_matrix(start):
    ledd = start([sign(8, 5, serpentine=True, rotation=90)])
    assert (ledd.get("sign", "Width"), ledd.get("sign", "Height")) == (5, 8)
    ledd.call("sign", "Effect", "sa{ss}", "text", {"text": "F", "scroll": "false"})
    assert as_art(ledd.shown("sign"), 5) == [
        "#####", "#....", "#....", "####.", "#....", "#....", "#....", ".....",
    ]


def test_text_comes_in_at_the_right_of_the_example_scanned_panel(start):
    ledd = start((SOURCE / "config/examples/scanned-panel.json").read_text())
    ledd.call("ticker", "Effect", "sa{ss}", "text", {"text": "L", "step_ms": HOUR_MS})
    assert as_art(ledd.shown("ticker"), 32, 1) == ["." * 31 + "#"] * 14 + ["." * 32] * 2
