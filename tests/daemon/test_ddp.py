"""DDP as real senders speak it."""

import json

import packets
import pytest
from conftest import DEADLINE_S, wait_for
from inputs import counters, explained, noise, sign, wait_shown
from loopback import DDP, HOST, desk  # noqa: F401 (fixture)

RED = bytes([255, 0, 0])
RGBW = {"chip": "SM16704"}


@pytest.mark.parametrize("pixels_sent", [960, 500], ids=["whole", "short"])
def test_each_frame_shows_from_a_sender_that_never_pushes(start, desk, pixels_sent):
    ledd = start(desk.config(sign(960, DDP)))
    for count, frame in enumerate([noise(3 * pixels_sent), bytes(3 * pixels_sent)], start=1):
        desk.send("ddp", *(packets.ddp(at, frame[at : at + 1440], push=False) for at in (0, 1440)))
        wait_shown(ledd, frame.ljust(3 * 960, b"\0"))
        assert counters(ledd)["packets"] == 2 * count


def test_data_show_when_their_push_is_lost_and_a_key_ends_the_wait(start, desk):
    ledd = start(desk.config(sign(1, DDP)))
    desk.send("ddp", packets.ddp(0, b"abc"), packets.ddp(0, b"def", push=False))
    wait_shown(ledd, b"def")
    explained(ledd, HOST, "push", '"ignore_sync": true')

    ledd.reload(desk.config(sign(1, {**DDP, "ignore_sync": True})))
    desk.send("ddp", packets.ddp(0, b"abc"), *[packets.ddp(0, b"ghi", push=False)] * 2)
    wait_for(lambda: counters(ledd)["packets"] == 3)
    assert counters(ledd)["frames"] == 3


def test_a_declared_type_wins_where_the_config_is_silent(start, desk):
    ledd = start(desk.config(sign(3, DDP, **RGBW)))
    for kind, sent, right in (
        (packets.DDP_RGB, RED * 3, (RED + b"\0") * 3),
        (packets.DDP_RGBW, b"abcd" * 3, b"abcd" * 3),
        (packets.DDP_GREY, b"xyz", b"xxx\0yyy\0zzz\0"),
        (0, b"efgh" * 3, b"efgh" * 3),
        (1, b"ijkl" * 3, b"ijkl" * 3),
    ):
        desk.send("ddp", packets.ddp(0, sent, kind=kind))
        wait_shown(ledd, right)
    assert "declares" not in ledd.log()


def test_declared_white_is_mixed_into_an_rgb_chain(start, desk):
    ledd = start(desk.config(sign(2, DDP)))
    desk.send("ddp", packets.ddp(0, bytes([1, 2, 3, 0, 250, 0, 0, 10]), kind=packets.DDP_RGBW))
    wait_shown(ledd, [1, 2, 3, 255, 10, 10])
    explained(ledd, HOST, "declares RGBW", '"format": "RGB"')


def test_format_wins_over_a_declared_type_and_the_log_says_so(start, desk):
    ledd = start(desk.config(sign(1, {**DDP, "format": "RGBW"}, **RGBW)))
    desk.send("ddp", *[packets.ddp(0, b"abcd", kind=packets.DDP_RGB)] * 2)
    wait_shown(ledd, b"abcd")
    explained(ledd, HOST, "declares RGB pixels", '"format"')


@pytest.mark.parametrize("kind, name", [(packets.DDP_HSL, "HSL"), (packets.DDP_RGB_16_BIT, "16-bit")])
def test_a_type_that_would_show_wrong_is_dropped_and_named(start, desk, kind, name):
    ledd = start(desk.config(sign(1, DDP)))
    desk.send("ddp", *[packets.ddp(0, b"abcdef", kind=kind)] * 2)
    wait_for(lambda: counters(ledd)["ignored"] == 2)
    assert counters(ledd)["frames"] == 0
    explained(ledd, HOST, name, '"format"')


def test_another_destination_is_logged_and_can_be_taken(start, desk):
    ledd = start(desk.config(sign(1, DDP)))
    desk.send("ddp", packets.ddp(9, b"abc"), *[packets.ddp(0, b"abc", destination=2)] * 2)
    wait_for(lambda: counters(ledd)["foreign"] == 3)
    explained(ledd, HOST, "destination 2", '"destination"')
    explained(ledd, HOST, "channel 10", '"start_channel"')

    ledd.reload(desk.config(sign(1, DDP, {**DDP, "destination": 2})))
    desk.send("ddp", packets.ddp(0, b"abc", destination=2))
    wait_shown(ledd, b"abc")
    assert [layer[0] for layer in ledd.get("sign", "Layers")] == ["ddp:2"]
    desk.send("ddp", packets.ddp(0, b"all", destination=255))
    wait_for(lambda: len(ledd.get("sign", "Layers")) == 2)


def ask(desk, subject):
    desk.socket.settimeout(DEADLINE_S)
    desk.send("ddp", packets.ddp_query(subject))
    reply = desk.socket.recv(1024)
    assert reply[:10] == bytes([0x45, 0, 0, subject, 0, 0, 0, 0, *divmod(len(reply) - 10, 256)])
    return json.loads(reply[10:])


def test_status_and_config_are_answered_as_xlights_reads_them(start, desk):
    ledd = start(desk.config(sign(200, DDP)))
    version = ledd.get("/io/ledd1", "Version")
    assert ask(desk, packets.DDP_STATUS) == {"status": {"man": "ledd", "mod": "sign", "ver": version}}
    port = {"port": "0", "ts": "0", "l": "200", "ss": "0"}
    assert ask(desk, packets.DDP_CONFIG) == {"config": {"ports": [port]}}

    def other(name, bus, pixels, start_channel, **keys):
        spi = {"device": f"/dev/spidev{bus}.0"}
        return sign(pixels, {**DDP, "start_channel": start_channel}, name=name, spi=spi, **keys)

    ledd.reload(desk.config(sign(200, DDP), other("twin", 1, 50, 1), other("eaves", 2, 30, 601, **RGBW)))
    ports = ask(desk, packets.DDP_CONFIG)["config"]["ports"]
    assert sum((int(port["ts"]) + 1) * int(port["l"]) * 3 for port in ports) == 600 + 4 * 30
    assert ledd.get("sign", "Layers") == []
