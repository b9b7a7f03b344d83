"""States that chance seldom reaches, and where faults have hidden. The planner seeks them out.

Each name has a list of tests. The last says that it is reached, and any before it that a walk is on the way.
A test takes the model `m`, and a session `s`, a family `f`, or a step and the codes that refuse it.
"""

from stateful.model.access import FRESH_SECONDS
from stateful.model.evidence import CREDENTIAL, factors
from stateful.model.standing import ENDED, HELD, IDLE, WORKS, asks_second_factor, policy_applies
from stateful.model.state import GENESIS
from stateful.steps.account import ChangeCredential
from stateful.steps.admins import AdminRemoves
from stateful.steps.factors import AddPasskey, RemoveFactor
from stateful.steps.signin import SignIn

_EVIDENCE_GONE, _AT_APP = "the removal of its evidence", "a sign-out at an application"


def reached(m, step, codes):
    """Only the accounts that the step touched are checked after it, so only they count."""
    sessions, families = (
        [(m, holder) for holder in holders.values() if holder.who in m.touched]
        for holders in (m.sessions, m.families)
    )
    tables = zip(_TESTS, (sessions, families, [(m, step, codes)]), strict=True)
    return {sight for tests, subjects in tables for each in subjects for sight, test in tests if test(*each)}


def _is_free(m, s):
    """Whether no policy would hold it off now."""
    return not (policy_applies(m, m.accounts[s.who]) or asks_second_factor(m, m.accounts[s.who]))


def _signed_out_while(standing, s):
    return s.ended_while == standing and "sign-out" in s.ended_by


def _rests_on_a_passkey(_, holder):
    return holder.standing == WORKS and CREDENTIAL not in holder.evidence.shown


def _has_stale_factor(m, s):
    is_strong = s.standing == WORKS and factors(s.evidence.sure) == 2
    return is_strong and m.now - s.evidence.latest(2) > FRESH_SECONDS


def _is_later_admin(m, name):
    session = m.sessions.get(name)
    return session and session.who != GENESIS and m.accounts[session.who].role == "admin"


def _done(kind, test):
    return lambda m, step, codes: isinstance(step, kind) and not codes and test(m, step)


def _refused(code, test):
    return lambda m, step, codes: codes == (code,) and test(m, step)


_OF_SESSIONS = {
    "a session is lowered": [lambda m, s: s.lowered and s.standing == WORKS],
    "a session is lowered, and so held off": [lambda m, s: s.lowered and s.standing == HELD],
    "a session loses its passkey, and another remains": [
        _rests_on_a_passkey,
        lambda m, s: s.ended_by == _EVIDENCE_GONE and m.accounts[s.who].passkeys,
    ],
    "a held-off session is signed out, and the policy lifts": [
        lambda m, s: s.standing == HELD,
        lambda m, s: _signed_out_while(HELD, s),
        lambda m, s: _signed_out_while(HELD, s) and _is_free(m, s),
    ],
    "an idle session is signed out, and the limit lifts": [
        lambda m, s: s.standing == IDLE,
        lambda m, s: _signed_out_while(IDLE, s),
        lambda m, s: _signed_out_while(IDLE, s) and not m.idle_minutes,
    ],
    "a suspension is lifted": [
        lambda m, s: s.ended_by == "suspension",
        lambda m, s: s.ended_by == "suspension" and not m.accounts[s.who].suspended,
    ],
    "a new app ends another session": [lambda m, s: s.ended_by == "a new app"],
    "an ID token alone ends a session": [lambda m, s: s.ended_by == "an ID token alone"],
}

_OF_FAMILIES = {
    "a family is lowered": [lambda m, f: f.lowered and f.standing == WORKS],
    "a family is lowered, and so held off": [lambda m, f: f.lowered and f.standing == HELD],
    "a family loses all its evidence": [_rests_on_a_passkey, lambda m, f: f.ended_by == _EVIDENCE_GONE],
    "a family outlives its session": [
        lambda m, f: f.standing == WORKS and m.sessions[f.sitting].standing == ENDED
    ],
    "an idle session's sign-out ends its family": [
        lambda m, f: f.standing == WORKS and m.idle_minutes,
        lambda m, f: f.standing == WORKS and m.sessions[f.sitting].standing == IDLE,
        lambda m, f: f.ended_by == _AT_APP and _signed_out_while(IDLE, m.sessions[f.sitting]),
    ],
    "a browser's later session signs out an earlier one's family": [
        lambda m, f: f.standing == WORKS and m.sessions[f.sitting].ended_by == "a new sign-in",
        lambda m, f: f.ended_by == _AT_APP and m.sessions[f.sitting].ended_by == "a new sign-in",
    ],
    "a new credential ends a family": [lambda m, f: f.ended_by == "a new credential"],
}

_OF_STEPS = {
    "a last passkey confirms its own removal": [
        _refused("LAST_WAY_IN", lambda m, step: not isinstance(step, AdminRemoves))
    ],
    "an admin would lock someone out": [
        _refused("LAST_WAY_IN", lambda m, step: isinstance(step, AdminRemoves) and not step.allow_lockout)
    ],
    "an admin insists on locking themselves out": [
        _refused("LAST_WAY_IN", lambda m, step: isinstance(step, AdminRemoves) and step.allow_lockout)
    ],
    "another admin tries the genesis admin's factors": [
        lambda m, *_: len(m.accounts) > 1,
        lambda m, *_: sum(account.role == "admin" for account in m.accounts.values()) > 1,
        _refused(
            "FORBIDDEN", lambda m, step: isinstance(step, AdminRemoves) and _is_later_admin(m, step.session)
        ),
    ],
    "a session removes the only thing that it showed": [
        lambda m, *_: any(
            _rests_on_a_passkey(m, s) and len(m.accounts[s.who].passkeys) > 1 for s in m.sessions.values()
        ),
        _done(RemoveFactor, lambda m, step: m.sessions[step.session].standing == ENDED),
    ],
    "a one-factor session adds a further passkey": [
        _done(AddPasskey, lambda m, step: factors(m.sessions[step.session].evidence.shown) == 1)
    ],
    "a change of credential keeps a stale second factor": [
        lambda m, *_: any(_has_stale_factor(m, s) and _is_free(m, s) for s in m.sessions.values()),
        _done(ChangeCredential, lambda m, step: _has_stale_factor(m, m.sessions[step.new_session])),
    ],
    "a backup code signs in": [_done(SignIn, lambda m, step: "backup" in step.way)],
    "a code signs in": [_done(SignIn, lambda m, step: "code" in step.way)],
    "a sign-in replaces someone else's cookie": [
        _done(SignIn, lambda m, step: step.cookie and m.sessions[step.cookie].who != step.who)
    ],
}

NAMES = {*_OF_SESSIONS, *_OF_FAMILIES, *_OF_STEPS}
_TESTS = [
    [
        (("situation", name) if test is tests[-1] else ("on the way", name, stage), test)
        for name, tests in table.items()
        for stage, test in enumerate(tests)
    ]
    for table in (_OF_SESSIONS, _OF_FAMILIES, _OF_STEPS)
]
