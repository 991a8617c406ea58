"""A command says what it did not do, or did otherwise than the user may expect."""

import json
import os
from types import SimpleNamespace

import pytest

from shimerd.contacts.key_notes import MAY_NEED_OLD_KEY
from shimerd.errors import RefusedError
from tests.launcher.user import User
from tests.own.texts import SECRET, STORY
from tests.support.cache import MODELS
from tests.support.daemon import PATIENCE, Home, running
from tests.support.terminal import at_terminal
from tests.vault.commands import done
from tests.vault.samples import AGREED


@pytest.fixture
def user(tmp_path):
    user = Home(tmp_path)
    done(user.cli("contact", "add", "Bo"))
    return user


@pytest.fixture
def post(user, tmp_path):
    (text := tmp_path / "text").write_text(STORY, "utf-8")
    hidden = done(user.cli("hide", "--to", "Bo", "--text", text, stdin=SECRET))
    (post := tmp_path / "post").write_text(hidden.stdout, "utf-8")
    return post


def into_closed_pipe(user, *arguments, streams=("stdout",)):
    """The exit status, and what was said."""
    reading, writing = os.pipe()
    os.close(reading)
    with user.spawn(*arguments, text=True, **dict.fromkeys(streams, writing)) as command:
        os.close(writing)
        said = command.communicate(SECRET, PATIENCE)[1]
    return command.returncode, said


@pytest.mark.parametrize("command", ["contact list", "style list --json", "extension"])
def test_a_listing_may_be_cut_short(user, command):
    assert into_closed_pipe(user, *command.split()) == (0, "")


def test_what_is_said_may_be_cut_short(user):
    assert into_closed_pipe(user, "contact", "code", "Bo", streams=("stdout", "stderr"))[0] == 0


def test_a_post_a_secret_or_an_invite_that_does_not_arrive_is_a_failure(user, post):
    for command in (
        ["hide", "--to", "Bo", "--text", post.with_name("text"), "--json"],
        ["reveal", "--file", post],
        ["contact", "invite", "Bo", "--qr"],
    ):
        status, said = into_closed_pipe(user, *command)
        assert status == 2 and "stopped early" in said


def test_a_saved_secret_counts_as_read_after_one_search(user, post, tmp_path):
    user.plant = (
        "from shimerd.service import core\n"
        "searches = [core.reveal]\n"
        "core.reveal = lambda *given, left=searches: left.pop()(*given)"
    )
    done(user.cli("reveal", "--file", post, "--save", tmp_path / "secret"))
    [message] = json.loads(user.cli("reveal", "--file", post, "--json").stdout)["messages"]
    assert message["seen"] and "receipt" not in message


def test_a_peek_gives_a_receipt_that_counts_its_message_as_read(user, post, no_models):
    with running(user.folder, env=no_models) as daemon:

        def peek():
            return daemon.call("reveal", text=post.read_text("utf-8"), peek=True)["messages"][0]

        whose = {"contact_id": peek()["contact_id"]}
        for receipt in ("", "1.2.3", "1.9.0.0.1.1", "-1.0.0.0.1.1"):
            with pytest.raises(RefusedError, match="not a receipt"):
                daemon.call("messages.read", **whose, receipt=receipt)
        assert not peek()["seen"]
        daemon.call("messages.read", **whose, receipt=peek()["receipt"])
        assert peek()["seen"]


def test_remember_says_when_it_did_nothing(user, no_models):
    assert "--remember did nothing" in user.cli("reveal", "--remember", stdin="Hi").stderr
    with running(user.folder, env=no_models):
        assert "--remember" not in user.cli("reveal", "--remember", stdin="Hi").stderr


def test_the_first_run_offers_no_download_of_a_model_that_is_here(tmp_path, gpt2_file):
    user = SimpleNamespace(env=User(tmp_path).terminal | {"SHIMER_MODELS": str(MODELS)})
    with at_terminal(user, "setup") as terminal:
        terminal.answer("Choose [1]:", "2")
        assert terminal.finish() == 0
    assert "keep to gpt2, which is already here" in terminal.screen
    assert "Which shall it fetch" not in terminal.screen


def test_replacing_says_that_the_format_changes(user, gpt2_file):
    done(user.cli("contact", "add", "Old", "--format", 2))
    assert "writes format 2, but" in done(user.cli("contact", "replace", "Old")).stderr
    assert "writes format" not in done(user.cli("contact", "replace", "Bo")).stderr


def test_an_erased_old_key_is_a_likely_cause(user, gpt2_file):
    done(user.cli("contact", "add", "Old", "--format", 2))
    done(user.cli("contact", "keep", "Bo", 1))
    assert MAY_NEED_OLD_KEY not in user.cli("reveal", stdin="Hi").stderr
    done(user.cli("contact", "keep", "Old", "all", "--erase-old-key"))
    assert MAY_NEED_OLD_KEY in user.cli("reveal", stdin="Hi").stderr


@pytest.fixture
def restore(user, tmp_path):
    done(user.cli("vault", "backup", file := tmp_path / "backup", stdin=AGREED))
    return lambda *options: done(user.cli("vault", "restore", file, *options, stdin=AGREED)).stderr


def test_a_contact_that_is_brought_back_is_told_of_as_it_now_is(user, restore):
    done(user.cli("contact", "keep", "Bo", 4))
    done(user.cli("contact", "remove", "Bo"))
    assert "with keys kept for ever" in restore("--keep", "Bo", "--dry-run")
    said = restore("--keep", "Bo")
    assert "with keys kept for ever" in said and 'second computer for "Bo"' in said


def test_setting_aside_after_a_replacement_says_which_key_is_where(user, restore):
    done(user.cli("contact", "replace", "Bo"))
    said = restore("--set-aside")
    assert '"Bo" comes back with a key that you revoked or replaced' in said
    assert "The key that you have been using is left behind" in said
    assert "is not in the backup" not in said and "second computer" not in said


def test_a_site_given_as_a_limit_is_led_to_its_own_flag(tmp_path):
    refused = Home(tmp_path).cli("hide", "--to", "Bo", "--limit", "x")
    assert (refused.returncode, "--site" in refused.stderr) == (2, True)
