"""Packets as the sACN, Art-Net and DDP specifications lay them out."""

import struct

PREVIEW_DATA = 0x80
STREAM_TERMINATED = 0x40
ADDRESS_PRIORITY = 0xDD
DDP_RGB, DDP_HSL, DDP_RGBW, DDP_GREY, DDP_RGB_16_BIT = 0x0B, 0x13, 0x1B, 0x23, 0x0C
DDP_CONFIG, DDP_STATUS = 250, 251


def _pdu(body):
    return struct.pack(">H", 0x7000 | len(body) + 2) + body


def _acn(vector, framing, cid=b"desk"):
    root = _pdu(struct.pack(">I16s", vector, cid) + _pdu(framing))
    return b"\0\x10\0\0ASC-E1.17\0\0\0" + root


def sacn(universe, slots, sequence=0, sync=0, options=0, priority=100, cid=b"desk", code=0):
    dmp = _pdu(struct.pack(">BBHHHB", 2, 0xA1, 0, 1, len(slots) + 1, code) + slots)
    fields = struct.pack(">I64sBHBBH", 2, b"desk", priority, sync, sequence % 256, options, universe)
    return _acn(4, fields + dmp, cid)


def sacn_sync(address, sequence=0):
    return _acn(8, struct.pack(">IBHH", 1, sequence % 256, address, 0))


def _art_net(operation, rest):
    return b"Art-Net\0" + struct.pack("<H", operation) + b"\0\x0e" + rest


def art_dmx(universe, slots, sequence=0):
    head = struct.pack("<BBH", sequence, 0, universe) + struct.pack(">H", len(slots))
    return _art_net(0x5000, head + slots)


def art_sync():
    return _art_net(0x5200, b"\0\0")


def art_poll():
    return _art_net(0x2000, b"\0\0")


def ddp(offset, data, push=True, kind=1, destination=1):
    flags = 0x41 if push else 0x40
    return struct.pack(">BBBBIH", flags, 0, kind, destination, offset, len(data)) + data


def ddp_query(subject):
    return struct.pack(">BBBBIH", 0x42, 0, 0, subject, 0, 0)
