"""The listening socket."""

import errno
import socket
import sys

from ..errors import PortError
from ..protocol import HOST


def listen(port: int) -> socket.socket:
    """A socket listening on loopback. Port 0 takes any free one."""
    listener = socket.socket()
    try:
        # On Windows, SO_REUSEADDR would let another program take the port from under us.
        if sys.platform == "win32":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
        else:
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind((HOST, port))
        listener.listen()
    except OSError as error:
        listener.close()
        if error.errno == errno.EADDRINUSE:
            cause = f"Port {port} is already in use, by another Shimer daemon or another program."
        else:
            cause = f"Cannot listen on port {port}: {error.strerror}."
        raise PortError(
            f"{cause} Choose another with `shimer serve --port N`, and set it in the extension."
        ) from None
    return listener
