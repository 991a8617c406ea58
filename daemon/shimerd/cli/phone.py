"""`shimer phone`: the static site that reads posts on a phone."""

from pathlib import Path
from typing import Annotated

import typer

from ..errors import PhoneSiteError
from ..system import phone_site
from . import terminal


def phone(
    folder: Annotated[
        Path,
        typer.Argument(
            metavar="FOLDER", help="A new or empty folder, or one that this wrote before."
        ),
    ],
) -> None:
    """Write the web page that reads posts on a phone. It holds no keys."""
    try:
        phone_site.write(folder)
    except phone_site.OccupiedError as error:
        raise PhoneSiteError(
            f"{error}, so nothing was written. Move it away, or name a new folder."
        ) from error
    except OSError as error:
        raise PhoneSiteError(
            f"Cannot write the site: {error.filename or folder}: {error.strerror}. "
            "Put that right, or name another folder."
        ) from error
    terminal.emit(str(folder.resolve()), listing=True)
    terminal.say(
        "Publish this folder at an https address, and open that on the phone. "
        "Whoever hosts it could change its code, so use a host that you trust."
    )
