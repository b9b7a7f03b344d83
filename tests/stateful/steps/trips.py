"""Signing in and joining through a provider, in one go or with other steps in between."""

from dataclasses import dataclass

from stateful.model.access import RefusedError, offer, refuse_if, ways
from stateful.model.arrivals import arrive, depart, is_shut_out, join, regroup, returning, settle_in
from stateful.model.evidence import Evidence
from stateful.model.providers import EMAILS, THEIR_GROUP, goes_round, sources_of, working_links
from stateful.model.state import LONG_AGO, Link, Pending, UnfitError, need
from stateful.model.succession import works
from stateful.steps.step import TICKET_SECONDS, Step, a_pending, pick
from stateful.world import accepted
from support.providers.browser import SESSION_COOKIE

_CHANCES = {"mfa": 0.5, THEIR_GROUP: 0.4, "old": 0.15, "unverified": 0.15}
_MOST_PEOPLE = 4


def a_link(model, random):
    return Link(pick(random, model.providers or ["corp"]), pick(random, EMAILS))


@dataclass(frozen=True)
class SetOut(Step):
    """As far as the provider's answer, which the browser has yet to bring back."""

    trip: str
    link: Link
    says: str = ""
    invitation: str | None = None
    weight = 4
    is_about_providers = True

    @classmethod
    def propose(cls, model, random):
        known = [link for account in model.accounts.values() for link in account.links.values()]
        link = random.choice(known) if known and random.random() < 0.6 else a_link(model, random)
        says = " ".join(word for word, chance in _CHANCES.items() if random.random() < chance)
        invitations = [name for name, each in model.invitations.items() if not each.ended_by]
        invitation = random.choice(invitations) if invitations and random.random() < 0.5 else None
        return cls(model.new_name("t"), link, says, invitation)

    def predict(self, model):
        # Whether a dead invitation is refused now or on the way back is left open.
        need(not self.invitation or works(model, model.invitation(self.invitation)))
        depart(model, self.link.provider)
        model.pending[self.trip] = Pending(
            name=self.trip,
            purpose="login",
            made=model.now,
            link=self.link,
            says=self.says,
            invitation=self.invitation,
        )

    def perform(self, world):
        code = self.invitation and world.invitations[self.invitation]["invitation"]
        world.pending[self.trip] = self.link, *world.set_out(self.link, self.says, invitation=code)


@dataclass(frozen=True)
class ComeBack(Step):
    """`who` has the link, or is to be made. Someone who is asked for a second factor gets a ticket."""

    trip: str
    who: str
    session: str
    weight = 8
    is_about_providers = True

    @classmethod
    def propose(cls, model, random):
        trip = a_pending(model, random, "login")
        return cls.of(model, trip.name, trip)

    @classmethod
    def of(cls, model, name, trip):
        owner, _ = returning(model, trip.link, trip.invitation)
        return cls(name, owner.name if owner else model.new_name("p"), model.new_name("s"))

    def predict(self, model):
        trip = model.half_done(self.trip, "login")
        owner, link = returning(model, trip.link, trip.invitation)
        need(self.who == owner.name if owner else self.who not in model.accounts)
        need(owner or sum(not each.deleted for each in model.accounts.values()) < _MOST_PEOPLE)
        rules = arrive(model, trip)
        try:
            self._sign_in(model, rules, trip, link) if owner else self._join(model, rules, trip)
        except RefusedError:
            trip.spent = True
            raise
        trip.spent = True

    def _join(self, model, rules, trip):
        account, *rest = join(model, rules, trip, self.who)
        link = self.session.replace("s", "link")
        model.accounts[self.who], account.links[link] = account, trip.link
        model.touched.add(self.who)
        model.start_session(self.session, account, _evidence(model, account, trip, link))
        settle_in(model, account, *rest)
        regroup(account, trip.says)
        model.barred.discard(trip.link)

    def _sign_in(self, model, rules, trip, link):
        account, model.trying = model.account(self.who), self.who
        reasons = {
            "LINK_TAKEN": trip.invitation,
            "REGISTRATION_CLOSED": trip.invitation and not works(model, model.invitations[trip.invitation]),
            "ACCOUNT_SUSPENDED": account.suspended,
            "PROVIDER_REFUSED": is_shut_out(rules, trip, self.who),
        }
        refuse_if(**reasons, PROVIDER_REQUIRED=goes_round(model, account, [link]))
        account.chain += regroup(account, trip.says)
        try:
            offer(model, account, link, trip.says)
        except RefusedError:
            name = self.session.replace("s", "ticket")
            model.pending[name] = Pending(
                name=name,
                purpose="second factor",
                made=model.now,
                link=trip.link,
                says=trip.says,
                who=self.who,
                evidence=_evidence(model, account, trip, link),
            )
            raise
        _start(model, account, self.session, _evidence(model, account, trip, link))

    def perform(self, world):
        link, *trip = world.pending[self.trip]
        reply, browser = world.come_back(*trip)
        if reply.step == "second_factor":
            world.pending[self.session.replace("s", "ticket")] = browser, reply.fragment["ticket"]
            raise RefusedError("SECOND_FACTOR_REQUIRED")
        if ("new" in reply.fragment) == (self.who in world.people):
            raise RefusedError("the wrong account")
        world.keep_session(self.session, self.who, {"token": browser.cookies[SESSION_COOKIE]})
        if self.who not in world.people:
            world.meet(self.who, self.session)
            world.keep_link(self.session.replace("s", "link"), self.who, link)


