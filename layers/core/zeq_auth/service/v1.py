"""v1 accounts, which are found by their equation alone."""

from zeq_auth.protocol.equation import EquationError
from zeq_auth.protocol.evaluation import identity
from zeq_auth.protocol.verifiers import credential_matches, credential_verifier
from zeq_auth.service import account_key
from zeq_auth.service.accounts import profiles
from zeq_auth.service.accounts.admission import require_open
from zeq_auth.service.accounts.count import count_users
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError, suspended
from zeq_auth.service.guards import lockout
from zeq_auth.service.history import recording
from zeq_auth.service.outbox import news
from zeq_auth.service.sessions import policy
from zeq_auth.service.sessions.starting import new_session, seen
from zeq_auth.service.ways.proof import shown
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.sessions import Lock
from zeq_auth.store.writes import Delete, Put, Write


@retry_conflicts
def register(context: Context, equation: str, display_name: str) -> tuple[Account, str]:
    require_open(context)
    zid, digest = _identify(context, equation)
    if context.table.get(Account.at(zid)):
        raise RefusedError("ZID_TAKEN", "This equation is already registered, or its ZID is taken.")
    account = Account(
        zid=zid,
        owner=zid,
        display_name=display_name,
        created_at=context.now,
        last_seen_at=context.now,
        hash_version=1,
        verifier=credential_verifier(context.keys.account_key, zid, digest),
    )
    told = news.of_events(context, account, [("register", "")])
    writes = [*count_users(+1), *profiles.index(context, None, account), *told]
    return _start_session(context, account, "Registrations", *writes)


@retry_conflicts
def log_in(context: Context, equation: str, named_zid: str | None) -> tuple[Account, str]:
    with recording.trying(context, "credential") as attempt:
        zid, digest = _identify(context, equation)
        subject = f"login#{named_zid}"
        meant = Account.at(named_zid or zid)
        rows = context.table.read(Account.at(zid), meant, *([Lock.at(subject)] if named_zid else []))
        account, attempt.zid = (
            rows[Account.at(zid)],
            (named_zid or zid) if isinstance(rows[meant], Account) else None,
        )
        matches = credential_matches(
            context.keys.account_key, zid, digest, account.verifier if account else None
        )
        passed = []
        if named_zid:
            refusal = "The ZID or the equation is wrong."
            lock = lockout.lock_in(rows, subject)
            lockout.guard(context, lock, lambda: matches and zid == named_zid, refusal)
            passed.append(Delete(lock))
        if not matches or not isinstance(account, Account):
            context.metrics.append("FailedAttempts")
            raise RefusedError("INVALID_CREDENTIALS", "No account has this equation.")
        if account.suspended:
            raise suspended()
        return _start_session(context, seen(context, account), "SignIns", *passed)


def _identify(context: Context, equation: str) -> tuple[str, str]:
    account_key.require(context)
    try:
        digest = identity(equation)
    except EquationError as error:
        raise RefusedError("INVALID_EQUATION", str(error), position=error.position) from None
    # Keyed, or the public ZID would let anyone test guesses offline.
    return "zeq-" + context.keys.account_key.mac("v1-zid", digest)[:12], digest


def _start_session(context: Context, account: Account, metric: str, *writes: Write) -> tuple[Account, str]:
    if policy.applies(context.settings, account):
        raise RefusedError(
            "FORBIDDEN", "This service requires a second factor, which a v1 account cannot have."
        )
    session, token = new_session(context, account, [shown(context, "credential")])
    context.table.commit(
        Put(account), Put(session), *recording.entry(context, account.zid, ["credential"]), *writes
    )
    context.metrics.append(metric)
    return account, token
