import pytest

from support.api import V3
from support.oidc import REDIRECT_URI, App


def test_the_list_shows_no_secret(clock, admin, app):
    assert admin.get("admin/clients")["clients"] == [
        {
            "client_id": app.id,
            "name": "Ledger",
            "redirect_uris": [REDIRECT_URI],
            "post_logout_redirect_uris": [],
            "launch_url": None,
            "backchannel_logout_uri": None,
            "token_minutes": 10,
            "allowed_groups": [],
            "trusted": False,
            "scopes": ["openid", "profile", "email", "groups", "offline_access"],
            "audiences": [],
            "require_pkce": False,
            "require_second_factor": False,
            "grant_types": ["authorization_code", "refresh_token"],
            "public": False,
            "created_at": "2027-01-15T08:00:00Z",
        }
    ]


def test_rotating_a_secret_stops_the_old_one_and_keeps_the_tokens(admin, app):
    tokens = app.tokens(admin.token)
    updated = admin.post(f"admin/clients/{app.id}", {"name": "Books", "rotate_secret": True})
    assert (updated["name"], updated["redirect_uris"]) == ("Books", [REDIRECT_URI])
    assert app.refresh(tokens["refresh_token"]).status == 401
    assert app.refresh(tokens["refresh_token"], client_secret=updated["client_secret"]).status == 200
    assert admin.post(f"admin/clients/{App(admin, public=True).id}", {"rotate_secret": True}).status == 400
    assert admin.post(f"admin/clients/{'0' * 32}", {"name": "a"}).status == 404


@pytest.mark.full
@pytest.mark.parametrize(
    ("uri", "status"),
    [
        ("http://localhost:8080/cb", 201),
        ("http://[::1]:8080/cb", 201),
        ("com.example.app:/callback", 201),
        ("http://app.example/cb", 400),
        ("http://localhost@app.example/", 400),
        ("https://app.example/cb#part", 400),
        ("https://*.example/cb", 400),
        ("https://app.example/a b", 400),
        ("https://app.example:port/", 400),
        ("https://app.example\\.other.example/", 400),
        ("https://[", 400),
        ("https:///cb", 400),
        ("javascript:alert(1)", 400),
        ("/cb", 400),
    ],
)
def test_which_redirect_uris_may_be_registered(admin, uri, status):
    assert admin.post("admin/clients", {"name": "a", "redirect_uris": [uri]}).status == status


def test_a_person_sees_and_revokes_only_their_own_grants(clock, api, admin, person, app):
    app.code(person.token)
    path = f"{V3}/grants/{app.id}"
    assert api.delete(path, token=admin.token).status == 404
    assert person.get("grants")["grants"] == [
        {
            "client_id": app.id,
            "name": "Ledger",
            "scopes": ["openid", "profile"],
            "granted_at": "2027-01-15T08:00:00Z",
        }
    ]
    api.delete(path, token=person.token).expect()
    assert person.get("grants")["grants"] == []
    assert "oidc" in app.sent_to(person.token)


def test_a_removed_clients_grants_are_not_listed(api, admin, app):
    app.code(admin.token)
    api.delete(f"{V3}/admin/clients/{app.id}", token=admin.token).expect()
    assert admin.get("grants")["grants"] == []
