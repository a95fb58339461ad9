"""Shift registers with a latch and an active-low enable."""

import random
from collections import namedtuple

from .base import Clocked

# A latch either copies at its rising edge, or is transparent while high.
Sheet = namedtuple("Sheet", "outputs max_hz latches_on_edge")
SHEETS = {
    "SM16705": Sheet(8, 25e6, False),
    "SM16106": Sheet(16, 25e6, False),
    "SM16207": Sheet(16, 25e6, False),
    "MBI5026": Sheet(16, 25e6, False),
    "TLC5926": Sheet(16, 30e6, False),
    "74HC595": Sheet(8, 25e6, True),
    "TPIC6B595": Sheet(8, 12.5e6, True),
}


class ShiftRegisters(Clocked):
    """A cascade of the chips that are named, nearest first. They power up holding noise."""

    def __init__(self, chips, enable_tied_low):
        sheets = [SHEETS[chip] for chip in chips]
        super().__init__(min(sheet.max_hz for sheet in sheets))
        on_edge = [sheet.latches_on_edge for sheet in sheets for _ in range(sheet.outputs)]
        outputs = len(on_edge)
        self._on_edge = sum(edge << output for output, edge in enumerate(on_edge))
        self._switches_mode = "TLC5926" in chips
        self._enable_at_clocks = []
        noise = random.Random(outputs)
        self.outputs = outputs
        self._register = noise.getrandbits(outputs) | 1
        self._latched = self._register
        self._holds_noise = True
        self._enable_tied_low = enable_tied_low
        self.pins |= {"latch": 0, "enable": int(not enable_tied_low)}
        self.duty = None  # The share of time that PWM holds enable low.

    def shift(self, bit):
        if self.pins["latch"] and self._on_edge.bit_count() < self.outputs:
            self.breaches.append("a shift while the latch is transparent")
        self._enable_at_clocks = [*self._enable_at_clocks[-2:], self.pins["enable"]]
        if self._switches_mode and self._enable_at_clocks == [1, 0, 1]:
            self.breaches.append("an enable pulse one clock wide, which switches a TLC5926's mode")
        self._register = (self._register << 1 | bit) & ((1 << self.outputs) - 1)

    def pin(self, role, level):
        rising = role == "latch" and level > self.pins["latch"]
        super().pin(role, level)
        if role in ("data", "clock"):
            return
        if self.pins["latch"]:
            kept = 0 if rising else self._on_edge
            self._latched = self._latched & kept | self._register & ~kept
            self._holds_noise = False
        if self.enabled and self._holds_noise and not self._enable_tied_low:
            self.breaches.append("enable went active before a frame was latched")
        self.show()

    def pwm(self, low_ns, period_ns):
        self.duty = low_ns / period_ns
        # A channel is low until it is set up, through no fault of ledd's.
        if self.history or self.duty == 0:
            self.pin("enable", int(self.duty == 0))

    @property
    def enabled(self):
        return not self.pins["enable"]

    def sinking(self):
        on = self._latched if self.enabled else 0
        return bytes(map(int, f"{on:0{self.outputs}b}"[::-1]))

    def show(self):
        if (frame := self.sinking()) != self.shown:
            self.history.append(frame)


class Panel(ShiftRegisters):
    """Shift registers on the columns, and a decoder that powers the row its address lines name."""

    def __init__(self, chips, address_lines):
        super().__init__(chips, enable_tied_low=False)
        self._address_lines = address_lines
        self.pins |= {f"address{bit}": 0 for bit in range(address_lines)}

    def pin(self, role, level):
        if self.enabled and role not in ("data", "clock", "enable") and level != self.pins[role]:
            self.breaches.append(f"{role} changed while enable was active, which ghosts")
        super().pin(role, level)

    def sinking(self):
        row = sum(self.pins[f"address{bit}"] << bit for bit in range(self._address_lines))
        unpowered = bytes(self.outputs)
        rows = range(1 << self._address_lines)
        return b"".join(ShiftRegisters.sinking(self) if r == row else unpowered for r in rows)
