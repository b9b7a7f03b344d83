"""Checks a proof. Free and read-only."""

from zeq_auth.http.endpoint import endpoint
from zeq_auth.http.fields import Fields
from zeq_auth.http.request import Request
from zeq_auth.http.response import Response, ok
from zeq_auth.protocol import clock, proofs
from zeq_auth.service import account_key
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.machines.api_keys import authenticate_key


@endpoint("TABLE", "ACCOUNT_KEY")
def handler(request: Request) -> Response:
    context = request.context
    machine = authenticate_key(context, request.bearer)
    account_key.require(context)
    statement, proof = _claim(request.body)
    expected = request.body.optional(request.body.nested, "expected") or Fields({})
    value = expected.optional(expected.number, "value")
    tolerance = expected.number("tolerance", 0) if "tolerance" in expected else proofs.DEFAULT_TOLERANCE
    verdict = proofs.judge(context.keys.account_key, machine.key_prefix, statement, proof, value, tolerance)
    now_ns = context.clock_ns()
    return ok(
        verified=verdict.verified,
        valid=verdict.verified,
        match=verdict.match,
        drift=verdict.drift,
        phaseAtVerify=clock.phase(now_ns),
        zeqondAtVerify=clock.zeqond(now_ns),
        ageZeqonds=clock.zeqond(now_ns) - statement.zeqond,
        **({"code": "HMAC_MISMATCH"} if verdict.match == "hmac_mismatch" else {}),
    )


def _claim(body: Fields) -> tuple[proofs.Statement, str]:
    # The second spellings are those of the vendor's published client.
    operators, master_sum = body.spelling("operators", "operatorIds"), body.spelling("masterSum", "R_t")
    proof_name = body.spelling("zeqProof", "proof")
    body.require(operators, master_sum, "zeqond", proof_name)
    try:
        proof = body.hex(proof_name, 64)
    except RefusedError as error:
        raise RefusedError("INVALID_PROOF_FORMAT", str(error)) from None
    zeqond = body.integer("zeqond", 0, 2**53 - 1)
    return proofs.Statement(body.texts(operators, 64), body.number(master_sum), zeqond), proof
