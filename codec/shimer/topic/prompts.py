"""What the writer reads before it writes. It is made from the brief alone, never from a secret.

It is a page of comments, which the writer continues with one more. A model that is asked for a
comment writes like an assistant, and one that continues people's comments writes like them. So a
chat model is given the same page, as the beginning of its own answer.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from ..carriers.words import words_of
from ..text.sentences import without_unfinished
from ..writer import Tokens, Turn, Writer
from .brief import Brief

GAP = " "
"""What a writer puts between the prompt and a post's first word."""

_REQUEST = "Show me a page of real comments, exactly as people typed them, in their own language."
_BY_THE_USER = "Comments by one user, in other threads:"
_BY_OTHERS = "Comments from other threads:"
_HEADING = "Top comments on this Reddit thread:"
# These show the length and tone of a comment, where an English thread has too few to show it.
_EXAMPLES = (
    "We had the same problem in our old flat. The landlord kept saying he would send someone round "
    "and never did, so in the end I watched a couple of videos and did it myself. Took twenty "
    "minutes. Still annoyed that I waited four months.",
    "I don't think that's quite fair. It was slow to start, sure, but most of the people I know "
    "who stuck with it ended up liking it a lot more than they expected. Might just depend on what "
    "you were hoping for going in.",
)
_ENGLISH = frozenset(
    "the and of is it you that this with what for are have my be how".split()  # noqa: SIM905
)
_MOST_COMMENTS = 5
_LONGEST = 200  # tokens of any one text


@dataclass(frozen=True, repr=False)
class Prompt:
    tokens: Tokens
    text: str


def prompt_for(writer: Writer, brief: Brief, begun: str, room: int) -> Prompt:
    """At most `room` tokens, which end with what the post has `begun` with.

    The subject and the thread's first post come before its latest posts, and those before the
    samples, when room is short.
    """
    frame = writer.chat([Turn("user", _REQUEST)]) or ()
    room -= len(frame)
    title, *comments = brief.thread or ("",)
    ending = writer.tokenize(GAP + begun if begun else "")[-room // 4 :]
    share = min(room // 4, _LONGEST)
    about, title = _cut(writer, brief.about, share), _cut(writer, title, share)
    left = room - len(ending) - len(writer.tokenize(_page(brief, ["x"], title, [], about)))
    samples = _fitting(writer, _samples(brief), left // 2 if comments else left, share)
    left -= sum(_cost(writer, sample) for sample in samples)
    latest = _fitting(writer, comments[::-1][:_MOST_COMMENTS], left, share)
    page = _page(brief, samples, title, latest[::-1], about)
    tokens = (*writer.tokenize(page), *ending)[-room:]
    return Prompt((*frame, *tokens), f"{_REQUEST} {page} {begun}")


def _page(
    brief: Brief, samples: Sequence[str], title: str, comments: Sequence[str], about: str
) -> str:
    lines = [_BY_THE_USER if brief.samples else _BY_OTHERS] * bool(samples)
    lines += [f"Comment: {sample}" for sample in samples]
    lines += filter(None, (title or about, _HEADING))
    lines += [f"Comment {number}: {comment}" for number, comment in enumerate(comments, 1)]
    author = ", by the same user as above" * bool(samples and brief.samples)
    subject = f" (about: {about})" * bool(about and title)
    return "\n\n".join([*lines, f"Comment {len(comments) + 1}{author}{subject}:"])


def _fitting(writer: Writer, texts: Iterable[str], room: int, longest: int) -> list[str]:
    """As many of the first texts as fit, each cut to the longest."""
    kept = []
    for text in texts:
        text = _cut(writer, text, longest)
        if (room := room - _cost(writer, text)) < 0:
            break
        kept.append(text)
    return kept


def _cost(writer: Writer, text: str) -> int:
    return len(writer.tokenize(f"Comment 1: {text}\n\n"))


def _cut(writer: Writer, text: str, most: int) -> str:
    """The beginning of a text, up to a sentence's end if there is one."""
    tokens = writer.tokenize(text[: 16 * most])
    if len(tokens) <= most and len(text) <= 16 * most:
        return text
    start = b"".join(map(writer.token_bytes, tokens[:most])).decode(errors="ignore")
    return without_unfinished(start) or start


def _samples(brief: Brief) -> Sequence[str]:
    """None in another language than the thread's, since the writer might answer in theirs."""
    page, own = words_of(brief.language), words_of(" ".join(brief.samples))
    if not own:
        return _EXAMPLES if len(brief.thread) < 3 and (not page or _is_english(page)) else ()
    is_other = (_is_english(own) and _is_foreign(page)) or (_is_foreign(own) and _is_english(page))
    return () if is_other else brief.samples


def _is_english(words: Sequence[str]) -> bool:
    return sum(word in _ENGLISH for word in words) >= 0.1 * len(words)


def _is_foreign(words: Sequence[str]) -> bool:
    """A short text may be neither this nor English."""
    return len(words) >= 20 and sum(word in _ENGLISH for word in words) < 0.03 * len(words)
