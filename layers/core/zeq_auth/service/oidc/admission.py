"""Who may use an application. Asked at sign-in, and again whenever a token comes back."""

from zeq_auth.service.context import Context
from zeq_auth.service.errors import OAuthError
from zeq_auth.service.sessions import policy
from zeq_auth.store.records.accounts import Account
from zeq_auth.store.records.oidc import Client


def check_groups(client: Client, account: Account) -> None:
    if client.allowed_groups and not set(client.allowed_groups) & set(account.groups):
        raise OAuthError(
            "access_denied", "This person is in none of the groups that may use the application."
        )


def needs_second_factor(context: Context, client: Client, account: Account) -> bool:
    return client.require_second_factor or policy.applies(context.settings, account)
