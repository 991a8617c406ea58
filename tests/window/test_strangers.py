"""What answers on the port is not always a daemon that will serve this browser."""

import json
import threading
from contextlib import contextmanager, suppress

import pytest
from websockets.exceptions import ConnectionClosed
from websockets.sync.server import serve

from shimerd.protocol import Close
from tests.support.browsers import wait_for
from tests.support.daemon import running
from tests.window.people import NO_WARMING, SECRET, from_toolbar, in_one_browser, pair


@contextmanager
def impostor(close=None):
    """Plays the daemon's part without its key. Gives its port, and all that it is sent."""
    heard = []

    def talk(socket):
        with suppress(ConnectionClosed):
            socket.send(json.dumps({"type": "challenge", "nonce": "ab" * 32}))
            heard.append(proof := json.loads(socket.recv()))
            if close:
                socket.close(close)
            socket.send(json.dumps({"type": "welcome", "proof": proof["proof"], "pairing": "1"}))
            heard.extend(map(json.loads, socket))

    with serve(talk, "127.0.0.1", 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server.socket.getsockname()[1], heard


def test_a_fake_daemon_is_told_nothing(sender, ana):
    with impostor() as (port, heard):
        window = from_toolbar(sender)
        window.fill("Secret", SECRET)
        sender.store(port=port)
        window.wait_text("That is not your daemon")
        window.audit("stranger")
        tries = len(heard)
        wait_for(lambda: len(heard) > tries, "another try")

        sender.control.run("await chrome.storage.local.remove('key')")
        window.fill("Pairing code", ana.pairing_code())
        window.press("Enter")
        window.wait_text("so it was not paired")
        assert "key" not in sender.stored()

        sender.store(port=ana.port, key=ana.key.hex())
        assert window.wait_ready().value("Secret") == ""
    assert all(frame.keys() == {"type", "protocol", "nonce", "proof"} for frame in heard)
    assert {frame["protocol"] for frame in heard} == {2}
    assert ana.key.hex() not in str(heard)


@in_one_browser
def test_a_pairing_that_cannot_be_stored_is_blamed_on_the_disk(browser):
    with impostor(4507) as (port, _):
        browser.store(port=port, introduced=True)
        window = from_toolbar(browser)
        window.fill("Pairing code", "A" * 28)
        window.press("Enter")
        window.wait_text("its disk is full")


@pytest.mark.parametrize(
    ("close", "advice"),
    [(Close.WRONG_VERSION, "Update both"), (Close.CROWDED, "Close some Shimer windows")],
    ids=["outdated", "crowded"],
)
@in_one_browser
def test_a_refusal_says_what_to_do_and_keeps_the_pairing(sender, ana, close, advice):
    with impostor(close) as (port, _):
        sender.store(port=port)
        window = from_toolbar(sender)
        window.wait_text(advice)
        window.audit(close.name.lower())
    assert sender.stored()["key"] == ana.key.hex()


@in_one_browser
def test_a_daemon_left_running_across_an_update_is_named(browser, tmp_path):
    earlier = "from shimerd.service import core; core.offered_formats = list"
    with running(tmp_path, plant=NO_WARMING + earlier) as daemon:
        pair(browser, daemon)
        from_toolbar(browser).wait_text("restart the daemon")
