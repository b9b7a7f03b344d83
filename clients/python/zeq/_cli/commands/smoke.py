"""`zeq smoke`."""

from contextlib import closing

import click

from zeq import Client
from zeq._cli.invocation import Invocation
from zeq._cli.setting_up import joining
from zeq._cli.smoke_test import public_routes
from zeq._cli.smoke_test.account_life import AccountLife
from zeq._cli.smoke_test.checklist import Checklist
from zeq._cli.terminal.output import ReportedError
from zeq._cli.terminal.secret_input import asking
from zeq._service import Service


@click.command()
@joining.INVITATION_OPTION
@click.pass_obj
def smoke(cli: Invocation, invited: bool) -> None:
    """Test a running service from end to end.

    It makes one account and deletes it. It leaves the genesis seat, and your own sessions, alone. Where
    sign-up is by invitation, sign in as an admin first. Secret: the invitation (with --invitation).
    """
    with asking() as secrets:
        invitation = joining.ask_invitation(cli, secrets) if invited else None
    checks, left = Checklist(cli.out), {}
    with Client(cli.url) as client, closing(Service(cli.url)) as service:
        if checks.step("pulse", lambda: public_routes.pulse(client)):
            checks.step("pages", lambda: public_routes.pages(service))
            checks.step("discovery", lambda: public_routes.discovery(service, cli.out))
            checks.step("decoy salt", lambda: public_routes.decoy_salt(client))
            account = AccountLife(cli, client, checks, invitation)
            try:
                account.run()
            finally:
                left = account.clean_up()
    if failed := checks.report({"url": cli.url, **left}):
        raise ReportedError(failed, "The smoke test failed.")
