"""A second reader of posts. It follows docs/spec/format.md and its tables, and not our code."""

import hashlib
import hmac
import json
import math
import re
import unicodedata
from datetime import date, timedelta
from functools import cache
from itertools import accumulate, count, takewhile
from pathlib import Path
from string import ascii_letters, ascii_lowercase, ascii_uppercase, digits
from typing import NamedTuple

import numpy as np
from cryptography.hazmat.primitives.ciphers import Cipher, algorithms, modes
from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

f32 = np.float32


def table(name):
    return json.loads((Path(__file__).parents[2] / f"docs/spec/tables/{name}.json").read_bytes())


def characters(ranges):
    bounds = [[int(bound, 16) for bound in entry.split("-")] for entry in ranges]
    return {chr(point) for bound in bounds for point in range(bound[0], bound[-1] + 1)}


ALPHABET, PROMPTS, POOL, BLOCKLIST = map(table, ["alphabet", "prompts", "pool", "blocklist"])
SCRIPTS = {
    name: (characters(script["letters"]), characters(script["punctuation"]))
    for name, script in ALPHABET["scripts"].items()
}
LETTERS = set(ascii_letters).union(*(letters for letters, _ in SCRIPTS.values()))
CAPITALS = LETTERS - characters(ALPHABET["lowercase"])
STOPS, COMMAS, WIDE = set(".?!\u061f。？！"), set(",\u060c，、"), set("、。！，？")
PUNCTUATION = STOPS | COMMAS
UNSPACED = WIDE | SCRIPTS["Chinese and Japanese"][0]
IN_WORD = LETTERS | set(digits + "'")
WHITE = "[\t-\r\x1c- \x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]"
ABBREVIATIONS = {*ascii_letters, "Mr", "Mrs", "Ms", "Dr", "St", "Mt", "Lt", "Sen", "Rep", "Gov"}
ABBREVIATIONS |= {"Prof", "vs", "No", "www"}
EVIDENCE = [-28, -28, -28, -28, -25, -19, -12, -2, 12, 27, 43, 58, 72]
FORKS = {8: {"word": 24, "sentence": 12}, 16: {"word": 16, "sentence": 8}}
VOICE = "\0voice"
_LEVELS = accumulate(
    range(5679), lambda level, _: level * 18374827034086858296 >> 64, initial=2**96
)
T = np.array([max(1, level >> 64) for level in _LEVELS])

# Patterns run on a text's shape, in which every letter is "a", or "u" if it is unspaced.
WORD = "[au0-9]+(?:'[au]+)*"


def likeliest_first(logits):
    """All tokens, with the lower id first among equals. The unlikely ones are seldom reached."""
    likely = logits > logits.max() - 12
    for tokens in map(np.flatnonzero, (likely, ~likely)):
        yield from tokens[np.argsort(-logits[tokens], kind="stable")].tolist()


def shape(text):
    return "".join(("u" if c in UNSPACED else "a") if c in LETTERS else c for c in text)


def weights_of(scores, c):
    return T[np.rint(np.minimum((scores.max() - scores) * f32(c), f32(5679))).astype(int)]


def ids(tokens):
    return b"".join(token.to_bytes(4) for token in tokens)


def runs(tokens, length):
    return [tuple(tokens[at : at + length]) for at in range(len(tokens) - length + 1)]


def barred_by(prompt):
    """Each barred character, and what it is read as."""

    def total(members):
        return sum(character in members for character in prompt)

    barred = {"\u0451": "\u0435", "\u0401": "\u0415"}
    for usual, other in [("\u064a", "\u06cc"), ("\u0643", "\u06a9"), ("șȘțȚ", "şŞţŢ")]:
        pair = (usual, other) if total(other) > total(usual) else (other, usual)
        barred.update(zip(*pair, strict=True))
    if "\u064a" in barred:
        barred["\u0649"] = "\u06cc"
    rows, half = ["，？！", "\u060c\u061f!", ",?!"], total(LETTERS) / 2
    applies = [total(UNSPACED) > half, total(characters(["0621-06D3"])) > half, True]
    written = rows[applies.index(True)]
    return barred | {a: b for row in rows for a, b in zip(row, written, strict=True) if a != b}


