"""Writing one secret in Quick: which plans to try, and the record of openings given out."""

from collections.abc import Iterator
from typing import cast

from ..envelope.published import Published
from ..errors import DraftError, LeadError
from ..invites.model_info import GPT2
from ..model import Model, ModelId
from ..profile import Contact
from ..progress import OnProgress
from ..sampling.lead import tokenize_lead
from ..writing.author import Author, Version
from ..writing.cover import Lead, PostPlan
from ..writing.picking import Guide
from ..writing.planner import Plan, Planner
from ..writing.request import Request
from ..writing.tree import Phrase, Tree
from ..writing.writer import OnCover, reporter
from .carrier import opening_length
from .cover import QuickCover
from .gauge import USUAL_HEAT
from .payload import compressed
from .rules import FORKS, HEATS
from .scheme import LONGEST_PAYLOAD, QuickScheme
from .sentences import SentencePicker, SentenceTree
from .writer import HOTTEST_READABLE, QuickWriter

# A thread reads better than one hot post. But gpt2 writes nonsense at any heat, and it is
# quick enough to search at length.
_HOTTEST = len(HEATS) - 1
_PATIENCE_WITH_GPT2 = 8
_LAST_RESORT = 4  # the highest heat for any other model
_SINGLE_FILL = 1.12
_ROOMY_FILL = 0.9  # when the user asks for room to steer
_THREAD_FILLS = (1.0, 0.85, 0.65)
_TIGHT_FILLS = (1.0, 1.1)
_ROOM_ENOUGH = 0.5  # with this chance of fitting, the limit is not why a head was not found


class QuickAuthor(Author):
    """Only writing shows how much this model's posts hold, so a draft is written whole at once."""

    def __init__(self, model: Model, contact: Contact, model_id: ModelId, request: Request) -> None:
        self._key, self._published = contact.key, request.published or Published()
        self._given_out: set[bytes] = set()
        self._scheme = scheme = QuickScheme(model, contact, model_id, request.pad)
        self._writer = writer = QuickWriter(scheme, request.limit, self._published._openings())
        is_gpt2 = model_id.sha256 == GPT2.sha256
        self._tree = SentenceTree(writer, _PATIENCE_WITH_GPT2 if is_gpt2 else 1)
        writer.gauge.heat = writer.hottest = _HOTTEST if is_gpt2 else HOTTEST_READABLE
        lead = Lead(request.lead, tuple(tokenize_lead(scheme.sampler, request.lead)))
        secret, on_progress = request.secret, request.on_progress
        data = None if secret is None else compressed(model, secret, on_progress)
        # A padded post's head must not show how long its secret is.
        size = min(len(data), LONGEST_PAYLOAD) if data and not request.pad else 1
        self._first_head = self._find_first_head(PostPlan(bytes(size), lead), on_progress)
        super().__init__(Planner(writer, data, request.lead, request.pad))

    def picker(self, guide: Guide | None) -> SentencePicker:
        return SentencePicker(self._tree, guide)

    def write(self, on_progress: OnProgress) -> list[str]:
        posts = self._write_all(_SINGLE_FILL, on_progress)
        self.give_out([*posts])
        return [post.cover.text for post in posts]

    def begin(
        self, tree: Tree, steer: bool, on_progress: OnProgress
    ) -> list[tuple[PostPlan, Version]]:
        """Each post is shown as not yet begun, and `finish` knows its way."""
        posts = self._write_all(_ROOMY_FILL if steer else _SINGLE_FILL, on_progress)
        return [(post.plan, post.path()[0]) for post in posts]

    def give_out(self, posts: list[Version]) -> None:
        openings = {cast(QuickCover, cast(Phrase, post).cover).opening or b"" for post in posts}
        if openings <= self._given_out:
            return
        if not self._published._add(self._key, openings, "", self._given_out):
            raise DraftError("Another post has just begun with the same words. Write this again.")
        self._given_out |= openings

    def _find_first_head(self, plan: PostPlan, on_progress: OnProgress) -> tuple[int, ...]:
        """It serves the first post of any plan, and shows the gauge how freely the model writes."""
        writer, sampler, cover = self._writer, self._writer.sampler, self._scheme.cover(plan)
        report = reporter(on_progress, 0, 1)
        opening = self._reserved_head(cover) or writer.find_head(
            cover, (), lambda: report(writer.latest or cover)
        )
        if opening:
            writer.gauge.head = len(cover.ahead), sampler.text(cover.ahead)
            begun = sampler.tokenize(cover.text[cover.start :])
            length = opening_length(sampler, [*begun, *cover.ahead]) or 0
            self._scheme.first_opening = opening, cover.ahead[: length - len(begun)]
        elif cover.text and writer.gauge.chance(cover, writer.hottest) >= _ROOM_ENOUGH:
            raise LeadError(
                "The model finds no way to go on from this lead that it has not used already. "
                "Change the lead's last words, or leave it out."
            )
        return cover.ahead

    def _reserved_head(self, cover: QuickCover) -> bytes | None:
        if cover.text or self._writer.is_tight(cover):
            return None
        head = self._published._claim(self._scheme.purpose)
        return self._writer.adopt_head(cover, head) if head else None

    def _write_all(self, fill: float, on_progress: OnProgress) -> list[Phrase]:
        for plan in filter(None, self._plans(fill) if self._first_head else ()):
            posts: list[Phrase] = []
            for index, post in enumerate(plan):
                if not (last := self._write(post, index, reporter(on_progress, index, len(plan)))):
                    break
                posts.append(last)
            else:
                return posts
        raise self.planner.no_room()

    def _write(self, post: PostPlan, index: int, report: OnCover) -> Phrase | None:
        """A post that fails takes its whole thread with it, so later ones get more tries."""
        for _ in range(1 + index.bit_length()):
            root = self._tree.root(post)
            cast(QuickCover, root.cover).ahead = () if index else self._first_head
            if last := self._tree.walk(root, (), report):
                return last
        return None

    def _plans(self, fill: float) -> Iterator[Plan | None]:
        """Each is made only when the last has failed, and so with a better estimate."""
        planner, gauge = self.planner, self._writer.gauge
        yield planner.single(fill, FORKS)
        while planner.shrink_decoy():
            yield planner.single(fill, FORKS)
        for share in _THREAD_FILLS:
            gauge.heat = USUAL_HEAT
            if not planner.is_wasteful(plan := planner.thread(min(fill, 1) * share, FORKS)):
                yield plan
        # Under a limit so low that the head and the envelope take most of a post, anything will do.
        gauge.heat = self._writer.hottest = max(self._writer.hottest, _LAST_RESORT)
        yield planner.single(_SINGLE_FILL, FORKS)
        for share in (_THREAD_FILLS[1], *_TIGHT_FILLS):
            yield planner.thread(share, FORKS)
