import argparse
import dataclasses
import json
import sys
from collections.abc import Sequence
from pathlib import Path

from shimer import ShimerError, check_secret
from shimerd.cli import terminal
from shimerd.engines import ENGINE_NAMES
from shimerd.engines.base import thread_count
from shimerd.errors import InputError
from shimerd.models import DEFAULT_MODEL, ModelFile, ModelStore

from . import __doc__ as description
from . import measures
from .daemon import with_contact
from .report import Figures, tables
from .tokens import token_costs


def read_secrets(file: Path) -> list[str]:
    lines = terminal.read_text("the secrets", file).split("\n")
    if not (secrets := [line for line in lines if line.strip()]):
        raise InputError(f"{file} holds no secret. Give one on each line.")
    for secret in secrets:
        check_secret(secret)
    return secrets


def measure(engine: str, file: ModelFile, secrets: Sequence[str]) -> Figures:
    with with_contact(engine) as daemon:
        terminal.say(f"{engine}: {len(secrets)} messages")
        messages = measures.messages(daemon, secrets)
        megabytes = daemon.megabytes()
        terminal.say(f"{engine}: growth")
        growth = measures.growth(daemon, secrets, engine)
    terminal.say(f"{engine}: tokens")
    tokens = token_costs(engine, file)
    return Figures(daemon.listening, daemon.ready, megabytes, messages, tokens, growth)


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.product", description=description)
    parser.add_argument(
        "--secrets",
        type=Path,
        default=Path(__file__).with_name("secrets.txt"),
        metavar="FILE",
        help="one secret on each line (default: 20 made-up text messages)",
    )
    parser.add_argument("--json", action="store_true", help="print the figures as JSON")
    options = parser.parse_args()
    terminal.prepare_streams()
    try:
        secrets = read_secrets(options.secrets)
        file = ModelStore().pull(DEFAULT_MODEL)
        figures = {engine: measure(engine, file, secrets) for engine in ENGINE_NAMES}
    except ShimerError as error:
        terminal.say(f"Error: {error}")
        sys.exit(2)
    if options.json:
        print(json.dumps({engine: dataclasses.asdict(each) for engine, each in figures.items()}))
    else:
        print(f"Model: {file.name}. Threads: {thread_count()}. Secrets: {len(secrets)}.")
        print("Every secret came back. Sizes are in characters, or contacts.")
        print("\n".join(tables(figures)))


if __name__ == "__main__":
    main()
