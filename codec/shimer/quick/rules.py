"""The distribution that a Quick post is written in. Published posts depend on all of it."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..model import Model
from ..profile import Profile
from ..sampling.choice import Choice, Forks
from ..sampling.sampler import Sampler, Settings
from ..weights import Weights, from_logits
from .voices import is_voice, prompt_of


class Heat(NamedTuple):
    """How freely the coder chooses. A hotter post is shorter, and reads worse."""

    factor: float
    """Multiplies the profile's temperature."""
    reach: float
    """How far below the best a candidate's score may be."""
    brevity: float
    """The penalty for each character of a long token. It is a power of two."""


HEATS = (
    Heat(0.9, 5.5, 0.125),
    Heat(1, 6, 0.125),
    Heat(1.125, 6.5, 0.125),
    Heat(1.25, 7, 0.125),
    Heat(1.5, 7, 0.5),
    Heat(2.25, 7, 1),
)
"""The writer takes the coolest that fits, and the reader tries each on the same logits."""
FORKS = Forks(8, 56)
"""The second number is only the writer's estimate of the bits in a sentence."""
FORK_WAIT = 6
"""The bits between two forks, at the least. Forks could otherwise outrun the bits without end."""

_FACTORS, _REACHES, _BREVITIES = np.array(HEATS, np.float32).T[:, :, np.newaxis]
_OUT_OF_REACH = np.float32(50)  # nats
_SHORT_TOKEN = 4  # characters, with any space
# After these words, what follows must agree with what came before, and a small model's often fails.
# A user's own style keeps them, since a detector can notice that they are missing.
_REASONING = (" but", " But", " so", " because", " though")


def sampler_for(model: Model, profile: Profile, link: bytes) -> Sampler:
    """The sampler of one side in one week. A contact who writes an older format reads this one."""
    profile = profile.upgraded(3)
    settings = Settings(
        top_k=profile.top_k,
        temperature=profile.temperature,
        any_vocabulary=True,
        plain_spelling=True,
        finds_boundaries=False,
        used_in_cover=0.5,
        used_in_prompt=0.5,
        shunned=_REASONING if is_voice(profile.style) else (),
        short_sentence=12,
        stop_pressure=0.125,
        whole_numbers=True,
    )
    return Sampler(model, prompt_of(profile.style, link), settings, None)


def heated(sampler: Sampler, choice: Choice, heat: Heat) -> Choice:
    """The candidates that are within a heat's reach, weighed at that heat."""
    scores = choice.scores
    kept = (scores > scores[scores.argmax()] - np.float32(heat.reach)).nonzero()[0]
    tokens, scores = choice.tokens[kept], scores[kept]
    # The product is exact, and IEEE 754 defines the difference to the bit.
    tilted = scores - _penalised_lengths(sampler, tokens) * np.float32(heat.brevity)
    weights = from_logits(tilted, sampler.settings.temperature * heat.factor)
    return Choice(tokens, Weights(weights), weights, scores)


def rough_log_odds(sampler: Sampler, choice: Choice) -> NDArray[np.float32]:
    """What `heated` gives, for all heats at once and in floats, so it serves only for estimates.

    Each row is a heat, whose best candidate has 0. Those out of its reach have a negligible share.
    """
    scores = choice.scores
    odds: NDArray[np.float32] = scores - _penalised_lengths(sampler, choice.tokens) * _BREVITIES
    odds /= _FACTORS * np.float32(sampler.settings.temperature)
    odds -= (scores <= scores[scores.argmax()] - _REACHES) * _OUT_OF_REACH
    odds -= odds.max(axis=1, keepdims=True)
    return odds


def _penalised_lengths(sampler: Sampler, tokens: NDArray[np.intp]) -> NDArray[np.float32]:
    return np.maximum(sampler.vocabulary.lengths[tokens], _SHORT_TOKEN).astype(np.float32)


def after_word(sampler: Sampler, tokens: tuple[int, ...], choice: Choice) -> Choice | None:
    """The choice without the candidates that would go on with the last word, if any is left."""
    kept = [not sampler.splits_word(tokens, token) for token in choice.tokens.tolist()]
    return only(choice, np.array(kept))


def only(choice: Choice, kept: NDArray[np.bool_]) -> Choice | None:
    """The choice among some of its candidates, if there are any."""
    if not kept.any():
        return None
    plain = choice.plain[kept]
    return Choice(choice.tokens[kept], Weights(plain), plain, choice.scores[kept])
