"""`shimer hide`, `reveal`, `decoy` and `demo`, as a script or a person runs them."""

import json

import pytest

import shimer
from shimer.keys.chain import today_in_utc
from shimerd.cli.reveal_text import show
from shimerd.protocol.answers import Message
from tests.support.daemon import Home
from tests.vault.samples import invite

ORDINARY = "We walked along the harbour this morning and bought coffee. It was far too cold."
SECRETS = [
    "Meet me at the north gate at noon",
    "فردا 🙂 明天",
    " two\n\nlines ",
    "<|endoftext|>",
]


def reveal_json(user, text, **options):
    result = user.cli("reveal", "--json", stdin=text, **options)
    return result.returncode, json.loads(result.stdout)


def secrets_in(user, text):
    return [message["secret"] for message in user.call("reveal", text=text)["messages"]]


def test_secrets_hidden_in_one_process_open_in_a_fresh_one_on_another_home(ana, bo):
    posts = [ana.cli("hide", "--to", "Bo", stdin=f"{secret}\n").stdout for secret in SECRETS]
    status, found = reveal_json(bo, "\n".join(posts), fresh=True)
    assert status == 0
    shown = [(m["contact"], m["secret"], m["parts"], m["own"]) for m in found["messages"]]
    assert shown == [("Ana", secret, 1, False) for secret in SECRETS]
    # A seeded post holds this week's Friday, which only a seeded reader takes for today.
    early_in_week = today_in_utc().weekday() < 3
    assert [m["future"] for m in found["messages"]] == [early_in_week] * len(SECRETS)
    assert [m["future"] for m in reveal_json(bo, posts[0])[1]["messages"]] == [False]
    [contact_id] = {m["contact_id"] for m in found["messages"]}
    assert contact_id


def test_the_answer_comes_back_and_stdout_holds_only_results(ana, bo):
    hidden = bo.cli("hide", "--to", "Ana", "--site", "X", "--lead", "Last night", stdin="Yes\n")
    assert (hidden.returncode, hidden.stderr.count("\n")) == (0, 1)
    assert hidden.stderr.startswith("The model babbler is small, and likely a poor writer")
    assert hidden.stdout.startswith("Last night")
    assert hidden.stdout.count("\n") == 1
    assert len(hidden.stdout) <= 281
    found = ana.cli("reveal", stdin=hidden.stdout)
    assert (found.returncode, found.stdout) == (0, "Yes\n")
    assert found.stderr.startswith("Opened with the key of Bo:\nWritten by Bo on 20")
    assert 'in "Last night' in found.stderr


def test_a_post_dated_after_tomorrow_gets_a_remark(capsys):
    for future in (False, True):
        show(Message(contact="Bo", secret="Noon", parts=1, day="2099-01-01", future=future), "\n")
        assert ("still to come" in capsys.readouterr().err) == future


def test_the_llama_cpp_engine_across_processes(tmp_path, with_babbler):
    sender, receiver = (Home(tmp_path / name, env=with_babbler) for name in ("sender", "receiver"))
    profile = "--engine", "llama.cpp", "--model", "babbler"
    invite = sender.cli("contact", "add", "Bo", *profile).stdout
    assert receiver.cli("contact", "import", "Ana", stdin=invite).returncode == 0
    post = sender.cli("hide", "--to", "Bo", stdin="Noon").stdout
    assert receiver.cli("reveal", stdin=post, fresh=True).stdout == "Noon\n"


def test_a_thread_opens_in_any_order_and_names_what_is_missing(ana):
    secret = (
        "The locker code is 7Qz-41xK-90pw, and the spare is Vb3-66Rj-25, kW8-03mZ-71uf or Hc5-29Ly"
    )
    hidden = ana.cli("hide", "--to", "Bo", "--site", "reddit", "--limit", 280, stdin=secret)
    posts = hidden.stdout.removesuffix("\n").split("\n\n")
    assert len(posts) > 1
    assert max(map(len, posts)) <= 280
    assert f"thread of {len(posts)}" in hidden.stderr

    assert ana.cli("reveal", stdin="\n".join([*posts[::-1], posts[0]])).stdout == f"{secret}\n"
    partial = ana.cli("reveal", stdin="\n".join(posts[:-1]))
    assert (partial.returncode, partial.stdout) == (1, "")
    assert f"key of Bo is missing part {len(posts)} of {len(posts)}" in partial.stderr
    assert ana.cli("reveal", "--remember", stdin="\n".join(posts[:-1])).returncode == 1
    assert ana.cli("reveal", "--remember", stdin=posts[-1]).stdout == f"{secret}\n"


def test_a_decoy_carries_nothing_and_no_message_lists_causes(ana):
    decoy = json.loads(ana.cli("decoy", "--to", "Bo", "--site", "x", "--json").stdout)
    assert decoy["lengths"] == [len(decoy["posts"][0])]
    assert 40 < decoy["lengths"][0] <= decoy["limit"] == 280
    result = ana.cli("reveal", stdin=decoy["posts"][0])
    assert (result.returncode, result.stdout) == (1, "")
    assert "A decoy under the key of Bo" in result.stderr
    assert "No message found" not in result.stderr
    result = ana.cli("reveal", stdin="Lovely weather today.")
    assert all(cause in result.stderr for cause in shimer.NO_MESSAGE_CAUSES)
    status, found = reveal_json(ana, "")
    assert (status, found["messages"]) == (1, [])


def test_with_no_contacts_that_is_the_cause(tmp_path):
    result = Home(tmp_path).cli("reveal", stdin=ORDINARY)
    assert result.returncode == 1
    assert "no contacts yet" in result.stderr


