"""The host's side of vboard.ko: feeds its log to chip models, and injects faults."""

import struct

from board import Board, Event

HEADER = struct.Struct("=QBBHII")
PARAMETERS = "/sys/module/vboard/parameters/"


class VirtualBoard(Board):
    def __init__(self, machine):
        super().__init__(machine)
        self._unread = b""
        self._unplugged = set()
        self.set("recording", 1)
        self.sync()
        self.set("lost", 0)
        self.events.clear()

    def sync(self):
        log = self._unread + self._machine.read("/sys/kernel/debug/vboard", 32 << 20)
        position = 0
        while position + HEADER.size <= len(log):
            *fields, size = HEADER.unpack_from(log, position)
            end = position + HEADER.size + size
            if end > len(log):
                break
            self.deliver(Event(*fields, log[end - size : end]))
            position = end
        self._unread = log[position:]

    def get(self, parameter):
        return int(self._machine.text(PARAMETERS + parameter))

    def set(self, parameter, value):
        self._machine.write(PARAMETERS + parameter, value)

    def unplug(self, device):
        """Makes "spi.0", "gpio.3" or "pwm.0" vanish."""
        self._bind("unbind", device)
        self._unplugged.add(device)

    def plug(self, device):
        self._bind("bind", device)
        self._unplugged.remove(device)

    def _bind(self, action, device):
        driver = f"/sys/bus/platform/drivers/vboard-{device.split('.')[0]}"
        self._machine.write(f"{driver}/{action}", f"vboard-{device}")
        self._machine.run("udevadm settle")

    def mend(self):
        self.set("failing", 0)
        self.set("hanging", 0)
        for device in list(self._unplugged):
            self.plug(device)

    def check(self):
        super().check()
        assert self.get("lost") == 0
