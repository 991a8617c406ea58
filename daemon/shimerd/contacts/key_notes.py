"""What a user should know about keys that are erased or revoked. No contact is named here."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path

from shimer.keys.chain import day_in, today_in_utc, week_of

COPIES_STILL_OPEN = (
    "Only this computer's keys are erased. Your friend's copy, your other devices, earlier backups "
    "and invites, and an agreed passphrase still open old posts. Make the same choice on every "
    "computer, make a new backup, and delete the earlier ones."
)
OLD_KEY_ERASED = (
    "The old key is erased, so posts of formats 1 and 2 no longer open. Your friend must upgrade "
    "this contact too, or you will not be able to read what a model writes for them."
)
COULD_NOT_ERASE = (
    "Some keys are due to be erased, but the vault could not be written, so they are still on the "
    "disk. Free some space, or check the folder's permissions."
)
MAY_BE_CLOSED = "It is older than the keys that you keep for its contact, and is closed for good."
MAY_NEED_OLD_KEY = (
    "It is in format 1 or 2, and you have erased its contact's old key. Ask your friend to upgrade "
    "the contact, and to write the post again."
)
FOR_PHONE = (
    "This invite is for your own phone. Open Shimer's reader there, and scan it from that page: "
    "another app may keep or upload the picture. Do not give it to your friend. If you revoke this "
    "key later, remove the contact from the phone yourself."
)
PHONE_INVITE_REFUSED = (
    "This invite was made for a phone, and lacks what a computer needs to write. Show the one for "
    "another computer: in the contact's settings, or with `shimer contact invite NAME --mine`."
)
OLD_CODE = (
    "This is the code of the old key, which you have erased. If your friend's code names a week, "
    "show yours for that week."
)


def weeks(count: int) -> str:
    return "1 week" if count == 1 else f"{count} weeks"


def on_sharing(keep: int) -> list[str]:
    if not keep:
        return []
    return [
        f"The invite asks whoever imports it to keep keys for {weeks(keep)}. The invite itself "
        "goes on opening every later post, so delete it once it has been used."
    ]


def on_clock(today: date | str) -> str:
    return (
        f"Old keys are due to be erased, if the clock is right that today is {today}. Nothing is "
        "erased until you confirm that."
    )


def begins_in_future(week: int) -> bool:
    """Two right clocks can be in neighbouring weeks, and no further apart."""
    return week > week_of(today_in_utc()) + 1


def on_writing(today: str | None, oldest_week: int) -> list[str]:
    """`today` is the clock's date, if that is in doubt."""
    if begins_in_future(oldest_week):
        return [
            f"This post is dated {day_in(oldest_week, 0)}, when this contact's keys begin. Unless "
            "your friend's begin then too, they will not find it. If this computer's clock is "
            "right, replace the key."
        ]
    if not today:
        return []
    return [
        f"This post is dated {today}, by a clock that you have not confirmed. If that is not "
        "today's date, set the clock and write the post again, or your friend may not find it."
    ]


def on_set_aside(files: Sequence[Path]) -> list[str]:
    return [
        f"{file} is a vault that was set aside, and may hold keys that have been erased since. "
        "Delete it once you are sure that you do not need it."
        for file in files
    ]
