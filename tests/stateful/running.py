"""Takes a walk on a new service, and shortens one that breaks a promise."""

import time
from random import Random

import time_machine

from stateful.checks import AFTER_EACH_STEP, AFTER_THE_WORKER
from stateful.checks.promises import BrokenError, check_answer
from stateful.model import stays
from stateful.model.access import RefusedError
from stateful.model.state import START, Entry, Model, UnfitError
from stateful.world import World
from support.api import MAIL, Api
from support.providers.browser import PROVIDERS
from zeq_local.stack import Stack

_SHORTENING_SECONDS = 60
_WORKER_CHANCE = 0.25


def take(walk, thorough=True):
    """Raises BrokenError, whose `walk` ends with the step that showed the fault."""
    with (
        time_machine.travel(START, tick=False) as clock,
        Stack(PROVIDERS | MAIL) as stack,
        World(Api(stack), clock, thorough) as world,
    ):
        model = Model()
        for taken, step in enumerate(walk, 1):
            try:
                _step(step, model, world)
                # Drawn from the step, so that it stays in place when a walk is shortened.
                if taken == len(walk) or Random(repr(step)).random() < _WORKER_CHANCE:
                    _work(model, world)
            except BrokenError as error:
                error.walk = walk[:taken]
                raise
            except Exception as error:
                error.add_note(as_code(walk[:taken]))
                raise


def _step(step, model, world):
    began, right_codes, code = model.now, step.advance(model), None
    try:
        step.perform(world)
    except RefusedError as refusal:
        (code,) = refusal.args
    check_answer(code, right_codes)
    world.clock.shift(step.seconds_taken)
    model.history += [Entry(model.trying, began, code)] if model.trying else []
    for check in AFTER_EACH_STEP:
        _learn_of_codes(model, world)
        check(model, world)


def _learn_of_codes(model, world):
    for name, client, sid, at in world.codes:
        stays.begin(model, model.sessions[name], client, sid)
        model.history.append(Entry(model.sessions[name].who, at, client=client))
    world.codes.clear()


def _work(model, world):
    world.api.work()
    for check in AFTER_THE_WORKER:
        check(model, world)


def shortened(error):
    """The same promise, broken in as few of the steps as a minute's trying finds.

    Hypothesis would shrink the seed, and a smaller seed is only another walk.
    """
    deadline, before = time.process_time() + _SHORTENING_SECONDS, None
    while before != (before := error.walk):
        for step in before[:0:-1]:
            if time.process_time() < deadline and any(each is step for each in error.walk):
                error = _again(_fitting(each for each in error.walk if each is not step), error)
    return error


def _fitting(steps):
    """Without those that rested on a step which is gone."""
    model, kept = Model(), []
    for step in steps:
        try:
            step.advance(model)
        except UnfitError:
            continue
        kept.append(step)
    return kept


def _again(walk, error):
    try:
        take(walk)
    except BrokenError as other:
        return other if other.promise == error.promise else error
    return error


def as_code(walk):
    return "take([\n" + "".join(f"    {step},\n" for step in walk) + "])"
