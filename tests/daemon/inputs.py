"""What the tests of network inputs and streams share."""

import random

from conftest import wait_for

LONG_MS = 3_600_000


def sign(pixels, *inputs, **keys):
    """An RGB chain, whose inputs do not time out unless they say so."""
    return {
        "name": "sign",
        "chip": "SM16716",
        "count": pixels,
        "spi": {"device": "/dev/spidev0.0"},
        "inputs": [{"timeout_ms": LONG_MS, **each} for each in inputs],
        **keys,
    }


def config(*chains, **network):
    return {"version": 1, "network": network, "chains": list(chains)}


def noise(size, seed=1):
    return random.Random(seed).randbytes(size)


def counters(ledd, chain="sign"):
    """Of the chain's first input."""
    return ledd.get(chain, "Inputs")[0][1]


def wait_shown(ledd, frame, chain="sign", sending=None):
    """`sending` is repeated meanwhile, as a real sender would."""

    def shows():
        if sending:
            sending()
        return ledd.shown(chain) == list(frame)

    wait_for(shows, f"{chain} to show the frame")


def explained(ledd, *words):
    """Waits for a line of the log with all these words, which must be the only one."""

    def lines():
        return [line for line in ledd.log().splitlines() if all(word in line for word in words)]

    assert len(wait_for(lines, f"the log to say {words}")) == 1, ledd.log()
