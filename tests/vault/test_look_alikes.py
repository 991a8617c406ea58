"""No name passes for another contact's, or for the label of the user's own posts."""

import pytest

from shimer.errors import BadNameError
from shimerd.contacts import notes
from shimerd.contacts.look_alikes import is_label, look_alike
from shimerd.errors import NameTakenError
from shimerd.vault.contents import Contents
from shimerd.vault.merging import merge
from tests.format3.posts import write
from tests.own.texts import SECRET, STORY
from tests.vault.commands import done, refused
from tests.vault.samples import invite_3

CYRILLIC_BO = "\u0412o"


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Bo", CYRILLIC_BO),
        ("bo", "\u0412\u043e"),
        ("Ana", "\u0391n\u0430"),
        ("Zoë", "Zo\u0451"),
        ("Ian", "\u0406an"),
        ("Al", "A\u04c0"),
        ("\u0422\u043e\u043c", "\u03a4\u03bf\u043c"),
        ("Bo", "B\u034fo\u3164"),
        ("\u0639\u0644\u064a", "\u0639\u0644\u06cc"),
        ("\u30ab\u30a8", "\u529b\u5de5"),
    ],
)
def test_names_that_are_drawn_alike(one, other):
    assert look_alike(one, other) and look_alike(other, one)


@pytest.mark.parametrize("pair", ["Al AI", "Zoe Zoë", "Vera Вера", "Bo Бо", "Sila Sıla", "c1 cl"])
def test_names_that_differ(pair):
    assert not look_alike(*pair.split())


@pytest.mark.parametrize("name", ["You", "Young Tom", "You Tong", "Bayou", "Ann or Bo"])
def test_ordinary_names_are_no_labels(name):
    assert not is_label(name)


@pytest.mark.parametrize(
    ("name", "error"),
    [
        (CYRILLIC_BO, NameTakenError),
        *((name, BadNameError) for name in ("You, to Bo", "Y\u043eu， to Bo", "Bo or you")),
    ],
)
def test_every_way_of_naming_refuses_them(service, vault, name, error):
    vault.add_contact("Bo", invite_3(1))
    vault.add_contact("Cy", invite_3(2))
    with pytest.raises(error):
        service.contacts.add(name)
    with pytest.raises(error):
        service.contacts.accept(name, invite_3(3).encode())
    with pytest.raises(error):
        vault.rename_contact("Cy", name)


def test_it_is_refused_before_a_passphrase_is_read(ana, vault):
    vault.add_contact("Bo", invite_3(1))
    refused(ana.cli("contact", "agree", CYRILLIC_BO), "looks the same")


def test_a_vault_that_holds_them_works_and_warns(ana, service, vault, tmp_path):
    for number, name in enumerate(("Bo", CYRILLIC_BO, "You, to Bo")):
        vault.update(lambda old, n=number, name=name: old.with_contact(name, invite_3(n), "maker"))
    told = [each.notes for each in service.contacts.all().contacts]
    assert told == [[notes.LOOK_ALIKE], [notes.LOOK_ALIKE], [notes.NAMED_LIKE_A_LABEL]]
    (text := tmp_path / "text").write_text(STORY, "utf-8")
    hidden = done(ana.cli("hide", "--to", "Bo", "--text", text, stdin=SECRET))
    assert notes.LOOK_ALIKE in hidden.stderr
    assert service.keys.replace(CYRILLIC_BO).name == CYRILLIC_BO
    assert service.keys.replace("You, to Bo").name == "You, to Bo"
    vault.rename_contact(CYRILLIC_BO, "Boris")
    assert service.contacts.describe(vault.contact("Bo")).notes == []


def test_a_restore_tells_look_alikes_apart():
    vault = Contents().with_contact("Bo", invite_3(1))
    merged = merge(vault, Contents().with_contact(CYRILLIC_BO, invite_3(2)))
    assert merged.contents.names("contact") == ["Bo", f"{CYRILLIC_BO} (2)"]


@pytest.mark.parametrize("name", ["you", "Y\u043eu on Monday", "one of you"])
def test_reveal_says_when_a_contact_is_named_like_the_user(ana, vault, name):
    shared = invite_3(model=None)
    vault.update(lambda old: old.with_contact(name, shared, "importer"))
    found = done(ana.cli("reveal", stdin=write(shared.contact("Me", "maker"), "Noon")))
    assert f'Written by your contact "{name}" on' in found.stderr
