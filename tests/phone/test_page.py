"""The phone's page, from its first screen to its last."""

import json
from pathlib import Path

import pytest

from shimerd.system import phone_site
from tests.phone.phone import PASSPHRASE, WEEK_MS, Phone
from tests.phone.posts import invite_of
from tests.support.browsers import wait_for

VECTORS = json.loads((Path(__file__).parents[1] / "vectors/format-3.json").read_bytes())
POSTS = {name: post["text"] for name, post in VECTORS["posts"].items()}
CHAIN = VECTORS["chains"]["new"]
LINKS = bytes.fromhex(CHAIN["maker"] + CHAIN["importer"])
ANA = invite_of(LINKS, CHAIN["week"], keep=2)
# The one that the user would send to Ana's computer.
FOR_ANA = invite_of(LINKS, CHAIN["week"], keep=2, side=0, device=0)
SECRET = "Gate 4 at noon.\n<b>Come alone</b>"
# The maker's seventh message, of Thursday 24 December 2026, which carries that secret.
POST = """
an on of its water round take so so time how about can i said go man with i has that man some to
in to show much him much for no by sound no the with has these year show can side by i no than
have down of im were after that but round line on at time with give can you an like sound on man
did to one place no by for show on to these garden an my good you was time i had get find think
be no said was get find i so take day time an go round just form live back it an the from hot
new line no you line no my get you said write form go is how much after"""
# For what does not depend on the browser.
in_chromium = pytest.mark.parametrize("browser", ["chromium"], indirect=True)

_STORED = """
const opening = indexedDB.open("shimer-phone");
await new Promise((done) => { opening.onsuccess = done; });
const all = opening.result.transaction("vault").objectStore("vault").getAll();
await new Promise((done) => { all.onsuccess = done; });
opening.result.close();
const [record] = all.result;
const cache = await caches.open((await caches.keys())[0]);
return {
  fields: Object.keys(record),
  sealed: String.fromCharCode(...record.sealed),
  others: [(await indexedDB.databases()).length - 1, (await caches.keys()).length - 1,
    all.result.length - 1, localStorage.length, sessionStorage.length, document.cookie.length],
  cached: (await cache.keys()).map(({ url }) => url),
};"""
_DECRYPTED = """
const { Vault } = await import(new URL("store/vault.js", location.href).href);
return (await Vault.open(args[0])).contents.contacts;"""
_SHOWN = """
const { findingsList } = await import(new URL("views/findings.js", location.href).href);
const list = findingsList({ contacts: [{ id: "a", name: "Ana" }], addEventListener() {} });
list.add({ contact: "a", result: "secret", secret: args[0], firstWords: "So" });
return list.element.querySelector(".secret").textContent;"""


def share(phone, host, text):
    target = json.loads(phone_site.contents()["manifest.json"])["share_target"]
    phone.share(target | {"action": host.url + target["action"]}, text)
    wait_for(lambda: phone.browser.driver.url(phone.handle).startswith(host.url), "the share")
    phone.wait("document.readyState === 'complete' && !location.hash")
    phone.set_clock()


def test_from_first_visit_to_reading_with_no_network(phone, host):
    assert phone.get("innerWidth") <= 400
    phone.audit("phone-welcome")
    host.requests.clear()
    phone.run("performance.clearResourceTimings();")
    phone.begin()
    phone.push("Add a contact")
    phone.hold_up(ANA)
    phone.push("Scan its QR code")
    phone.name_contact("Ana")
    phone.wait("camera.getTracks().every((it) => it.readyState === 'ended')")
    phone.wait_text("A post closes 2 weeks after")
    phone.audit("phone-contacts")

    phone.go_to("Reveal")
    phone.reveal(f"Ana · 2h\n{POST}\nReply", until="Gate 4")
    phone.reveal(POSTS["importer, numbered"], until="You, to Ana")
    assert phone.cards() == [["You, to Ana", "Gate 4 at noon"], ["Ana", SECRET]]
    assert "24 Dec 2026 · no. 7" in phone.holds()
    phone.audit("phone-secrets")

    # The browser may look for a newer worker, or fetch an icon, of its own accord.
    fetched = host.requests + phone.get(
        "performance.getEntriesByType('resource').map((it) => it.name)"
    )
    its_own = ("worker.js", "manifest.json", ".png", ".svg")
    assert [it for it in fetched if not it.endswith(its_own)] == []
    assert phone.get("await fetch('app.js').then(() => 'sent', () => 'refused')") == "refused"

    host.switch_off()
    share(phone, host, POSTS["Chinese"])
    phone.wait_text("A shared post is waiting")
    phone.audit("phone-locked")
    phone.unlock(PASSPHRASE.replace("'", "’"))
    phone.wait_text("明天")
    stored = phone.run(_STORED)
    assert stored["fields"] == ["version", "salt", "nonce", "sealed"]
    assert '"name"' not in stored["sealed"]
    assert stored["others"] == [0] * 6
    assert {it.removeprefix(host.url) for it in stored["cached"]} < set(phone_site.contents())

    phone.let_pass(5 * 60_000)
    phone.wait_text("left unused")
    assert "明天" not in phone.holds() and "Ana" not in phone.holds()


