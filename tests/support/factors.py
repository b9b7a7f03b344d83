"""An authenticator app, written apart from the library that checks it, and a passkey authenticator."""

import base64
import hmac
import os
import time

from standins.authenticator import SoftKey
from support.api import HOST, ORIGIN, V3


def demand(whom):
    os.environ["SECOND_FACTOR"] = whom  # the stack restores its variables


class Totp:
    """Turns TOTP on for a person. That spends the present step's code."""

    def __init__(self, person, **confirmation):
        self.secret = person.confirmed("totp", **confirmation).expect()["secret"]
        self.backup_codes = person.post("totp/confirm", {"otp": self.code()}).expect()["backup_codes"]

    def code(self, steps=0):
        return self.code_of(self.secret, steps)

    @staticmethod
    def code_of(secret, steps=0):
        digest = hmac.digest(base64.b32decode(secret), (int(time.time()) // 30 + steps).to_bytes(8), "sha1")
        return f"{int.from_bytes(digest[digest[-1] & 15 :][:4]) % 2**31 % 10**6:06d}"


class Authenticator(SoftKey):
    def __init__(self, api, counts=False, origin=ORIGIN, host=HOST):
        super().__init__(origin, host, counts)
        self.api, self.id = api, None

    def options(self, purpose, token=None):
        return self.api.post(f"{V3}/passkey-challenge", {"purpose": purpose}, token=token).expect()["options"]

    def add_to(self, person, **fields):
        added = person.confirmed("passkeys", credential=self.create("add", person.token), **fields).expect(
            201
        )
        self.id = added["passkey"]["id"]
        return self

    def sign_up(self, **fields):
        person = self.api.register(passkey=self.create("signup"), **fields)
        self.id = person.get("account").expect()["factors"]["passkeys"][0]["id"]
        return person

    def remove_from(self, person, by=None):
        """Confirmed by the passkey `by` alone, else by the credential."""
        route = f"passkeys/{self.id}/remove"
        return (
            person.post(route, {"passkey": by.sign("confirm", person.token)})
            if by
            else person.confirmed(route)
        )

    def login(self, **changes):
        return self.api.post(f"{V3}/passkey-login", {"passkey": self.sign("login", **changes)})

    def create(self, purpose, token=None, **faults):
        return self.made(self.options(purpose, token), **faults)

    def sign(self, purpose, token=None, **faults):
        return self.signed(self.options(purpose, token), **faults)
