"""The `shimer` command. docs/reference/command-line.md describes it."""

import gc
import os
import sys

from . import signals, tty

FAILED = 2


def main() -> None:
    """Run the command. Every failure ends with status 2, since 1 means "no message"."""
    try:
        with signals.unwinding(), tty.guarding(sys.argv[1:]):
            _run()
    finally:
        gc.freeze()  # Or Python walks every object several times over on its way out.


def _run() -> None:
    gc.set_threshold(50_000)  # By default, needless collections take a tenth of the start.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Its threads would spin, and never be used.
    # Imported only now, so that Ctrl-C ends cleanly even while they load.
    from shimer import ShimerError

    from ..system import faults
    from . import terminal

    terminal.prepare_streams()
    faults.withhold_secrets()
    try:
        with signals.overriding():
            from .commands import app_for

            app_for(sys.argv[1:])(prog_name="shimer")
    except ShimerError as error:
        terminal.say(f"Error: {error}")
        sys.exit(FAILED)
    except MemoryError:
        terminal.say("Error: Out of memory. Close other programs, or use a smaller model.")
        sys.exit(FAILED)
    except Exception as error:
        terminal.say(faults.describe(error))
        terminal.say("Error: Shimer met a fault of its own. Please report the lines above.")
        sys.exit(FAILED)
