"""Signing up and signing in, rightly and wrongly."""

from dataclasses import dataclass

from stateful.model.access import RefusedError, offer, ways
from stateful.model.evidence import CREDENTIAL, Evidence
from stateful.model.providers import binding_links
from stateful.model.state import GENESIS, Account, need
from stateful.steps.step import Step, a_cookie, an_account, cookie_named, pick
from stateful.world import Secrets
from support.api import V3, new_credential

_NAMES = GENESIS, "bob", "cy", "di"
# One more would start a lock.
_MOST_FAILURES = 4


@dataclass(frozen=True)
class SignUp(Step):
    who: str
    session: str
    passkey: str | None = None
    cookie: str | None = None

    @classmethod
    def propose(cls, model, random):
        # Few people, so that each gets far.
        need(sum(not account.deleted for account in model.accounts.values()) < 3)
        need(unused := [name for name in _NAMES if name not in model.accounts])
        passkey = random.choice([None, model.new_name("key")])
        return cls(unused[0], model.new_name("s"), passkey, a_cookie(model, random))

    def predict(self, model):
        earlier = cookie_named(model, self.cookie)
        role = "admin" if self.who == GENESIS else "user"
        account = Account(self.who, role, proven=not self.passkey, chain=["register"])
        account.passkeys += [self.passkey] if self.passkey else []
        model.accounts[self.who] = account
        model.touched.add(self.who)
        model.start_session(
            self.session, account, Evidence.of([self.passkey or CREDENTIAL], model.now), earlier
        )

    def perform(self, world, **fields):
        body = new_credential() | {"display_name": self.who} | fields
        if self.passkey:
            key = world.new_passkey(self.passkey)
            body["passkey"] = key.made(world.challenge("signup"))
        reply = world.post("register-v3", body, cookie=self.cookie)
        machine = reply["machine"]
        world.people[self.who] = Secrets(
            reply["zid"], machine["publish_key"], [body["equation_hash"]], [machine["api_key"]]
        )
        world.keep_session(self.session, self.who, reply)
        if self.passkey:
            (listed,) = world.api.get(f"{V3}/account", token=reply["token"])["factors"]["passkeys"]
            key.id = listed["id"]


@dataclass(frozen=True)
class SignIn(Step):
    who: str
    way: str
    session: str
    cookie: str | None = None
    weight = 8

    @classmethod
    def propose(cls, model, random):
        account = an_account(model, random)
        return cls(account.name, pick(random, ways(account)), model.new_name("s"), a_cookie(model, random))

    def predict(self, model):
        account, earlier = model.account(self.who), cookie_named(model, self.cookie)
        need(self.way in ways(account))
        model.trying = self.who
        if account.deleted:
            _fail(account, "INVALID_CREDENTIALS", "UNKNOWN_PASSKEY")
        sources = offer(model, account, self.way, ACCOUNT_SUSPENDED=account.suspended)
        account.chain.append("login")
        model.start_session(self.session, account, Evidence.of(sources, model.now), earlier)

    def perform(self, world):
        fields = world.offer(self.who, self.way, "login")
        if CREDENTIAL in self.way:
            reply = world.post("login-v3", fields | {"zid": world.people[self.who].zid}, cookie=self.cookie)
        else:
            reply = world.post("passkey-login", fields, cookie=self.cookie)
        world.keep_session(self.session, self.who, reply)


@dataclass(frozen=True)
class SignInWithOld(Step):
    """With a replaced credential, a spent backup code or a removed passkey."""

    who: str
    secret: str
    is_always_refused = True

    @classmethod
    def propose(cls, model, random):
        account = an_account(model, random, cls._old_secrets)
        return cls(account.name, pick(random, cls._old_secrets(account)))

    @staticmethod
    def _old_secrets(account):
        others = [CREDENTIAL] * (account.credentials > 1) + ["backup"] * (
            account.last_backup_spent and bool(account.credentials)
        )
        return account.removed_passkeys + others

    def predict(self, model):
        account = model.account(self.who)
        need(self.secret in self._old_secrets(account) and not account.deleted)
        need(self.secret != "backup" or not binding_links(model, account))
        codes = {CREDENTIAL: "INVALID_CREDENTIALS", "backup": "INVALID_OTP"}
        model.trying = self.who if self.secret in codes else None
        _fail(account, codes.get(self.secret, "UNKNOWN_PASSKEY"))

    def perform(self, world):
        person = world.people[self.who]
        if self.secret == CREDENTIAL:
            world.post("login-v3", {"zid": person.zid, "candidate_hash": person.hashes[-2]})
        elif self.secret == "backup":
            fields = {"candidate_hash": person.hashes[-1], "otp": person.last_backup_code}
            world.post("login-v3", {"zid": person.zid} | fields)
        else:
            world.post("passkey-login", world.offer(self.who, self.secret, "login"))


@dataclass(frozen=True)
class SignInWithAnothers(Step):
    """With someone else's credential, or with one's own and someone else's passkey."""

    who: str
    other: str
    secret: str
    weight = 1
    is_always_refused = True

    @classmethod
    def propose(cls, model, random):
        other = an_account(model, random)
        return cls(an_account(model, random).name, other.name, pick(random, [CREDENTIAL, *other.passkeys]))

    def predict(self, model):
        account, other = model.account(self.who), model.account(self.other)
        need(account is not other and self.secret in other.sources and not account.deleted)
        need(account.credentials and other.credentials)
        model.trying = self.who
        if self.secret == CREDENTIAL:
            _fail(account, "INVALID_CREDENTIALS")
        need(account.proven and not binding_links(model, account))
        _fail(account, "UNKNOWN_PASSKEY")

    def perform(self, world):
        fields = world.offer(self.who, CREDENTIAL, "login") | world.offer(self.other, self.secret, "login")
        world.post("login-v3", {"zid": world.people[self.who].zid} | fields)


def _fail(account, *codes):
    need(account.failures < _MOST_FAILURES)
    account.failures += 1
    raise RefusedError(*codes)