@dataclass(frozen=True)
class GoThrough(Step):
    """A whole trip."""

    out: SetOut
    back: ComeBack
    weight = 24
    is_about_providers = True

    @classmethod
    def propose(cls, model, random):
        out = SetOut.propose(model, random)
        return cls(out, ComeBack.of(model, out.trip, out))

    def predict(self, model):
        self.out.predict(model)
        try:
            self.back.predict(model)
        except UnfitError:
            del model.pending[self.out.trip]
            raise

    def perform(self, world):
        self.out.perform(world)
        self.back.perform(world)


@dataclass(frozen=True)
class ShowSecondFactor(Step):
    """`second` is "code", "backup" or a passkey."""

    ticket: str
    who: str
    second: str
    session: str
    weight = 10
    is_about_providers = True

    @classmethod
    def propose(cls, model, random):
        ticket = a_pending(model, random, "second factor")
        seconds = [way[2:] for way in ways(model.accounts[ticket.who], ["_"]) if way.startswith("_+")]
        return cls(ticket.name, ticket.who, pick(random, seconds), model.new_name("s"))

    def predict(self, model):
        ticket = model.half_done(self.ticket, "second factor")
        account, link = model.accounts[ticket.who], min(ticket.evidence.shown, key=len)
        way = f"{link}+{self.second}"
        need(way in ways(account, [link]))
        is_late = model.now - ticket.made >= TICKET_SECONDS
        is_dead, model.trying = ticket.spent or is_late or account.deleted, None if is_late else self.who
        if is_dead or account.suspended or link not in working_links(model, account):
            need(self.second != "backup")
            others = ["ACCOUNT_SUSPENDED"] * account.suspended + ["PROVIDERS_OFF"] * (not model.providers_on)
            ticket.doubted = True
            raise RefusedError("INVALID_TICKET", *others)
        need(not ticket.doubted and not goes_round(model, account, [link]))
        need(not is_shut_out(model.providers[ticket.link.provider], ticket, ticket.who))
        second = offer(model, account, way, ticket.says)[1]
        ticket.spent = True
        _start(model, account, self.session, ticket.evidence.counting([second], model.now))

    def perform(self, world):
        browser, ticket = world.pending[self.ticket]
        body = world.offer(self.who, self.second, "login") | {"provider_ticket": ticket}
        reply = accepted(world.copy_of(browser).post("provider-login", body))
        world.keep_session(self.session, self.who, reply)


def _evidence(model, account, trip, link):
    return Evidence.of(
        sources_of(model, account, link, trip.says), trip.made - LONG_AGO * ("old" in trip.says)
    )


def _start(model, account, session, evidence):
    account.chain.append("login provider")
    model.start_session(session, account, evidence)
