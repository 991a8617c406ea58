"""A sync that chance has made inside a post that opened is not reported."""

import pytest

from shimer import reveal
from shimer.finding.post import Sync
from shimer.finding.reading import Passage
from shimer.finding.scan import Scan
from tests.format3.posts import write
from tests.quick.people import ADA, BEN, OTHER


@pytest.mark.parametrize("tries", [1, 10_000], ids=["sure", "doubtful"])
@pytest.mark.parametrize("inside", [True, False])
def test_a_sync_is_reported_only_outside_the_post(monkeypatch, tries, inside):
    post = write(ADA, "Noon")
    text = f"{post}\n\nthen somebody else wrote about quite another matter"
    start = text.index(" ", 40) + 1 if inside else len(post) + 2
    scan = Scan.posts

    def with_a_chance_sync(self):
        for found in scan(self):
            yield found
            sync = Sync(found.writer, OTHER, b"", b"", Passage(text, start, start + 1), tries)
            assert not list(self._quick.posts([sync]))

    monkeypatch.setattr(Scan, "posts", with_a_chance_sync)
    found = reveal(None, [BEN], text)
    assert [each.secret for each in found.messages] == ["Noon"]
    assert len(found.missing) == (not inside)
