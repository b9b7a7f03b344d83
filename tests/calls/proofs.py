import time_machine

from contract.cases import case
from contract.world import Call


def _verify_proof(world):
    api_key = world.newcomer().api_key
    with time_machine.travel(1_700_000_000):  # so that the proof is in the past for its sample event too
        proof = world.api.prove(api_key).expect()
    state = {name: proof["zeqState"][name] for name in ("operators", "masterSum", "zeqond")}
    return Call(state | {"zeqProof": proof["zeqProof"], "expected": {"value": 3, "tolerance": 0.1}}, api_key)


case("getPulse", lambda w: Call())
case("checkPulse", lambda w: Call())
case("getChain", lambda w: Call(path={"publish_key": w.regular.publish_key}, query={"after": -1, "limit": 1}))
case("prove", lambda w: Call({"operators": ["KO42"], "masterSum": 3}, w.regular.api_key))
case("verifyProof", _verify_proof, (200, '"verified":true'))
