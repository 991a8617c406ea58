"""Asks an X server what is on its screen. Tests poll for that, and xdotool takes long to start."""

import socket
import struct

from .waiting import TIMEOUT

_GET_WINDOW_ATTRIBUTES, _GET_GEOMETRY, _QUERY_TREE, _INTERN_ATOM, _GET_PROPERTY = 3, 14, 15, 16, 20
_VIEWABLE = 2


class Display:
    def __init__(self, number, cleanup):
        self._socket = cleanup.enter_context(socket.socket(socket.AF_UNIX))
        self._socket.settimeout(TIMEOUT)
        self._socket.connect(f"/tmp/.X11-unix/X{number}")
        self._answers = cleanup.enter_context(self._socket.makefile("rb"))
        # Little-endian, version 11.0, and no authorisation.
        self._socket.sendall(struct.pack("<cxH8x", b"l", 11))
        accepted, words = struct.unpack("<B5xH", self._answers.read(8))
        setup = self._answers.read(4 * words)
        assert accepted == 1, setup
        vendor, formats = struct.unpack_from("<H3xB", setup, 16)
        [self._root] = struct.unpack_from("<I", setup, 32 + vendor + -vendor % 4 + 8 * formats)

    def _ask(self, opcode, layout, *values):
        """The reply, or None for an error, such as that a window has gone."""
        body = struct.pack(f"<{layout}", *values)
        body += bytes(-len(body) % 4)
        self._socket.sendall(struct.pack("<BxH", opcode, 1 + len(body) // 4) + body)
        # All clients are told of a new keyboard mapping, whether they ask or not.
        while (reply := self._answers.read(32))[0] > 1:
            pass
        if reply[0] == 0:
            return None
        return reply + self._answers.read(4 * struct.unpack_from("<I", reply, 4)[0])

    def announced(self, name):
        """A number that the window manager has put on the root window, or 0."""
        reply = self._ask(_INTERN_ATOM, f"H2x{len(name)}s", len(name), name.encode())
        [atom] = struct.unpack_from("<I", reply, 8)
        reply = self._ask(_GET_PROPERTY, "5I", self._root, atom, 0, 0, 1)
        return int.from_bytes(reply[32:36], "little")

    def width(self, window):
        reply = self._ask(_GET_GEOMETRY, "I", window)
        return struct.unpack_from("<H", reply, 16)[0] if reply else 0

    def windows(self):
        """The ids of the top-level windows that are on show."""
        children = struct.iter_unpack("<I", self._ask(_QUERY_TREE, "I", self._root)[32:])
        replies = {it: self._ask(_GET_WINDOW_ATTRIBUTES, "I", it) for [it] in children}
        return {it for it, reply in replies.items() if reply and reply[26] == _VIEWABLE}
