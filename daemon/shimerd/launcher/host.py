"""What a browser runs. It answers one message with a running daemon's port and key, and exits.

Its arguments are the file of settings, and then whatever the browser adds.
"""

import sys
from pathlib import Path

from shimer import ShimerError

from ..protocol import VERSION
from ..system import environment, faults
from . import ids, messages


def answer(settings: Path, caller: list[str], request: object) -> dict[str, object]:
    # The browser has checked this too, against the manifest that `shimer setup` gave it.
    added = ids.read(settings.parent) or []
    if not {*ids.allowed(added, firefox=False), *ids.allowed(added, firefox=True)} & set(caller):
        stranger = next(filter(None, map(ids.id_in, caller)), "ID")
        return messages.failure(
            "not_our_extension",
            "Only Shimer's extension may ask this. If this is a copy of it that you packed or had "
            f'signed, run `shimer setup --extension-id "{stranger}"`.',
        )
    if not isinstance(request, dict) or request.get("protocol") != VERSION:
        return messages.failure(
            "wrong_version",
            "The extension and the installed Shimer are different releases. "
            "Run `shimer setup` again, and reload the extension.",
        )
    environment.apply(settings)
    from .starting import ensure_daemon  # It is slow to import, and a refusal does without it.

    found = ensure_daemon()
    return {"port": found.port, "key": found.key}


def main() -> None:
    faults.withhold_secrets()
    try:
        reply = answer(Path(sys.argv[1]), sys.argv[2:], messages.read(sys.stdin.buffer))
    except ShimerError as error:
        reply = messages.failure("launch_failed", str(error))
    sys.stdout.buffer.write(messages.framed(reply))
    sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
