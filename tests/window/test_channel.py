"""A program that once held the port passes the handshake on to the daemon, and stays between."""

import threading
from contextlib import suppress

import pytest
from websockets.exceptions import ConnectionClosed
from websockets.sync.client import connect
from websockets.sync.server import serve

from shimerd.client import Client
from tests.support.browsers import wait_for
from tests.support.daemon import PASSPHRASE, running
from tests.window.people import BEN, NO_WARMING, from_toolbar, in_one_browser

# The proofs name the port. A real relay gives its port up to the daemon, and so gets one
# connection; this daemon takes the relay's port for its own, so that there can be many.
SAME_PORT = """
import shimerd.server.daemon as daemon
transcript = daemon.Transcript
daemon.Transcript = lambda version, _, *nonces: transcript(version, {port}, *nonces)
"""
ASK = """const { request } = await import("/daemon/client.js");
for (let count = 0; count < args[0]; count++) request("status").catch(() => null);"""


class Line:
    """One connection through the relay. `meddle` turns a way's next two frames into others."""

    def __init__(self):
        self.frames = []
        self.meddle = {}
        self.ended_by = None

    def carry(self, way, source, sink):
        with suppress(ConnectionClosed):
            while True:
                frames = [source.recv()]
                self.frames += frames
                if meddle := self.meddle.pop(way, None):
                    frames = meddle(*frames, source.recv())
                for frame in frames:
                    sink.send(frame)
        self.ended_by = self.ended_by or (source.close_code, way)
        sink.close()


@pytest.fixture(scope="module")
def relay(tmp_path_factory, with_babbler):
    """Gives its port, the key of a pairing, and its connections so far."""
    lines = []

    def talk(client):
        lines.append(line := Line())
        with connect(f"ws://127.0.0.1:{daemon.port}/", proxy=None, max_size=None) as onward:
            threading.Thread(target=line.carry, args=["to-client", onward, client]).start()
            line.carry("to-daemon", client, onward)

    with serve(talk, "127.0.0.1", 0, max_size=None) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        port = server.socket.getsockname()[1]
        plant = NO_WARMING + SAME_PORT.format(port=port)
        with running(tmp_path_factory.mktemp("relayed"), env=with_babbler, plant=plant) as daemon:
            with Client.pair(port, daemon.pairing_code()) as client:
                client.call("contacts.add", name=BEN, model="babbler")
            yield port, client.key, lines


@pytest.fixture
def window(browser, relay):
    port, key, _ = relay
    browser.store(port=port, key=key.hex(), introduced=True)
    return from_toolbar(browser, "Contacts").wait_ready()


def test_a_relay_reads_neither_the_passphrase_nor_an_invite(window, relay):
    window.push(BEN)
    window.push("Show invite")
    window.fill("Vault passphrase", PASSPHRASE)
    window.press("Enter")
    invite = window.text(".invite")
    challenge, proof, welcome, *rest = relay[2][-1].frames
    assert len(rest) > 10
    assert all(isinstance(frame, bytes) for frame in rest)
    heard = (challenge + proof + welcome).encode() + b"".join(rest)
    for word in (PASSPHRASE, BEN, invite[20:40], "contacts", "result"):
        assert word.encode() not in heard


def test_frames_keep_their_order_whatever_their_size(browser, relay):
    port, key, _ = relay
    answered = browser.control.run(
        """const { dial } = await import("/daemon/channel.js");
        const { fromHex } = await import("/daemon/proof.js");
        const channel = await dial(args[0], fromHex(args[1]));
        const sizes = [4e6, 1, 1e6, 1, 1];
        for (const [id, size] of sizes.entries()) {
          channel.send({ id, method: "none", params: { filler: "x".repeat(size) } });
        }
        const ids = [];
        for (const _ of sizes) ids.push((await channel.receive()).id);
        channel.close();
        return ids;""",
        port,
        key.hex(),
    )
    assert answered == [0, 1, 2, 3, 4]


MEDDLING = {
    "changed": lambda first, second: [bytes([first[0] ^ 1]) + first[1:], second],
    "repeated": lambda first, second: [first, first, second],
    "dropped": lambda first, second: [second],
    "reordered": lambda first, second: [second, first],
    "in clear": lambda first, second: ['{"id": 1, "type": "result", "result": {}}', first, second],
}


@in_one_browser
def test_any_meddling_ends_the_connection(window, relay):
    lines = relay[2]
    for name, meddle in MEDDLING.items():
        line = lines[-1]
        line.meddle["to-client"] = meddle
        window.run(ASK, 2)
        # The extension ends it, and says why.
        assert wait_for(lambda it=line: it.ended_by, name) == (4400, "to-daemon"), name
        window.run('(await import("/daemon/link.js")).wake()')
        wait_for(lambda it=line: lines[-1] is not it, "a new connection")
        window.wait_ready()

    # A dropped request is found out, though the user asks for nothing more.
    line = lines[-1]
    line.meddle["to-daemon"] = MEDDLING["dropped"]
    window.run(ASK, 1)
    assert wait_for(lambda: line.ended_by, "the daemon to notice") == (4400, "to-client")
