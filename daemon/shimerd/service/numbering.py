"""A draft's number, which another message may use up before the draft is given out.

A number that was reserved would show the friend a false gap whenever a draft is abandoned. Nor can
a draft take another, since every word or swap depends on it. So the sender is told.
"""

from ..contacts.counting import following
from ..vault import Vault

SHARED = (
    "Another message to this contact was given out while this one was being written, and both have "
    "the same number. Both open, but if one is blocked, your contact sees no gap. For a number of "
    "its own, hide this secret again from the start, and post only the new version."
)
NOT_SAVED = (
    "This message's number could not be saved in the vault, so your next message to this contact "
    "will have it too. If one of the two is blocked, your contact sees no gap."
)


class Numbering:
    """It follows one draft. The number 0 is none, as for a decoy."""

    def __init__(self, vault: Vault) -> None:
        self._vault = vault
        self._given_out = "", 0  # the contact's id, and the number
        self._told: list[str] = []

    def notes(self, contact_id: str, number: int) -> list[str]:
        """What the sender should know before spending more time on the draft."""
        if (contact_id, number) == self._given_out:
            return self._told
        contents = self._vault.read_if_open() if number else None
        record = contents.find(contact_id) if contents else None
        return [SHARED] if record and number != following(record.history.sent) else []

    def give_out(self, contact_id: str, number: int, notes: list[str]) -> list[str]:
        """Use up the number, and add to the notes. A draft that is given out again counts once."""
        if number and (contact_id, number) != self._given_out:
            outcome = self._vault.count_sent(contact_id, number)
            self._given_out = contact_id, number
            self._told = {"counted": [], "shared": [SHARED], "not saved": [NOT_SAVED]}[outcome]
        return list(dict.fromkeys([*notes, *self.notes(contact_id, number)]))
