import json
import time
from contextlib import suppress
from pathlib import Path

from tests.support.browsers import wait_for
from tests.support.browsers.spy import Spy
from tests.support.daemon import PASSPHRASE
from tests.window.people import BEN, box, from_menu, from_toolbar

# Strange words, which compression leaves whole and which no other test types.
PRIVATE = "wqzjvxkpgmyhtrsn"
SURNAME = BEN.split()[1]


def files_holding(browser, *words):
    forms = [word.encode(encoding) for word in words for encoding in ("utf-8", "utf-16-le")]
    found = []
    for path in Path(browser.screen.env["HOME"]).rglob("*"):
        with suppress(OSError):
            data = path.read_bytes() if path.is_file() else b""
            if any(form in data for form in forms):
                found.append(path)
    return found


def type_and_save(page, word):
    """The files that soon hold the word. Firefox's session can miss typing in a new tab."""
    page.front()
    page.click("textarea")
    page.run("document.querySelector('textarea').select()")
    page.type(word)
    with suppress(TimeoutError):
        # Each look reads the whole profile.
        return wait_for(lambda: time.sleep(0.3) or files_holding(page.browser, word), word, 20)


def test_no_page_address_storage_or_file_learns_a_secret_or_a_name(sender, ana):
    spy = Spy(sender, "<textarea></textarea><p id=post></p>")
    page = spy.page
    window = from_menu(page, "textarea", "hide")
    window.wait_focus("Secret")
    window.type(PRIVATE)
    window.press("Enter")
    cover = window.cover()
    addresses = [window.get("location.href")]
    window.push("Insert")
    window.wait_closed()
    assert box(page) == cover

    page.run("document.querySelector('#post').textContent = args[0]", cover)
    window = from_menu(page, page.select("#post"), "reveal")
    assert window.secrets() == [[f"You, to {BEN}", PRIVATE]]
    spy.assert_blind(PRIVATE, SURNAME)

    # Browsers save what is typed in open windows, so leave a name, an invite and a secret there.
    window.go_to("Contacts")
    window.push(BEN)
    window.push("Show invite")
    window.fill("Vault passphrase", PASSPHRASE)
    window.press("Enter")
    invite = window.text(".invite")
    window.fill("Name", SURNAME)
    drafting = from_toolbar(sender)
    drafting.wait_focus("Secret")
    drafting.type(PRIVATE)

    # Once an ordinary box's text is on the disk, the windows' would be too.
    ordinary = sender.open("<textarea></textarea>")
    wait_for(lambda: type_and_save(ordinary, "nsrthymgpkxvjzqw"), "the session to be saved", 120)

    addresses += [it.get("location.href + document.title") for it in (window, drafting)]
    stored = {area: sender.stored(area) for area in ("local", "session", "sync")}
    assert stored["local"].keys() == {"port", "key", "introduced"}
    assert window.get("[localStorage.length, sessionStorage.length, document.cookie]") == [0, 0, ""]
    assert window.get("await indexedDB.databases()") == []
    words = PRIVATE, SURNAME, invite[20:40], PASSPHRASE
    for word in words:
        assert word not in json.dumps([addresses, stored, sender.site.requests]) + ana.output()
    assert files_holding(sender, *words) == []
