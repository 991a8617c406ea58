"""A private X display with a window manager, a real pointer and a real keyboard."""

import os
import subprocess
from contextlib import contextmanager

from .waiting import TIMEOUT, wait_for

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
        # Nothing else is inherited, so that no proxy, session bus or profile of the user's is used.
        self.env = {
            "DISPLAY": f":{int(xvfb.stdout.readline())}",
            "HOME": str(home),
            "PATH": os.environ["PATH"],
            "LANG": "C.UTF-8",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
        }
        self.start("openbox", "--sm-disable")
        wait_for(lambda: self._ask("get_num_desktops"), "the window manager")

    def start(self, *command):
        process = subprocess.Popen(command, env=self.env, stdout=self._log, stderr=self._log)
        self._cleanup.callback(_stop, process)

    def xdotool(self, *arguments):
        command = ["xdotool", *map(str, arguments)]
        subprocess.run(command, env=self.env, check=True, timeout=TIMEOUT)

    def _ask(self, *arguments):
        command = ["xdotool", *arguments]
        return subprocess.run(command, env=self.env, capture_output=True, timeout=TIMEOUT).stdout

    def press(self, *keys):
        self.xdotool("key", "--delay", 40, *keys)

    def windows(self):
        """The ids of all that is on the screen, menus and prompts included."""
        return set(self._ask("search", "--onlyvisible", "--maxdepth", "1", "--name", "").split())

    @contextmanager
    def popup(self, what):
        """After the body, wait for something new to be on the screen."""
        before = self.windows()
        yield
        wait_for(lambda: self.windows() - before, what)

    def _measure(self, *arguments):
        pairs = (line.split("=") for line in self._ask(*arguments, "--shell").decode().split())
        return {name: int(value) for name, value in pairs}

    def active_width(self):
        return self._measure("getactivewindow", "getwindowgeometry").get("WIDTH", 0)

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
