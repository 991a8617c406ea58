"""One change of each kind, through the whole search and the real model, in both formats."""

import pytest

from shimer import reveal
from tests.codec.vectors import CASES, CASES_2, contact_of
from tests.text.changes import CHANGES

ONE_OF_EACH_KIND = [
    "a quoted reply in HTML mail",
    "mojibake in JSON",
    "40 columns, trimmed",
    "a glued name and lost spaces",
    "a scanned quotation",
]


@pytest.mark.usefixtures("brief_inside")
@pytest.mark.parametrize("change", ONE_OF_EACH_KIND)
@pytest.mark.parametrize("case", [CASES["post"], CASES_2["post"]], ids=["format 1", "format 2"])
def test_a_changed_post_opens_once(portable, case, change):
    found = reveal(portable, [contact_of(case)], CHANGES[change](case["posts"][0]))
    assert [message.secret for message in found.messages] == [case["secret"]]
    assert found.damaged == ()


def test_posts_that_need_different_readings_keep_their_order(portable):
    first, second = CASES["post"], CASES["second post"]
    text = first["posts"][0].replace("'", "&#39;") + "\n\n" + second["posts"][0]
    found = reveal(portable, [contact_of(first)], text)
    assert [message.secret for message in found.messages] == [first["secret"], second["secret"]]
