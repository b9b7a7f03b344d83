"""Makes walks on the model alone.

A step costs the service hundreds of times what it costs the model. So the planner tries many random
continuations, and keeps the one that shows the most of what its walks have shown least.
"""

import pickle
from collections import Counter
from contextlib import suppress
from random import Random

from stateful.model.access import ways
from stateful.model.evidence import factors
from stateful.model.state import GENESIS, LAST_SESSION, Model, UnfitError
from stateful.situations import providers, usual
from stateful.steps import KINDS
from stateful.steps.operator import Deploy, SetPolicy
from stateful.steps.providers import DeployWithProvider
from stateful.steps.signin import SignIn

_TRIES, _DEPTH = 50, 5
# What a first sight of each sort of thing is worth.
_WORTH = {"situation": 30, "on the way": 20, "done": 12, "refused": 1, "change": 1}


class Planner:
    def __init__(self, length, with_providers):
        """With providers, it takes every kind of step, and seeks only what concerns them."""
        self._length, self._walks, self.seen = length, {}, Counter()
        self._first = DeployWithProvider if with_providers else Deploy
        self._situations = (providers if with_providers else usual).SITUATIONS
        self._sought = [kind for kind in KINDS if kind.is_about_providers == with_providers]
        self._kinds = KINDS if with_providers else self._sought
        self._weights = [kind.weight for kind in self._kinds]

    def walk(self, seed):
        """The same seed gives the same walk again, as Hypothesis needs to confirm a failure."""
        if seed not in self._walks:
            self._walks[seed] = self._plan(Random(seed))
        return self._walks[seed]

    def missed(self):
        """The situations that no walk reached, and the kinds of step that never succeeded."""
        wanted = {("situation", name) for name in self._situations.names}
        wanted |= {("done", kind.__name__) for kind in self._sought}
        return sorted(name for _, name in wanted - set(self.seen))

    def _plan(self, random):
        model, walk, sights = Model(), [], set()
        while depth := min(_DEPTH, self._length - len(walk)):
            tries = (self._try(model, sights, random, depth) for _ in range(_TRIES))
            for step in max(tries, key=lambda each: each[0])[1]:
                sights |= self._advance(model, step)
                walk.append(step)
        self.seen.update(sights)
        return walk + _closing(model)

    def _try(self, model, sights, random, depth):
        """The best start of one random continuation, and its worth for each step."""
        model, sights = pickle.loads(pickle.dumps(model)), set(sights)  # a quick deep copy
        steps, worth, starts = [], 0, []
        while len(steps) < depth:
            with suppress(UnfitError):
                kind = random.choices(self._kinds, self._weights)[0] if model.steps else self._first
                step = kind.propose(model, random)
                new = self._advance(model, step) - sights
                sights |= new
                steps.append(step)
                worth += sum(map(self._worth, new))
                starts.append((worth / len(steps), steps.copy()))
        return max(starts, key=lambda each: each[0])

    def _worth(self, sight):
        """A whole number, so that a sum does not depend on a set's order."""
        sort, name = sight[:2]
        times = self.seen[("situation", name) if sort == "on the way" else sight]
        return 10**6 * _WORTH[sort] // (1 + times) ** 3

    def _advance(self, model, step):
        """Takes the step, and gives what it showed."""
        kind, before = type(step).__name__, {holder.name: _summary(holder) for holder in model.holders}
        codes = step.advance(model)
        sights = {("refused", kind, codes)} if codes else set()
        sights |= {("done", kind)} if step.is_always_refused or not codes else set()
        sights |= self._situations.reached(model, step, codes)
        for holder in model.holders:
            if (old := before.get(holder.name)) != (new := _summary(holder)):
                sights.add(("change", kind, type(holder).__name__, old, new))
        return sights


def _summary(holder):
    return holder.standing, factors(holder.evidence.shown)


def _closing(model):
    """An admin comes to read the log, and the policy changes, so that everyone is checked once more."""
    policy = SetPolicy("admins" if model.second_factor == "optional" else "optional")
    way = max(ways(model.accounts[GENESIS]), key=len)
    return [SignIn(GENESIS, way, LAST_SESSION), policy]
