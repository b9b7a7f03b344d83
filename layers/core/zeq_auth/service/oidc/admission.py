"""Who may use an application. Asked at sign-in, and again whenever a token comes back."""

from typing import Literal

from zeq_auth.service.context import Context
from zeq_auth.service.errors import OAuthError
from zeq_auth.service.sessions import policy
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.oidc import Client

Reason = Literal["groups", "v1"]
_REASONS = {
    "groups": "This person is in none of the groups that may use the application.",
    "v1": "The application needs a second factor, which no v1 account has.",
}


class NotLetInError(OAuthError):
    def __init__(self, reason: Reason) -> None:
        super().__init__("access_denied", _REASONS[reason])
        self.reason = reason


def check_groups(client: Client, account: Account) -> None:
    if not in_its_groups(client, account):
        raise NotLetInError("groups")


def may_open(client: Client, account: Account) -> bool:
    """Whether the application belongs on this person's page."""
    signs_people_in = "authorization_code" in client.grant_types
    return bool(client.launch_url) and signs_people_in and in_its_groups(client, account)


def needs_second_factor(context: Context, client: Client, account: Account) -> bool:
    return client.require_second_factor or policy.applies(context.settings, account)


def in_its_groups(client: Client, account: Account) -> bool:
    return not client.allowed_groups or bool(set(client.allowed_groups) & set(account.groups))
