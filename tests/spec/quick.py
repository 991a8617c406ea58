"""A reader of Quick posts that follows docs/spec/quick.md, and uses none of Shimer's code."""

import hmac
import json
import re
from functools import cache
from hashlib import sha256
from itertools import count, takewhile
from pathlib import Path

import numpy as np

from tests.spec import by_the_book as book
from tests.spec.format_3 import NO_BINDING, context, derive, f, h, opened_bits, to_bytes, words, xor

f32 = np.float32
POOL = json.loads((Path(__file__).parents[2] / "codec/shimer/quick/pool.json").read_bytes())
HEADING = (
    "Posts from a forum's daily chat thread. Each is by a different person, who says what they "
    "have been up to.\n\n"
)
HEATS = [
    (0.9, 5.5, 0.125),
    (1, 6, 0.125),
    (1.125, 6.5, 0.125),
    (1.25, 7, 0.125),
    (1.5, 7, 0.5),
    (2.25, 7, 1),
]


def digest(model_sha256, engine):
    return sha256(f"shimer/3/quick/{model_sha256}/{engine}".encode()).digest()


def voice(link):
    """The numbers in the pool of a link's five samples."""
    n, left, drawn = int.from_bytes(derive(link, "voice")), list(range(len(POOL))), []
    for _ in range(5):
        n, index = divmod(n, len(left))
        drawn.append(left.pop(index))
    return drawn


def sync_bits(link, found):
    """The bits that the words after an opening carry, all with short windows."""
    windows = (
        xor(context(*found[number - 4 : number]), h(word[:letters].encode()))
        for number, word in enumerate(found[4:], 4)
        for letters in (1, 3, 5)
        if letters <= len(word)
    )
    return "".join(str(f(link)(window)[0] >> 7) for window in windows)


def label_in(link, text, binding=NO_BINDING):
    """The label that a text's first words give, if there are enough of them."""
    if len(bits := sync_bits(link, words(text))) < 24:
        return None
    return xor(to_bytes(bits[:24]), f(link)(xor(context(*words(text)[:4]), binding))[4:7])


class Reader(book.Reader):
    """For the default top-k and temperature, in a link's voice."""

    def __init__(self, model, link, model_digest):
        prompt = HEADING + "".join(POOL[number] + "\n" for number in voice(link))
        super().__init__(model, link, 2, 1_000, 100, "", "", prompt)
        self.link, self.model_digest = link, model_digest

    def penalty(self, token, cover):
        penalty = super().penalty(token, cover)
        if penalty != 1.5 and self.texts[token] in (" but", " But", " so", " because", " though"):
            return 2
        return 0.5 if penalty else 0

    def scores(self, cover, logits):
        logits = logits.copy()
        for stop, line_end in self.line_ends:
            logits[stop] = max(logits[stop], logits[line_end])
        if re.fullmatch(" ?[0-9]{1,3}", "".join(self.texts[t] for t in self.current_word(cover))):
            logits[self.model.tokenize(",")] = -np.inf
        tokens = self.candidates(cover, logits)
        scores = logits[tokens] - np.array([self.penalty(token, cover) for token in tokens], f32)
        n = len(list(takewhile(lambda token: self.texts[token] not in book.STOPS, cover[::-1])))
        if n > 12:
            scores[[self.texts[token] in book.STOPS for token in tokens]] += f32(0.125 * (n - 12))
        return dict(zip(tokens, scores, strict=True))

    def splits(self, cover, token):
        return self.continues(token) and self.texts[cover[-1]][-1] not in book.UNSPACED

    def head(self, tokens):
        for length in range(1, len(tokens)):
            text = b"".join(map(self.model.token_bytes, tokens[:length])).decode(errors="ignore")
            is_whole = not self.splits(tokens[:length], tokens[length])
            if is_whole and len(sync_bits(self.link, words(text))) >= 24:
                return length
        return None

    def open(self, text, binding=NO_BINDING):
        """Every step of reading a text that begins with an opening, or None."""
        if label_in(self.link, text, binding) != self.model_digest[:3]:
            return None
        tokens = [token for piece in self.pieces(text) for token in self.model.tokenize(piece)]
        opening, head = context(*words(text)[:4]), self.head(tokens)
        rows = [self.model.start(self.prompt_tokens), *self.model.append(tokens[:-1])]

        @cache
        def scores_at(at):
            scores = self.scores(tokens[:at], rows[at])
            return {t: s for t, s in scores.items() if at > head or not self.splits(tokens[:at], t)}

        for heat in range(len(HEATS)):
            bits, steps = self.decode_at(HEATS[heat], tokens, head, scores_at, binding)
            if opened := opened_bits(self.link, opening, binding, bits):
                shown = {"opening": opening.hex(), "tokens": tokens, "head": head, "heat": heat}
                return shown | {"steps": steps, "tag": opened[0].hex(), "body": opened[1]}
        return None

    def decode_at(self, heat, tokens, head, scores_at, binding):
        """The bits, and for each token: whether it forked, its candidates, and the bits so far."""
        (factor, reach, brevity), coder, steps, bits = heat, book.Coder(), [], ""
        for at in range(head, len(tokens)):
            scores = scores_at(at)
            least = max(scores.values(), default=0) - f32(reach)
            kept = [t for t, score in scores.items() if score > least]
            if tokens[at] not in kept:
                break
            tilted = [scores[t] - f32(brevity * max(len(self.texts[t]), 4)) for t in kept]
            weights = book.weights_of(np.array(tilted, f32), 256 / factor)
            may_fork = not any(step[0] for step in steps) or coder.size << 6 <= coder.at_fork
            if forks := self.texts[tokens[at - 1]] in book.STOPS and may_fork:
                coder.fork(8)
            data = self.model_digest + binding + book.ids(tokens[:at])
            shift = int.from_bytes(hmac.digest(derive(self.link, "shifts"), data, "sha256"))
            coder.take(weights, shift, kept.index(tokens[at]))
            low, high = min(coder.ranges)[0], max(high for _, high in coder.ranges) - 1
            bits = f"{low:0{coder.p}b}"[: coder.p - (low ^ high).bit_length()]
            steps.append([forks, len(kept), int(weights.sum()), len(bits)])
        return bits, steps

    def secret(self, payload):
        """What the model makes of a payload that does not begin with four ones, or None."""
        model, coder, data, raw, token = self.model, book.Coder(), to_bytes(payload), b"", None
        prompt = model.tokenize(book.PROMPTS["compression"])
        assert coder.choose([240, 16], data) == 0
        for i in count():
            if coder.size << 8 * len(data) + 48 <= 1 << coder.p or i >= 16 + 8 * len(data):
                return None
            logits = model.append([token])[0] if i else model.start(prompt)
            token = coder.choose(book.weights_of(logits, 256), data)
            raw += model.token_bytes(token)
            if not (model.token_bytes(token) and raw.startswith(b" ")):
                return None
            if raw.endswith(b"\n") and coder.choose([15, 1], data) == 0:
                return raw[1:-1].decode() or None
