"""Plays the desktop portal's file chooser, on the session bus that the environment names.
Usage: portal.py LOG ANSWER... Each call is logged as a line of JSON, and gets the next answer: a
path, or "cancel", "wait" or "crash"."""
import json
import os
import pathlib
import sys

import dbus
import dbus.lowlevel
import dbus.mainloop.glib
import dbus.service
from gi.repository import GLib

CHOOSER = "org.freedesktop.portal.FileChooser"
METHOD = {"in_signature": "ssa{sv}", "out_signature": "o", "sender_keyword": "sender",
          "byte_arrays": True}
log, *answers = sys.argv[1:]


def respond(sender, handle, answer):
    if answer == "crash":
        os._exit(0)
    signal = dbus.lowlevel.SignalMessage(handle, "org.freedesktop.portal.Request", "Response")
    signal.set_destination(sender)
    uris = [] if answer == "cancel" else [pathlib.Path(answer).as_uri()]
    signal.append(int(not uris), {"uris": dbus.Array(uris, "s")}, signature="ua{sv}")
    bus.send_message(signal)


def serve(method, options, sender):
    with open(log, "a") as file:
        print(json.dumps({"method": method, **options}, default=bytes.decode), file=file)
    handle = f"/org/freedesktop/portal/desktop/request/{sender[1:].replace('.', '_')}/t"
    if (answer := answers.pop(0)) != "wait":
        GLib.idle_add(respond, sender, handle, answer)
    return handle


class Portal(dbus.service.Object):
    @dbus.service.method(CHOOSER, **METHOD)
    def OpenFile(self, parent, title, options, sender):
        return serve("OpenFile", options, sender)

    @dbus.service.method(CHOOSER, **METHOD)
    def SaveFile(self, parent, title, options, sender):
        return serve("SaveFile", options, sender)


bus = dbus.SessionBus(mainloop=dbus.mainloop.glib.DBusGMainLoop())
portal = Portal(bus, "/org/freedesktop/portal/desktop")
name = dbus.service.BusName("org.freedesktop.portal.Desktop", bus)
pathlib.Path(log).touch()
GLib.MainLoop().run()
