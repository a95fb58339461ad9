"""A sender on loopback."""

import socket

import pytest
from inputs import config

HOST = "127.0.0.1"
SACN = {"protocol": "sacn", "universe": 1}
ARTNET = {"protocol": "artnet", "universe": 0}
DDP = {"protocol": "ddp"}


def udp_socket(address, port=0):
    bound = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    bound.bind((address, port))
    return bound


class Desk:
    """A sender, and three free ports for ledd."""

    def __init__(self):
        self.socket = udp_socket(HOST)
        holders = {protocol: udp_socket(HOST) for protocol in ("sacn", "artnet", "ddp")}
        self.ports = {protocol: holder.getsockname()[1] for protocol, holder in holders.items()}
        for holder in holders.values():
            holder.close()

    def config(self, *chains, **network):
        ports = {f"{protocol}_port": port for protocol, port in self.ports.items()}
        return config(*chains, bind=HOST, **ports, **network)

    def send(self, protocol, *datagrams):
        for datagram in datagrams:
            self.socket.sendto(datagram, (HOST, self.ports[protocol]))


@pytest.fixture
def desk():
    sender = Desk()
    yield sender
    sender.socket.close()
