"""The README's steps, word for word, as a new user of a Raspberry Pi types them."""

import json
import re

from machine import ROOT
from raspberry_pi import CONFIG_TXT, PINNED_CONFIG_TXT
from service import CONFIG, RED, strip

HOME = "/home/pi"
ORANGE = (255, 165, 0)  # CSS Color 4, section 6.1.


def readme_block(language, containing):
    blocks = re.findall(rf"```{language}\n(.*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    return next(block for block in blocks if containing in block)


def test_the_readme_lights_a_strip(machine, board, deb, plain_debian):
    config = readme_block("json", "SM16704")
    (chain,) = json.loads(config)["chains"]
    pixels = board.solder(chain)

    # The package was built on the host. The user's editor pastes the README's config.
    machine.write(f"{HOME}/packaging/build-deb", f"#!/bin/sh\ncp /root.deb dist/{deb.name}\n")
    machine.write(f"{HOME}/pasted", config)
    machine.write(f"{HOME}/editor", f'#!/bin/sh\nexec cp {HOME}/pasted "$@"\n')
    machine.write("/etc/sudoers.d/pi", "pi ALL=(ALL) NOPASSWD: ALL\n")
    machine.run(
        f"useradd pi && mkdir {HOME}/dist && install -m 644 /root/ledd.deb /root.deb"
        f" && chown -R pi {HOME} && chmod +x {HOME}/editor {HOME}/packaging/build-deb"
    )

    steps = readme_block("sh", "apt install")
    as_pi = ["setpriv", "--reuid=pi", "--regid=pi", "--init-groups", "--reset-env"]
    print(machine.run([*as_pi, "env", "-C", HOME, f"EDITOR={HOME}/editor", "sh", "-ec", steps]))

    board.sync()
    wanted = [255 * (level / 255) ** chain["gamma"] for level in ORANGE] + [0]
    assert len(pixels.shown) == 4 * chain["count"]
    assert all(abs(got - wanted[i % 4]) <= 1 for i, got in enumerate(pixels.shown))


def test_init_and_the_doctors_fix_light_a_strip_with_no_editor(machine, board, ledd):
    pixels = board.solder(strip(count=8))
    answers = "--name porch --chip SM16704 --count 8 --supply-ma 2000 --level-shifter yes"
    assert "pin 19" in machine.run(f"leddctl init {answers} --yes --force")

    machine.write(CONFIG_TXT, "dtparam=spi=on\n")
    try:
        unpinned = machine.attempt("leddctl doctor")
        assert unpinned.status == 1 and "core_freq" in unpinned.out
        machine.attempt("leddctl doctor --fix --yes")
        assert "core_freq=250" in machine.text(CONFIG_TXT).splitlines()
    finally:
        machine.write(CONFIG_TXT, PINNED_CONFIG_TXT)
        machine.run(f"rm -f {CONFIG}.bak")

    ledd.systemctl("restart")
    ledd.fill("porch", "red")
    assert pixels.shown == RED[:4] * 8
