"""The history has each sign-in, refusal and code, under the right person, while that account is open."""

from collections import Counter
from datetime import datetime

from stateful.checks.promises import HISTORY_IS_TRUE, hold
from stateful.model.standing import usable_sessions
from stateful.model.state import DAY, LAST_SESSION, Entry
from support.api import V3

_OUTCOMES = {None: "signed_in", "SECOND_FACTOR_REQUIRED": "interrupted"}


def entries(model, world):
    """Everyone's list takes 48 reads, so it waits for the end of the walk."""
    readers = usable_sessions(model, lambda account: account.role == "admin")
    is_closing = LAST_SESSION in model.sessions or world.thorough
    if not (readers and (is_closing or model.steps % 8 == 0)):
        return
    kept = [each for each in model.history if each.at > model.now - 30 * DAY]
    kept = [each for each in kept if not model.accounts[each.who].deleted]
    lists = {f"zid={world.people[who].zid}": [one for one in kept if one.who == who] for who, *_ in kept}
    if is_closing and (world.is_news("everyone's history", True) or world.thorough):
        lists[""] = kept
    for query, right in lists.items():
        if world.is_news(f"history of {query}", right) or world.thorough:
            right, found = Counter(right), Counter(_read(world, readers[0], query))
            hold(HISTORY_IS_TRUE, found == right, f"it has {found - right}, and lacks {right - found}")


def _read(world, session, query):
    """Without those that are nobody's."""
    names = {person.zid: who for who, person in world.people.items()}
    names |= {app.id: name for name, app in world.apps.items()}
    page = {"next": ""}
    while page["next"] is not None:
        asked = "&".join(filter(None, [query, page["next"] and f"after={page['next']}"]))
        page = world.api.get(f"{V3}/admin/sign-ins?{asked}", token=world.sessions[session]).expect()
        for each in page["sign_ins"]:
            hold(HISTORY_IS_TRUE, each["outcome"] == _OUTCOMES.get(each["reason"], "refused"), str(each))
            if each["zid"]:
                at = int(datetime.fromisoformat(each["at"]).timestamp())
                yield Entry(names[each["zid"]], at, each["reason"], names.get(each["client_id"]))
