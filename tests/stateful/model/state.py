"""All that the model knows. Things have short names here, and the `World` holds their secrets."""

from dataclasses import dataclass, field
from typing import NamedTuple

from stateful.model.evidence import CLAIMED, CREDENTIAL, UNCLAIMED, Evidence

START = 1_800_000_000
DAY = 86400
GENESIS = "ada"
# Hers, at the end of every planned walk.
LAST_SESSION = "s_last"
# The age of a sign-in that a provider only remembers.
LONG_AGO = 20 * 60


class UnfitError(Exception):
    """The step names something that is not there, or the rules leave its outcome open. Nothing changed."""


def need(condition):
    if not condition:
        raise UnfitError


class Rules(NamedTuple):
    """A provider's settings."""

    join: str = "invited"
    domains: bool = True
    trust: str = "never"
    exclusive: bool = False
    keep_subject: bool = False


class Link(NamedTuple):
    provider: str
    identity: str


class Entry(NamedTuple):
    """In the sign-in history."""

    who: str
    at: int
    reason: str | None = None
    client: str | None = None


@dataclass
class Account:
    name: str
    role: str = "user"
    suspended: bool = False
    # Or closed by a successor.
    deleted: bool = False
    successor: str | None = None
    # The first account in its line, and another service's subject if that came with one.
    first: str = ""
    subject: str | None = None
    email: str | None = None
    groups: list = field(default_factory=list)
    passkeys: list = field(default_factory=list)
    removed_passkeys: list = field(default_factory=list)
    links: dict = field(default_factory=dict)
    app: str | None = None
    backup_codes: int = 0
    last_backup_spent: bool = False
    has_recovery: bool = False
    # Whether the person is known to hold the credential. None where the rules do not say.
    proven: bool | None = True
    credentials: int = 1
    rotations: int = 0
    failures: int = 0
    # Each event with its detail. One that ends in "?" may be absent.
    chain: list = field(default_factory=list)

    def __post_init__(self):
        self.first = self.first or self.name

    @property
    def second_factors(self):
        return [*self.passkeys, self.app] if self.app else self.passkeys

    @property
    def sources(self):
        links = [word + name for name in self.links for word in ("", CLAIMED, UNCLAIMED)]
        return [CREDENTIAL, *self.second_factors, *links]


@dataclass(kw_only=True)
class Holder:
    """A session or a token family."""

    name: str
    who: str
    evidence: Evidence
    # Shared by the sessions that replaced one another in a browser, and by the families that they began.
    sitting: str
    expires: int
    standing: str = "new"
    ended_by: str | None = None
    ended_while: str | None = None
    lowered: bool = False
    # What was once held off may work again, and need not.
    doubted: bool = False
    # What a provider said that does not count just now, and when.
    dormant: dict = field(default_factory=dict)

    def end(self, cause):
        if not self.ended_by:
            self.ended_by, self.ended_while = cause, self.standing


@dataclass(kw_only=True)
class Session(Holder):
    # The last use that the idle limit must count, and the last that it may.
    surely_used: int
    maybe_used: int
    in_browser: bool = True
    of_command: bool = False


@dataclass(kw_only=True)
class Family(Holder):
    client: str
    # When its session would expire, and whether an exclusive link has held it to that.
    session_expires: int
    was_bound: bool = False


@dataclass(kw_only=True)
class Stay(Family):
    """An application's own session. It lasts as a family does, but ends at any sign-out of its sitting."""

    sid: str
    # Its sid was told while the rules left open whether it had ended.
    is_excused: bool = False


@dataclass(kw_only=True)
class Pending:
    """Something half done: a trip that is at the provider, a ticket, or the command's code."""

    name: str
    # "login", "link", "second factor", "confirm" or "command".
    purpose: str
    made: int
    link: Link | None = None
    says: str = ""
    invitation: str | None = None
    who: str | None = None
    session: str | None = None
    evidence: Evidence | None = None
    spent: bool = False
    # Something has happened since that may have ended it, and need not have.
    doubted: bool = False


