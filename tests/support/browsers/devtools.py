"""Chromium's DevTools protocol, over the socket that the browser has as its debugging pipe."""

import itertools
import json

from .waiting import TIMEOUT


class DevToolsError(Exception):
    """The browser refused a command, or its page closed or moved on before it answered."""


class DevTools:
    """Events are read only while an answer is awaited, so it needs no thread."""

    def __init__(self, connection):
        connection.settimeout(2 * TIMEOUT)
        self._connection = connection
        self._unread = bytearray()
        self._numbers = itertools.count(1)

    def call(self, method, session=None, **params):
        """Give a command to the browser, or to the page that a session is attached to."""
        number = self._send(method, session, params)
        while (message := self._receive()).get("id") != number:
            event, details = message.get("method"), message.get("params")
            if event == "Page.javascriptDialogOpening":
                answer = {"accept": details["type"] == "beforeunload"}
                self._send("Page.handleJavaScriptDialog", message["sessionId"], answer)
            elif event == "Target.detachedFromTarget" and details["sessionId"] == session:
                raise DevToolsError(f"{method}: The page has closed.")
            elif event == "Inspector.targetCrashed" and message["sessionId"] == session:
                raise RuntimeError(f"{method}: The page has crashed.")
        if "error" in message:
            raise DevToolsError(f"{method}: {message['error']['message']}")
        return message["result"]

    def _send(self, method, session, params):
        message = {"id": next(self._numbers), "method": method, "params": params}
        if session:
            message["sessionId"] = session
        self._connection.sendall(json.dumps(message).encode() + b"\0")
        return message["id"]

    def _receive(self):
        while (end := self._unread.find(0)) < 0:
            if not (more := self._connection.recv(1 << 16)):
                raise ConnectionError("Chromium has ended.")
            self._unread += more
        message = json.loads(self._unread[:end])
        del self._unread[: end + 1]
        return message
