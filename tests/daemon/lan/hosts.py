"""Two hosts on one cable: this namespace has ledd, and a second one has the sender."""

import ctypes
import socket
import subprocess

import pytest
from conftest import DEADLINE_S, wait_for

BOARD = "192.0.2.1"
DESK = "192.0.2.2"
BROADCAST = "192.0.2.255"
BOARD6 = "2001:db8::1"
DESK6 = "2001:db8::2"
CLONE_NEWNET = 0x40000000


def ip(words, host=()):
    return subprocess.check_output([*host, "ip", *words.split()], text=True)


def enter(namespace):
    if ctypes.CDLL(None, use_errno=True).setns(namespace.fileno(), CLONE_NEWNET) != 0:
        raise OSError(ctypes.get_errno(), "setns")


class Desk:
    def __init__(self):
        self.holder = subprocess.Popen(
            ["unshare", "--net", "sh", "-c", "echo && exec cat"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        assert self.holder.stdout.readline()
        namespace = f"/proc/{self.holder.pid}/ns/net"
        self.prefix = ["nsenter", f"--net={namespace}"]
        ip("link set lo up", self.prefix)

        # A socket stays in the namespace that it was made in.
        with open("/proc/self/ns/net") as here, open(namespace) as there:
            enter(there)
            self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
            self.socket6 = socket.socket(socket.AF_INET6, socket.SOCK_DGRAM)
            enter(here)
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)

    def plug_in(self):
        ip(f"link add name board type veth peer name desk netns {self.holder.pid}")
        for host, device, address in ((), "board", BOARD), (self.prefix, "desk", DESK):
            ip(f"address add {address}/24 broadcast + dev {device}", host)
            ip(f"link set {device} up", host)
        ip("route add default dev desk", self.prefix)
        wait_for(lambda: "state UP" in ip("link show board"), "the link")
        wait_for(lambda: "state UP" in ip("link show desk", self.prefix), "the link")

    def add_ipv6(self):
        ip(f"address add {BOARD6}/64 dev board nodad")
        ip(f"address add {DESK6}/64 dev desk nodad", self.prefix)
        for host in (), self.prefix:
            wait_for(lambda: "ff00::/8" in ip("-6 route show table local", host), "the route")

    def unplug(self):
        ip("link delete board")

    def send(self, address, port, *datagrams):
        for datagram in datagrams:
            (self.socket6 if ":" in address else self.socket).sendto(datagram, (address, port))

    def run(self, *command):
        words = [*self.prefix, *map(str, command)]
        return subprocess.run(words, capture_output=True, text=True, timeout=DEADLINE_S)


@pytest.fixture
def desk():
    links = {name for _, name in socket.if_nameindex()}
    with open("/proc/self/uid_map") as users, open("/proc/net/route") as routes:
        isolated = users.read().split()[2] == "1" and len(routes.readlines()) <= 1
    assert isolated and "board" not in links, "these tests broadcast: run them through test_lan.py"
    ip("link set lo up")
    sender = Desk()
    yield sender
    if "board" in {name for _, name in socket.if_nameindex()}:
        sender.unplug()
    sender.socket.close()
    sender.socket6.close()
    sender.holder.communicate()


@pytest.fixture(params=[{}, {"bind": BOARD}], ids=["any", "bound"])
def network(request):
    return request.param
