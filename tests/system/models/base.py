"""What the chip models have in common."""


def bits_of(data):
    return [byte >> shift & 1 for byte in data for shift in range(7, -1, -1)]


def bytes_of(bits):
    return bytes(int("".join(map(str, bits[i : i + 8])), 2) for i in range(0, len(bits), 8))


def in_frame_order(data, wire_order):
    """Pixels as a chip takes them, such as "GRB", to R, G, B and perhaps W."""
    size = len(wire_order)
    places = [wire_order.index(color) for color in "RGBW"[:size]]
    starts = range(0, len(data) - size + 1, size)
    return bytes(data[start + place] for start in starts for place in places)


class Model:
    def __init__(self):
        self.history = []
        self.breaches = []

    @property
    def shown(self):
        return self.history[-1] if self.history else None

    @property
    def dark(self):
        return self.shown is not None and not any(self.shown)


class Clocked(Model):
    """Takes a bit on each rising edge of the clock, from GPIO or from SPI."""

    def __init__(self, max_hz):
        super().__init__()
        self._max_hz = max_hz
        self.pins = {"data": 0, "clock": 0}

    def transfer(self, data, rate_hz, mode):
        if rate_hz > self._max_hz:
            self.breaches.append(f"a clock of {rate_hz} Hz")
        if mode not in (0, 3):
            self.breaches.append(f"SPI mode {mode} changes data on the rising edge")
        for bit in bits_of(data):
            self.shift(bit)

    def pin(self, role, level):
        rising = role == "clock" and level > self.pins["clock"]
        self.pins[role] = level
        if rising:
            self.shift(self.pins["data"])
