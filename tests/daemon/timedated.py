"""timedated.py BUS FILE: answers for systemd-timedated with the properties in a JSON file."""

import json
import sys
from pathlib import Path

import dbus
import dbus.service
from dbus.mainloop.glib import DBusGMainLoop
from gi.repository import GLib

NAME = "org.freedesktop.timedate1"


class Timedate(dbus.service.Object):
    @dbus.service.method(dbus.PROPERTIES_IFACE, in_signature="ss", out_signature="v")
    def Get(self, interface, name):
        assert interface == NAME
        value = json.loads(Path(sys.argv[2]).read_text())[name]
        return value if isinstance(value, bool) else dbus.UInt64(value)


bus = dbus.bus.BusConnection(sys.argv[1], mainloop=DBusGMainLoop())
service = Timedate(bus, "/org/freedesktop/timedate1")
bus.request_name(NAME)
print("ready", flush=True)
GLib.MainLoop().run()
