"""Which settings are measured, and how much of each."""

import random
import sys
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from shimer import Model

from .figures import Figures, summarise
from .methods import METHODS
from .passages import Passages, Setting, live, record, replayed
from .trial import Trial, transmit

MAIN = Setting()
SWEEP = tuple(Setting(top_k) for top_k in (100, 200, 300, 400))
LOW_ENTROPY = Setting(temperature=0.55)

Table = dict[str, Figures]
"""By the method's name."""


@dataclass(frozen=True)
class Plan:
    """`messages` are sent live and `replays` over a recording, by each method in each setting."""

    bits: int = 2048
    messages: int = 4
    replays: int = 32
    passages: int = 10
    all_live: bool = False
    seed: int = 0


@dataclass(frozen=True)
class Results:
    main: Table
    sweep: dict[int, Table]
    low_entropy: Table


def run(model: Model, plan: Plan) -> Results:
    def directly(setting: Setting) -> Table:
        _announce("Sending live", setting)
        return compare(partial(live, model, setting), plan.messages, plan)

    def cheaply(setting: Setting) -> Table:
        if plan.all_live:
            return main if setting == MAIN else directly(setting)
        _announce("Recording and replaying", setting)
        recording = record(model, setting, plan.passages, plan.seed)
        return compare(partial(replayed, recording), plan.replays, plan)

    main = directly(MAIN)
    sweep = {setting.top_k: cheaply(setting) for setting in SWEEP}
    return Results(main, sweep, cheaply(LOW_ENTROPY))


def compare(source: Callable[[], Passages], count: int, plan: Plan) -> Table:
    """The methods take turns at each message, so that a change in the load meets them all."""
    randomness = random.Random(plan.seed)
    passages = {method.name: source() for method in METHODS}
    sent: dict[str, list[Trial]] = {method.name: [] for method in METHODS}
    for _ in range(count):
        message = randomness.randbytes(plan.bits // 8)
        for method in METHODS:
            key = randomness.randbytes(32)
            sent[method.name].append(transmit(method, passages[method.name], message, key))
    return {name: summarise(trials) for name, trials in sent.items()}


def _announce(work: str, setting: Setting) -> None:
    print(f"{work}: top-{setting.top_k}, temperature {setting.temperature}", file=sys.stderr)
