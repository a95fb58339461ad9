"""Broadcast, multicast, and networks that come and go."""

import itertools
import json
import signal

import packets
from conftest import DEADLINE_S, wait_for
from hosts import BOARD, BROADCAST, DESK, desk, ip, network  # noqa: F401 (fixtures)
from inputs import config, counters, explained, noise, sign, wait_shown

SACN, ARTNET, DDP = 5568, 6454, 4048
sequence = itertools.count()


def group(universe):
    return f"239.255.{universe >> 8}.{universe & 255}"


def multicast(desk, universe, slots):
    desk.send(group(universe), SACN, packets.sacn(universe, slots, next(sequence)))


def joined_groups():
    """Those of sACN. The kernel lists them as numbers in the machine's byte order."""
    with open("/proc/net/igmp") as table:
        return sum(word.endswith("FFEF") for word in table.read().split())


def test_a_chain_takes_more_universes_than_a_socket_can_join(desk, network, start):
    desk.plug_in()
    spanning = {"protocol": "sacn", "universe": 250, "channels_per_universe": 3}
    ledd = start(config(sign(45, spanning), **network))
    frame = noise(45 * 3)

    def send_frame():
        for pixel in range(45):
            multicast(desk, 250 + pixel, frame[3 * pixel : 3 * pixel + 3])

    wait_shown(ledd, frame, sending=send_frame)
    assert joined_groups() == 45
    ledd.reload(config(sign(2, spanning), **network))
    assert joined_groups() == 2


def test_broadcasts_arrive_once(desk, network, start):
    desk.plug_in()
    ledd = start(config(sign(1, {"protocol": "artnet", "universe": 0}), **network))
    for number, address in enumerate([BOARD, BROADCAST, "255.255.255.255"], start=1):
        desk.send(address, ARTNET, packets.art_dmx(0, bytes([number] * 4)))
        wait_shown(ledd, [number] * 3)
    assert counters(ledd)["packets"] == 3


def test_a_network_that_comes_late_or_comes_back_is_picked_up(desk, network, start):
    ledd = start(config(sign(1, {"protocol": "sacn", "universe": 1}), **network))
    assert (f"no address {BOARD}" in ledd.log()) == bool(network)
    for by_multicast, by_unicast in (b"abc", b"def"), (b"ghi", b"jkl"):
        desk.plug_in()
        wait_shown(ledd, by_multicast, sending=lambda: multicast(desk, 1, by_multicast))
        desk.send(BOARD, SACN, packets.sacn(1, by_unicast, next(sequence)))
        wait_shown(ledd, by_unicast)
        desk.unplug()


def test_bind_keeps_out_the_board_s_other_addresses(desk, start):
    desk.plug_in()
    ip("address add 192.0.2.9/24 dev board")
    ledd = start(config(sign(2, {"protocol": "ddp"}), bind=BOARD))

    def send_to_both():
        desk.send("192.0.2.9", DDP, packets.ddp(0, b"abc"))
        desk.send(BOARD, DDP, packets.ddp(3, b"def"))
        return counters(ledd)["packets"] >= 10

    wait_for(send_to_both)
    wait_shown(ledd, b"\0\0\0def")
    explained(ledd, DESK, "to 192.0.2.9", "network.bind")

    ledd.reload(config(sign(2, {"protocol": "ddp"})))
    desk.send("192.0.2.9", DDP, packets.ddp(0, b"abc"))
    wait_shown(ledd, b"abcdef")


def test_unicast_data_wait_for_a_sync_on_another_multicast_group(desk, network, start):
    desk.plug_in()
    ledd = start(config(sign(1, {"protocol": "sacn", "universe": 1}), **network))
    desk.send(BOARD, SACN, packets.sacn(1, b"abc", 1, sync=63999))
    wait_shown(ledd, b"abc")
    desk.send(group(63999), SACN, packets.sacn_sync(63999, 1))
    wait_for(lambda: counters(ledd)["packets"] == 2)

    desk.send(BOARD, SACN, packets.sacn(1, b"def", 2, sync=63999))
    wait_for(lambda: counters(ledd)["packets"] == 3)
    assert counters(ledd)["frames"] == 1
    desk.send(group(63999), SACN, packets.sacn_sync(63999, 2))
    wait_shown(ledd, b"def")


def test_broadcast_pushes_keep_their_place_among_unicast_data(desk, start):
    desk.plug_in()
    ledd = start(config(sign(1, {"protocol": "ddp"}), bind=BOARD))
    desk.send(BOARD, DDP, packets.ddp(0, b"abc"))
    wait_shown(ledd, b"abc")

    ledd.process.send_signal(signal.SIGSTOP)
    for level in range(50):
        desk.send(BOARD, DDP, packets.ddp(0, bytes([level] * 3), push=False))
        desk.send(BROADCAST, DDP, packets.ddp(0, b""))
    desk.send(BOARD, DDP, packets.ddp(0, b"xyz", push=False))
    ledd.process.send_signal(signal.SIGCONT)

    wait_for(lambda: counters(ledd)["packets"] == 102)
    assert counters(ledd)["frames"] == 51
    wait_shown(ledd, [49] * 3)


def test_the_picture_runs_on_when_a_multicast_sync_stops_arriving(desk, start):
    """LedFx sends its data by unicast and its sync by multicast, which Wi-Fi may lose."""
    desk.plug_in()
    ledd = start(config(sign(1, {"protocol": "sacn", "universe": 1})))
    desk.send(BOARD, SACN, packets.sacn(1, b"abc", 1, sync=63999))
    wait_shown(ledd, b"abc")
    desk.send(group(63999), SACN, packets.sacn_sync(63999, 1))
    desk.send(BOARD, SACN, packets.sacn(1, b"def", 2, sync=63999))
    wait_shown(ledd, b"def")
    desk.send(BOARD, SACN, packets.sacn(1, b"ghi", 3, sync=63999))
    wait_shown(ledd, b"ghi")
    explained(ledd, DESK, "sync packets", '"ignore_sync": true')


def test_xlights_finds_the_board_by_broadcast(desk, network, start):
    desk.plug_in()
    start(config(sign(200, {"protocol": "ddp"}), **network))
    desk.socket.settimeout(DEADLINE_S)
    desk.send("255.255.255.255", DDP, packets.ddp_query(packets.DDP_STATUS))
    reply, origin = desk.socket.recvfrom(1024)
    assert origin == (BOARD, DDP)
    assert json.loads(reply[10:])["status"]["mac"] == json.loads(ip("-j link show board"))[0]["address"]
