"""What a step is, and how one picks its arguments."""

from stateful.model.access import RefusedError, ways
from stateful.model.providers import working_links
from stateful.model.standing import ENDED, ENROLS, WORKS, settle
from stateful.model.state import need

# Each step has its own one-time code and its own auth_time.
TICK = 31
TICKET_SECONDS = 5 * 60


class Step:
    """A frozen dataclass whose fields are the model's names, so that a walk prints as code."""

    # How often it is proposed, against the others.
    weight = 2
    is_always_refused = False
    # Only some walks have these.
    is_about_providers = False
    seconds_taken = TICK

    @classmethod
    def propose(cls, model, random):
        """An instance that is likely to fit."""
        raise NotImplementedError

    def predict(self, model):
        """Changes the model, or raises RefusedError. Raises UnfitError before any change."""
        raise NotImplementedError

    def perform(self, world):
        """Calls the service, and raises RefusedError if that refuses."""
        raise NotImplementedError

    def advance(self, model):
        """Takes the step on the model. Gives the codes that may refuse it: none if it must succeed."""
        model.touched, model.trying, codes = set(), None, ()
        try:
            self.predict(model)
        except RefusedError as refusal:
            codes = refusal.args
            for who in model.touched if "backup" in getattr(self, "way", "") else ():
                model.accounts[who].last_backup_spent = False  # the last that was taken out may be unspent
        model.now, model.steps = model.now + self.seconds_taken, model.steps + 1
        settle(model)
        return codes


def pick(random, choices, prefer=None):
    """Nine times in ten, one that is preferred."""
    choices = list(choices)
    if prefer and random.random() < 0.9:
        choices = [each for each in choices if prefer(each)]
    need(choices)
    return random.choice(choices)


def an_account(model, random, prefer=lambda _: True):
    return pick(random, model.accounts.values(), lambda each: not each.deleted and prefer(each))


def a_session(model, random, whose=lambda _: True):
    """Mostly one that can act, of an account that passes `whose`."""

    def can_act(session):
        return session.standing in (WORKS, ENROLS) and whose(model.accounts[session.who])

    return pick(random, model.sessions.values(), can_act)


def an_admin(model, random):
    """The name of their session."""
    return a_session(model, random, lambda account: account.role == "admin").name


def a_family(model, random):
    return pick(random, model.families.values(), lambda family: family.standing != ENDED)


def a_pending(model, random, purpose):
    """Mostly one of the last few."""
    return pick(random, [each for each in model.pending.values() if each.purpose == purpose][-2:])


def a_cookie(model, random):
    """What the browser still holds from an earlier sign-in, anyone's, if anything."""
    held = [name for name, session in model.sessions.items() if session.in_browser]
    return random.choice(held) if held and random.random() < 0.35 else None


def cookie_named(model, name):
    session = name and model.session(name)
    need(not session or (session.in_browser and model.now < session.expires))
    return session


def a_confirmation(model, random, whose=lambda _: True):
    """A session's name, and a way that its owner has."""
    session = a_session(model, random, whose)
    return session.name, a_way(model, random, model.accounts[session.who])


def a_way(model, random, account):
    return pick(random, ways(account, working_links(model, account)))
