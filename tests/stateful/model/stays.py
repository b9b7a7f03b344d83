"""What an application holds once it has a code, and whether it must be told that this has ended."""

from stateful.model.providers import binding_links
from stateful.model.standing import REFUSED, WORKS, settle_holder
from stateful.model.state import DAY, Stay


def begin(model, session, client, sid):
    stay = Stay(
        name=f"{session.name} at {client}",
        who=session.who,
        evidence=session.evidence,
        sitting=session.sitting,
        expires=model.now + 365 * DAY,
        client=client,
        session_expires=session.expires,
        dormant=session.dormant,
        sid=sid,
    )
    settle_holder(model, stay)
    model.stays.append(stay)


def tell(model, client, sid):
    """Gives those that may have ended under this sid, and forgets those that surely have."""
    found = [
        each for each in model.stays if (each.client, each.sid) == (client, sid) and each.standing != WORKS
    ]
    for stay in found:
        stay.is_excused = True
    model.stays = [each for each in model.stays if each not in found or not _has_ended(model, each)]
    return found


def untold(model):
    return [each for each in model.stays if _has_ended(model, each) and not each.is_excused]


def _has_ended(model, stay):
    """What only time has ended tells nobody."""
    has_lapsed = binding_links(model, model.accounts[stay.who]) and model.now >= stay.session_expires
    return stay.ended_by != "age" if stay.ended_by else stay.standing in REFUSED and not has_lapsed
