"""The real service, and the secrets that the model's people and applications hold."""

import json
import time
from collections import Counter
from contextlib import ExitStack
from copy import copy
from dataclasses import dataclass, field

import jwt

from stateful.model.access import RefusedError
from stateful.model.evidence import CREDENTIAL, is_link
from stateful.model.providers import EMAILS, OUR_GROUP, SUBJECTS, THEIR_GROUP
from stateful.model.state import LONG_AGO
from support import aws
from support.api import V3
from support.factors import Totp
from support.providers.browser import SESSION_COOKIE, Browser
from support.providers.lenient import Lenient
from support.providers.steps import local_key
from support.receivers import Receiver

HOST = "localhost"


def accepted(reply):
    assert reply.status < 500, reply
    if reply.status >= 400:
        raise RefusedError(reply.outcome[1])
    return reply


def claims_of(token):
    return jwt.decode(token, options={"verify_signature": False})


@dataclass
class Secrets:
    zid: str
    publish_key: str
    # These two are oldest first.
    hashes: list
    api_keys: list
    recovery_password: str | None = None
    seed: str | None = None
    backup_codes: list = field(default_factory=list)
    last_backup_code: str | None = None


class World(ExitStack):
    def __init__(self, api, clock, thorough):
        super().__init__()
        self.api, self.clock, self.thorough = api, clock, thorough
        # Each by the model's name for it.
        self.people, self.passkeys, self.apps, self.sessions, self.families = {}, {}, {}, {}, {}
        self.owners, self.invitations, self.providers, self.pending = {}, {}, {}, {}
        # Each link's provider and identity, and its id.
        self.links, self.link_ids = {}, {}
        # For the checks: the rows read so far of each chain, and the state in which a thing was last asked.
        self.rows, self.asked = {}, {}
        # The codes that the model has yet to learn of, and the webhook's events so far.
        self.receiver, self.codes, self.heard = self.enter_context(Receiver()), [], Counter()

    def post(self, route, body, session=None, cookie=None):
        headers = {"Cookie": f"zeq_auth_token={self.sessions[cookie]}"} if cookie else None
        token = self.sessions[session] if session else None
        return accepted(self.api.post(f"{V3}/{route}", body, token=token, headers=headers))

    def delete(self, route, session):
        return accepted(self.api.delete(f"{V3}/{route}", token=self.sessions[session]))

    def challenge(self, purpose, session=None):
        return self.post("passkey-challenge", {"purpose": purpose}, session)["options"]

    def new_passkey(self, name):
        self.passkeys[name] = local_key(self.api)
        return self.passkeys[name]

    def provider(self, name):
        if name not in self.providers:
            self.providers[name] = self.enter_context(Lenient())
            self.providers[name].id = name
        return self.providers[name]

    def set_out(self, link, says="", session=None, **fields):
        """A browser that the provider is about to send back, and the address."""
        provider, browser = self.provider(link.provider), Browser(self.api)
        browser.cookies |= {SESSION_COOKIE: self.sessions[session]} if session else {}
        provider.honours_fresh = "old" not in says
        provider.sign_in(
            SUBJECTS[link.identity],
            ago=LONG_AGO if "old" in says else 0,
            email=EMAILS[link.identity],
            email_verified="unverified" not in says,
            groups=[THEIR_GROUP] if THEIR_GROUP in says else [],
            amr=["pwd", "mfa"] if "mfa" in says else ["pwd"],
        )
        return browser, browser.authorize(provider, accepted(browser.start(provider, **fields)))

    def come_back(self, browser, url):
        """The reply and the browser. The one that set out keeps its cookies, to replay them."""
        browser = self.copy_of(browser)
        return accepted(browser.callback(url)), browser

    @staticmethod
    def copy_of(browser):
        twin = copy(browser)
        twin.cookies = dict(browser.cookies)
        return twin

    def meet(self, who, session):
        """An account that a provider's callback made."""
        zid = claims_of(self.sessions[session])["sub"]
        self.people[who] = Secrets(zid, self._stored(zid)["publish_key"], [], [])

    def keep_link(self, name, who, link):
        self.links[name], self.link_ids[name] = link, self._stored(self.people[who].zid)["links"][-1]["id"]

    def _stored(self, zid):
        """From the table, as the account may have no session that could ask."""
        return json.loads(aws.lasting_items(self.api.stack)[f"ID#{zid}", "-"]["data"]["S"])

    def ticket(self, link, session, says=""):
        reply, _ = self.come_back(*self.set_out(link, says, session, purpose="confirm"))
        return reply.fragment["ticket"]

    def offer(self, who, way, purpose, session=None):
        """The fields of a request that offers this way."""
        person, fields = self.people[who], {}
        for part in way.split("+"):
            if part == CREDENTIAL:
                fields["candidate_hash"] = person.hashes[-1]
            elif is_link(part):
                # The provider repeats the groups that the account has, so that the trip changes nothing.
                says = THEIR_GROUP if OUR_GROUP in self._stored(person.zid).get("groups", []) else ""
                fields["provider_ticket"] = self.ticket(self.links[part], session, says)
            elif part == "code":
                fields["otp"] = Totp.code_of(person.seed)
            elif part == "backup":
                fields["otp"] = person.last_backup_code = person.backup_codes.pop()
            else:
                fields["passkey"] = self.passkeys[part].signed(self.challenge(purpose, session))
        return fields

    def confirmed(self, route, session, way, body=None, cookie=None):
        return self.post(route, self.confirmation(session, way) | (body or {}), session, cookie)

    def confirmation(self, session, way):
        fields = self.offer(self.owners[session], way, "confirm", session)
        if way not in self.passkeys:
            fields["recovery_password"] = self.owner(session).recovery_password
        return fields

    def authorize(self, session, client):
        """The tokens that the client gets with no page shown."""
        answer = self.apps[client].sent_to(
            self.sessions[session], prompt="none", scope="openid profile email"
        )
        if "error" in answer:
            raise RefusedError(answer["error"])
        tokens = (
            self.apps[client].exchange(answer["code"]).expect().json
        )  # or the browser would go in circles
        self.codes.append((session, client, claims_of(tokens["id_token"])["sid"], int(time.time())))
        return tokens

    def refresh(self, family):
        app, tokens = self.families[family]
        tokens |= accepted(app.refresh(tokens["refresh_token"])).json
        return tokens

    def owner(self, session):
        return self.people[self.owners[session]]

    def subject(self, account):
        return account.subject or self.people[account.first].zid

    def keep_session(self, name, who, reply):
        self.sessions[name], self.owners[name] = reply["token"], who

    def is_news(self, subject, state):
        """Spares a costly question whose answer has no cause to have changed."""
        before, self.asked[subject] = self.asked.get(subject), state
        return before != state
