import json
import textwrap
from dataclasses import replace

import pytest

from shimer import Invite
from shimerd.models import ModelInfo
from tests.support.hub import Hub
from tests.support.terminal import at_terminal
from tests.vault.commands import done, refused, safety_code
from tests.vault.samples import AGREED, GPT2, OWN_STYLE, invite, names
from tests.vault.scanner import scan_blocks


@pytest.mark.usefixtures("gpt2_file")
def test_an_invite_lets_two_people_exchange_a_secret(ana, bo):
    added = done(ana.cli("contact", "add", "Bo", "--style", "reply"))
    [line] = added.stdout.splitlines()
    assert Invite.decode(line).encode() == line and line not in added.stderr

    mailed = "Here you go:\r\n" + "".join(f"> {part} \r\n" for part in textwrap.wrap(line, 40))
    imported = done(bo.cli("contact", "import", "Ana", stdin=mailed.encode("utf-16")))
    assert imported.stdout == ""
    assert 'with the style "reply" and no fixed model' in imported.stderr
    assert safety_code(imported.stderr) == safety_code(added.stderr)

    post = done(bo.cli("hide", "--to", "Ana", stdin="Noon")).stdout
    [message] = json.loads(done(ana.cli("reveal", "--json", stdin=post)).stdout)["messages"]
    assert (message["contact"], message["secret"]) == ("Bo", "Noon")


def test_contacts_are_listed_shown_renamed_and_removed(ana, vault, tmp_path):
    absent = ModelInfo("tiny", "ab" * 32, 5_000_000)
    vault.add_contact("Bo", invite())
    vault.add_contact("[red]Cy", invite(1, model=absent))
    code = invite().safety_code()

    table = done(ana.cli("contact", "list")).stdout.splitlines()
    assert table[1].startswith("Bo ") and table[1].endswith(code)
    assert table[2].startswith("[red]Cy ") and "tiny (missing)" in table[2]
    assert done(ana.cli("contact", "code", "bo")).stdout == code + "\n"
    assert done(ana.cli("contact", "invite", "Bo")).stdout == invite().encode() + "\n"
    drawn = done(ana.cli("contact", "invite", "Bo", "--qr")).stdout.splitlines()
    assert Invite.decode(scan_blocks(drawn, tmp_path)) == invite()

    done(ana.cli("contact", "rename", "Bo", "Zoë"))
    done(ana.cli("contact", "remove", "[red]Cy"))
    listed = done(ana.cli("contact", "list", "--json")).stdout
    assert [(c["name"], c["safety_code"]) for c in json.loads(listed)["contacts"]] == [
        ("Zoë", code)
    ]
    assert invite().encode() not in listed and invite().key.hex() not in listed


def test_an_import_asks_who_made_the_invite_and_the_side_can_be_changed(ana, vault, tmp_path):
    (file := tmp_path / "invite").write_text(invite(version=2).encode())
    with at_terminal(ana, "contact", "import", "Bo", file) as terminal:
        terminal.answer("[y/N] ", "y")
        assert terminal.finish() == 0
    assert vault.contact("Bo").side == "maker"
    done(ana.cli("contact", "side", "Bo", "importer"))
    assert vault.contact("Bo").side == "importer"

    said = done(ana.cli("contact", "import", "Cy", stdin=invite(1, version=2).encode())).stderr
    assert "`shimer contact side Cy maker`" in said
    hostile = invite(2, version=2, style=OWN_STYLE).encode()
    said = done(ana.cli("contact", "import", "Di", "--side", "maker", stdin=hostile)).stderr
    assert (vault.contact("Cy").side, vault.contact("Di").side) == ("importer", "maker")
    assert "came with the invite" in said

    vault.add_contact("Old", invite(3))
    done(ana.cli("contact", "side", "Old", "maker"))
    assert vault.contact("Old").side == "maker"


def test_bad_input_changes_nothing(ana, vault):
    vault.add_contact("Bo", invite())
    before = vault.path.read_bytes()
    text = invite(1).encode()
    refused(ana.cli("contact", "import", "Cy", stdin=text[:50] + text[51:]), "typo")
    refused(ana.cli("contact", "import", "bo", stdin=text), "already a contact")
    refused(ana.cli("contact", "add", "BO"), "already a contact")
    refused(ana.cli("contact", "add", "Cy", "--engine", "other"), "portable or llama.cpp")
    refused(ana.cli("contact", "agree", "Cy", stdin="our little secret"), "too easy")
    assert vault.path.read_bytes() == before


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (replace(GPT2, name="harmless", size=1), ["gpt2 (137 MB)", "shimer model pull gpt2"]),
        (
            ModelInfo("big", "ab" * 32, 1_650_000_000, "someone/big/big.gguf"),
            ["foreign model (1.6 GB)", "shimer contact pull Bo"],
        ),
    ],
    ids=["catalogued", "on the hub"],
)
def test_import_names_the_model_and_downloads_nothing(model, words, ana, vault, tmp_path):
    lines = textwrap.wrap(invite(model=model, style=OWN_STYLE).encode(), 50)
    page = f"<html><style>{'p{top:0}' * 20_000}</style>Grüße<br>{'<br>'.join(lines)}"
    text = page.encode("cp1252")
    with Hub() as hub:
        env = {"SHIMER_MODELS": str(tmp_path / "models"), **hub.env}
        said = done(ana.cli("contact", "import", "Bo", stdin=text, env=env)).stderr
    assert all(each in said for each in [*words, "| The tomatoes are finally in."])
    assert hub.requests == [] and not list(tmp_path.glob("models/**/*.gguf"))
    assert names(vault) == ["Bo"]


def test_another_llamacpp_fingerprint_is_reported_on_import(ana, bo, with_babbler):
    for user in (ana, bo):
        user.env["SHIMER_MODELS"] = str(with_babbler["SHIMER_MODELS"])
    options = ["--engine", "llama.cpp", "--model", "babbler"]
    made = Invite.decode(done(ana.cli("contact", "add", "Bo", *options)).stdout)

    foreign = replace(made, fingerprint="5a" * 8)
    result = bo.cli("contact", "import", "Cy", stdin=foreign.encode())
    refused(result, f"fingerprint {made.fingerprint}, not {foreign.fingerprint}")
    assert "processor, GPU or build" in result.stderr and "--engine portable" in result.stderr


@pytest.mark.usefixtures("gpt2_file")
def test_an_agreed_passphrase_gives_both_people_one_contact(ana, bo):
    hers = done(ana.cli("contact", "agree", "Bo", stdin=AGREED + "\n"))
    his = done(bo.cli("contact", "agree", "Ana", stdin=AGREED.title().replace(" ", ", ")))
    assert safety_code(hers.stderr) == safety_code(his.stderr)
    assert hers.stdout == "" and "walnut" not in hers.stderr
