"""on_start, and the saved picture."""

import json
import shutil

import pytest
from chains import sign
from conftest import SOURCE, Ledd, wait_for

PORCH = {
    "name": "porch",
    "chip": "SM16704",
    "count": 3,
    "spi": {"device": "/dev/spidev0.0"},
    "segments": [{"name": "door", "first": 2, "count": 1}],
    "on_start": "restore",
}
VERSION_1 = SOURCE / "tests/formats/state-v1.json"


def test_a_colour_shows_from_the_start(start):
    assert start([PORCH | {"on_start": "teal"}]).shown("porch") == [0, 128, 128, 0] * 3


def test_picture_and_brightness_come_back_but_not_a_layer(start, tmp_path):
    first = start([PORCH], "--state-dir", tmp_path)
    first.call("porch", "Fill", "s", "#c8000014")
    first.set_brightness("porch/door", 0.5)
    first.call("porch", "LayerFill", "sius", "alert", 1, 90000, "blue")
    first.stop()
    assert start([PORCH], "--state-dir", tmp_path).shown("porch") == [200, 0, 0, 20] * 2 + [100, 0, 0, 10]


def test_version_1_opens_whole_and_is_not_rewritten(start, tmp_path):
    saved = shutil.copy(VERSION_1, tmp_path / "state.json")
    inode = saved.stat().st_ino
    ledd = start([PORCH], "--state-dir", tmp_path)
    assert ledd.shown("porch")[:8] == [100, 50, 0, 0, 0, 0, 0, 10]
    wait_for(lambda: ledd.shown("porch/door") == [0, 0, 128, 0], "the blink")
    ledd.stop()
    assert (saved.read_text(), saved.stat().st_ino) == (VERSION_1.read_text(), inode)


def test_the_picture_is_saved_without_a_stop_and_then_left_alone(start, tmp_path):
    ledd = start([PORCH], "--state-dir", tmp_path)
    ledd.call("porch", "Fill", "s", "red")
    saved = tmp_path / "state.json"
    wait_for(saved.exists, "the state file")
    for _ in range(20):
        ledd.call("porch", "Fill", "s", "blue")
    assert json.loads(saved.read_text())["chains"]["porch"]["frame"] == "ff000000" * 3


@pytest.mark.parametrize(
    "damage, cause",
    [
        (lambda text: text[:100], "cut short"),
        (lambda text: "", "cut short"),
        (lambda text: "[" * 10**5 + "]" * 10**5, "damaged"),
        (lambda text: text.replace('"version": 1', '"version": 2'), "version 2"),
        (lambda text: text.replace("c8640000", "c8"), "whole pixels"),
        (lambda text: text.replace('"effects"', '"outside_effects": [[0, 4]], "effects"'), "outside the frame"),
        (lambda text: text.replace('"effects"', '"fades": [{"from": "0000"}], "effects"'), "does not fit"),
        (lambda text: text.replace("c8640000", "c86400zz"), "hex"),
        (lambda text: text.replace("c8640000", "c864000"), "hex"),
        (lambda text: text.replace("0.5", "7"), "brightness"),
    ],
)
def test_a_useless_file_means_a_warning_and_a_dark_start(start, tmp_path, damage, cause):
    (tmp_path / "state.json").write_text(damage(VERSION_1.read_text()))
    ledd = start([PORCH], "--state-dir", tmp_path)
    assert ledd.shown("porch") == [0] * 12
    assert cause in ledd.log() and "starting dark" in ledd.log()
    ledd.call("porch", "Fill", "s", "red")
    ledd.stop()
    assert (tmp_path / "state.json.unreadable").read_text() == damage(VERSION_1.read_text())


def test_an_effect_that_cannot_run_costs_only_itself(start, tmp_path):
    (tmp_path / "state.json").write_text(VERSION_1.read_text().replace("blink", "nonesuch"))
    ledd = start([PORCH], "--state-dir", tmp_path)
    assert ledd.shown("porch") == [100, 50, 0, 0, 0, 0, 0, 10, 0, 0, 0, 0]
    assert 'the effect "nonesuch" cannot run' in ledd.log()


def test_version_1_text_opens_with_a_character_that_no_font_has(start, tmp_path):
    effect = {"segment": "", "name": "text", "parameters": {"text": "\U0010fffd", "scroll": "false"}}
    saved = {"brightness": {"": 1}, "channels_per_pixel": 3, "effects": [effect], "frame": "00" * 192}
    (tmp_path / "state.json").write_text(json.dumps({"version": 1, "chains": {"sign": saved}}))
    assert any(start([sign(8, 8) | {"on_start": "restore"}], "--state-dir", tmp_path).shown("sign"))


def test_an_edit_wins_over_a_version_1_file(start, tmp_path):
    shutil.copy(VERSION_1, tmp_path / "state.json")
    ledd = start([PORCH], "--state-dir", tmp_path)
    ledd.write_config([PORCH | {"brightness": 0.2}])
    ledd.stop()
    assert start([PORCH | {"brightness": 0.2}], "--state-dir", tmp_path).get("porch", "Brightness") == 0.2


@pytest.mark.parametrize("hours_down, red", [(0.25, 127), (2, 255), (-24, 0)])
def test_a_fade_counts_the_time_that_the_daemon_was_down(start, tmp_path, hours_down, red):
    first = start([PORCH], "--state-dir", tmp_path)
    first.ctl("fade", "porch", "red", "30m")
    first.stop()
    state = json.loads((tmp_path / "state.json").read_text())
    state["chains"]["porch"]["saved_at_ms"] -= int(hours_down * 3600_000)
    (tmp_path / "state.json").write_text(json.dumps(state))
    assert red <= start([PORCH], "--state-dir", tmp_path).shown("porch")[0] <= red + 10


def test_a_missing_state_directory_is_made_at_the_start_and_again_if_it_goes(start, tmp_path):
    directory = tmp_path / "not/there"
    first = start([PORCH], "--state-dir", directory)
    directory.rmdir()
    first.call("porch", "Fill", "s", "red")
    first.stop()
    assert start([PORCH], "--state-dir", directory).shown("porch") == [255, 0, 0, 0] * 3


@pytest.mark.parametrize("directory", ["file", "file/below"])
def test_a_state_directory_that_cannot_be_made_stops_the_start(bus, tmp_path, directory):
    (tmp_path / "file").touch()
    ledd = Ledd(bus, tmp_path, [PORCH], "--state-dir", tmp_path / directory)
    assert ledd.process.wait(60) == 1
    assert f"cannot make the state directory {tmp_path / directory}: Not a directory" in ledd.log()


def test_a_chain_of_one_colour_is_sent_once_unless_it_has_refresh_ms(start):
    still = PORCH | {"on_start": "red"}
    ledd = start([still, still | {"name": "late", "spi": {"device": "/dev/spidev1.0"}, "refresh_ms": 100}])
    wait_for(lambda: ledd.get("late", "FramesSent") > 3)
    assert ledd.get("porch", "FramesSent") == 1
