"""A reload and a restart keep the same things, and obey the same edits."""

import pytest
from chains import sign
from conftest import wait_for

RED, BLUE, DARK = [255, 0, 0, 0], [0, 0, 255, 0], [0, 0, 0, 0]
PORCH = {"name": "porch", "chip": "SM16704", "count": 4, "spi": {"device": "/dev/spidev0.0"}}
STEADY_BLUE = ["blink", "color=blue", "period_ms=86400000"]


def halves(size):
    segments = [{"name": name, "first": i * size, "count": size} for i, name in enumerate(["left", "right"])]
    return PORCH | {"count": 2 * size, "segments": segments}


@pytest.fixture(params=["reload", "restart"])
def run(request, start, tmp_path):
    """`run(*chains)` starts the daemon, and then moves it to other configs."""
    running = []

    def run_config(*chains):
        chains = [chain | {"on_start": "restore"} for chain in chains]
        if running and request.param == "reload":
            running[0].reload([chain | {"refresh_ms": 60000 + len(running)} for chain in chains])
            running.append(running[0])
        else:
            if running:
                running[-1].stop()
            running.append(start(chains, "--state-dir", tmp_path))
        return running[-1]

    return run_config


def test_an_effect_with_a_pixel_set_over_it(run):
    ledd = run(PORCH)
    ledd.ctl("effect", "porch", *STEADY_BLUE)
    ledd.ctl("set", "porch", 1, "red")
    assert run(PORCH).shown("porch") == BLUE + RED + BLUE * 2
    assert run(PORCH | {"count": 6}).shown("porch") == BLUE + RED + BLUE * 4


def test_an_effect_goes_on_and_does_not_begin_again(run):
    ledd = run(PORCH)
    ledd.ctl("effect", "porch", "blink", "background=red", "period_ms=1000000", "duty=0.001")
    wait_for(lambda: ledd.shown("porch") == RED * 4, "the first second to pass")
    assert run(PORCH).shown("porch") == RED * 4


def test_an_edited_brightness_wins_and_one_that_is_not_edited_does_not(run):
    ledd = run(halves(1))
    ledd.ctl("fill", "porch", "red")
    ledd.ctl("brightness", "porch", "80%")
    ledd.ctl("brightness", "porch/right", "0")
    assert run(halves(1) | {"brightness": 0.2}).shown("porch") == [51, 0, 0, 0] + DARK
    ledd = run(halves(1))
    assert ledd.shown("porch") == RED + DARK
    ledd.ctl("brightness", "porch", "40%")
    assert run(halves(1)).shown("porch") == [102, 0, 0, 0] + DARK


def test_a_fade_goes_on(run):
    ledd = run(PORCH)
    ledd.ctl("fill", "porch", "blue")
    ledd.ctl("fade", "porch", "red", "30m")
    ledd.ctl("set", "porch", 0, "off")
    ledd = run(PORCH)
    assert ledd.shown("porch") == pytest.approx(DARK + BLUE * 3, abs=20)
    ledd.ctl("fade", "porch", "red", "1.5s")
    ledd = run(PORCH | {"count": 5})
    wait_for(lambda: ledd.shown("porch") == RED * 5)


def test_switches_temperatures_and_fades_of_the_dimmers(run):
    ledd = run(halves(1))
    ledd.ctl("fill", "porch", "2700K")
    warm = ledd.shown("porch/left")
    ledd.ctl("off", "porch/right")
    ledd.ctl("off", "porch/left", "--fade", "1h")
    ledd.ctl("brightness", "porch", "0", "--fade", "1h")
    ledd = run(halves(2))
    assert ledd.shown("porch") == pytest.approx(warm * 2 + DARK * 2, abs=20)
    assert (ledd.get("porch", "Kelvin"), ledd.get("porch/right", "On")) == (2700, False)
    assert [ledd.get(name, "Fades")[0][:2] for name in ("porch", "porch/left")] == [
        ["brightness", 3600_000],
        ["on", 3600_000],
    ]


def test_one_colour_fills_a_longer_chain_and_a_picture_keeps_its_place(run):
    run(PORCH).ctl("fill", "porch", "red")
    ledd = run(PORCH | {"count": 5})
    assert ledd.shown("porch") == RED * 5
    ledd.ctl("set", "porch", 1, "blue")
    assert run(PORCH | {"count": 3}).shown("porch") == RED + BLUE + RED
    assert run(PORCH).shown("porch") == RED + BLUE + RED + DARK


def test_a_picture_keeps_its_rows_and_columns(run):
    run(sign(2, 2)).call("sign", "SetFrame", "ay", [1] * 3 + [2] * 3 + [3] * 3 + [4] * 3)
    assert run(sign(3, 3)).shown("sign")[::3] == [1, 2, 0, 3, 4, 0, 0, 0, 0]


def test_colours_and_effects_go_with_their_segments(run):
    ledd = run(halves(2))
    ledd.ctl("fill", "porch/left", "red")
    ledd.ctl("effect", "porch/right", *STEADY_BLUE)
    assert run(halves(3)).shown("porch") == RED * 3 + BLUE * 3
    ledd = run(PORCH | {"count": 6})
    assert ledd.shown("porch") == RED * 3 + DARK * 3
    assert 'the effect "blink" cannot run: there is no segment "right"' in ledd.log()


def test_other_pixels_show_the_nearest_colour(run):
    run(PORCH).ctl("fill", "porch", "f0200020")
    rgb = PORCH | {"chip": "SM16716", "rext_ohms": 39}
    assert run(rgb).shown("porch") == [255, 64, 32] * 4
    assert run(PORCH).shown("porch") == [255, 64, 32, 0] * 4


def test_a_chain_that_is_taken_out_for_a_while_gets_its_picture_back(run):
    ledd = run(PORCH, sign(2, 2))
    ledd.ctl("fill", "porch", "red")
    run(sign(2, 2)).ctl("fill", "sign", "blue")
    assert run(PORCH, sign(2, 2)).shown("porch") == RED * 4
