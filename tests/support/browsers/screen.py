"""A private X display with a window manager, a real pointer and a real keyboard."""

import os
import subprocess
import tempfile
from contextlib import contextmanager

from .waiting import TIMEOUT, wait_for
from .x11 import Display

WIDTH, HEIGHT = 1400, 900


class Screen:
    def __init__(self, home, cleanup):
        xvfb = subprocess.Popen(
            ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", f"{WIDTH}x{HEIGHT}x24"],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        )
        cleanup.callback(_stop, xvfb)
        self._cleanup = cleanup
        self._log = cleanup.enter_context((home / "output.log").open("wb"))
        number = int(xvfb.stdout.readline())
        self._display = Display(number, cleanup)
        # A caret that blinks has its window drawn twice a second.
        (settings := home / "system/gtk-3.0").mkdir(parents=True, exist_ok=True)
        (settings / "settings.ini").write_text("[Settings]\ngtk-cursor-blink=false\n")
        # Nothing else is inherited, so that no proxy, session bus or profile of the user's is used.
        self.env = {
            "DISPLAY": f":{number}",
            "HOME": str(home),
            "PATH": os.environ["PATH"],
            "TMPDIR": tempfile.gettempdir(),
            "LANG": "C.UTF-8",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "XDG_CONFIG_DIRS": str(settings.parent),
            "NO_AT_BRIDGE": "1",
        }
        self.start("openbox", "--sm-disable")
        wait_for(lambda: self._display.announced("_NET_NUMBER_OF_DESKTOPS"), "the window manager")

    def start(self, *command, stdin=subprocess.DEVNULL):
        log = self._log
        process = subprocess.Popen(command, env=self.env, stdin=stdin, stdout=log, stderr=log)
        self._cleanup.callback(_stop, process)

    def xdotool(self, *arguments):
        command = ["xdotool", *map(str, arguments)]
        subprocess.run(command, env=self.env, check=True, timeout=TIMEOUT)

    def press(self, *keys):
        self.xdotool("key", "--delay", 40, *keys)

    def windows(self):
        """The ids of all that is on the screen, menus and prompts included."""
        return self._display.windows()

    @contextmanager
    def popup(self, what):
        """After the body, wait for something new to be on the screen."""
        before = self.windows()
        yield
        wait_for(lambda: self.windows() - before, what)

    def active_width(self):
        return self._display.width(self._display.announced("_NET_ACTIVE_WINDOW"))

    def screenshot(self, path):
        from PIL import ImageGrab

        ImageGrab.grab(xdisplay=self.env["DISPLAY"]).save(path)


def _stop(process):
    with process:
        process.terminate()
        try:
            process.wait(20)
        except subprocess.TimeoutExpired:
            process.kill()
