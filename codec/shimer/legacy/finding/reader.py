"""Reading one post, given the text from its first letter on."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import NamedTuple

from ...coder import Decoder
from ...reading.follower import LONGEST_WORD, Attempt, Follower, step_of
from ...reading.interrupted import Found, Guess, InterruptedReader
from ...sampling.choice import Forks, Step
from ...sampling.lead import MAX_LEAD_TOKENS
from ...sampling.sampler import Sampler
from ..seal import Keys

_LOOK = 6  # tokens past any lead; most other text has an impossible one among them
_BATCH = 24
_FIRST_TRY = 64  # tokens
_END = -1  # stands for the end of the text, among tokens


@dataclass(frozen=True)
class Post:
    """A post that opened."""

    keys: Keys
    header: bytes
    payload: bytes
    cover: str


class Opened(NamedTuple):
    header: bytes
    payload: bytes
    used: int  # the steps up to the last that carries the payload


class Reader:
    """Tries contacts who share a sampler. The model runs once, however many they are."""

    def __init__(self, sampler: Sampler, contacts: Sequence[Keys]) -> None:
        self.sampler = sampler
        self._contacts = list(contacts)
        self._pieces: dict[str, list[int]] = {}
        # By their first few: the tokens that decided a failure, and how many of them could be read.
        self._failures: dict[tuple[int, ...], tuple[tuple[int, ...], int]] = {}
        self.wasted = 0
        """The tokens that the model has read where no post was."""
        self.followed = 0
        """After a failure, how many tokens were read before one that no cover could have there."""

    def read(self, text: str, tick: Callable[[], None], *, lead: bool = True) -> Post | None:
        """The post that `text` begins with, if any. `tick` is called between batches of tokens.

        Without a `lead`, whose words may be anything, the first impossible token settles it.
        """
        reach = MAX_LEAD_TOKENS if lead else 0
        tick()
        if self.has_failed(text, lead=lead):
            return None
        source = self._tokens(text)
        tokens = list(islice(source, reach + _LOOK))
        first = (reach, *tokens)
        # More covers may follow this one, so the seal is tried on the way, at doubling lengths.
        steps: list[Step | None] = []
        found, due = None, _FIRST_TRY
        for _ in self._follow(tokens, steps, source, reach, tick):
            if found is None and len(steps) >= due:
                found, due = self._open(tokens, steps, reach, tick), 2 * due
            if found and self._end(tokens, steps, found[1].used):
                break
        if found := found or self._open(tokens, steps, reach, tick):
            return self._post(tokens, steps, *found)[0]
        self.wasted += len(tokens)
        broke = len(steps) > reach and steps[-1] is None
        self.followed = len(steps) - broke
        deciding = tokens[: len(steps)] if broke else [*tokens, _END]
        self._failures[first] = tuple(deciding), self.followed
        return None

    def has_failed(self, text: str, *, lead: bool, whole: bool = True) -> bool:
        """Whether a text has been read before, as far as matters. It may be only a beginning."""
        reach = MAX_LEAD_TOKENS if lead else 0
        source = self._tokens(text)
        tokens = list(islice(source, reach + _LOOK))
        if (failure := self._failures.get((reach, *tokens))) is None:
            return False
        deciding, self.followed = failure
        return tuple(islice(chain(tokens, source, [_END] * whole), len(deciding))) == deciding

    def read_interrupted(
        self,
        follower: Follower,
        text: str,
        guesses: Iterable[Guess],
        most_cost: float,
        allowance: int,
    ) -> Found[Post] | None:
        """The first post that opens once other text is left out of it."""

        def open_attempt(attempt: Attempt) -> tuple[Post, int] | None:
            found = self._open(attempt.tokens, attempt.steps, MAX_LEAD_TOKENS, follower.tick)
            return self._post(attempt.tokens, attempt.steps, *found) if found else None

        follower.begin()
        found = InterruptedReader(follower, open_attempt).read(text, guesses, most_cost, allowance)
        if found and self.sampler.spelling:
            return found._replace(post=replace(found.post, cover=found.cover))
        return found

    def tokenize(self, piece: str) -> list[int]:
        """The tokens of one word or mark."""
        if (piece := piece[:LONGEST_WORD]) not in self._pieces:
            self._pieces[piece] = self.sampler.model.tokenize(piece)
        return self._pieces[piece]

    def end_of(self, post: Post, text: str) -> int:
        """Where a post of format 2 ends in the text that it was read from."""
        left, end = len(post.cover), 0
        for piece in self.sampler.spelling.pieces(text) if self.sampler.spelling else ():
            if left <= 0:
                break
            left, end = left - len(piece.text), piece.end
        return end

    def _tokens(self, text: str) -> Iterator[int]:
        tokens = chain.from_iterable(map(self.tokenize, self.sampler.pieces(text)))
        return islice(tokens, self.sampler.room)

    def _post(
        self, tokens: list[int], steps: list[Step | None], keys: Keys, opened: Opened
    ) -> tuple[Post, int]:
        length = self._end(tokens, steps, opened.used) or opened.used
        return Post(keys, opened.header, opened.payload, self.sampler.text(tokens[:length])), length

    def _follow(
        self,
        tokens: list[int],
        steps: list[Step | None],
        source: Iterator[int],
        reach: int,
        tick: Callable[[], None],
    ) -> Iterator[None]:
        """Extend `tokens` and `steps` while the text could be a cover, pausing between batches.

        A token that the sampler could not have written gives None. Within `reach` of a lead that
        proves nothing; beyond it, the cover is over.
        """
        model = self.sampler.model
        rows = [model.start(self.sampler.prompt)]
        while (position := len(steps)) < len(tokens):
            if not rows:
                yield
                tick()
                rows = list(model.append(tokens[position - 1 : -1]))
            choice = self.sampler.choice(tokens[:position], rows.pop(0), needed=tokens[position])
            steps.append(step_of(choice, tokens[position]))
            if steps[-1] is None and position >= reach:
                break
            if len(steps) == len(tokens):
                tokens += islice(source, min(_BATCH, 2 * len(tokens)))

    def _open(
        self, tokens: list[int], steps: list[Step | None], reach: int, tick: Callable[[], None]
    ) -> tuple[Keys, Opened] | None:
        rules, overhead = self._contacts[0].rules, self._contacts[0].overhead
        fewest_bits = 8 * (overhead + 1) - 1  # information is only an estimate
        shifts: dict[Keys, list[int]] = {}
        for offset in range(0, reach + 1, rules.stride):
            stretch = _unbroken(steps[offset:])
            if sum(step.information for step in stretch) < fewest_bits:
                continue
            tick()
            for keys in self._contacts:
                if keys not in shifts:
                    shifts[keys] = keys.shifts().along(tokens)
                for forks in (None, *rules.forks):
                    if opened := open_steps(keys, stretch, shifts[keys][offset:], forks):
                        # Whoever wrote this post probably wrote the next one too.
                        self._contacts.sort(key=lambda other: other is not keys)
                        return keys, opened._replace(used=offset + opened.used)
        return None

    def _end(self, tokens: list[int], steps: list[Step | None], used: int) -> int | None:
        """Where the cover ends, if that is certain: a post after it must be left whole."""
        for position in range(used - 1, len(steps)):
            if steps[position] is None:
                break
            if self.sampler.may_end(tokens[: position + 1]):
                return position + 1
        return None


def _unbroken(steps: Sequence[Step | None]) -> list[Step]:
    stretch = []
    for step in steps:
        if step is None:
            break
        stretch.append(step)
    return stretch


def open_steps(
    keys: Keys, steps: Sequence[Step], shifts: Sequence[int], forks: Forks | None
) -> Opened | None:
    """What some steps carry under these keys, at one level of forks."""
    decoder, delivered = Decoder(), []
    for number, (step, shift) in enumerate(zip(steps, shifts, strict=False)):
        if forks and (not number or (step.after and decoder.has_shrunk(forks.wait(step.after)))):
            decoder.fork(forks.ways)
        decoder.decode(step.weights, shift, step.index_drawn)
        delivered.append(len(decoder.data))
    if (opened := keys.open(decoder.data)) is None:
        return None
    size = keys.overhead + len(opened[1])
    return Opened(*opened, used=1 + sum(length < size for length in delivered))
