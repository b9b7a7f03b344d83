"""The deployment, its parameters, and the passing of time."""

import os
from dataclasses import dataclass

from stateful.model.state import DAY, GENESIS, need
from stateful.steps.signin import SignUp
from stateful.steps.step import Step
from support.api import Person
from support.oidc import App

_IDLE_MINUTES = 10


@dataclass(frozen=True)
class Deploy(Step):
    """Every walk's first step: the genesis admin signs up, and adds two clients and a webhook.

    Wiki is never strict.
    """

    passkey: str | None = None
    strict: bool = False
    idle_minutes: int = 0
    weight = 0

    @classmethod
    def propose(cls, model, random):
        return cls(random.choice([None, "key0"]), random.random() < 0.5, random.choice([0, _IDLE_MINUTES]))

    def predict(self, model):
        SignUp(GENESIS, "s0", self.passkey).predict(model)
        model.idle_minutes, model.succession = self.idle_minutes, True
        model.clients = {"wiki": False, "ledger": self.strict}
        model.admin_log += [("client_created", GENESIS, None)] * 2 + [("webhook_created", GENESIS, None)]

    def perform(self, world):
        SetIdleLimit(self.idle_minutes).perform(world)
        SetSuccession(True).perform(world)
        SetProviders(False).perform(world)
        SignUp(GENESIS, "s0", self.passkey).perform(world)
        admin, settings = (
            _Admin(world),
            {"trusted": True, "backchannel_logout_uri": world.receiver.logout_uri},
        )
        world.apps["wiki"] = App(admin, **settings)
        world.apps["ledger"] = App(admin, **settings, require_second_factor=self.strict)
        world.api.work()  # with the clock stopped, her sign-up would be no older than the webhook
        world.receiver.subscribe(admin)


class _Admin:
    """As much of a person as `App` needs."""

    post = Person.post

    def __init__(self, world):
        self.api, self.token = world.api, world.sessions["s0"]


@dataclass(frozen=True)
class SetPolicy(Step):
    second_factor: str
    weight = 4

    @classmethod
    def propose(cls, model, random):
        return cls(random.choice(["optional", "optional", "admins", "everyone"]))

    def predict(self, model):
        need(model.second_factor != self.second_factor)
        model.second_factor, model.touched = self.second_factor, set(model.accounts)

    def perform(self, world):
        os.environ["SECOND_FACTOR"] = self.second_factor  # the stack restores its variables


@dataclass(frozen=True)
class SetIdleLimit(Step):
    minutes: int

    @classmethod
    def propose(cls, model, random):
        return cls(0 if model.idle_minutes else _IDLE_MINUTES)

    def predict(self, model):
        need(model.idle_minutes != self.minutes)
        model.idle_minutes, model.touched = self.minutes, set(model.accounts)

    def perform(self, world):
        os.environ["SESSION_IDLE_MINUTES"] = str(self.minutes)


@dataclass(frozen=True)
class SetSuccession(Step):
    on: bool
    weight = 1

    @classmethod
    def propose(cls, model, random):
        return cls(not model.succession)

    def predict(self, model):
        need(model.succession != self.on)
        model.succession = self.on
        model.touched = {account.name for account in model.accounts.values() if account.successor}

    def perform(self, world):
        os.environ["SUCCESSION"] = str(self.on).lower()


@dataclass(frozen=True)
class SetProviders(Step):
    on: bool
    weight = 3
    is_about_providers = True

    @classmethod
    def propose(cls, model, random):
        return cls(not model.providers_on)

    def predict(self, model):
        need(model.providers_on != self.on)
        model.providers_on, model.touched = self.on, set(model.accounts)

    def perform(self, world):
        os.environ["PROVIDERS"] = str(self.on).lower()


@dataclass(frozen=True)
class Wait(Step):
    seconds: int
    weight = 3

    @classmethod
    def propose(cls, model, random):
        # Under the idle limit; over it and an admin's freshness; over a session's life; over a family's.
        return cls(random.choices([6 * 60, 16 * 60, 7 * DAY, 30 * DAY], [4, 10, 2, 1])[0])

    def predict(self, model):
        model.now, model.touched = model.now + self.seconds, set(model.accounts)

    def perform(self, world):
        world.clock.shift(self.seconds)
