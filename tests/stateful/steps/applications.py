"""Signing in to applications, refreshing their tokens, and taking their access away."""

from dataclasses import dataclass

from stateful.model.access import RefusedError, signed_in
from stateful.model.evidence import factors
from stateful.model.standing import ENDED, ENROLS, UNSURE, WORKS
from stateful.model.state import DAY, Family, need
from stateful.steps.step import Step, a_family, a_session, pick
from stateful.world import accepted


@dataclass(frozen=True)
class Authorize(Step):
    session: str
    client: str
    family: str
    weight = 6

    @classmethod
    def propose(cls, model, random):
        return cls(a_session(model, random).name, pick(random, model.clients), model.new_name("f"))

    def predict(self, model):
        session = model.session(self.session)
        strict, (sure, shown, _) = model.clients[self.client], session.evidence
        need(session.standing != UNSURE and not (strict and factors(sure) < factors(shown)))
        if session.standing != WORKS or (strict and factors(shown) < 2):
            raise RefusedError("interaction_required", *["login_required"] * (session.standing != ENROLS))
        model.families[self.family] = Family(
            name=self.family,
            who=session.who,
            evidence=session.evidence,
            sitting=session.sitting,
            expires=model.now + 30 * DAY,
            client=self.client,
            session_expires=session.expires,
            dormant=session.dormant,
        )

    def perform(self, world):
        world.families[self.family] = world.apps[self.client], world.authorize(self.session, self.client)


@dataclass(frozen=True)
class Refresh(Step):
    family: str

    @classmethod
    def propose(cls, model, random):
        return cls(a_family(model, random).name)

    def predict(self, model):
        standing = model.family(self.family).standing
        need(standing != UNSURE)
        if standing != WORKS:
            raise RefusedError("invalid_grant")

    def perform(self, world):
        world.refresh(self.family)


@dataclass(frozen=True)
class Revoke(Step):
    family: str
    weight = 1

    @classmethod
    def propose(cls, model, random):
        return cls(a_family(model, random).name)

    def predict(self, model):
        model.family(self.family).end("revocation")

    def perform(self, world):
        app, tokens = world.families[self.family]
        accepted(app.revoke(tokens["refresh_token"]))


@dataclass(frozen=True)
class WithdrawConsent(Step):
    session: str
    client: str
    weight = 1

    @classmethod
    def propose(cls, model, random):
        family = a_family(model, random)
        return cls(a_session(model, random, lambda account: account.name == family.who).name, family.client)

    def predict(self, model):
        who = model.session(self.session).who
        families = [each for each in model.families.values() if (each.who, each.client) == (who, self.client)]
        need(any(family.standing != ENDED for family in families))
        signed_in(model, self.session)
        for holder in families + [
            each for each in model.stays if (each.who, each.client) == (who, self.client)
        ]:
            holder.end("withdrawn consent")

    def perform(self, world):
        world.delete(f"grants/{world.apps[self.client].id}", self.session)