def piece_of_gap(gap):
    for members in (STOPS | {"…"}, COMMAS):
        if found := [character for character in gap if character in members]:
            return found[0].replace("…", ".")
    gap = "".join("_" if unicodedata.category(c)[0] in "LN" else c for c in gap)
    return "," if re.search(f"[;；\u061b：–—]|--|{WHITE}-|:[^_]*{WHITE}", gap) else ""


def is_allowed_word(text):
    word = text.removeprefix(" ").translate(str.maketrans(ascii_uppercase, ascii_lowercase))
    return not (
        len(text) > 40
        or not re.fullmatch(f" ?{WORD}'?", shape(text))
        or re.search("[0-9][x']|[0-9]{5}", text)
        or re.search(" u|u[^u]", shape(text))
        or any(entry in word for entry in BLOCKLIST["anywhere"])
        or word.startswith(tuple(BLOCKLIST["stems"]))
        or word.split("'")[0] in BLOCKLIST["words"]
    )


class Coder:
    """The receiver's side, and the sender's as far as decompression needs it."""

    def __init__(self):
        self.p, self.ranges, self.at_fork = 0, [(0, 1)], 1

    @property
    def size(self):
        return sum(high - low for low, high in self.ranges)

    def fork(self, ways):
        self.ranges = self.ranges * ways
        self.at_fork = self.size

    def refine(self, total):
        while self.size.bit_length() < total.bit_length() + 65:
            self.ranges = [(256 * low, 256 * high) for low, high in self.ranges]
            self.p, self.at_fork = self.p + 8, 256 * self.at_fork

    def take(self, weights, shift, index):
        total, before = int(np.sum(weights)), int(np.sum(weights[:index]))
        self.refine(total)
        size, kept = self.size, []
        turn = shift * size >> 256
        first, last = (e * size // total - turn for e in (before, before + int(weights[index])))
        for begin, end in [(first, last), (first + size, last + size)]:
            place = 0
            for low, high in self.ranges:
                kept.append((low + max(begin - place, 0), min(low + end - place, high)))
                place += high - low
        self.ranges = [(low, high) for low, high in kept if low < high]

    def choose(self, weights, message):
        """With no shifts and no forks there is one range, so the message's place is plain."""
        edges = np.cumsum(weights)
        total = int(edges[-1])
        self.refine(total)
        x = (int.from_bytes(message) << self.p >> 8 * len(message)) - self.ranges[0][0]
        index = int(edges.searchsorted(((x + 1) * total - 1) // self.size, "right"))
        self.take(weights, 0, index)
        return index

    def delivered(self):
        low, high = min(low for low, _ in self.ranges), max(high for _, high in self.ranges) - 1
        length = (self.p - (low ^ high).bit_length()) // 8
        return (low >> self.p - 8 * length).to_bytes(length)


class Step(NamedTuple):
    weights: list
    shift: int
    chosen: int
    after: str | None


class Post(NamedTuple):
    header: bytes
    payload: bytes
    start: int  # the position of the first coded token
    ways: int | None


class Reader:
    """Reads the posts of one key and profile."""

    def __init__(self, model, key, version, top_k, hundredths, model_sha256, engine, style):
        self.model, self.key, self.version, self.top_k = model, key, version, top_k
        fields = [
            str(f).encode() for f in (version, top_k, hundredths, model_sha256, engine, style)
        ]
        self.digest = hashlib.sha256(b"".join(len(f).to_bytes(4) + f for f in fields)).digest()
        self.c = 256 / (hundredths / 100 * (1.125 if version == 2 else 1))
        self.prompt = self.voice() if style == VOICE else style
        self.prompt_tokens = model.tokenize(self.prompt)
        self.barred = barred_by(self.prompt) if version == 2 else {}
        used = [a | b for a, b in SCRIPTS.values() if not a.isdisjoint(self.prompt)]
        self.alphabet = set(ascii_letters + digits + " '.,?!").union(*used) - set(self.barred)
        size = len(model.start(self.prompt_tokens))
        self.texts = [model.token_bytes(token).decode(errors="replace") for token in range(size)]
        self.has_possessive, self.has_spaced_six = "'s" in self.texts, " 6" in self.texts
        self.line_ends = [
            (stop, token)
            for token, text in enumerate(self.texts)
            if version == 2 and text.endswith("\n") and text.rstrip("\n") in STOPS
            for stop in model.tokenize(text[0])
            if self.texts[stop] in STOPS
        ]
        self.aes = Cipher(algorithms.AES(self.mac("mark")), modes.ECB()).encryptor()
        self.kinds, self.is_sound = cache(self.kinds), cache(self.is_sound)

    def subkey(self, purpose):
        return HKDF(SHA256(), 32, None, f"shimer/{self.version}/{purpose}".encode()).derive(
            self.key
        )

    def mac(self, purpose, data=b""):
        return hmac.digest(self.subkey(purpose), self.digest + data, "sha256")

    def voice(self):
        n = int.from_bytes(self.mac("voice"))

        def draw(items, times):
            nonlocal n
            items, drawn = list(items), []
            for _ in range(times):
                n, index = divmod(n, len(items))
                drawn.append(items.pop(index))
            return drawn

        five = draw(draw(POOL, 1)[0], 5)
        four = draw([sample for group in POOL for sample in group if sample not in five], 4)
        return "".join(sample + "\n" for sample in draw(five + four, 9))

    def pieces(self, text):
        if self.version == 1:
            return [text[slice(*m.span())] for m in re.finditer(f"(?s) ?{WORD}|.", shape(text))]
        words = list(re.finditer(f"{WORD}(?:(?<=u){WHITE}+(?=u){WORD})*", shape(text)))
        pieces, respell = [], str.maketrans(self.barred)
        for word, following in zip(words, [*words[1:], None], strict=False):
            bare = not pieces or pieces[-1] in WIDE or text[word.start()] in UNSPACED
            spelled = re.sub(WHITE, "", text[word.start() : word.end()]).translate(respell)
            pieces.append(spelled if bare else " " + spelled)
            gap = text[word.end() : following and following.start()][:16]
            pieces += piece_of_gap(gap if following else gap + " ").translate(respell)
        return pieces

    def kinds(self, token):
        text = self.texts[token]
        if not text or set(text) - self.alphabet or (self.has_possessive and text[-1] == "'"):
            return set()
        bare = set(text) <= IN_WORD
        spaced = text[0] == " " and len(text) > 1 and set(text[1:]) <= IN_WORD
        kinds = {
            "punctuation": text in PUNCTUATION,
            "bare": bare,
            "bare capital": bare and text[0] in CAPITALS,
            "bare digit": bare and text[0] in digits,
            "spaced": spaced,
            "spaced capital": spaced and text[1] in CAPITALS,
            "lone space": text == " " and self.version == 2 and not self.has_spaced_six,
            "continuing": text[0] != " " and text[0] not in PUNCTUATION,
        }
        return {kind for kind, holds in kinds.items() if holds}

    def continues(self, token):
        return "continuing" in self.kinds(token)

    def may_follow(self, cover):
        last = self.texts[cover[-1]][-1] if cover else ""
        for after, kinds in [
            ({"", *WIDE}, {"bare capital"}),
            ({" "}, {"bare digit"}),
            (STOPS, {"spaced capital"}),
            (COMMAS, {"spaced", "lone space"}),
            ({"'"}, {"bare"}),
        ]:
            if last in after:
                return kinds
        return {"bare", "spaced", "punctuation", "lone space"}

    def current_word(self, cover):
        word = ()
        for token in takewhile(lambda token: self.texts[token] not in PUNCTUATION, cover[::-1]):
            word = (token, *word)
            if self.texts[token].startswith(" "):
                break
        return word

    def is_sound(self, tokens):
        text = "".join(self.texts[token] for token in tokens)
        exempt = self.kinds(tokens[-1]) & {"punctuation", "lone space"}
        return (exempt or is_allowed_word(text)) and tuple(self.model.tokenize(text)) == tokens

    def candidates(self, cover, logits):
        """Steps 2 to 6 of the sampler."""
        word, allowed = self.current_word(cover), self.may_follow(cover)
        earlier = runs(self.prompt_tokens, 5) + runs(cover, 5)
        dropped = {run[4] for run in earlier if run[:4] == tuple(cover[-4:])}
        if len(word) == 1 and not self.continues(word[0]):
            dropped.add(word[0])
        if "".join(self.texts[token] for token in word).removeprefix(" ") in ABBREVIATIONS:
            dropped.update(self.model.tokenize("."))
        kept, top = [], None
        for token in likeliest_first(logits):
            if token in dropped or not self.kinds(token) & allowed:
                continue
            top = token if top is None else top
            if len(kept) == self.top_k or logits[token] <= logits[top] - f32(7):
                break
            reach = 3 if word and (self.continues(token) or self.continues(top)) else 7
            if logits[token] > logits[top] - f32(reach):
                kept.append(token)
        return sorted(t for t in kept if self.is_sound((*word, t) if self.continues(t) else (t,)))

    def penalty(self, token, cover):
        in_prompt = self.prompt_tokens.count(token)
        if self.version == 1:
            return 1.5 if token in cover and token >= 400 else int(in_prompt and token >= 1024)
        if in_prompt > 1 or not re.search("[au]{4}|uu", shape(self.texts[token])):
            return 0
        return 1.5 if token in cover else in_prompt

    def choice(self, cover, logits):
        """The candidates, their final weights, and what the next token comes after."""
        logits = logits.copy()
        for stop, line_end in self.line_ends:
            logits[stop] = max(logits[stop], logits[line_end])
        if not (tokens := self.candidates(cover, logits)):
            return [], [], None
        scores = logits[tokens] - np.array([self.penalty(token, cover) for token in tokens], f32)
        n = len(list(takewhile(lambda token: self.texts[token] not in STOPS, cover[::-1])))
        if n > 8:
            scores[[self.texts[token] in STOPS for token in tokens]] += f32(0.1875 * (n - 8))
        plain = weights_of(scores, self.c).tolist()
        if self.version == 1:
            return tokens, plain, None
        last = self.texts[cover[-1]] if cover else ""
        going_on = sum(w for token, w in zip(tokens, plain, strict=True) if self.continues(token))
        after_word = last[-1:] in UNSPACED or 32 * going_on < sum(plain)
        after = "sentence" if last in STOPS else "word" if after_word else None
        return tokens, self.tilt(cover, tokens, plain), after

    def coins(self, gram):
        return int.from_bytes(self.aes.update(ids(gram))[:2]) & 0xFFF

    def is_marked(self, counted):
        tally, seen = 0, set()
        for gram in runs(counted, 4):
            evidence = EVIDENCE[self.coins(gram).bit_count()]
            tally += 0 if evidence > 0 and gram in seen else evidence
            seen.add(gram)
            if tally >= 352:
                return True
            if tally <= 0:
                tally, seen = 0, set()
        return False

    def tilt(self, cover, tokens, weights):
        counted = cover[1 + len(list(takewhile(self.continues, cover[1:]))) :]
        context = tuple(counted[-3:])
        if len(counted) < 3 or self.is_marked(counted) or context in runs(counted, 3)[:-1]:
            return weights
        coins = np.array([self.coins((*context, token)) for token in tokens])
        d = sum(weights).bit_length() - 38
        w = np.array([max(1, weight >> d) if d > 0 else weight << -d for weight in weights])
        for j in range(12):
            g = coins >> j & 1
            f = (int((w * g).sum()) << 23) // int(w.sum())
            w = np.maximum(1, (w * (((1 + g) << 23) - f)) >> 23)
        return w.tolist()

    def unseal(self, data):
        if len(data) < 8:
            return None
        tag, header = data[:8], {1: 2, 2: 3}[self.version]
        cipher = Cipher(algorithms.ChaCha20(self.subkey("cipher"), bytes(8) + tag), None)
        plain = cipher.decryptor().update(data[8:])
        for end in range(header + 1, len(plain) + 1):
            if self.mac("tag", plain[:end])[:8] == tag:
                return plain[:header], plain[header:end]
        return None

    def open(self, text):
        """The post that a text begins with, or None."""
        tokens = [token for piece in self.pieces(text) for token in self.model.tokenize(piece)]
        tokens = tokens[: self.model.context_size - len(self.prompt_tokens)]
        rows = [self.model.start(self.prompt_tokens), *self.model.append(tokens[:-1])]
        steps = []
        for at, token in enumerate(tokens):
            candidates, weights, after = self.choice(tokens[:at], rows[at])
            shift = int.from_bytes(self.mac("shift", ids(tokens[:at])))
            if token in candidates:
                steps.append(Step(weights, shift, candidates.index(token), after))
            elif at < 32:
                steps.append(None)
            else:
                break
        for start in range(0, 33, 4 if self.version == 1 else 1):
            for ways in [None] if self.version == 1 else [None, *FORKS]:
                coder = Coder()
                for at, (weights, shift, chosen, after) in enumerate(
                    takewhile(bool, steps[start:])
                ):
                    due = ways and after and coder.size << FORKS[ways][after] <= coder.at_fork
                    if ways and (at == 0 or due):
                        coder.fork(ways)
                    coder.take(weights, shift, chosen)
                if opened := self.unseal(coder.delivered()):
                    return Post(*opened, start, ways)
        return None

    def join(self, payloads):
        """The compressed secret in one whole payload, or in all the parts of a thread."""
        if not 0xF0 <= payloads[0][0] <= 0xFE:
            [whole] = payloads
            return whole
        slices, threads = {}, set()
        for payload in payloads:
            number, at = payload[0] - 0xF0, 1
            while payload[0] == 0xFE and (at == 1 or payload[at - 1] & 0x80):
                number, at = number + ((payload[at] & 0x7F) << 7 * (at - 1)), at + 1
            parts = (1 + math.isqrt(8 * number + 9)) // 2
            slices[number + 1 - parts * (parts - 1) // 2] = payload[at + 3 :]
            threads.add((parts, payload[at : at + 3]))
        [(parts, tie)] = threads
        body = b"".join(slices[index] for index in range(parts))
        assert parts <= 3000 and self.mac("thread", parts.to_bytes(4) + body)[:3] == tie
        return body[1:]

    def decompress(self, data):
        raw = data[1:].rstrip(b"\xff") if data[0] == 0xFF else self.decode(data)
        secret = raw.decode(errors="surrogatepass")
        assert 1 <= len(secret) <= 10_000
        return secret

    def decode(self, data):
        model, coder, raw, token = self.model, Coder(), b"", None
        prompt, [newline] = model.tokenize(PROMPTS["compression"]), model.tokenize("\n")
        window = model.context_size - len(prompt)
        assert coder.choose([240, 16], data) == 0
        for i in count():
            assert coder.size << 8 * len(data) + 48 > 1 << coder.p
            assert self.version == 1 or i < 16 + 8 * len(data)
            logits = model.append([token])[0] if i % window else model.start(prompt)
            token = coder.choose(weights_of(logits, 256), data)
            if token == newline and coder.choose([15, 1], data) == 0:
                return raw[1:]
            raw += model.token_bytes(token)
            assert model.token_bytes(token) and raw.startswith(b" ")


def read_header(header, today):
    """The code, the side bit and the day in a header of format 2."""
    code, side = divmod(int.from_bytes(header) >> 11, 2)
    if not 1 <= code <= 4000:
        return code, side, None
    day = date(2026, 1, 1) + timedelta(code - 1)
    while day + timedelta(4000) <= today + timedelta(366):
        day += timedelta(4000)
    return code, side, day