@dataclass(kw_only=True)
class Invitation:
    """One that succeeds an account, carries a subject, or is only for an email."""

    name: str
    maker: str
    expires: int
    succeeds: str | None
    subject: str | None
    email: str | None
    ended_by: str | None = None
    revoked: bool = False
    # Its account has been an admin since. Whether it works once that is undone is left open.
    doubted: bool = False
    # Succession was off for a time while it waited.
    was_off: bool = False
    sent_again: bool = False

    def end(self, cause):
        self.ended_by = self.ended_by or cause


@dataclass
class Model:
    now: int = START
    second_factor: str = "optional"
    idle_minutes: int = 0
    succession: bool = False
    providers_on: bool = False
    providers: dict = field(default_factory=dict)
    once_exclusive: set = field(default_factory=set)
    pending: dict = field(default_factory=dict)
    # The emails and links that an admin's deletion removed.
    barred: set = field(default_factory=set)
    # The emails of accounts that have been suspended, which may be barred too.
    maybe_barred: set = field(default_factory=set)
    # Whether each client requires a second factor.
    clients: dict = field(default_factory=dict)
    accounts: dict = field(default_factory=dict)
    sessions: dict = field(default_factory=dict)
    families: dict = field(default_factory=dict)
    invitations: dict = field(default_factory=dict)
    # The checks take codes too, so these two fill only in a walk that is taken on the service.
    stays: list = field(default_factory=list)
    history: list = field(default_factory=list)
    # Each row's event, its admin, and its target if that is an account.
    admin_log: list = field(default_factory=list)
    # The accounts that the last step concerned.
    touched: set = field(default_factory=set)
    # Whose sign-in it was, if it was anyone's.
    trying: str | None = None
    steps: int = 0

    def new_name(self, kind):
        return f"{kind}{self.steps}"

    def account(self, name):
        need(name in self.accounts)
        self.touched.add(name)
        return self.accounts[name]

    def session(self, name):
        need(name in self.sessions)
        self.touched.add(self.sessions[name].who)
        return self.sessions[name]

    def family(self, name):
        need(name in self.families)
        self.touched.add(self.families[name].who)
        return self.families[name]

    def invitation(self, name):
        need(name in self.invitations)
        invitation = self.invitations[name]
        self.touched |= {invitation.succeeds} - {None}
        return invitation

    def half_done(self, name, purpose):
        need(name in self.pending and self.pending[name].purpose == purpose)
        self.touched |= {self.pending[name].who} - {None}
        return self.pending[name]

    def awaiting(self, account):
        return [each for each in self.invitations.values() if each.succeeds == account.name]

    def cancel_successor(self, account, cause):
        for invitation in self.awaiting(account):
            invitation.end(cause)

    @property
    def holders(self):
        return [*self.sessions.values(), *self.families.values(), *self.stays]

    def start_session(self, name, account, evidence, replacing=None):
        self.cancel_successor(account, "a sign-in")
        sitting, self.trying = name, account.name
        if replacing:
            if replacing.who != account.name:
                self.leave(replacing, "someone else's sign-in")
            replacing.end("a new sign-in")
            replacing.in_browser = False
            sitting = replacing.sitting if replacing.who == account.name else name
        self.sessions[name] = Session(
            name=name,
            who=account.name,
            evidence=evidence,
            sitting=sitting,
            expires=self.now + 7 * DAY,
            surely_used=self.now,
            maybe_used=self.now,
        )

    def leave(self, session, cause):
        """Whether a session that has ended already still speaks for its sitting is left open."""
        for stay in self.stays:
            if stay.sitting == session.sitting and session.ended_by:
                stay.doubted = True
            elif stay.sitting == session.sitting:
                stay.end(cause)

    def end_all(self, account, cause, but=None):
        for holder in self.holders:
            if holder.who == account.name and holder is not but:
                holder.end(cause)
        for each in self.pending.values():
            each.doubted |= each.who == account.name

    def delete(self, account, event="deletion"):
        account.deleted = True
        account.chain.append(event)
        self.end_all(account, event)
        self.cancel_successor(account, event)

    def remove_factor(self, account, source):
        if source == account.app:
            account.app, account.backup_codes, account.last_backup_spent = None, 0, False
        else:
            account.passkeys.remove(source)
            account.removed_passkeys.append(source)