def test_a_missing_model_is_named_first_only_if_a_post_needs_it(ana, tmp_path):
    user = Home(tmp_path, env={"SHIMER_MODELS": tmp_path / "models"})
    user.cli("contact", "import", "Ana", stdin=ana.invite)
    result = user.cli("reveal", stdin=ORDINARY)
    assert result.returncode == 1 and "model" not in result.stderr
    result = user.cli("reveal", stdin=ana.call("hide", to="Bo", secret="Noon")["posts"][0])
    assert result.returncode == 2
    assert result.stderr.startswith("A post under the key of Ana was not opened. A foreign model")

    # An older format cannot be searched for at all without its model.
    user.cli("contact", "import", "Old", stdin=invite().encode())
    result = user.cli("reveal", stdin=ORDINARY)
    assert result.returncode == 2 and result.stderr.startswith("No message found")
    assert "Could not try Old" in result.stderr.splitlines()[-1]


def test_a_search_that_stops_early_says_so(ana, bo):
    hurried = Home(bo.folder, bo.env["SHIMER_PASSPHRASE"], bo.env)
    hurried.plant = "import shimer.quick.finder as f; f._BUDGET = -10_000"
    result = hurried.cli("reveal", "--json", stdin=ana.call("decoy", to="Bo")["posts"][0])
    assert result.returncode == 1
    assert json.loads(result.stdout)["stopped_early"]
    assert "stopped early" in result.stderr


def test_a_reply_on_topic_is_read_on_a_computer_with_no_model(ana, tmp_path):
    (thread := tmp_path / "thread.txt").write_bytes("Kettles?\r\n\r\nMine hums.".encode("utf-16"))
    options = "--reply-to", thread, "--writer", "babbler", "--lead", "Mine too,"
    hidden = ana.cli("hide", "--to", "Bo", *options, stdin="Noon")
    assert hidden.stdout.startswith("Mine too, ")
    reader = Home(tmp_path, env={"SHIMER_MODELS": tmp_path / "models"})
    reader.cli("contact", "import", "Ana", stdin=ana.invite)
    assert reader.cli("reveal", stdin=hidden.stdout).stdout == "Noon\n"


def test_files_from_windows_give_the_same_result(ana, tmp_path):
    (file := tmp_path / "text.txt").write_bytes("Zoë\r\nat 9\r\n".encode("utf-16"))
    post = json.loads(ana.cli("hide", "--to", "Bo", "--json", "--file", file).stdout)["posts"][0]
    file.write_bytes(f"Ana wrote:\r\n{post}\r\n".encode("utf-8-sig"))
    assert ana.cli("reveal", "--file", file).stdout == "Zoë\nat 9\n"
    assert ana.cli("reveal", "--exact", stdin=post.encode("utf-16-le")).stdout == "Zoë\nat 9"


@pytest.mark.parametrize(("options", "secret"), [([], "a\n"), (["--exact"], "a\r\n\n")])
def test_only_one_final_newline_is_dropped_and_exact_drops_none(ana, options, secret):
    post = ana.cli("hide", "--to", "Bo", *options, stdin="a\r\n\n").stdout
    assert secrets_in(ana, post) == [secret]


@pytest.mark.parametrize(
    ("arguments", "stdin", "words"),
    [
        (["hide", "--to", "Cy"], "Hi", "No contact has that name"),
        (["hide", "--to", "Bo"], "\n", "empty"),
        (["hide", "--to", "Bo"], "x" * 10_001, "10,000"),
        (["hide", "--to", "Bo"], "Hi\ncafé".encode("cp1252"), "not valid UTF-8 text (line 2)"),
        (["hide", "--to", "Bo", "--site", "myspace"], "Hi", "mastodon"),
        (["hide", "--to", "Bo", "--lead", "So *very* good"], "Hi", '"*very*"'),
        (["hide", "--to", "Bo", "--pick"], "Hi", "needs a terminal"),
        (["hide", "--to", "Bo", "Quillfeather"], "", "stdin"),
        (["hide", "--to", "Bo", "--reply-to", "-"], "Hi", "Only one thing can be read from stdin"),
        (["decoy", "--to", "Bo", "--reply-to", "-"], "\n", "--reply-to is empty"),
        (["decoy", "--to", "Bo", "--reply-to", "Is Quillfeather in?"], "", "name of a file"),
        (["decoy", "--to", "Bo", "--writer", "gpt2"], "", "Use --way topic or"),
        (["decoy", "--to", "Bo", "--way", "topic", "--guide", "gpt2"], "", "Use --way quick"),
        (["reveal", "--file", "absent.txt"], "", "Cannot read absent.txt"),
    ],
    ids=lambda value: "" if isinstance(value, list) else str(value)[:20],
)
def test_bad_input_is_status_2_with_its_cause(ana, arguments, stdin, words):
    result = ana.cli(*arguments, stdin=stdin)
    assert (result.returncode, result.stdout) == (2, "")
    assert words in result.stderr
    assert "Traceback" not in result.stderr
    assert "Quillfeather" not in result.stderr


def test_demo_needs_no_vault_and_stores_nothing(tmp_path, gpt2_file):
    home = Home(tmp_path, passphrase=None)
    result = home.cli("demo", fresh=True)
    secret, post, revealed = (line.split(None, 1)[1] for line in result.stdout.split("\n\n"))
    assert (result.returncode, revealed) == (0, f"{secret}\n")
    assert secret not in post
    assert "gpt2 is a poor writer" in result.stderr
    assert not home.home.exists()
