"""The writer's estimates, beside the exact distribution that posts are written in."""

import numpy as np
import pytest

from shimer.quick.rules import HEATS, heated, rough_log_odds, sampler_for
from tests.codec.toy import ToyModel
from tests.quick.people import PROFILE


@pytest.mark.parametrize("spread", [1.0, 3.0])
def test_the_rough_odds_of_every_heat_are_near_its_exact_weights(spread):
    model = ToyModel(spread)
    sampler = sampler_for(model, PROFILE, bytes(32))
    model.start(sampler.prompt)
    cover = model.tokenize("Bami bepo")
    choice = sampler.choice(cover, model.append(cover)[-1])
    for heat, odds in zip(HEATS, np.exp(rough_log_odds(sampler, choice)), strict=True):
        hot, exact = heated(sampler, choice, heat), np.zeros(len(odds))
        exact[choice.tokens.searchsorted(hot.tokens)] = hot.plain / hot.plain.sum()
        assert odds / odds.sum() == pytest.approx(exact, rel=0.01, abs=1e-9)
