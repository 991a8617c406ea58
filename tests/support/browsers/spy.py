"""A page that records every event, DOM change and message, as a hostile site would."""

import json
from pathlib import Path

_SCRIPT = Path(__file__).with_suffix(".js").read_text()
_GIVEAWAYS = ["shimer", "-extension:", "127.0.0.1", "writeBox", "readFrame"]


class Spy:
    def __init__(self, browser, html, host="forum.test"):
        self.page = browser.open(f"<script>{_SCRIPT}</script>{html}", host)
        self._surroundings = self.page.get("spy.surroundings()")

    def seen(self, kind):
        """All records of an "event", a DOM "change", a "message" or a "timing"."""
        return [entry for entry in self.page.get("spy.record") if entry["kind"] == kind]

    def assert_blind(self, *private):
        """The site has seen none of these strings, and nothing that names the extension."""
        page = self.page
        assert self.seen("event"), "The page recorded nothing, so this check could not fail."
        known = page.get("[spy.record, document.body.outerHTML]")
        everything = json.dumps(known, ensure_ascii=False).lower()
        for word in [*private, *_GIVEAWAYS, page.browser.origin.partition("//")[2]]:
            assert json.dumps(word, ensure_ascii=False)[1:-1].lower() not in everything
        assert self.seen("message") == []
        assert page.get("spy.surroundings()") == self._surroundings
