"""A whole selection as one run of tokens, and the places in it where a post may start."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import islice

from ..sampling.lead import MAX_LEAD_TOKENS
from ..sampling.mark import CONTEXT, grams
from ..text.alphabet import STOPS, is_unspaced, opens_sentence
from ..text.spelling import Piece, Spelling

# The first tokens of a cover may be unlucky, so that its mark only begins to gather this late.
_LATEST_MARK = 48
_MOST_STARTS = 16
# A long lead or a late mark leaves the true start far behind, so the head of the mark's line is
# always tried: so many places, within so many characters, whose doubt is below a sentence's.
_LINE_HEADS, _HEAD_REACH, _SENTENCE = 8, 2_000, 2
_HEADER_WORDS = 8  # a name, a handle and a time, on the post's own line
_LINE_REACH = 400  # characters
_INNER_CAPITAL = re.compile(r"(?<=\w)[^\W\d_]")
_AFTER_TIME = re.compile(r"(?:[0-9][a-z]{0,3}|[AP]M|ago|now|[@_]\S+|[^\w\s.,?!]) $")


class Stream:
    """Gram `n` of `blocks` ends in token `n + CONTEXT`."""

    def __init__(self, text: str, spelling: Spelling, tokenize: Callable[[str], list[int]]):
        self.text = text
        self._pieces: list[Piece] = []  # the piece that each token is part of
        tokens: list[int] = []
        for piece in spelling.pieces(text):
            part = tokenize(piece.text)
            tokens += part
            self._pieces += [piece] * len(part)
        self.blocks = grams(tokens)

    def position(self, gram: int) -> int:
        """Where in the text a gram's last token stands."""
        return self._pieces[gram + CONTEXT].start

    def gram_at(self, position: int) -> int:
        """The first gram whose last token is not before a position."""
        return max(self._index_at(position) - CONTEXT, 0)

    def grams(self, numbers: range) -> set[bytes]:
        """The distinct ones among some grams."""
        return {self.blocks[16 * number : 16 * number + 16] for number in numbers}

    def starts(self, first: int, last: int, floor: int) -> list[int]:
        """Where a post may start whose mark is the grams from `first` to `last`, likeliest first.

        None is before the position `floor`.
        """
        near = self._places(max(first - MAX_LEAD_TOKENS - _LATEST_MARK, 0), last, floor)
        ranked = sorted((doubt + abs(first - 1 - index) / 24, at) for index, doubt, at in near)
        inside = self.position(first)
        reach = max(inside - _HEAD_REACH, floor)
        head = self._index_at(self._flat.rfind("\n", reach, inside) + 1 or reach)
        heads = (at for _, doubt, at in self._places(head, first, floor) if doubt < _SENTENCE)
        likeliest = [at for _, at in ranked[:_MOST_STARTS]]
        return list(dict.fromkeys([*likeliest, *islice(heads, _LINE_HEADS)]))

    def line(self, first: int, last: int) -> tuple[int, int]:
        """The span of the line that holds most of these grams, within reason."""
        # The grams at either edge may belong to the text around the post.
        inside = self.position(last - (last - first) // 4)
        near, far = max(inside - _LINE_REACH, 0), min(inside + _LINE_REACH, len(self.text))
        end = self._flat.find("\n", inside, far)
        return self._flat.rfind("\n", near, inside) + 1 or near, far if end < 0 else end

    def ending(self, position: int) -> str:
        """The last words of the line that holds a position, however far off they are."""
        end = self._flat.find("\n", position)
        end = len(self.text) if end < 0 else end
        return " ".join(self.text[max(end - _LINE_REACH, 0) : end].split())

    @cached_property
    def _flat(self) -> str:
        """The text without the line breaks that only wrap a sentence."""
        return re.sub(r"(?<=[^\W\d][\w,])\n(?=[a-z])", " ", self.text)

    def _index_at(self, position: int) -> int:
        return bisect_left(self._pieces, position, key=lambda piece: piece.start)

    def _places(self, begin: int, end: int, floor: int) -> Iterator[tuple[int, float, int]]:
        """Among some tokens, each place where a post may start: its token, doubt and position."""
        for index in range(begin, end):
            piece = self._pieces[index]
            if not (index and piece is self._pieces[index - 1]) and piece.text[-1].isalnum():
                yield from ((index, doubt, at) for doubt, at in self._doubts(piece) if at >= floor)

    def _doubts(self, piece: Piece) -> list[tuple[float, int]]:
        """How unlike the start of a post a word is, and any capital glued on inside it."""
        text, start = self.text, piece.start
        before = text[max(start - 120, 0) : start]
        line = before.rsplit("\n", 1)[-1]
        capital = opens_sentence(text[start]) or text[start].isdigit()
        in_header = len(line.split()) <= _HEADER_WORDS and not re.search(f"[{STOPS}] ", line)
        doubts: list[tuple[float, int]] = []
        if not re.search(r"\w", line):
            doubts.append((0 if capital else 1, start))
        elif _AFTER_TIME.search(line) or not line.endswith(" "):
            doubts.append((1 if capital else 1.75, start))
        elif line.rstrip().endswith(tuple(STOPS)):
            doubts.append((_SENTENCE if capital else 3, start))
        elif capital or in_header:
            doubts.append((5 - capital - 2 * in_header, start))
        for inner in _INNER_CAPITAL.finditer(text, start, min(piece.end, start + 40)):
            if inner[0].isupper() or text[inner.start() - 1].isdigit():
                in_capitals = text[inner.start() - 1 : inner.end() + 1].isupper()
                doubts.append((5 if in_capitals else 1.5, inner.start()))
            elif is_unspaced(inner[0]) and in_header and inner.start() - start < 8:
                doubts.append((3, inner.start()))
        return doubts
