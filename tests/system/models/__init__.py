"""The chips, from their datasheets. They see only pins, and share nothing with ledd.

Each model has `shown`, a frame in D-Bus order (a shift register's outputs are 0 or 1); `history`,
every frame it has shown; and `breaches`, the datasheet's rules that were broken.
"""

from . import clocked, one_wire, shift_registers


def model_of(chain):
    stages = chain.get("cascade", [chain])
    first = stages[0]["chip"]
    if first in one_wire.SHEETS:
        return one_wire.OneWire(one_wire.SHEETS[first], chain["count"])
    if first in clocked.MODELS:
        return clocked.MODELS[first](chain["count"])
    chips = [stage["chip"] for stage in stages for _ in range(stage["count"])]
    if "scan" in chain:
        return shift_registers.Panel(chips, len(chain["scan"]["address_lines"]))
    tied_low = "enable" not in chain["gpio"] and "pwm" not in chain
    return shift_registers.ShiftRegisters(chips, tied_low)
