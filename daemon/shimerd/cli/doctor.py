"""`shimer doctor`: what works on this computer, and what to do about the rest."""

from typing import Annotated

import typer

from .. import __version__
from ..errors import PortError
from ..protocol import DEFAULT_PORT
from ..server.port import listen
from ..service.checks import Check, run_checks
from . import FAILED, terminal
from .serve import running_port
from .services import is_open_in_daemon, open_service


def doctor(
    port: Annotated[
        int, typer.Option(min=1, max=65535, metavar="N", help="The port that the daemon is to use.")
    ] = DEFAULT_PORT,
    as_json: terminal.AsJson = False,
) -> None:
    """Check the model, engines, GPU, keyring, vault and port.

    It downloads nothing and names no contact. The exit status is 2 if there is a fault.
    """
    with terminal.steps() as on_step, open_service() as service:
        checks = [*run_checks(service, on_step, is_open_in_daemon()), _check_port(port)]
    ok = all(check.status != "fault" for check in checks)
    if as_json:
        listed = [check._asdict() for check in checks]
        terminal.emit_json({"ok": ok, "version": __version__, "checks": listed}, listing=True)
    else:
        terminal.emit_table(("Check", "Status", "Detail"), checks)
    if not ok:
        raise typer.Exit(FAILED)


def _check_port(port: int) -> Check:
    if (running := running_port()) is not None:
        return Check("port", "ok", f"The daemon is running on port {running}.")
    try:
        listen(port).close()
    except PortError as error:
        return Check("port", "fault", str(error))
    return Check("port", "ok", f"Port {port} is free. `shimer serve` starts the daemon.")
