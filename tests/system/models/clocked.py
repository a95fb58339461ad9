"""Pixels that take data and a clock."""

from .base import Clocked, bytes_of, in_frame_order


class Sm16716(Clocked):
    """50 zeros; a 1 and 24 bits for each chip; then one more clock for each chip."""

    def __init__(self, count):
        super().__init__(max_hz=30e6)
        self.count = count
        self._zeros = 0
        self._bits = None

    def shift(self, bit):
        if self._bits is None and bit:
            if self._zeros >= 50:
                self._bits = []
            else:
                self.breaches.append(f"a frame after only {self._zeros} zeros")
        self._zeros = 0 if bit else self._zeros + 1
        if self._bits is None:
            return
        self._bits.append(bit)
        if len(self._bits) == 26 * self.count:
            words = [self._bits[25 * i : 25 * (i + 1)] for i in range(self.count)]
            if not all(word[0] for word in words) or self._zeros < self.count:
                self.breaches.append("a start bit is 0, or a trailing bit is 1")
            self.history.append(b"".join(bytes_of(word[1:]) for word in words))
            self._bits = None


class Apa102(Clocked):
    """32 zeros; then 111, five bits of brightness, and B, G and R for each chip.

    Each chip passes data on half a clock late, so the far end needs that many more clocks.
    `brightness` has each chip's five bits.
    """

    ZEROS_TO_SHOW = 0

    def __init__(self, count):
        super().__init__(max_hz=30e6)
        self.count = count
        self.brightness = None
        self._zeros = 0
        self._bits = None

    def shift(self, bit):
        if self._bits is None and bit and self._zeros >= 32:
            self._bits = []
        self._zeros = 0 if bit else self._zeros + 1
        if self._bits is None:
            return
        self._bits.append(bit)
        data_bits = 32 * self.count
        if len(self._bits) == data_bits + self.ZEROS_TO_SHOW + (self.count + 1) // 2:
            data = bytes_of(self._bits[:data_bits])
            if any(head >> 5 != 0b111 for head in data[::4]):
                self.breaches.append("a pixel does not begin with 111")
            if any(self._bits[data_bits : data_bits + self.ZEROS_TO_SHOW]):
                self.breaches.append("the zeros that show the frame are missing")
            self.brightness = [head & 31 for head in data[::4]]
            colors = bytes(byte for i, byte in enumerate(data) if i % 4)
            self.history.append(in_frame_order(colors, "BGR"))
            self._bits = None


class Sk9822(Apa102):
    """Shows what it has taken only when the next 32 zeros reach it."""

    ZEROS_TO_SHOW = 32


class Ws2801(Clocked):
    """R, G and B for each chip. A pause latches, and there may be one after any transfer."""

    def __init__(self, count):
        super().__init__(max_hz=25e6)
        self.count = count
        self._bits = []

    def shift(self, bit):
        self._bits.append(bit)

    def transfer(self, data, rate_hz, mode):
        if mode != 0:
            self.breaches.append(f"SPI mode {mode} does not pause with the clock low")
        super().transfer(data, rate_hz, mode)
        if len(self._bits) < 24 * self.count:
            self.breaches.append(f"a pause after {len(self._bits)} bits splits the frame")
        self.history.append(bytes_of(self._bits[: 24 * self.count]))
        self._bits = []


MODELS = {"SM16716": Sm16716, "APA102": Apa102, "SK9822": Sk9822, "WS2801": Ws2801}
