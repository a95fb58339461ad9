"""A board's pins, with chip models soldered to them."""

from collections import namedtuple

from machine import wait_for
from models import model_of

LINE, RELEASE, TRANSFER, PWM = range(4)

Event = namedtuple("Event", "time_ns kind unit index value payload")

LABELS = {"pinctrl-vboard": 0, "gpio-0-31": 1, "gpio-32-63": 2, "expander": 3}
LINES = {f"GPIO{offset}": (0, offset) for offset in range(28)} | {
    "P8_14": (1, 26),
    "P8_17": (1, 27),
    "P9_11": (1, 30),
    "P9_13": (1, 31),
    "P8_12": (2, 12),
    "P8_11": (2, 13),
    "P9_23": (2, 17),
    "P9_14": (2, 18),
    "P9_12": (2, 28),
}


def lines_of(chain):
    """Each role's chip and offset."""
    roles = dict(chain.get("gpio", {}))
    chip = LABELS.get(roles.pop("chip", None))
    for bit, line in enumerate(chain.get("scan", {}).get("address_lines", [])):
        roles[f"address{bit}"] = line
    return {role: LINES.get(line, (chip, line)) for role, line in roles.items()}


class Board:
    """A subclass finds out what reached the pins, and delivers it as events."""

    def __init__(self, machine):
        self._machine = machine
        self._listeners = {}
        self.models = []
        self.events = []
        self.held = set()
        self.clocks = set()

    def solder(self, chain, model=None):
        """Fits a chain's chips as its config says, in place of whatever was on those pins."""
        self.sync()
        model = model or model_of(chain)
        self.models.append(model)
        for role, line in lines_of(chain).items():
            self._listeners[LINE, *line] = lambda event, role=role: model.pin(role, event.value)
            if role == "clock":
                self.clocks.add(line)
        if "spi" in chain:
            bus = int(chain["spi"]["device"].removeprefix("/dev/spidev").removesuffix(".0"))
            self._listeners[TRANSFER, bus] = lambda e: model.transfer(e.payload, e.value, e.index)
        if "pwm" in chain:
            self._listeners[PWM, 0, chain["pwm"]["channel"]] = lambda event: model.pwm(
                event.value, int.from_bytes(event.payload, "little")
            )
        return model

    def sync(self):
        """Brings the models up to date with all that has reached the pins."""
        raise NotImplementedError

    def deliver(self, event):
        self.events.append(event)
        if event.kind == LINE:
            self.held.add((event.unit, event.index))
        elif event.kind == RELEASE:
            self.held.discard((event.unit, event.index))
        source = event[1:3] if event.kind == TRANSFER else event[1:4]
        if listener := self._listeners.get(source):
            listener(event)

    def until(self, condition):
        def holds():
            self.sync()
            return condition()

        return wait_for(holds, lambda: [model.history[-3:] for model in self.models])

    def transfers(self, bus):
        self.sync()
        return [event for event in self.events if (event.kind, event.unit) == (TRANSFER, bus)]

    def mend(self):
        """Undoes the faults that a test has injected."""

    def check(self):
        self.sync()
        assert [breach for model in self.models for breach in model.breaches[:3]] == []
