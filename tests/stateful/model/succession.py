"""Whether an invitation still works, and whose a subject is."""

# The check of a closed account tries its credential and its recovery password.
_TRIED_AT_CLOSING = 2


def settle_invitations(model):
    """Also has each account checked along with the rest of its line."""
    lines = {model.accounts[who].first for who in model.touched}
    model.touched |= {account.name for account in model.accounts.values() if account.first in lines}
    for invitation in model.invitations.values():
        maker = model.accounts[invitation.maker]
        if maker.role != "admin" or maker.suspended or maker.deleted:
            invitation.end("its maker's fall")
        invitation.doubted |= _is_for_an_admin(model, invitation)
        invitation.was_off |= not (model.succession or invitation.ended_by)


def works(model, invitation):
    """None where the rules do not say."""
    is_paused = not model.succession and (invitation.succeeds or invitation.subject)
    lapsed = is_paused or model.now >= invitation.expires
    if invitation.ended_by or lapsed or _is_for_an_admin(model, invitation):
        return False
    return None if invitation.doubted else True


def is_taken(model, subject, but=None):
    """Held, retired or reserved."""
    reserving = (each for each in model.invitations.values() if each is not but and works(model, each))
    return any(each.subject == subject for each in (*model.accounts.values(), *reserving))


def admit(model, new, invitation):
    """Gives a new account what its invitation holds."""
    old = invitation.succeeds and model.accounts[invitation.succeeds]
    invitation.end("its use")
    new.subject, new.email = (old or invitation).subject, (old or invitation).email
    if old or invitation.subject:
        model.admin_log.append(("successor_joined" if old else "subject_joined", new.name, None))
    if old:
        new.first, new.groups, new.suspended = old.first, old.groups, old.suspended
        old.successor, old.failures = new.name, old.failures + _TRIED_AT_CLOSING
        model.delete(old, "succeeded")
        model.barred |= set(old.links.values()) if old.suspended else set()
    if new.suspended:
        model.end_all(new, "its predecessor's suspension")
        model.trying = None  # it is made, but not signed in


def last_in_line(model, account):
    return last_in_line(model, model.accounts[account.successor]) if account.successor else account


def _is_for_an_admin(model, invitation):
    return bool(invitation.succeeds) and model.accounts[invitation.succeeds].role == "admin"
