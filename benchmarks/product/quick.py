"""Quick's speed in a running daemon, beside llama.cpp generating each post from the same file."""

import os
import resource
import statistics
import sys
import time
from contextlib import closing
from typing import NamedTuple

import psutil

from shimer import VOICE, ShimerError
from shimer.keys.chain import LINK_BYTES
from shimer.quick.voices import prompt_of
from shimerd.cli import terminal
from shimerd.engines import DEFAULT_ENGINE, Vocabulary, open_vocabulary
from shimerd.engines.base import thread_count
from shimerd.models import ModelStore

from ..engines.speed import StockLlama
from ..options import add_secrets, at_least, parser_for
from .daemon import Daemon, with_contact

_QUIET_SECONDS = 0.25


class Round(NamedTuple):
    """The times for one secret, in seconds."""

    tokens: int
    generate: float
    hide: float
    reveal: float


def measure(
    daemon: Daemon, llama: StockLlama, vocabulary: Vocabulary, secrets: list[str], site: str | None
) -> list[Round]:
    """The secrets are hidden with no pause, so only the first finds its head ready.

    llama.cpp has its prompt already, and is not charged for sampling.
    """
    hidden, rounds = [daemon.hide(secret, site) for secret in secrets], []
    for secret, (hide, posts) in zip(secrets, hidden, strict=True):
        wait_until_idle(daemon)
        reveal = daemon.reveal("\n\n".join(posts), secret)
        wait_until_idle(daemon)
        generate, tokens = 0.0, 0
        for post in map(vocabulary.tokenize, posts):
            llama.rewind(0)
            began = time.perf_counter()
            for token in post:
                llama.append([token])
            generate, tokens = generate + time.perf_counter() - began, tokens + len(post)
        rounds.append(Round(tokens, generate, hide, reveal))
    return rounds


def wait_until_idle(daemon: Daemon) -> None:
    """In its spare time the daemon evaluates the week's prompts, and finds the next head."""
    while psutil.Process(daemon.pid).cpu_percent(_QUIET_SECONDS) > 5:
        pass


def report(rounds: list[Round]) -> None:
    generate = sum(each.generate for each in rounds)
    tokens = sum(each.tokens for each in rounds)
    print(f"Secrets: {len(rounds)}. Tokens: {tokens}. Threads: {thread_count()}.")
    print("| | median, s | in all, over llama.cpp's time |\n|---|--:|--:|")
    for name in Round._fields[1:]:
        times = [getattr(each, name) for each in rounds]
        print(f"| {name} | {statistics.median(times):.1f} | {sum(times) / generate:.2f}× |")


def main() -> None:
    parser = parser_for("benchmarks.product.quick", __doc__)
    add_secrets(parser)
    parser.add_argument("--count", type=at_least(1), default=8, help="how many of the secrets")
    parser.add_argument("--no-limit", action="store_true", help="do not write for X")
    parser.add_argument("--no-pause", action="store_true", help="leave no spare time between hides")
    options = parser.parse_args()
    terminal.prepare_streams()
    try:
        file = ModelStore().get(options.model)
    except ShimerError as error:
        parser.exit(2, f"{error}\n")
    with (
        with_contact(options.engine, file.sha256) as daemon,
        closing(open_vocabulary(DEFAULT_ENGINE, file)) as vocabulary,
        closing(StockLlama(file.path, vocabulary.vocabulary_size)) as llama,
    ):
        llama.start(vocabulary.tokenize(prompt_of(VOICE, os.urandom(LINK_BYTES))))
        wait_until_idle(daemon)
        terminal.say("Timing begins.")
        rounds, site = [], None if options.no_limit else "x"
        secrets = options.secrets[: options.count]
        for batch in [secrets] if options.no_pause else [[secret] for secret in secrets]:
            rounds += measure(daemon, llama, vocabulary, batch, site)
            terminal.say(f"{rounds[-1]}, {daemon.megabytes():,.0f} MB")
    report(rounds)
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss
    unit = 1 if sys.platform == "darwin" else 1024
    print(f"The daemon's memory, at its peak: {peak * unit / 1e6:,.0f} MB.")


if __name__ == "__main__":
    main()
