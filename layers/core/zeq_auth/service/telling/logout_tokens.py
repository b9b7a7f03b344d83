"""The messages of OpenID Connect Back-Channel Logout 1.0, and the worker's sender for them."""

import secrets
from typing import NamedTuple
from urllib.parse import urlencode

from zeq_auth.protocol.keys import time_of, timed_id
from zeq_auth.service.context import Context
from zeq_auth.service.oidc.signing import jwts
from zeq_auth.service.outbox import receivers
from zeq_auth.store.errors import NotSentError
from zeq_auth.store.records.accounts import Account, Identity
from zeq_auth.store.records.oidc import Client
from zeq_auth.store.records.outbox import Message

TOPIC = "logout"
_EVENT = "http://schemas.openid.net/event/backchannel-logout"
_TOKEN_SECONDS = 120


class _Logout(NamedTuple):
    client_id: str
    name: str
    sub: str
    # None ends all of that person's sessions there.
    sid: str | None
    why: str


def why_of(identity: Identity | None, otherwise: str) -> str:
    """For the console. To a token these are all one sign-out."""
    if not isinstance(identity, Account):
        return "succeeded" if identity and identity.passed_on else "deleted"
    return "suspended" if identity.suspended else otherwise


def addressed(
    context: Context, job: Message, client: Client, zid: str, sub: str, why: str, sid: str | None = None
) -> Message:
    return Message(
        # Those of one ending share its time.
        id=timed_id(time_of(job.id)),
        topic=TOPIC,
        to=client.backchannel_logout_uri or "",
        what=f"Signing {zid} out of {client.name}",
        body=_Logout(client.id, client.name, sub, sid, why)._asdict(),
        listing=zid,
        receipt_until=context.now + receivers.KEPT_SECONDS,
        origin=job.origin or client.recorded_origin,
        # A deleted client has no row, and may well be gone.
        is_tried_once=client.rev is None,
        place="new" if "zid" in job.body else "later",
        queued_ms=context.now_ms,
        due_ms=context.now_ms,
    )


def receiver(message: Message) -> str:
    return f"{message.body['client_id']} {message.to}"


def is_wanted(context: Context, message: Message) -> bool:
    return True


def send(context: Context, message: Message) -> None:
    """Signed now, as it lasts two minutes. It has no `token_use`, so it passes for no other token."""
    logout, now = _Logout(**message.body), context.now
    # Its address as it is now, so that mending it mends what waits. A deleted one is told where it last was.
    client = context.table.get(Client.at(logout.client_id))
    if not (uri := client.backchannel_logout_uri if client else message.to):
        raise NotSentError("It no longer has a back-channel logout URI.", "passing")
    claims = {"iss": receivers.origin_for(context, message), "aud": logout.client_id, "sub": logout.sub}
    claims |= {"jti": secrets.token_hex(16)} | ({"sid": logout.sid} if logout.sid else {})
    timed = {"iat": now, "exp": now + _TOKEN_SECONDS, "events": {_EVENT: {}}}
    (token,) = jwts.sign(context, claims | timed, kind="logout+jwt")
    headers, body = {"Content-Type": "application/x-www-form-urlencoded"}, urlencode({"logout_token": token})
    receivers.post(context, message, uri, headers, body.encode())
