"""Which settings are measured, and how much of each."""

import random
import sys
from dataclasses import dataclass
from itertools import groupby

from shimer import Model

from .figures import Figures, summarise
from .methods import METHODS
from .passages import Distribution, Passages, Setting, live, record, replayed
from .scheme import Method
from .trial import Trial, transmit

MAIN = Setting()
WIDER = tuple(Setting(top_k) for top_k in (200, 300, 400))
LOW_ENTROPY = Setting(temperature=0.55)

# Rare, long stalls decide plain ShiMer's utilisation, so it needs many times more messages.
_MORE_REPLAYS = {"shimer": 16}

Table = dict[str, Figures]
"""By the method's name."""


@dataclass(frozen=True)
class Plan:
    """`messages` are sent live and `replays` over a recording, by each method in each setting."""

    bits: int = 2048
    messages: int = 3
    replays: int = 16
    passages: int = 8
    all_live: bool = False
    seed: int = 0


@dataclass(frozen=True)
class Results:
    """`live` is the part of `main` that was not replayed."""

    live: Table
    sweep: dict[int, Table]
    low_entropy: Table

    @property
    def main(self) -> Table:
        return self.sweep[MAIN.top_k]


def run(model: Model, plan: Plan) -> Results:
    bench = _Bench(model, plan)
    sent = bench.send_live(MAIN)
    main = {
        method: trials if plan.all_live else trials + bench.replay(method, _recording(trials))
        for method, trials in sent.items()
    }
    wider = {setting.top_k: _table(bench.measure(setting)) for setting in WIDER}
    sweep = {MAIN.top_k: _table(main)} | wider
    return Results(_table(sent), sweep, _table(bench.measure(LOW_ENTROPY)))


class _Bench:
    def __init__(self, model: Model, plan: Plan) -> None:
        self._model = model
        self._plan = plan
        self._randomness = random.Random(plan.seed)

    def measure(self, setting: Setting) -> dict[Method, list[Trial]]:
        if self._plan.all_live:
            return self.send_live(setting)
        _announce("Recording and replaying", setting)
        recording = record(self._model, setting, self._plan.passages, self._plan.seed)
        return {method: self.replay(method, recording) for method in METHODS}

    def send_live(self, setting: Setting) -> dict[Method, list[Trial]]:
        """The methods take turns, so that a change in the computer's load meets them all."""
        _announce("Sending live", setting)
        passages = {method: live(self._model, setting) for method in METHODS}
        sent: dict[Method, list[Trial]] = {method: [] for method in METHODS}
        for _ in range(self._plan.messages):
            for method in METHODS:
                sent[method].append(self._send(method, passages[method]))
        return sent

    def replay(self, method: Method, recording: list[list[Distribution]]) -> list[Trial]:
        passages = replayed(recording)
        count = self._plan.replays * _MORE_REPLAYS.get(method.name, 1)
        return [self._send(method, passages) for _ in range(count)]

    def _send(self, method: Method, passages: Passages) -> Trial:
        message = self._randomness.randbytes(self._plan.bits // 8)
        return transmit(method, passages, message, key=self._randomness.randbytes(32))


def _recording(trials: list[Trial]) -> list[list[Distribution]]:
    tokens = (token for trial in trials for token in trial.tokens)
    passages = groupby(tokens, lambda token: token.passage)
    return [[token.distribution for token in passage] for _, passage in passages]


def _table(sent: dict[Method, list[Trial]]) -> Table:
    return {method.name: summarise(trials) for method, trials in sent.items()}


def _announce(work: str, setting: Setting) -> None:
    print(f"{work}: top-{setting.top_k}, temperature {setting.temperature}", file=sys.stderr)
