"""Reading one Quick post with its model, from the place where its sync was found."""

from dataclasses import dataclass, field
from itertools import islice

from ..finding.post import Sync
from ..keys.week import WeekKeys
from ..model import Model
from ..progress import Tick
from ..reading.damage import FOLD, is_cut, unwrapped
from ..reading.follower import Attempt, Follower
from ..reading.interrupted import Found, Guess, InterruptedReader
from .carrier import Carrier, Unsealed, head_length
from .rules import sampler_for

_LONGEST_HEAD = 512  # tokens
_MOST_COST = 14  # of a guess at other text inside a post


def carrier_of(sync: Sync) -> Carrier:
    return Carrier(WeekKeys(sync.writer.link), sync.model, sync.binding)


@dataclass(frozen=True)
class Failure:
    """A text that did not open, and how far the sampler could have written it."""

    attempt: Attempt = field(repr=False)
    head: int
    """In tokens."""

    @property
    def followed(self) -> int:
        """How many coded tokens were possible."""
        return sum(step is not None for step in self.attempt.steps[self.head :])

    @property
    def deciding(self) -> str | None:
        """Any text that begins like this fails too. None if the text ran out first."""
        attempt, length = self.attempt, len(self.attempt.steps)
        if attempt.steps[-1] is not None or length >= len(attempt.ends):
            return None
        # The character that ends the last word counts, since a longer word has other tokens.
        end = attempt.ends[length] + 1
        return attempt.text[:end] if end <= len(attempt.text) else None

    def damage(self) -> tuple[str, bool]:
        """What there is of the post, and whether it seems to be cut short."""
        text, ends = unwrapped(self.attempt.text), self.attempt.ends
        inside, reached = ends[self.head - 1], ends[self.head + self.followed - 1]
        end = len(text) if (line_end := text.find("\n", reached)) < 0 else line_end
        if fold := FOLD.search(text, inside, end):
            end = fold.end()
        return " ".join(text[:end].split()), is_cut(text, inside, end, reached)


class PostReader:
    """It has the model to itself. Each text that it is given begins with the sync's opening."""

    def __init__(self, model: Model, sync: Sync, tick: Tick) -> None:
        self._sampler = sampler_for(model, sync.writer.contact.profile, sync.writer.link)
        self._carrier, self._opening = carrier_of(sync), sync.opening
        self._follower = Follower(self._sampler, tick)
        self._follower.begin()

    @property
    def work(self) -> int:
        """About how many tokens the model has read after the prompt."""
        return self._follower.work

    def read(self, text: str, earlier: Failure | None) -> Found[Unsealed] | Failure | None:
        """The model reads in batches, until the envelope is whole. None if there is no head."""
        tokens = [token for token, _ in islice(self._follower.tokens_of(text), _LONGEST_HEAD)]
        if (head := head_length(self._sampler, tokens)) is None:
            return None
        known = earlier.attempt if earlier else Attempt()
        attempt = self._follower.follow(text, head, known, lambda it: bool(self._open(it)))
        if (opened := self._open(attempt)) is None:
            return Failure(attempt, head)
        end = attempt.ends[opened[1] - 1]
        return Found(opened[0], " ".join(text[:end].split()), 0, end)

    def read_interrupted(self, failure: Failure, allowance: int) -> Found[Unsealed] | None:
        """The post, if it opens once other text is left out after its head."""
        reader = InterruptedReader(self._follower, self._open, failure.head)
        guesses = [Guess.from_start(0, 0)._replace(settled=failure.head)]
        return reader.read(failure.attempt.text, guesses, _MOST_COST, allowance, failure.attempt)

    def _open(self, attempt: Attempt) -> tuple[Unsealed, int] | None:
        if (head := head_length(self._sampler, attempt.tokens)) is None:
            return None
        coded = attempt.choices[head : len(attempt.steps)]
        found = self._carrier.open(self._sampler, self._opening, attempt.tokens, coded)
        return found and (found, found.length)
