"""`zeq verify-proof`."""

import json
from pathlib import Path

import click

from zeq import ZeqError
from zeq._cli.disk import files
from zeq._cli.disk.files import PATH
from zeq._cli.invocation import Invocation
from zeq._cli.terminal.output import ReportedError
from zeq._cli.terminal.secret_input import ask_one

_LONGEST_PROOF = 2**16


_VERDICTS = {
    "exact": "Verified.",
    "within_tolerance": "Verified: the sum is within the tolerance of the expected value.",
    "out_of_tolerance": "Not verified: the proof is genuine, but its sum is too far from the expected value.",
    "hmac_mismatch": "Not verified: the proof was changed, or was made by another account.",
}


@click.command("verify-proof")
@click.argument("file", type=PATH)
@click.option("--expect", type=float, metavar="NUMBER", help="Also compare the proof's sum with this.")
@click.option("--tolerance", type=float, metavar="NUMBER", help="How far it may be off. [default: 0.001]")
@click.pass_obj
def verify_proof(cli: Invocation, file: Path, expect: float | None, tolerance: float | None) -> None:
    """Check a proof saved from `zeq prove --json`.

    Secret: an API key of the account that made it.
    """
    try:
        proof = json.loads(files.read(file, _LONGEST_PROOF))
    except (ValueError, RecursionError):
        proof = None
    if not isinstance(proof, dict):
        raise ZeqError("INVALID_FILE", f"{file} is not a proof. Make one with: zeq prove --json ... > FILE")
    verdict = cli.client.verify_proof(ask_one("API key"), proof, expected=expect, tolerance=tolerance)
    drift = [f"Drift: {verdict['drift']:g}"] if verdict["drift"] else []
    cli.out.result(verdict, _VERDICTS[verdict["match"]], *drift)
    if not verdict["verified"]:
        raise ReportedError("NOT_VERIFIED", verdict["match"])
