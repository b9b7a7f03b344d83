"""Codes and refresh tokens. The table holds only hashes of them.

A code gives a handle by hashing, and the handle gives the family's id the same way. Every refresh token
starts with the handle. So a spent code or an old refresh token still leads to its family and can end it,
while the id, which is in the table and in access tokens, leads to nothing. A random tag follows the handle,
so that whoever only saw the code cannot make up an old refresh token.
"""

import hmac
import secrets
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from zeq_auth.protocol.keys import fingerprint
from zeq_auth.protocol.secret import same
from zeq_auth.service.context import Context
from zeq_auth.service.errors import OAuthError
from zeq_auth.service.oidc import admission, sittings
from zeq_auth.service.sessions.judgement import Standing, judge
from zeq_auth.service.ways.held import factors_in
from zeq_auth.service.ways.links import links_of, roster_keys
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.factors import Factors
from zeq_auth.store.records.oidc import Client, Family, Grant
from zeq_auth.store.records.stays import Stay
from zeq_auth.store.rows import Key
from zeq_auth.store.table import Snapshot

# Tabs and parallel requests of one application refresh at the same moment, with the same token.
_GRACE_MS = 30_000

Ending = Literal[
    "signed_out", "application_changed", "consent_withdrawn", "sign_in_again", "second_factor", "groups"
]
_ENDINGS: dict[Ending, str] = {
    "signed_out": "The person has signed out, or their sessions were ended.",
    "application_changed": "The application's access was withdrawn.",
    "consent_withdrawn": "The application's access was withdrawn.",
    "sign_in_again": "The person must sign in again: what they signed in with no longer suffices.",
    "second_factor": "The person must sign in again, with a second factor.",
}


class Holder(NamedTuple):
    """A family that is still good, with its person and its client as they are now."""

    family: Family
    account: Account
    client: Client
    # Those of the client's APIs that it may call for this person.
    audiences: list[str]
    standing: Standing


def handle_of_code(code: str) -> str:
    return fingerprint(f"code:{code}")


def handle_of_refresh_token(token: str) -> str:
    return token.partition(".")[0]


def family_id(handle: str) -> str:
    return fingerprint(f"family:{handle}")


def started(context: Context, family: Family, handle: str, seconds: int) -> tuple[Family, str]:
    """The family once its code is spent, and its first refresh token."""
    tag = secrets.token_hex(16)
    token = f"{handle}.{tag}{secrets.token_hex(32)}"
    family = replace(family, refresh_hash=fingerprint(token), tag_hash=fingerprint(tag))
    return replace(family, expires=context.now + seconds), token


def was_issued(family: Family, token: str) -> bool:
    """Whether this is, or once was, one of the family's refresh tokens. Release 0.1.0's have no tag."""
    return bool(family.refresh_hash) and (
        not family.tag_hash or same(fingerprint(_tag(token)), family.tag_hash)
    )


def rotated(context: Context, family: Family, spent: str) -> tuple[Family, str]:
    """The family once its refresh token is spent, and the next one."""
    salt = secrets.token_hex(32)
    token = _successor(spent, salt)
    family = replace(family, refresh_hash=fingerprint(token), rotated_ms=context.now_ms, rotation_salt=salt)
    return family, token


def is_current(family: Family, token: str) -> bool:
    return same(fingerprint(token), family.refresh_hash or "")


def just_replaced_by(context: Context, family: Family, spent: str) -> str | None:
    """The current refresh token, for whoever shows the one that it replaced a moment ago.

    Every such answer holds the same token, so a family never forks, and a thief is still found out.
    """
    token = _successor(spent, family.rotation_salt)
    return token if context.now_ms - family.rotated_ms <= _GRACE_MS and is_current(family, token) else None


def find_holder(context: Context, family: Family, error: str) -> Holder:
    """Raises the OAuth `error` if the family has ended, and access_denied if its person is not let in."""
    stay = [Stay.of(family)] if family.has_stay and family.refresh_hash is None else []
    rows = context.table.read(*rests_on(context, family), *stay)
    found = holder_in(context, family, rows)
    if found == "groups":
        raise admission.NotLetInError("groups")
    if not isinstance(found, Holder):
        raise OAuthError(error, _ENDINGS[found])
    if any(rows[key] is None for key in stay):
        # The application has been told already, so nothing would ever end a session that it began now.
        raise OAuthError(error, _ENDINGS["signed_out"])
    return found


def rests_on(context: Context, family: Family) -> list[Key[Any]]:
    keys = Account.at(family.zid), Grant.at(family.zid, family.client_id), Client.at(family.client_id)
    return [*keys, Factors.at(family.zid), *sittings.marks_for(family), *roster_keys(context, family.zid)]


def holder_in(context: Context, family: Family, rows: Snapshot) -> Holder | Ending:
    """`rows` were read with `rests_on`."""
    account, client = rows[Account.at(family.zid)], rows[Client.at(family.client_id)]
    grant, marks = rows[Grant.at(family.zid, family.client_id)], sittings.marks_for(family)
    signed_out = any((mark := rows[key]) and family.signed_in_ms <= mark.ended_ms for key in marks)
    if not isinstance(account, Account) or account.session_epoch != family.session_epoch or signed_out:
        return "signed_out"
    if not (client and "authorization_code" in client.grant_types):
        return "application_changed"
    if not (grant and grant.id == family.grant_id):
        return "consent_withdrawn"
    standing = judge(context, family, account, factors_in(rows, account), links_of(context, account, rows))
    if standing is None:
        return "sign_in_again"
    if not standing.has_two_factors and admission.needs_second_factor(context, client, account):
        return "second_factor"
    if not admission.in_its_groups(client, account):
        return "groups"
    audiences = [each for each in client.audiences if client.trusted or each in grant.audiences]
    return Holder(family, account, client, audiences, standing)


def _tag(token: str) -> str:
    return token.partition(".")[2][:-64]


def _successor(spent: str, salt: str) -> str:
    secret = hmac.digest(salt.encode(), spent.encode(), "sha256").hex()
    return f"{handle_of_refresh_token(spent)}.{_tag(spent)}{secret}"
