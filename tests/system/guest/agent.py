"""Serves machine.py's requests, one at a time, on a serial port."""

import os
import pickle
import subprocess
import tempfile
import time
import tty

PORT = os.environ["AGENT_PORT"]


def run(command, stdin, timeout):
    # Files, because a pipe would stay open in whatever the command leaves in the background.
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        done = subprocess.run(command, input=stdin, stdout=out, stderr=err, timeout=timeout)
        out.seek(0)
        err.seek(0)
        return done.returncode, out.read(), err.read()


def read(path, limit):
    with open(path, "rb", buffering=0) as file:
        return file.read(limit)


def write(path, data):
    os.makedirs(os.path.dirname(path), exist_ok=True)
    with open(path, "wb") as file:
        file.write(data)


def main():
    operations = {"run": run, "read": read, "write": write, "list": os.listdir}
    while not os.path.exists(PORT):
        time.sleep(0.1)
    port = os.open(PORT, os.O_RDWR | os.O_NOCTTY)
    if os.isatty(port):
        tty.setraw(port)
    with open(port, "rb") as requests, open(port, "wb", closefd=False) as replies:
        reply = "ready"
        while True:
            pickle.dump(reply, replies, protocol=4)
            replies.flush()
            name, *arguments = pickle.load(requests)
            try:
                reply = operations[name](*arguments)
            except (OSError, subprocess.TimeoutExpired) as error:
                reply = error if isinstance(error, OSError) else TimeoutError(str(error))


main()
