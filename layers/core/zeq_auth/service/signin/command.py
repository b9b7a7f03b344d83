"""Giving the `zeq` command a session of its own, from the browser's."""

from zeq_auth.protocol.keys import pkce_challenge
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.history import recording
from zeq_auth.service.sessions import checking, policy
from zeq_auth.service.sessions.starting import SignedIn
from zeq_auth.service.signin.login import let_in
from zeq_auth.service.ways import tickets
from zeq_auth.service.ways.proof import Proof


def new_code(context: Context, presented: checking.Tokens, challenge: str) -> str:
    account, session, standing = checking.authenticate_v3(context, presented)
    # The new session outlives this one.
    policy.require_fresh(context, standing.signed_in_ms)
    return tickets.new_ticket(context, "command", challenge, sub=account.zid, sid=session.id)


@retry_conflicts
def log_in(context: Context, code: str, verifier: str) -> SignedIn:
    with recording.trying(context, "command") as attempt:
        claims = tickets.opened(context, code, "command", [pkce_challenge(verifier)])
        attempt.zid = claims["sub"]
        spent = tickets.unspent(context, claims)
        caller = checking.first_live(context, checking.named_by(context, [claims]))
        if caller is None or checking.must_enrol(context, caller):
            raise tickets.bad_ticket("the browser's session has ended")
        proof = Proof(caller.standing.evidence, [], None, (spent,))
        return let_in(context, caller.account, caller.standing.links, proof, "command")
