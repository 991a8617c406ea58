"""What is measured through the daemon."""

import itertools
import random
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

from .daemon import CONTACT, Daemon

SECRET_CHARACTERS = 80
SELECTION_CHARACTERS = 500
CONTACTS = (1, 5, 50)
_REPEATS = 3


@dataclass(frozen=True)
class Messages:
    """Times are medians, in seconds. `expansion` is all covers' length over all secrets'."""

    hide: float
    reveal: float
    cover: float
    expansion: float
    one_post: float


def messages(daemon: Daemon, secrets: Sequence[str]) -> Messages:
    hides, reveals, covers, single = [], [], [], 0
    for secret in secrets:
        seconds, posts = daemon.hide(secret)
        hides.append(seconds)
        reveals.append(daemon.reveal("\n\n".join(posts), secret))
        covers.append(sum(map(len, posts)))
        single += len(posts) == 1
    return Messages(
        hide=statistics.median(hides),
        reveal=statistics.median(reveals),
        cover=statistics.median(covers),
        expansion=sum(covers) / sum(map(len, secrets)),
        one_post=single / len(secrets),
    )


def growth(daemon: Daemon, secrets: Sequence[str], engine: str) -> dict[str, tuple[float, float]]:
    """Seconds at one size and at a larger one. The daemon is left with more contacts."""
    hiding, revealing = _by_secret(daemon, secrets)
    secret = sorted(secrets, key=len)[len(secrets) // 2]
    post = "\n\n".join(daemon.hide(secret)[1])
    small, large = (
        daemon.reveal(_feed(secrets, size, post), secret)
        for size in (SELECTION_CHARACTERS, 10 * SELECTION_CHARACTERS)
    )
    one, few, many = _by_contacts(daemon, engine, post, secret)
    return {
        "hide": hiding,
        "reveal": revealing,
        "selection": (small, large),
        "contacts": (few, many),
        "from one contact": (one, many),
    }


def _by_secret(
    daemon: Daemon, secrets: Sequence[str]
) -> tuple[tuple[float, float], tuple[float, float]]:
    """The short secrets are tenths of the long one, so both are of one kind of text."""
    size = SECRET_CHARACTERS
    long = "".join(itertools.islice(itertools.cycle(" ".join(secrets) + " "), 10 * size))
    hides, reveals = [], []
    for secret in [long, *(long[start : start + size] for start in range(0, 10 * size, 3 * size))]:
        seconds, posts = daemon.hide(secret)
        hides.append(seconds)
        reveals.append(daemon.reveal("\n\n".join(posts), secret))
    return (statistics.mean(hides[1:]), hides[0]), (statistics.mean(reveals[1:]), reveals[0])


def _feed(secrets: Sequence[str], size: int, post: str) -> str:
    """The post, after `size` characters of other posts, no two alike."""
    words, chooser = " ".join(secrets).split(), random.Random(0)
    feed = ""
    while len(feed) < size:
        start = chooser.randrange(len(words))
        feed += f"{' '.join((words * 2)[start : start + 30]).capitalize()}.\n\n"
        words.insert(chooser.randrange(len(words)), words.pop(start))
    return f"{feed[:size]}\n\n{post}"


def _by_contacts(daemon: Daemon, engine: str, post: str, secret: str) -> list[float]:
    """The sender is always the last contact to be tried."""
    client, seconds = daemon.client, []
    invite = client.call("contacts.invite", name=CONTACT)["invite"]
    for count in CONTACTS:
        client.call("contacts.remove", name=CONTACT)
        for number in range(len(client.call("contacts.list")["contacts"]), count - 1):
            client.call("contacts.add", name=f"Contact {number}", engine=engine)
        client.call("contacts.import", name=CONTACT, invite=invite)
        seconds.append(statistics.median(daemon.reveal(post, secret) for _ in range(_REPEATS)))
    return seconds
