"""What a webhook should have heard of an account, apart from a succession."""

from stateful.model.state import GENESIS

_TYPES = {"suspension": "suspended", "suspension lifted": "restored", "deletion": "deleted"}


def events_of(account):
    """The webhook is made after the genesis admin, and a successor is nobody new."""
    first = ["created"] * (account.name == account.first != GENESIS)
    later = ["updated" if row.startswith(("role", "profile")) else _TYPES.get(row) for row in account.chain]
    return [f"person.{each}" for each in first + later if each]
