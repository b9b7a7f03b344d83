"""A service with people in it, and a request that is ready to be sent there."""

import json
import secrets
from dataclasses import dataclass, field, replace
from functools import cached_property
from urllib.parse import urlencode

from support.factors import Authenticator, Totp
from support.oidc import FORM, SIGNED_OUT_URI, App

SCOPE = "openid profile email groups"
AUDIENCE = "https://api.example"


@dataclass(frozen=True)
class Call:
    body: object = None
    token: str | None = None
    path: dict = field(default_factory=dict)
    query: dict = field(default_factory=dict)
    headers: dict = field(default_factory=dict)

    def having(self, **fields):
        """With these fields in its body. None takes one out."""
        body = (self.body or {}) | fields
        return replace(self, body={name: value for name, value in body.items() if value is not None})

    def by_cookie(self):
        return replace(self, token=None, headers={"Cookie": f"zeq_auth_token={self.token}"})


class World:
    """`person` is the account that the latest call is about."""

    def __init__(self, api):
        self.api = api
        self.admin = self.person = api.register()

    def send(self, operation, call):
        target, body, headers = operation.path.format(**call.path), call.body, call.headers
        if call.query:
            target += f"?{_form(call.query)}"
        if body is not None:
            headers = {"Content-Type": operation.media_type or "application/json"} | headers
            if operation.media_type == FORM["Content-Type"] and isinstance(body, dict):
                body = _form(body).encode()
            elif not isinstance(body, bytes):
                body = json.dumps(body, default=repr).encode()
        return self.api.send(operation.method, target, body or b"", token=call.token, headers=headers)

    def as_admin(self, body=None, **path):
        return Call(body, self.admin.token, path)

    def newcomer(self, **offer):
        """For a call that uses its account up. With an offer, the account comes from an invitation."""
        self.person = self.api.register(**self.invitation(**offer) if offer else {})
        return self.person

    def invitation(self, **offer):
        return {"invitation": self.admin.invite(**offer)["invitation"]}

    def spent_invitation(self):
        invitation = self.admin.invite()
        self.api.register(invitation=invitation["invitation"])
        return invitation

    def passkey(self):
        return Authenticator(self.api).add_to(self.person)

    @cached_property
    def regular(self):
        return self.newcomer()

    @cached_property
    def app(self):
        return App(self.admin, post_logout_redirect_uris=[SIGNED_OUT_URI], audiences=[AUDIENCE])

    @cached_property
    def v1(self):
        return self.api.register_v1(new_equation())

    @cached_property
    def access_token(self):
        return self.app.tokens(self.regular.token, scope=SCOPE)["access_token"]

    @cached_property
    def colleague(self):
        """Has a profile, both kinds of factor and a grant, so that every field of an answer is filled."""
        person = self.newcomer(email="ann@example.com", username="ann", groups=["staff"])
        key = self.passkey()
        Totp(person)
        person.token = key.login().expect()["token"]
        self.app.code(person.token, scope=SCOPE)
        return person


def new_equation():
    return f"x + {secrets.randbits(48)}"


def _form(fields):
    return urlencode(fields, doseq=True, errors="surrogatepass")
