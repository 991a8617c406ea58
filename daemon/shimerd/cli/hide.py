"""`shimer hide` and `decoy`: the commands that write posts."""

import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

import shimer

from ..contacts.notes import LOOK_ALIKE
from ..errors import InputError
from ..protocol.answers import Posts
from ..protocol.own_answers import OwnPosts
from . import inputs, offers, own, terminal
from . import wording as w
from .services import Route


def hide(
    context: typer.Context,
    to: w.To,
    way: w.ChosenWay = None,
    site: w.Site = None,
    limit: w.Size = None,
    lead: w.Lead = None,
    pick: w.Pick = False,
    pad: w.Pad = False,
    reply_to: w.ReplyTo = None,
    about: w.About = None,
    style: w.Voice = None,
    writer: own.Writer = None,
    model: w.Model = None,
    guide: w.Guide = None,
    text: own.Text = None,
    answer: own.Answer = None,
    file: Annotated[
        Path | None, typer.Option("--file", metavar="FILE", help="Read the secret from a file.")
    ] = None,
    binary: Annotated[
        bool, typer.Option("--binary", help="The secret is a small file of any kind.")
    ] = False,
    exact: Annotated[
        bool,
        typer.Option("--exact", help="Take UTF-8 as it is, with its CRLFs and final newline."),
    ] = False,
    as_json: terminal.AsJson = False,
) -> None:
    """Hide the secret on stdin in a post, or in a thread of them.

    Posts go to stdout, with a blank line between two, or in your own words a line of dashes.
    Post each exactly as it is.
    """
    if context.args:
        raise InputError(
            "Give the secret on stdin or with --file. As an argument, other users can see it, and "
            "it is now in your shell's history. A name or a lead with spaces needs quotes."
        )
    wording = w.Wording.among(locals(), replying_to=reply_to, file=binary)
    on_stdin = str(file or "-") == "-"
    with Route() as route:
        pin = route.pin(to)
        params = wording.params(pick, secret_on_stdin=on_stdin)
        if on_stdin and sys.stdin.isatty() and not pin.would_ask():
            wording.check_for(route.contact(pin))  # Nobody should type a secret in vain.
        if binary:
            params["file"] = own.read_file_to_hide(file)
        else:
            params["secret"] = secret = inputs.read_text("the secret", file, exact=exact)
            shimer.check_secret(secret)
        params["contact_id"] = pin.id
        if LOOK_ALIKE in route.contact(pin).notes:
            terminal.say(f"Warning: {LOOK_ALIKE}")
        posts = _write(route, "hide", wording, params, pick)
    _show(posts, pick, as_json)


def decoy(
    to: w.To,
    way: w.ChosenWay = None,
    site: w.Site = None,
    limit: w.Size = None,
    lead: w.Lead = None,
    pick: w.Pick = False,
    pad: w.Pad = False,
    reply_to: w.ReplyTo = None,
    about: w.About = None,
    style: w.Voice = None,
    writer: own.Writer = None,
    model: w.Model = None,
    guide: w.Guide = None,
    text: own.Text = None,
    answer: own.Answer = None,
    as_json: terminal.AsJson = False,
) -> None:
    """Write a post that carries nothing, in any of the ways."""
    wording = w.Wording.among(locals(), replying_to=reply_to, file=False)
    with Route() as route:
        pin = route.pin(to)
        params = wording.params(pick, secret_on_stdin=False)
        params["contact_id"] = pin.id
        posts = _write(route, "decoy", wording, params, pick)
    _show(posts, pick, as_json, is_decoy=True)


def _write(
    route: Route, method: str, wording: w.Wording, params: dict[str, object], pick: bool
) -> Posts:
    def write() -> Posts:
        if not pick:
            return route.call(OwnPosts if wording.text else Posts, method, **params)
        from . import picker, reviewer

        if wording.text:
            return reviewer.review(route, params | {"decoy": method == "decoy"}, wording.text)
        return picker.pick(route, params)

    with own.advising(params) if wording.text and not pick else nullcontext():
        return offers.mending(route, wording.chosen, params, write)


def _show(posts: Posts, pick: bool, as_json: bool, *, is_decoy: bool = False) -> None:
    if isinstance(posts, OwnPosts) and not (pick or as_json):
        own.list_swaps(posts)
    for note in posts.notes:
        terminal.say(terminal.inline(note))
    if as_json:
        terminal.emit_json(posts.model_dump())
        return
    # A post in the user's own words has blank lines of its own.
    between = "\n\n-----\n\n" if isinstance(posts, OwnPosts) else "\n\n"
    terminal.emit(between.join(posts.posts))
    if (count := len(posts.posts)) > 1:
        terminal.say(f"That is a thread of {count} posts.{'' if is_decoy else _needed(posts)}")


def _needed(posts: Posts) -> str:
    """The user's own text may go on after the secret has ended, in posts that have no swaps."""
    swapped = {swap.post + 1 for swap in posts.swaps} if isinstance(posts, OwnPosts) else set()
    if len(swapped) in (0, len(posts.posts)):
        return " Your contact needs all, in any order."
    *others, last = map(str, sorted(swapped))
    which = f"posts {', '.join(others)} and {last}, in any order" if others else f"post {last}"
    return f" Your contact needs only {which}. The rest of your text carries nothing."
