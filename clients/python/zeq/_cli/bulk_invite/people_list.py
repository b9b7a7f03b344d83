"""A list of people, read row by row. A bad row spoils no other."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from zeq._cli.bulk_invite.columns import Header, find_header
from zeq._cli.spreadsheets.reading import rows_of
from zeq._cli.spreadsheets.writing import unguarded
from zeq._cli.terminal.output import shortened
from zeq_auth.protocol import look_alikes
from zeq_auth.protocol.profile import email_handle, stored_email, stored_group, stored_username

_YES = ("true", "yes", "y", "1", "wahr", "vrai", "verdadero")
# Cognito makes these up for people who sign in by email, by phone or through another provider.
_NOBODYS_CHOICE = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}|\+\d+|\w+_\d{10,}", re.IGNORECASE)
_ESCAPED_COMMA = "\0"


@dataclass(frozen=True)
class Invitee:
    row: int
    name: str | None
    email: str | None
    username: str | None
    groups: list[str]
    role: str

    @property
    def label(self) -> str:
        return self.email or self.username or ""

    @property
    def key(self) -> str:
        """The email says who a person is. Only if there is none does the username."""
        return names_of(self.email, self.username)[0]


@dataclass
class PeopleList:
    header: Header
    people: list[Invitee] = field(default_factory=list)
    # What is wrong, by the row's number.
    bad: dict[int, str] = field(default_factory=dict)


def names_of(email: str | None, username: str | None) -> list[str]:
    """What must be unique to one person. The service counts a domain's spellings as one."""
    return [name for name in (email and email_handle(email), username) if name]


def read_people(text: str, groups: Sequence[str], role: str | None) -> PeopleList:
    """`groups` are added to everyone's, and `role` replaces the file's."""
    found = PeopleList(header := find_header(text))
    if header.is_cognitos:
        # It quotes nothing, and puts a backslash before a comma in a value, where a spreadsheet splits it.
        for split in (f"\\{header.separator}", f'\\"{header.separator}"'):
            text = text.replace(split, _ESCAPED_COMMA)
    rows = [(number, cells) for number, cells in rows_of(text, header.separator) if number > header.row]
    unended = rows[-1][0] if rows and not text.endswith(("\n", "\r")) else None
    first_seen: dict[str, int] = {}
    for number, cells in rows:
        if cells == header.titles:
            continue  # two lists, one after the other
        try:
            person = _invitee(number, _by_field(cells, header, number == unended), groups, role)
            names = names_of(person.email, person.username)
            if repeated := [name for name in names if name in first_seen]:
                raise ValueError(f"{repeated[0]} is in row {first_seen[repeated[0]]} too.")
        except ValueError as error:
            found.bad[number] = str(error)
        else:
            first_seen |= dict.fromkeys(names, number)
            found.people.append(person)
    return found


def _by_field(cells: list[str], header: Header, unended: bool) -> dict[str, str]:
    """A field that has no column reads as empty."""
    if any(cells[len(header.titles) :]):
        raise ValueError(
            f"It has more cells than the header. Put a value that holds {header.separator!r} in quotes."
        )
    if header.is_cognitos and any(header.titles[len(cells) :]):
        raise ValueError("It has fewer cells than the header, so its columns may have slipped.")
    if unended and len(cells) <= max(header.columns.values()):
        raise ValueError("It stops early, with no line end: the file may be cut.")
    given = {name: cells[index] if index < len(cells) else "" for name, index in header.columns.items()}
    tidy = defaultdict(str)
    for name, cell in given.items():
        tidy[name] = unicodedata.normalize("NFC", unguarded(cell).replace(_ESCAPED_COMMA, ","))
    if header.is_cognitos and _NOBODYS_CHOICE.fullmatch(tidy["username"]):
        del tidy["username"]
    return tidy


def _invitee(row: int, cells: dict[str, str], more_groups: Sequence[str], role: str | None) -> Invitee:
    # Many systems keep the email in the username's column.
    email = cells["email"] or (cells["username"] if "@" in cells["username"] else "")
    usernames = (one for one in (cells["username"], cells["preferred_username"]) if one and "@" not in one)
    listed = (group.strip() for group in re.split(r"[,;|\r\n]", cells["groups"]))
    person = Invitee(
        row,
        cells["name"] or f"{cells['given_name']} {cells['family_name']}".strip() or None,
        _stored("email", _new_email, email),
        _stored("username", stored_username, next(usernames, "")),
        list(
            dict.fromkeys(filter(None, (_stored("group", new_group, one) for one in (*listed, *more_groups))))
        ),
        role or cells["role"].lower() or "user",
    )
    _check(person)
    if cells["suspended"].lower() in _YES:
        raise ValueError("This person is marked as suspended.")
    # Applications link accounts by email, so one that nobody has checked may be a way into someone else's.
    if email and cells["email_verified"].lower() not in ("", *_YES):
        raise ValueError(f"{email} is marked as not verified. To vouch for it, set email_verified to true.")
    return person


def _new_email(text: str) -> str:
    look_alikes.check_email(email := stored_email(text))
    return email


def new_group(text: str) -> str:
    look_alikes.check_group(group := stored_group(text))
    return group


def _stored(what: str, rule: Callable[[str], str], text: str) -> str | None:
    try:
        return rule(text) if text else None
    except ValueError as error:
        raise ValueError(f"The {what} {shortened(text)!r} {error}") from None


def _check(person: Invitee) -> None:
    """The service judges again. This is so that the plan is right before anything is sent."""
    if not person.label:
        raise ValueError("It has neither an email nor a username.")
    if person.name and (len(person.name) > 64 or re.search("[\x00-\x1f\x7f-\x9f]", person.name)):
        raise ValueError("The name is over 64 characters, or holds a line break or other control character.")
    if len(person.groups) > 32 or any(len(group) > 64 for group in person.groups):
        raise ValueError("A person can be in 32 groups, each named in up to 64 characters.")
    if person.role not in ("user", "admin"):
        raise ValueError(
            f"The role {shortened(person.role)!r} is not user or admin. --role user sets that column aside."
        )
