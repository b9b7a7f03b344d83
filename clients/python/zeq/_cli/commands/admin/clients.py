"""`zeq admin clients`."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from zeq._cli.invocation import Invocation
from zeq._cli.parsing.group import Group
from zeq._cli.parsing.option_types import FILLED
from zeq._cli.signing_in.fresh_sign_in import freshly
from zeq._cli.terminal.output import counted, details
from zeq._service import Json

_F = TypeVar("_F", bound=Callable[..., Any])

# By the field's name. Each option is that name in the singular, and can be repeated.
_LISTS = {
    "redirect_uris": ("Redirect URI", "An exact address to send people back to."),
    "post_logout_redirect_uris": ("After sign-out", "An exact address to send people to after sign-out."),
    "allowed_groups": ("Allowed group", "A group that may sign in. With none, everyone may."),
    "scopes": ("Scope", "A scope that it may ask for, in place of the standard ones."),
    "audiences": ("Audience", "The URI of an API that it may get tokens for."),
    "grant_types": ("Grant type", "authorization_code, refresh_token or client_credentials."),
}
_EMPTY: Json = {name: [] for name in _LISTS} | {"launch_url": "", "backchannel_logout_uri": ""}
_FLAGS = {
    "trusted": ("Trusted", "Skip the consent step."),
    "require_pkce": ("Needs PKCE", "Insist on PKCE, even though it has a secret."),
    "require_second_factor": ("Needs a second factor", "Let in only people who have used a second factor."),
}


def _dashed(name: str) -> str:
    return name.replace("_", "-")


def _setting_options(command: _F) -> _F:
    for name, (_, text) in reversed(_FLAGS.items()):
        command = click.option(f"--{_dashed(name)}/--no-{_dashed(name)}", default=None, help=text)(command)
    for name, (_, text) in reversed(_LISTS.items()):
        one, metavar = _dashed(name)[:-1], name.rpartition("_")[2][:-1].upper()
        command = click.option(f"--{one}", name, type=FILLED, metavar=metavar, multiple=True, help=text)(
            command
        )
    text = "How long its tokens last."
    command = click.option("--token-minutes", type=click.IntRange(1, 10), metavar="N", help=text)(command)
    text = "Where it is told that someone's access has ended."
    command = click.option("--backchannel-logout-uri", type=FILLED, metavar="URI", help=text)(command)
    text = "Where people open it from their list of applications."
    return click.option("--launch-url", type=FILLED, metavar="URL", help=text)(command)


def _given(options: Json) -> Json:
    return {name: value for name, value in options.items() if value not in (None, ())}


def _client_lines(client: Json) -> list[str]:
    rows = {"Client id": client["client_id"], "Name": client["name"]}
    rows |= {"Type": "public" if client["public"] else "confidential", "Launch URL": client.get("launch_url")}
    rows |= {label: client.get(name) for name, (label, _) in _LISTS.items()}
    rows |= {
        "Scope": " ".join(client.get("scopes", [])),
        "Grant type": " ".join(client.get("grant_types", [])),
        "Logout URI": client.get("backchannel_logout_uri"),
        "Tokens last": client.get("token_minutes") and counted(client["token_minutes"], "minute"),
    }
    rows |= {label: "yes" for name, (label, _) in _FLAGS.items() if client.get(name)}
    if not client.get("client_secret"):
        return details(rows)
    lines = details(rows | {"Secret": client["client_secret"]})
    return [*lines, "", "Save the secret now: it is not shown again."]


@click.group(cls=Group)
def clients() -> None:
    """Applications that sign people in by OpenID Connect."""


@clients.command("list")
@click.pass_obj
def list_clients(cli: Invocation) -> None:
    """List the clients."""
    found = cli.client.admin.clients()
    lines = [line for client in found for line in ("", *_client_lines(client))][1:]
    cli.out.result({"clients": found}, *(lines or ["There are no clients."]))


@clients.command()
@click.argument("name")
@click.option("--public", is_flag=True, help="A browser or native app, which has no secret.")
@_setting_options
@click.pass_obj
def add(cli: Invocation, /, name: str, public: bool, **options: Any) -> None:
    """Register a client.

    Repeat an option to give it several values.
    """
    if not options["redirect_uris"] and "client_credentials" not in options["grant_types"]:
        raise click.UsageError("Give --redirect-uri or, for a machine, --grant-type client_credentials.")
    client = freshly(cli, lambda: cli.client.admin.add_client(name, public=public, **_given(options)))
    cli.out.precious(client, *_client_lines(client))


@clients.command()
@click.argument("client_id")
@click.option("--name", metavar="NAME", help="A new name.")
@click.option(
    "--rotate-secret", is_flag=True, default=None, help="Make a new secret. The old one stops at once."
)
@_setting_options
@click.option(
    "--clear",
    type=click.Choice([_dashed(name) for name in _EMPTY]),
    metavar="SETTING",
    multiple=True,
    help="Empty a list, such as allowed-groups, or launch-url or backchannel-logout-uri.",
)
@click.pass_obj
def update(cli: Invocation, /, client_id: str, clear: tuple[str, ...], **options: Any) -> None:
    """Change a client.

    Repeat an option to give it several values. They replace the old ones.
    """
    changes = _given(options)
    for name, empty in _EMPTY.items():
        if _dashed(name) in clear and changes.setdefault(name, empty):
            raise click.UsageError(f"The {_dashed(name)} cannot be both set and cleared.")
    if not changes:
        raise click.UsageError("Say what to change, such as --name, --redirect-uri or --rotate-secret.")
    client = freshly(cli, lambda: cli.client.admin.update_client(client_id, **changes))
    cli.out.precious(client, *_client_lines(client))


@clients.command()
@click.argument("client_id")
@click.pass_obj
def remove(cli: Invocation, client_id: str) -> None:
    """Remove a client."""
    freshly(cli, lambda: cli.client.admin.remove_client(client_id))
    cli.out.result({}, f"{client_id} is removed.")
