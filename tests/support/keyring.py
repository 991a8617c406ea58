"""A real Secret Service, private to a test: gnome-keyring on a session bus of its own."""

import contextlib
import os
import signal
import subprocess
import time
from dataclasses import dataclass
from tempfile import TemporaryDirectory

from jeepney import DBusAddress, new_method_call
from jeepney.bus_messages import message_bus
from jeepney.io.blocking import open_dbus_connection

_NAME = "org.freedesktop.secrets"

# With no service folders, the bus can start neither a second keyring nor a password dialog.
_BUS_CONFIG = """<busconfig>
  <type>session</type>
  <listen>unix:tmpdir=/tmp</listen>
  <policy context="default">
    <allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/>
  </policy>
</busconfig>"""


@dataclass
class SecretService:
    """A process whose environment includes `env` uses this keyring."""

    env: dict[str, str]
    pid: int

    def lock(self):
        service = DBusAddress("/org/freedesktop/secrets", _NAME, "org.freedesktop.Secret.Service")
        login = "/org/freedesktop/secrets/collection/login"
        self.call(new_method_call(service, "Lock", "ao", ([login],)))

    @contextlib.contextmanager
    def unanswering(self):
        """Leave callers waiting, as a password dialog that nobody sees does."""
        os.kill(self.pid, signal.SIGSTOP)
        try:
            yield
        finally:
            os.kill(self.pid, signal.SIGCONT)

    def call(self, message):
        with open_dbus_connection(self.env["DBUS_SESSION_BUS_ADDRESS"]) as connection:
            return connection.send_and_get_reply(message, timeout=30).body


@contextlib.contextmanager
def secret_service(folder):
    """Run an unlocked keyring stored in `folder`. The same folder again has the same entries."""
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    (folder / "bus.conf").write_text(_BUS_CONFIG)
    bus_command = ["dbus-daemon", "--nofork", "--print-address", f"--config-file={folder}/bus.conf"]
    # The path of a socket must be short, and a test's own folder can be deep.
    with TemporaryDirectory() as sockets, _running(bus_command, stdout=subprocess.PIPE) as bus:
        env = {"DBUS_SESSION_BUS_ADDRESS": bus.stdout.readline().strip()}
        private = {"PATH": os.environ["PATH"], "HOME": str(folder), "XDG_RUNTIME_DIR": sockets}
        command = ["gnome-keyring-daemon", "--foreground", "--unlock", "--components=secrets"]
        with _running(
            command, env=env | private, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL
        ) as daemon:
            daemon.stdin.write("login password")
            daemon.stdin.close()
            service = SecretService(env, daemon.pid)
            deadline = time.monotonic() + 60
            while not service.call(message_bus.NameHasOwner(_NAME))[0]:
                assert daemon.poll() is None, "gnome-keyring stopped"
                assert time.monotonic() < deadline, "gnome-keyring did not start"
                time.sleep(0.02)
            yield service


@contextlib.contextmanager
def _running(command, **options):
    with subprocess.Popen(command, text=True, stderr=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
