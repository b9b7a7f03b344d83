"""`zeq prove`."""

import click

from zeq._cli.invocation import Invocation
from zeq._cli.terminal.output import table
from zeq._cli.terminal.secret_input import ask_one


@click.command()
@click.argument("operators", nargs=-1, required=True)
@click.option("--sum", "master_sum", type=float, required=True, metavar="NUMBER", help="The value to state.")
@click.pass_obj
def prove(cli: Invocation, operators: tuple[str, ...], master_sum: float) -> None:
    """Get a proof that you stated these values now.

    It costs one credit. Keep the output of --json for `zeq verify-proof`. Secret: the API key.
    """
    proof = cli.client.prove(ask_one("API key"), operators, master_sum)
    state = proof["zeqState"]
    rows = {
        "Proof": proof["zeqProof"],
        "Operators": " ".join(state["operators"]),
        "Sum": state["masterSum"],
        "Zeqond": state["zeqond"],
        "Credits left": proof["credits"],
    }
    cli.out.precious(proof, *table(rows.items()))
