"""IPv6, and boards that have none."""

import ctypes
import errno
import itertools
import json
import socket

import packets
import pytest
from conftest import DEADLINE_S, wait_for
from hosts import BOARD, BOARD6, DESK, DESK6, desk, ip  # noqa: F401 (fixture)
from inputs import config, counters, explained, noise, sign, wait_shown

SACN, ARTNET, DDP = 5568, 6454, 4048
sequence = itertools.count()


@pytest.fixture(params=[{}, {"bind": BOARD6}], ids=["any", "bound"])
def network(request):
    return request.param


def test_each_protocol_comes_by_ipv6(desk, network, start):
    desk.plug_in()
    desk.add_ipv6()
    inputs = [{"protocol": name, "priority": n + 1} for n, name in enumerate(["sacn", "artnet", "ddp"])]
    ledd = start(config(sign(1, *inputs), **network))
    for port, frame, packet in (
        (SACN, b"abc", packets.sacn(1, b"abc")),
        (ARTNET, b"def", packets.art_dmx(0, b"def")),
        (DDP, b"ghi", packets.ddp(0, b"ghi")),
    ):
        wait_shown(ledd, frame, sending=lambda: desk.send(BOARD6, port, packet))
    assert [layer[2] for layer in ledd.get("sign", "Layers")] == [DESK6] * 3


def test_sacn_groups_are_joined_when_the_network_comes(desk, network, start):
    spanning = {"protocol": "sacn", "universe": 250, "channels_per_universe": 3}
    ledd = start(config(sign(45, spanning), **network))
    assert (f"no address {BOARD6}" in ledd.log()) == bool(network)
    desk.plug_in()
    desk.add_ipv6()
    for seed, spelling in enumerate(["ff18::8300:{0:x}", "ff18::83:0:{1:x}:{2:x}"]):
        frame = noise(45 * 3, seed)

        def send_frame():
            number = next(sequence)
            for pixel, universe in enumerate(range(250, 295)):
                packet = packets.sacn(universe, frame[3 * pixel : 3 * pixel + 3], number)
                desk.send(spelling.format(universe, *divmod(universe, 256)), SACN, packet)

        wait_shown(ledd, frame, sending=send_frame)

    ledd.reload(config(sign(2, spanning), **network))
    assert ip("-6 maddress show dev board").count("ff18::8300:") == 2


def test_allow_and_bind_tell_the_families_apart(desk, start):
    desk.plug_in()
    desk.add_ipv6()
    chain = sign(1, {"protocol": "ddp"})
    ledd = start(config(chain, allow=["0.0.0.0/0", "2001:db8::4/126"]))

    def denied(address, before):
        desk.send(address, DDP, packets.ddp(0, b"bad"))
        return counters(ledd)["denied"] > before

    wait_for(lambda: denied(BOARD6, 0))
    explained(ledd, DESK6, "network.allow")
    assert counters(ledd)["packets"] == 0

    ledd.reload(config(chain, allow=["2001:db8::3/126"]))
    desk.send(BOARD6, DDP, packets.ddp(0, b"abc"))
    wait_shown(ledd, b"abc")

    ledd.reload(config(chain, allow=["::/0"]))
    desk.send(BOARD, DDP, packets.ddp(0, b"bad"))
    explained(ledd, DESK, "network.allow")

    ledd.reload(config(chain, bind="0.0.0.0"))
    with open("/proc/net/udp6") as sockets:
        assert f":{DDP:04X}" not in sockets.read()


def test_a_source_that_sends_by_both_families_shows_once(desk, start):
    desk.plug_in()
    desk.add_ipv6()
    ledd = start(config(sign(1, {"protocol": "sacn"})))
    for address in BOARD, BOARD6:  # The first packet waits for its neighbour's address.
        desk.send(address, SACN, packets.sacn(9, b""))
    wait_for(lambda: counters(ledd)["foreign"] == 2)
    for level in range(40):
        for address in BOARD, BOARD6:
            desk.send(address, SACN, packets.sacn(1, bytes([level] * 3), level))
    wait_for(lambda: counters(ledd)["packets"] == 80)
    assert counters(ledd)["frames"] == 40
    wait_shown(ledd, [39] * 3)
    assert "dropped" not in ledd.log()


def test_a_link_local_query_is_answered(desk, start):
    desk.plug_in()
    start(config(sign(1, {"protocol": "ddp"})))
    for host, device in ((), "board"), (desk.prefix, "desk"):
        wait_for(lambda: "fe80" in ip(f"-6 address show dev {device} -tentative", host))
    index = json.loads(ip("-j link show desk", desk.prefix))[0]["ifindex"]
    desk.socket6.settimeout(DEADLINE_S)
    desk.socket6.sendto(packets.ddp_query(packets.DDP_STATUS), ("ff02::1", DDP, 0, index))
    assert json.loads(desk.socket6.recv(1024)[10:])["status"]["man"] == "ledd"


def deny_ipv6_sockets():
    """Makes socket() answer this process and its children as a kernel without IPv6 does."""

    class Comparison(ctypes.Structure):
        _fields_ = [("argument", ctypes.c_uint), ("how", ctypes.c_int), ("values", ctypes.c_uint64 * 2)]

    allow, fail_with, equal = 0x7FFF0000, 0x00050000, 4
    seccomp = ctypes.CDLL("libseccomp.so.2")
    seccomp.seccomp_init.restype = ctypes.c_void_p
    rules = ctypes.c_void_p(seccomp.seccomp_init(allow))
    call = seccomp.seccomp_syscall_resolve_name(b"socket")
    ipv6 = ctypes.byref(Comparison(0, equal, (socket.AF_INET6, 0)))
    assert seccomp.seccomp_rule_add_array(rules, fail_with | errno.EAFNOSUPPORT, call, 1, ipv6) == 0
    assert seccomp.seccomp_load(rules) == 0


def test_a_kernel_without_ipv6_serves_ipv4(desk, start):
    desk.plug_in()
    deny_ipv6_sockets()
    chain = sign(1, {"protocol": "sacn"}, {"protocol": "ddp"})
    ledd = start(config(chain))
    desk.send("239.255.0.1", SACN, packets.sacn(1, b"abc"))
    wait_shown(ledd, b"abc")
    ledd.reload(config(chain))
    explained(ledd, "without IPv6")
    assert "cannot join" not in ledd.log()

    refusal = ledd.reload(config(chain, bind=BOARD6), check=False)
    assert f"UDP [{BOARD6}]:{SACN}: Address family not supported" in refusal.stderr
