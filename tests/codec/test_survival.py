"""What sites, mail, terminals and a hasty mouse do to a post."""

import re
import textwrap
import unicodedata

import pytest

from tests.codec.helpers import ORDINARY, POST, SECRET, secrets_in
from tests.codec.vectors import CASES


def cut_every(width, text):
    return "\n".join(text[start : start + width] for start in range(0, len(text), width))


CHANGES = {
    "curly apostrophes": lambda post: post.replace("'", "’"),
    "primes": lambda post: post.replace("'", "′"),
    "no-break spaces": lambda post: post.replace(" ", "\u00a0"),
    "other spaces": lambda post: post.replace(" ", "\u2009", 3).replace(" ", "\u3000\t", 3),
    "doubled spaces": lambda post: post.replace(". ", ".  "),
    "French spacing": lambda post: post.replace(".", "\u202f."),
    "zero-width characters": lambda post: "\u200b".join(post[:30]) + "\u2060\u200d" + post[30:],
    "soft hyphens": lambda post: re.sub("(?<=[a-z]{3})(?=[a-z]{2})", "\u00ad", post),
    "direction marks": lambda post: f"\u200e\u202a\u2066{post}\u2069\u202c\u200f",
    "byte-order mark": lambda post: "\ufeff" + post,
    "outer space": lambda post: f"\n\n   {post} \t\n",
    "hard wraps": lambda post: textwrap.fill(post, 40),
    "narrow wraps": lambda post: textwrap.fill(post, 14),
    "CRLF": lambda post: textwrap.fill(post, 72).replace("\n", "\r\n") + "\r\n",
    "wraps inside words": lambda post: cut_every(47, post),
    "sentences as paragraphs": lambda post: post.replace(". ", ".\n\n"),
    "mail quoting": lambda post: "On Monday, Ada wrote:\n" + quoted(post, "> "),
    "nested mail quoting": lambda post: quoted(post, "> > ").replace("\n", "\r\n"),
    "quotation marks": lambda post: f'"{post}"',
    "curly quotation marks": lambda post: f"She wrote “{post}” and left.",
    "single quotation marks": lambda post: f"‘{post}’",
    "header lines": lambda post: f"Ada Byron\n@ada\n·\n2h\n{post}\n12\n3\n1.2K",
    "header on the same line": lambda post: f"Ada Byron @ada · 2h {post} Reply Share 4",
    "bare name on the same line": lambda post: f"Ada Byron {post}",
    "chat header": lambda post: f"[21/12/2026, 09:41] Ada: {post}",
    "header with no space": lambda post: f"Ada Byron3h{post}LikeReply",
    "time of day": lambda post: f"ada_b Today at 9:41 AM {post}",
    "text before": lambda post: f"{ORDINARY} {post}",
    "text after": lambda post: f"{post} {ORDINARY}",
}


def quoted(post, mark):
    return textwrap.indent(textwrap.fill(post, 60), mark)


@pytest.mark.parametrize("change", CHANGES)
def test_a_post_survives(portable, ada, change):
    changed = CHANGES[change](POST)
    assert changed != POST
    assert secrets_in(portable, ada, changed) == [SECRET]


def test_a_post_survives_decomposition(portable, ada):
    case = CASES["accented lead"]
    changed = unicodedata.normalize("NFD", case["posts"][0])
    assert changed != case["posts"][0]
    assert secrets_in(portable, ada, changed) == [case["secret"]]


@pytest.mark.parametrize("header", ["Ada Byron\n@ada\n2h\n", "Ada Byron @ada · 2h ", "Ada: "])
@pytest.mark.parametrize("name", ["lead", "lowercase lead"])
def test_a_post_with_a_lead_is_found_after_a_header(portable, ada, name, header):
    case = CASES[name]
    assert secrets_in(portable, ada, header + case["posts"][0]) == [case["secret"]]


def test_a_post_survives_many_changes_at_once(portable, ada):
    text = POST
    for change in ("curly apostrophes", "soft hyphens", "header on the same line", "mail quoting"):
        text = CHANGES[change](text)
    assert secrets_in(portable, ada, text) == [SECRET]
