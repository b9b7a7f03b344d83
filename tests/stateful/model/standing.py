"""Whether a session or a token family should work just now."""

from stateful.model.evidence import factors, is_vouched, own_factors
from stateful.model.providers import binding_links, counts, goes_round
from stateful.model.state import Session
from stateful.model.succession import settle_invitations

WORKS, ENROLS, UNSURE, HELD, IDLE, ENDED = "working", "enrolling", "unsure", "held off", "idle", "ended"
REFUSED = ENROLS, HELD, IDLE, ENDED
# The service may note a use up to a minute late.
_IDLE_SLACK = 60


def policy_applies(model, account):
    return model.second_factor == "everyone" or (model.second_factor, account.role) == ("admins", "admin")


def must_enrol(model, account):
    return policy_applies(model, account) and not account.second_factors


def asks_second_factor(model, account):
    return bool(account.app or (account.passkeys and policy_applies(model, account)))


def lacks_second_factor(model, account, sources):
    """A trusted provider satisfies the policy, and never stands in for the account's own app."""
    return asks_second_factor(model, account) and (own_factors if account.app else factors)(sources) < 2


def usable_sessions(model, whose):
    """The names of those that a check may use: using any other would hold off its idle limit."""
    working = (
        each for each in model.sessions.values() if each.standing == WORKS and each.who in model.touched
    )
    return [session.name for session in working if whose(model.accounts[session.who])]


def settle(model):
    """Brings every standing up to date after a step."""
    settle_invitations(model)
    model.maybe_barred |= {each.email for each in model.accounts.values() if each.suspended and each.email}
    for holder in model.holders:
        settle_holder(model, holder)
        # The checks that follow a step use these sessions.
        if isinstance(holder, Session) and holder.who in model.touched and holder.standing != IDLE:
            holder.maybe_used = model.now
            if model.idle_minutes and holder.standing == WORKS:
                holder.surely_used = model.now


def settle_holder(model, holder):
    if not holder.ended_by:
        _wear(model, holder)
    holder.standing = ENDED if holder.ended_by else _standing(model, holder)
    holder.doubted |= holder.standing in (UNSURE, HELD, IDLE)


def _wear(model, holder):
    account = model.accounts[holder.who]
    kept = holder.evidence._replace(shown=holder.dormant | holder.evidence.shown).only(account.sources)
    holder.dormant = {name: at for name, at in kept.shown.items() if not counts(model, account, name)}
    left = kept.only(kept.shown.keys() - holder.dormant.keys()) if holder.dormant else kept
    holder.lowered |= factors(left.shown) < factors(holder.evidence.shown)
    holder.evidence = left
    if not kept.shown:
        holder.end("the removal of its evidence")
    if model.now >= holder.expires:
        holder.end("age")


def _standing(model, holder):
    account, (sure, shown, _) = model.accounts[holder.who], holder.evidence
    asked, doubted = False, holder.doubted or not sure
    if not isinstance(holder, Session):
        asked = policy_applies(model, account) or model.clients[holder.client]
        is_bound = bool(binding_links(model, account))
        holder.was_bound |= is_bound
        if is_bound and model.now >= holder.session_expires:
            return HELD
        doubted = doubted or (holder.was_bound and model.now >= holder.session_expires)
    elif limit := model.idle_minutes * 60:
        if model.now - holder.maybe_used >= limit:
            return IDLE
        doubted = doubted or model.now - holder.surely_used >= limit - _IDLE_SLACK

    def falls_short(sources):
        is_weak = factors(sources) < 1 + asked or lacks_second_factor(model, account, sources)
        return is_weak or goes_round(model, account, sources)

    if falls_short(shown):
        return HELD
    doubted = doubted or falls_short(sure)
    if must_enrol(model, account) and not is_vouched(sure):
        return UNSURE if is_vouched(shown) else HELD if doubted else ENROLS
    return UNSURE if doubted else WORKS
