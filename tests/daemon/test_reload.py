import os
import signal

import pytest
from conftest import CHAIN, last_one_wire_bits, path_of, wait_for

PORCH = {"name": "porch", "chip": "SM16704", "count": 2, "spi": {"device": "/dev/spidev0.0"}}
SIGN = {"name": "sign", "chip": "SM16716", "count": 2, "gpio": {"data": "GPIO5", "clock": "GPIO6"}}
OTHER_LINES = {"gpio": {"data": "GPIO23", "clock": "GPIO24"}}


def test_an_unchanged_chain_sends_nothing_while_others_come_and_go(start):
    ledd = start([PORCH, SIGN])
    ledd.call("porch", "Fill", "s", "red")
    sent = ledd.get("porch", "FramesSent")
    ledd.reload([SIGN | {"name": "banner", "on_start": "lime"}, PORCH])
    assert ledd.get("/io/ledd1", "Chains") == ["banner", "porch"]
    assert ledd.shown("banner") == [0, 255, 0] * 2
    assert (ledd.shown("porch"), ledd.get("porch", "FramesSent")) == ([255, 0, 0, 0] * 2, sent)
    assert "Unknown object" in ledd.refusal("sign", "Clear")


def test_a_new_gamma_costs_one_frame_and_keeps_layers_and_brightness(start):
    ledd = start([PORCH])
    ledd.set_brightness("porch", 0.5)
    ledd.call("porch", "LayerFill", "sius", "alert", 1, 90000, "#800000")
    sent = ledd.get("porch", "FramesSent")
    ledd.reload([PORCH | {"gamma": 2}])
    assert (ledd.shown("porch"), ledd.get("porch", "FramesSent")) == ([32, 0, 0, 0] * 2, sent + 1)
    ledd.reload([PORCH | {"gamma": 2, "brightness": 0.25}])
    assert ledd.shown("porch") == [16, 0, 0, 0] * 2


def test_two_chains_swap_lines_and_keep_their_pictures(start):
    ledd = start([SIGN, SIGN | {"name": "banner"} | OTHER_LINES])
    ledd.call("sign", "Fill", "s", "red")
    ledd.call("banner", "Fill", "s", "blue")
    ledd.reload([SIGN | OTHER_LINES, SIGN | {"name": "banner"}])
    assert (ledd.shown("sign"), ledd.shown("banner")) == ([255, 0, 0] * 2, [0, 0, 255] * 2)


def test_a_removed_chain_is_blanked_even_if_it_would_be_kept_at_a_stop(start, tmp_path):
    ledd = start([PORCH | {"on_stop": "keep", "on_start": "on"}], "--vcd", tmp_path / "pins.vcd")
    ledd.reload([])
    assert last_one_wire_bits(tmp_path / "pins.vcd", 64) == [0] * 64


def test_layers_and_streams_are_kept_where_they_still_fit(start, client):
    chain = PORCH | {"count": 4, "segments": [{"name": "door", "first": 0, "count": 1}]}
    ledd = start([chain])
    ledd.call("porch", "LayerFill", "sius", "alert", 1, 90000, "red")
    whole, door = (
        client.call_blocking("io.ledd1", path_of(name), CHAIN, "OpenStream", "i", [9]).take()
        for name in ("porch", "porch/door")
    )
    ledd.reload([chain | {"count": 3, "segments": [{"name": "door", "first": 2, "count": 1}]}])
    assert [layer[0] for layer in ledd.get("porch", "Layers")] == ["stream:2", "alert"]
    assert "stream:1 is closed" in ledd.log()
    with pytest.raises(BrokenPipeError):
        os.write(whole, bytes(16))
    os.write(door, bytes([1, 2, 3, 4]))
    wait_for(lambda: ledd.shown("porch") == [255, 0, 0, 0] * 2 + [1, 2, 3, 4])
    os.close(whole)
    os.close(door)


def test_a_bad_file_changes_nothing_and_the_caller_gets_every_error(start):
    ledd = start([PORCH])
    ledd.call("porch", "Fill", "s", "red")
    result = ledd.reload([PORCH | {"gama": 2}, SIGN | {"count": -1}], check=False)
    assert result.returncode != 0
    assert "gamma" in result.stderr and "chains[1].count" in result.stderr
    assert (ledd.get("/io/ledd1", "Chains"), ledd.shown("porch")) == (["porch"], [255, 0, 0, 0] * 2)


def test_sighup_reloads_and_survives_a_bad_file(start):
    ledd = start([PORCH])
    ledd.write_config("{")
    ledd.process.send_signal(signal.SIGHUP)
    wait_for(lambda: "old config runs on" in ledd.log())
    ledd.write_config([PORCH, SIGN])
    ledd.process.send_signal(signal.SIGHUP)
    wait_for(lambda: ledd.get("/io/ledd1", "Chains") == ["porch", "sign"])
