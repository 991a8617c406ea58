"""What daemon and client agree on, with no I/O. docs/protocol.md is the specification."""

from enum import IntEnum

VERSION = 1
HOST = "127.0.0.1"
DEFAULT_PORT = 17446

MAX_FRAME_BYTES = 8 * 2**20
MAX_CONNECTIONS = 32
MAX_QUEUE = 32
MAX_UNFINISHED = 64
HANDSHAKE_SECONDS = 5


class Close(IntEnum):
    """Why the daemon closed a connection."""

    STOPPING = 1001
    TOO_BIG = 1009
    MALFORMED = 4400
    UNPAIRED = 4401
    REVOKED = 4403
    TOO_SLOW = 4408
    WRONG_VERSION = 4426
    CROWDED = 4429
