"""What the applications' back channel and the webhook hear."""

from collections import Counter

from stateful.checks.promises import ALL_ARE_TOLD, NONE_IS_WRONGLY_TOLD, RIGHT_PERSON, hold
from stateful.model import stays
from stateful.model.events import events_of


def logout_tokens(model, world):
    """A sid is told only of a code whose access has ended, and once for each at most."""
    clients = {app.id: name for name, app in world.apps.items()}
    told = Counter((clients[each["aud"]], each.get("sid"), each["sub"]) for each in world.receiver.logouts())
    for (client, sid, subject), times in told.items():
        ended = stays.tell(model, client, sid)
        how = f"{client} got {times} for {sid}, and has lost {[each.name for each in ended]}"
        hold(NONE_IS_WRONGLY_TOLD, times <= len(ended), how)
        right = world.subject(model.accounts[ended[0].who])
        hold(RIGHT_PERSON, subject == right, f"{ended[0].name} is ended for {subject}, not {right}")


def ended_stays(model, world):
    untold = {each.name: each.ended_by or each.standing for each in stays.untold(model)}
    hold(ALL_ARE_TOLD, not untold, f"nobody has heard of {untold}")


def webhook(model, world):
    for event in world.receiver.events():
        world.heard[event["type"], frozenset(event["data"].items())] += 1
    right = Counter()
    for who, account in model.accounts.items():
        data = {"zid": world.people[who].zid, "subject": world.subject(account)}
        for kind in events_of(account):
            right[kind, frozenset(data.items())] += 1
        if account.successor:
            data |= {"zid": world.people[account.successor].zid, "predecessor": data["zid"]}
            right["person.updated", frozenset(data.items())] += 1
    hold(ALL_ARE_TOLD, right <= world.heard, f"the webhook has not heard {right - world.heard}")
    hold(NONE_IS_WRONGLY_TOLD, right >= world.heard, f"the webhook has heard {world.heard - right}")
