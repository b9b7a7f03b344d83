"""The admin's routes, reached as `Client.admin`. A `zid` may also be an email, a username or a subject."""

from collections.abc import Iterator, Sequence
from typing import TypedDict, Unpack

from zeq._chain import ADMIN_LOG, Chain, download
from zeq._errors import InputError, ZeqError
from zeq._pages import grants_in, items, pages
from zeq._service import AUTH, Call, Json, field, listed, segment

_ADMIN = f"{AUTH}/admin"
_PEOPLE_PAGE, _INVITATIONS_PAGE = 100, 500
_SINGLE_SETTINGS = ("launch_url", "backchannel_logout_uri", "token_minutes")


class ClientSettings(TypedDict, total=False):
    """An empty list or string clears a setting, and None leaves it as it is."""

    post_logout_redirect_uris: Sequence[str] | None
    allowed_groups: Sequence[str] | None
    scopes: Sequence[str] | None
    audiences: Sequence[str] | None
    grant_types: Sequence[str] | None
    trusted: bool | None
    require_pkce: bool | None
    require_second_factor: bool | None
    launch_url: str | None
    backchannel_logout_uri: str | None
    token_minutes: int | None


class Admin:
    def __init__(self, call: Call) -> None:
        self._call = call

    def accounts(self, search: str | None = None, *, group: str | None = None) -> Iterator[Json]:
        """Everyone who matches, by name, fetched as the loop goes."""
        if group is not None and not group.strip():
            raise InputError("The group's name is empty.")
        return self._list("accounts", "zid", q=search, group=group, limit=_PEOPLE_PAGE)

    def account(self, zid: str) -> Json:
        found = list(pages(self._call, _account_path(zid)))
        return {name: value for name, value in found[0].items() if name != "next"} | {
            "grants": grants_in(found)
        }

    def update_account(
        self,
        zid: str,
        *,
        suspended: bool | None = None,
        add_credits: int | None = None,
        email: str | None = None,
        username: str | None = None,
        groups: Sequence[str] | None = None,
        role: str | None = None,
        sign_out: bool = False,
        clear_second_factors: bool = False,
        remove_passkey: str | None = None,
        remove_totp: bool = False,
        allow_lockout: bool = False,
    ) -> Json:
        """An empty `email`, `username` or `groups` clears it. `remove_passkey` is a passkey's id."""
        body = {
            "suspended": suspended,
            "add_credits": add_credits,
            "email": email,
            "username": username,
            "groups": listed("groups", groups),
            "role": role,
            "sign_out": sign_out or None,
            "clear_second_factors": clear_second_factors or None,
            "remove_passkey": remove_passkey,
            "remove_totp": remove_totp or None,
            "allow_lockout": allow_lockout or None,
        }
        return self._call("POST", _account_path(zid), body)

    def delete_account(self, zid: str) -> None:
        self._call("DELETE", _account_path(zid), None)

    def invite(
        self,
        *,
        name: str | None = None,
        email: str | None = None,
        username: str | None = None,
        groups: Sequence[str] | None = None,
        role: str | None = None,
        days: int | None = None,
        send: bool = False,
        succeeds: str | None = None,
        subject: str | None = None,
    ) -> Json:
        """The answer's `invitation` and `url` are given only this once."""
        profile = {"display_name": name, "email": email, "username": username, "role": role}
        body = profile | {"groups": listed("groups", groups), "days": days}
        newer = {"send": send or None, "succeeds": succeeds, "subject": subject}
        made = self._call("POST", f"{_ADMIN}/invitations", body | newer)
        # An older service ignores these fields, and has made a plain invitation that nobody wanted.
        if "mail" not in made and (asked := [name for name, value in newer.items() if value]):
            self.revoke_invitation(field(made, "id", str))
            raise ZeqError(
                "SERVICE_TOO_OLD", f"This service has no `{asked[0]}` for invitations. Upgrade it."
            )
        return made

    def invitations(self) -> list[Json]:
        """Oldest first, the dead ones too."""
        found = self._list("invitations", "id", limit=_INVITATIONS_PAGE)
        return sorted(found, key=lambda invitation: field(invitation, "created_at", str))

    def revoke_invitation(self, invitation_id: str) -> None:
        self._call("DELETE", f"{_ADMIN}/invitations/{segment('invitation id', invitation_id)}", None)

    def log(self) -> Chain:
        """Downloads every row. `Chain.check` checks them."""
        return download(self._call, f"{_ADMIN}/log", ADMIN_LOG)

    def clients(self) -> list[Json]:
        """Oldest first."""
        return sorted(self._list("clients", "client_id"), key=lambda client: field(client, "created_at", str))

    def add_client(
        self,
        name: str,
        redirect_uris: Sequence[str] = (),
        *,
        public: bool = False,
        **settings: Unpack[ClientSettings],
    ) -> Json:
        """The answer's `client_secret` is given only this once."""
        body = {"name": name, "redirect_uris": listed("redirect URIs", redirect_uris), "public": public}
        return self._call("POST", f"{_ADMIN}/clients", body | _checked(settings))

    def update_client(
        self,
        client_id: str,
        *,
        name: str | None = None,
        redirect_uris: Sequence[str] | None = None,
        rotate_secret: bool = False,
        **settings: Unpack[ClientSettings],
    ) -> Json:
        uris = listed("redirect URIs", redirect_uris)
        body = {"name": name, "redirect_uris": uris, "rotate_secret": rotate_secret or None}
        path = f"{_ADMIN}/clients/{segment('client id', client_id)}"
        return self._call("POST", path, body | _checked(settings))

    def remove_client(self, client_id: str) -> None:
        self._call("DELETE", f"{_ADMIN}/clients/{segment('client id', client_id)}", None)

    def _list(self, route: str, key: str, **query: object) -> Iterator[Json]:
        return items(pages(self._call, f"{_ADMIN}/{route}", **query), route, key)


def _account_path(zid: str) -> str:
    return f"{_ADMIN}/accounts/{segment('ZID, email or username', zid)}"


def _checked(settings: ClientSettings) -> Json:
    # The service ignores a field that it does not know, so a mistyped `allowed_groups` would let everyone in.
    if unknown := settings.keys() - ClientSettings.__annotations__:
        raise TypeError(f"A client has no setting {min(unknown)!r}.")
    given: Json = dict(settings)
    return {
        name: value if isinstance(value, bool) or name in _SINGLE_SETTINGS else listed(name, value)
        for name, value in given.items()
    }
