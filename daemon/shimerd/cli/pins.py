"""Holding on to the contact that a name meant, since a rename can give the name to another."""

from collections.abc import Callable
from functools import cached_property


class Pin:
    """The contact that had a name when `Route.pin` was called."""

    def __init__(self, find_id: Callable[[], str], would_ask: Callable[[], bool]) -> None:
        self._find_id = find_id
        self.would_ask = would_ask
        """Whether `id` would have to ask for the vault's passphrase."""

    @cached_property
    def id(self) -> str:
        """However late this is read, it is that contact's. It raises if there was none."""
        return self._find_id()
