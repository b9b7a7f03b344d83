"""The recovery password, replacing the credential, and deleting one's account."""

from dataclasses import dataclass

from stateful.model.access import confirm, offer, signed_in, ways
from stateful.model.evidence import CREDENTIAL, Evidence
from stateful.model.state import GENESIS, need
from stateful.steps.step import Step, a_confirmation, a_cookie, an_account, cookie_named, pick
from support.api import RECOVERY_PASSWORD, new_credential


@dataclass(frozen=True)
class SetRecoveryPassword(Step):
    session: str
    way: str

    @classmethod
    def propose(cls, model, random):
        return cls(*a_confirmation(model, random, lambda account: not account.has_recovery))

    def predict(self, model):
        session, account = signed_in(model, self.session)
        confirm(model, session, self.way)
        account.has_recovery = True
        account.chain.append("recovery_set")

    def perform(self, world):
        body = {"new_recovery_password": RECOVERY_PASSWORD}
        world.confirmed("recovery-password", self.session, self.way, body)
        world.owner(self.session).recovery_password = RECOVERY_PASSWORD


@dataclass(frozen=True)
class ChangeCredential(Step):
    session: str
    way: str
    new_session: str

    @classmethod
    def propose(cls, model, random):
        return cls(*a_confirmation(model, random), model.new_name("s"))

    def predict(self, model):
        old, account = signed_in(model, self.session)
        sources = confirm(model, old, self.way)
        # The old second factor keeps its old time. It must be kept only if no new one is shown.
        kept = old.evidence.only(set(account.sources) - {CREDENTIAL})
        if self.way != CREDENTIAL or not kept.shown:
            # Beside a provider's new word, what the old session showed may be kept, with its time.
            since = kept.since if self.way in account.links else model.now
            kept = Evidence(frozenset(), kept.shown, since)
        evidence = kept.counting(sources, model.now).showing([CREDENTIAL], model.now)
        account.proven = account.proven or None
        _replace(model, account, "change")
        model.start_session(self.new_session, account, evidence, old)
        model.sessions[self.new_session].dormant = old.dormant
        model.trying = None

    def perform(self, world):
        credential = new_credential()
        reply = world.confirmed("equation-change", self.session, self.way, credential, cookie=self.session)
        _keep(world, world.owners[self.session], self.new_session, credential, reply)


@dataclass(frozen=True)
class Reissue(Step):
    """The recovery password takes the credential's place in `way`."""

    who: str
    way: str
    session: str
    cookie: str | None = None

    @classmethod
    def propose(cls, model, random):
        account = an_account(model, random, lambda each: each.has_recovery)
        return cls(account.name, pick(random, ways(account)), model.new_name("s"), a_cookie(model, random))

    def predict(self, model):
        account, earlier = model.account(self.who), cookie_named(model, self.cookie)
        need(account.has_recovery and not account.deleted and CREDENTIAL in self.way)
        model.trying = self.who
        sources = offer(model, account, self.way, ACCOUNT_SUSPENDED=account.suspended)
        _replace(model, account, "reissue")
        model.start_session(self.session, account, Evidence.of(sources, model.now), earlier)

    def perform(self, world):
        person, credential = world.people[self.who], new_credential()
        fields = world.offer(self.who, self.way, "reissue") | credential
        del fields["candidate_hash"]
        fields |= {"zid": person.zid, "recovery_password": person.recovery_password}
        reply = world.post("equation-reissue", fields, cookie=self.cookie)
        _keep(world, self.who, self.session, credential, reply)


@dataclass(frozen=True)
class DeleteAccount(Step):
    session: str
    way: str
    weight = 1

    @classmethod
    def propose(cls, model, random):
        return cls(*a_confirmation(model, random))

    def predict(self, model):
        session, account = signed_in(model, self.session)
        confirm(model, session, self.way, FORBIDDEN=account.name == GENESIS)
        model.delete(account)

    def perform(self, world):
        world.confirmed("delete-account", self.session, self.way)


def _replace(model, account, event):
    if account.credentials:  # a first one replaces nothing
        model.end_all(account, "a new credential")
    account.credentials += 1
    account.chain.append(event)


def _keep(world, who, session, credential, reply):
    world.people[who].hashes.append(credential["equation_hash"])
    world.people[who].api_keys.append(reply["machine"]["api_key"])
    world.keep_session(session, who, reply)
