"""The sampler, the envelope and the threads of Quick, put together for one contact."""

import math
from collections.abc import Sequence
from datetime import date
from hashlib import sha256

from ..carriers.places import context_digest
from ..envelope.header import MAX_PARTS
from ..envelope.letter import Letter
from ..envelope.seal import MAX_BODY, OVERHEAD, SIZES, as_bits, as_bytes
from ..keys.chain import today_in_utc
from ..model import Model, ModelId
from ..profile import Contact
from ..sampling.choice import Forks
from ..writing.cover import PostPlan
from .carrier import Carrier
from .cover import Part, QuickCover
from .payload import bits_of
from .rules import FORKS, sampler_for

LONGEST_PAYLOAD = MAX_BODY // 8 - 8
"""In bytes. The rest of the longest body is left for a header."""


def purpose_of(contact: Contact, model_id: ModelId, day: date) -> bytes:
    """A digest of all that a first post's head depends on, apart from its lead."""
    profile, link = contact.profile, Letter.to(contact, "", day).keys.link
    sampling = profile.style.prompt, profile.top_k, profile.temperature
    return sha256(ascii((link, *model_id, *sampling)).encode()).digest()


class QuickScheme:
    """A `Scheme`. Its day, and so its week's keys, are those of the moment when it was made."""

    forks: tuple[Forks, ...] = (FORKS,)
    heat = 1.0
    overhead = 6  # the tag, the length and the usual header
    thread_overhead = 2
    most_parts = MAX_PARTS

    def __init__(self, model: Model, contact: Contact, model_id: ModelId, pad: bool) -> None:
        self._contact, self._model_id, self._pad = contact, model_id, pad
        self._day = today_in_utc()
        self.sampler = sampler_for(model, contact.profile, self._letter("").keys.link)
        self.purpose = purpose_of(contact, model_id, self._day)
        self.first_opening: tuple[bytes, tuple[int, ...]] = (context_digest(()), ())
        """The opening of any thread's first post, and its tokens after the lead."""

    def cover(self, plan: PostPlan) -> QuickCover:
        part = plan.part if isinstance(plan.part, Part) else self._whole(plan)
        carrier = Carrier(part.envelope.keys, self._model_id, part.envelope.binding)
        return QuickCover(self.sampler, plan, carrier, part)

    def part_overhead(self, count: int) -> int:
        return 0

    def split(self, data: bytes, sizes: Sequence[int]) -> list[PostPlan] | None:
        letter = self._letter(self._bits(data))
        # Sizes allow a byte for a header, which only the first part has.
        bits, shares = letter.body_bits(len(sizes)), [size + 1 for size in sizes]
        rooms = [math.ceil(bits * share / sum(shares)) for share in shares]
        rooms[0] = max(rooms[0], bits - len(self._bits(data)))
        bodies = [next((size for size in SIZES if size >= room), MAX_BODY) for room in rooms]
        if (thread := letter.divided([OVERHEAD + body for body in bodies])) is None:
            return None
        opening, pinned = self.first_opening
        parts = [Part(thread.first, pinned), *map(Part, thread.later(opening))]
        return [PostPlan(as_bytes(part.envelope.body), part=part) for part in parts]

    def _whole(self, plan: PostPlan) -> Part:
        bits = self._bits(plan.payload)
        envelope = self._letter("0" * len(bits) if plan.decoy else bits).whole()
        assert envelope  # No plan gives one post more than `LONGEST_PAYLOAD`.
        return Part(envelope)

    def _bits(self, data: bytes) -> str:
        return as_bits(data) if self._pad else bits_of(data)

    def _letter(self, payload: str) -> Letter:
        return Letter.to(self._contact, payload, self._day)
