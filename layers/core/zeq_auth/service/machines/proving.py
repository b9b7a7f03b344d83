"""Proofs, and the credits that they cost."""

from dataclasses import replace
from typing import NamedTuple

from zeq_auth.protocol import clock, proofs
from zeq_auth.service import account_key
from zeq_auth.service.context import Context, retry_conflicts
from zeq_auth.service.errors import RefusedError
from zeq_auth.service.machines.api_keys import authenticate_key
from zeq_auth.store.writes import Put


class Proved(NamedTuple):
    statement: proofs.Statement
    phase: float
    proof: str
    credits: int


@retry_conflicts
def prove(context: Context, api_key: str | None, operators: list[str], master_sum: float) -> Proved:
    machine = authenticate_key(context, api_key)
    account_key.require(context)
    if machine.credits < 1:
        raise RefusedError("NO_CREDITS", "This account has no credits left. The admin can add more.")
    now_ns = context.clock_ns()
    statement = proofs.Statement(operators, master_sum, clock.zeqond(now_ns))
    proof = proofs.prove(context.keys.account_key, machine.key_prefix, statement)
    context.table.commit(Put(replace(machine, credits=machine.credits - 1)))
    return Proved(statement, clock.phase(now_ns), proof, machine.credits - 1)
