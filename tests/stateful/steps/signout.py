"""Every kind of sign-out."""

from contextlib import suppress
from dataclasses import dataclass

from stateful.model.access import RefusedError, signed_in
from stateful.model.standing import ENDED, ENROLS, HELD, IDLE, WORKS, must_enrol
from stateful.model.state import need
from stateful.steps.step import Step, a_family, a_session, pick
from stateful.world import accepted, claims_of
from support.oidc import query_of


@dataclass(frozen=True)
class SignOut(Step):
    """It ends the session whatever its standing, and leaves applications' tokens alone."""

    session: str

    @classmethod
    def propose(cls, model, random):
        return cls(_not_ended(model, random).name)

    def predict(self, model):
        session = model.session(self.session)
        model.accounts[session.who].chain.append(_row("logout", session))
        model.leave(session, "a sign-out")
        session.end("a sign-out")
        session.in_browser = False

    def perform(self, world):
        # The answer to a session that no longer works is left open. The checks see whether it has ended.
        with suppress(RefusedError):
            world.post("logout", {}, self.session)


@dataclass(frozen=True)
class SignOutAnother(Step):
    session: str
    other: str

    @classmethod
    def propose(cls, model, random):
        return cls(a_session(model, random).name, _not_ended(model, random).name)

    def predict(self, model):
        other = model.session(self.other)
        need(other.standing != ENDED and self.other != self.session)
        _, account = signed_in(model, self.session)
        if other.who != account.name:
            raise RefusedError("NOT_FOUND")
        account.chain.append("logout")
        model.leave(other, "a sign-out")
        other.end("a sign-out")

    def perform(self, world):
        world.post("logout", {"session_id": claims_of(world.sessions[self.other])["sid"]}, self.session)


@dataclass(frozen=True)
class SignOutEverywhere(Step):
    session: str
    weight = 1

    @classmethod
    def propose(cls, model, random):
        return cls(_not_ended(model, random).name)

    def predict(self, model):
        session = model.session(self.session)
        if session.standing in (HELD, IDLE) and not must_enrol(model, model.accounts[session.who]):
            # It cannot end the others, and still ends itself.
            SignOut(self.session).predict(model)
            raise RefusedError("INVALID_SESSION")
        need(session.standing in (WORKS, ENDED))
        _, account = signed_in(model, self.session)
        account.chain.append("logout all")
        model.end_all(account, "a sign-out everywhere")

    def perform(self, world):
        world.post("logout", {"all": True}, self.session)


@dataclass(frozen=True)
class SignOutAtApp(Step):
    """With the browser's cookie, an ID token of the family `hint`, or both. Without a hint, they agree."""

    cookie: str | None
    hint: str | None
    weight = 4

    @classmethod
    def propose(cls, model, random):
        if random.random() < 0.3:
            return cls(_not_ended(model, random).name, None)
        # A closed account's ID token has the same sub as its successor's.
        closed = [each for each in model.families.values() if each.ended_by == "succeeded"]
        family = random.choice(closed) if closed else a_family(model, random)
        if random.random() < 0.4:
            return cls(None, family.name)
        return cls(
            pick(random, model.sessions.values(), lambda s: s.sitting == family.sitting).name, family.name
        )

    def predict(self, model):
        session, family = self.cookie and model.session(self.cookie), self.hint and model.family(self.hint)
        need(not session or session.in_browser)
        if session and family and session.who != family.who:
            need(session.standing == WORKS)
            raise RefusedError("ASKS_FIRST")
        need(family or session.standing != ENDED)
        need(not (session and family) or session.sitting == family.sitting)
        # An ID token that has signed out already spares no question.
        need(not (session and family) or family.standing != ENDED)
        named = session or family
        sitting = [holder for holder in model.holders if holder.sitting == named.sitting]
        last = [each for each in model.sessions.values() if each.sitting == named.sitting][-1]
        model.accounts[named.who].chain.append(_row("logout application", last))
        for holder in sitting:
            holder.end("a sign-out at an application" if session else "an ID token alone")
        if session:
            session.in_browser = False

    def perform(self, world):
        app, tokens = world.families[self.hint] if self.hint else (next(iter(world.apps.values())), {})
        cookie = world.sessions.get(self.cookie)
        reply = accepted(app.sign_out(cookie, tokens.get("id_token"), post_logout_redirect_uri=None))
        if "logout" in query_of(reply.headers["location"]):
            if self.hint:
                raise RefusedError("ASKS_FIRST")
            accepted(app.confirm_sign_out(cookie, reply, "allow"))


def _not_ended(model, random):
    """Often one that is only refused for now, as a sign-out could overlook it."""
    refused = [session for session in model.sessions.values() if session.standing in (HELD, IDLE)]
    if refused and random.random() < 0.7:
        return random.choice(refused)
    return pick(random, model.sessions.values(), lambda session: session.standing != ENDED)


def _row(event, session):
    return event if session.standing in (WORKS, ENROLS) else f"{event}?"
