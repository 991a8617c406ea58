"""What `shimer reveal` says of each thing that it found."""

from ..contacts.look_alikes import could_mean_the_user
from ..protocol.answers import IncompleteThread, Message, Missed, Revealed
from . import saving, terminal
from .contact_text import say_if_clock_in_doubt

_COVER_SHOWN = 32


def show(message: Message, end: str) -> None:
    introduce(message)
    if message.data is None:
        terminal.emit_quoted(message.secret, end)
    else:
        size = len(saving.bytes_of(message))
        terminal.say(f"It is a file of {size:,} bytes. To keep it, reveal again with --save FILE.")


def introduce(message: Message) -> None:
    joined = f", from {message.parts} posts" if message.parts > 1 else ""
    terminal.say(f"Opened with the key of {message.contact}{joined}:")
    friend = (
        f'your contact "{message.contact}"'
        if could_mean_the_user(message.contact)
        else message.contact
    )
    writer = {True: "you", False: friend, None: "one of you"}[message.own]
    day = f" on {message.day}" if message.day else ""
    cover = f", in {_opening(message.covers[0])}" if message.covers else ""
    computer = " of the second computer" * message.second_computer
    number = f" (number {message.number}{computer})" if message.number else ""
    terminal.say(f"Written by {writer}{day}{number}{cover}")
    if message.revoked:
        terminal.say("This key is revoked. Someone else may have written this, and set its date.")
    if message.seen:
        terminal.say("You have read this before. If the post is new, someone has posted it again.")
    elif message.old:
        terminal.say("That is over a week ago. Anyone can post an old cover again.")
    if message.future:
        terminal.say("That day is still to come. Your clock or the writer's may be wrong.")
    _say_if_unconfirmed(message)


def _say_if_unconfirmed(finding: Message | IncompleteThread) -> None:
    if finding.unconfirmed:
        terminal.say(
            "Unconfirmed: the search was so large that chance may have made this. If that post is "
            "your contact's, reveal it alone."
        )


def _opening(cover: str) -> str:
    """The sender chooses a cover's first words, so they are kept short and inside the quotes."""
    words = terminal.inline(cover).translate(str.maketrans('"“”„', "''''"))
    if len(words) > _COVER_SHOWN:
        words = words[:_COVER_SHOWN].rsplit(" ", 1)[0] + "…"
    return f'"{words}"'


def explain(found: Revealed) -> None:
    for gap in found.missed:
        terminal.say(_gap(gap))
    for thread in found.incomplete:
        terminal.say(_missing(thread))
        _say_if_unconfirmed(thread)
    for post in found.damaged:
        terminal.say(f"Under the key of {post.contact}, {_opening(post.cover)}: {post.message}")
        if post.unconfirmed:
            terminal.say("Unconfirmed: now and then, chance makes other text look like this.")
    for name in dict.fromkeys(found.decoys):
        terminal.say(f"A decoy under the key of {name} carries nothing.")
    untried: dict[str, list[str]] = {}
    for skipped in found.skipped:
        why = terminal.inline(skipped.problem.message)
        if skipped.unconfirmed:
            terminal.say(f"Unconfirmed, under the key of {skipped.contact}: {why}")
        elif skipped.model:
            terminal.say(f"A post under the key of {skipped.contact} was not opened. {why}")
        else:
            untried.setdefault(why, []).append(skipped.contact)
    is_explained = found.damaged or found.decoys or any(each.model for each in found.skipped)
    if found.causes and not is_explained:
        terminal.say("No message found. Likely causes:")
        for cause in found.causes:
            terminal.say(f"- {cause}")
    elif found.stopped_early:
        terminal.say("The search stopped early, so there may be more. Give less text at a time.")
    for why, names in untried.items():
        terminal.say(f"Could not try {', '.join(names)} for posts that need a model. {why}")
    say_if_clock_in_doubt(found.clock)


def _gap(gap: Missed) -> str:
    count, computer = len(gap.numbers), "'s second computer" * gap.second_computer
    what, verb, it = (
        ("A message", "is", "It") if count == 1 else (f"{count} messages", "are", "They")
    )
    return (
        f"{what} from {gap.contact}{computer} {verb} missing between number "
        f"{gap.after} ({gap.after_day}) and number {gap.before} ({gap.before_day}). {it} may have "
        "been blocked, never posted, or read on another device."
    )


def _missing(thread: IncompleteThread) -> str:
    *others, last = map(str, thread.missing)
    which = f"parts {', '.join(others)} and {last}" if others else f"part {last}"
    return (
        f"A thread under the key of {thread.contact} is missing {which} of {thread.parts}. "
        "Give all its posts together, in any order."
    )