@in_chromium
def test_mistakes_threads_and_expiry(phone, host):
    phone.fill("Passphrase", "password1234password")
    phone.push("Begin")
    phone.wait_text("too easy to guess")
    phone.push("Suggest one")
    phone.push("Begin")
    phone.wait_text("The two passphrases differ")
    phone.begin()

    phone.paste_invite(ANA[:-3])
    phone.wait_text("cut short or has a typo")
    phone.hold_up("https://example.org/the/menu/of/some/restaurant")
    phone.push("Scan its QR code")
    phone.wait_text("not an invite")
    phone.audit("phone-scanning")
    phone.go_to("Contacts")
    phone.wait("camera.getTracks().every((it) => it.readyState === 'ended')")
    phone.paste_invite(invite_of(bytes(range(64)), week=152))
    phone.wait_text("after you have both upgraded")
    phone.audit("phone-older")
    phone.go_to("Contacts")
    phone.paste_invite(FOR_ANA)
    phone.wait_text("Were you given this invite")
    phone.audit("phone-whose")
    phone.push("I made it for the other person")
    phone.name_contact("Ana")

    phone.go_to("Reveal")
    phone.reveal(FOR_ANA, until="a key and not a post")
    assert "No secret found" not in phone.holds()
    phone.audit("phone-invite-as-post")
    phone.reveal("https://example.org/post/1", until="only a link")
    first = POSTS["a part missing"]
    rest = POSTS["later parts alone"]
    phone.reveal(rest, until="No secret found")
    phone.reveal(POSTS["file"] + "\n" + POSTS["decoy"], until="This is a decoy")
    phone.wait_text("A file of 3 bytes")
    phone.push("Clear what was revealed")
    phone.reveal(first, until="2 of its 3 posts")
    phone.reveal("An ordinary post, which goes on and on and… See more", until="cut short")
    phone.audit("phone-nothing")
    # Pasting is enough, with no tap on Reveal.
    phone.fill("Post", rest)
    phone.run("document.querySelector('textarea').select();")
    phone.press("Control+x", "Control+v")
    phone.wait_text("third pot")
    assert phone.cards() == [["Ana", "The key is under the third pot"]]
    assert phone.run(_SHOWN, "Gate \u202e21") == "Gate ⟨U+202E⟩21"
    assert phone.run(_SHOWN, "a\0\x1b\r1\t\r\n\n") == "a⟨U+0000⟩⟨U+001B⟩⟨U+000D⟩1\t\r\n\n"

    # An invite with the other side changes who wrote what only on request.
    for swaps, writer in [(False, "Ana"), (True, "You, to Ana")]:
        phone.go_to("Contacts")
        phone.paste_invite(FOR_ANA)
        phone.push("I was given it")
        phone.wait_text("the other way round")
        phone.audit("phone-sides")
        if swaps:
            phone.push("Swap the sides")
        phone.push("Update")
        phone.wait_text("Ana is updated")
        phone.go_to("Reveal")
        assert phone.cards() == [[writer, "The key is under the third pot"]]

    # A clock that is years ahead erases nothing, and one that is confirmed does.
    [before] = phone.run(_DECRYPTED, PASSPHRASE)
    phone.push("Lock", within="header")
    phone.let_pass(104 * WEEK_MS)
    phone.fill("Passphrase", "it's a long way to the sky")
    phone.push("Unlock")
    phone.wait_text("not the passphrase")
    phone.unlock()
    phone.wait_text("Is it really")
    phone.reveal(POST, until="Gate 4")
    phone.audit("phone-clock")
    phone.push("Yes, erase")
    phone.wait("!document.querySelector('.finding')")
    phone.reveal(POST, until="No secret found")
    [after] = phone.run(_DECRYPTED, PASSPHRASE)
    assert after["links"]["week"] == before["links"]["week"] + 103
    assert before["links"]["maker"] not in json.dumps(after)

    phone.go_to("Contacts")
    phone.paste_invite(ANA)
    phone.push("Update")
    phone.wait_text("Ana is updated")
    phone.push("Rename")
    phone.fill("Name", "آنا")
    phone.push("Save")
    phone.push("Remove")
    phone.wait_text("Remove آنا?")
    phone.audit("phone-remove")
    phone.push("Remove", within="dialog")
    phone.wait_text("Your contacts come from your computer")


@in_chromium
def test_settings_a_second_tab_and_a_lost_worker(phone, host, browser):
    phone.begin()
    other = Phone.open(browser, f"{host.url}index.html")
    other.unlock()
    phone.front()
    phone.go_to("Settings")
    phone.wait_text("This page works with no network")
    phone.push("Change the passphrase")
    for label in ("Present passphrase", "New passphrase", "Type it again"):
        phone.fill(label, PASSPHRASE if "Present" in label else "seven grey herons")
    phone.audit("phone-settings")
    phone.push("Save passphrase")
    phone.wait_text("opens with the new passphrase")
    other.wait_text("changed in another tab")
    other.close()

    share(phone, host, "")
    phone.wait_text("The shared post did not arrive")
    phone.unlock("seven grey herons")
    phone.push("Lock", within="header")
    phone.push("I have forgotten it")
    phone.push("Erase")
    phone.wait_text("First choose a passphrase")
    assert not [it for it in host.requests if "share" in it]

    # The manual warns of this.
    phone.run("await (await navigator.serviceWorker.ready).unregister();")
    share(phone, host, "A post")
    assert "POST /shimer/share" in host.requests
