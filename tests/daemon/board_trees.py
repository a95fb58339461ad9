"""A board as a tree of files, for leddctl's --root. Nothing here touches this machine's /boot."""

import json
import os
import subprocess
from pathlib import Path

PI3 = "Raspberry Pi 3 Model B Plus Rev 1.3"
PI4 = "Raspberry Pi 4 Model B Rev 1.5"
PI5 = "Raspberry Pi 5 Model B Rev 1.0"
BEAGLEBONE = "TI AM335x BeagleBone Black"

CONFIG_TXT = """\
# Optional interfaces
#dtparam=spi=on
dtparam=audio=on
dtoverlay=vc4-kms-v3d

[cm5]
dtoverlay=dwc2,dr_mode=host
"""
CMDLINE_TXT = "console=serial0,115200 root=PARTUUID=0badcafe-02 rootwait\n"
UENV_TXT = """\
uname_r=6.12.49-bone36
enable_uboot_overlays=1
#uboot_overlay_addr4=<file4>.dtbo
#uboot_overlay_addr5=<file5>.dtbo
#disable_uboot_overlay_audio=1
cmdline=coherent_pool=1M quiet
#cmdline=init=/usr/sbin/init-beagle-flasher
"""


class Tree:
    def __init__(self, directory, model):
        self.root = directory / "board"
        self.config = directory / "ledd.json"
        self.write("proc/device-tree/model", model + "\0")
        self.write("sys/module/spidev/parameters/bufsiz", "4096\n")
        if model == BEAGLEBONE:
            self.write("boot/uEnv.txt", UENV_TXT)
        else:
            self.write("boot/firmware/config.txt", CONFIG_TXT)
            self.write("boot/firmware/cmdline.txt", CMDLINE_TXT)

    def write(self, name, content):
        path = self.root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())

    def read(self, name):
        return (self.root / name).read_bytes().decode()

    def files(self):
        return {str(path.relative_to(self.root)): path.read_bytes() for path in self.root.rglob("*") if path.is_file()}

    def configure(self, *chains):
        self.config.write_text(json.dumps({"chains": chains}))

    def run(self, verb, *arguments, answers=""):
        """The verb, on this tree and its config."""
        root = [] if verb == "check" else ["--root", self.root]
        return subprocess.run(
            [Path(os.environ["LEDD_BIN"]) / "leddctl", verb, self.config, *root, *map(str, arguments)],
            input=answers, capture_output=True, encoding="utf-8", check=False, timeout=60)

    def json(self, verb):
        return json.loads(self.run(verb, "--json").stdout)
