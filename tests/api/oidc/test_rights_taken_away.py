"""Introspection says what a token is good for now."""

import pytest

from support.oidc import App

API, OTHER = "https://api.example", "https://other.example"
INACTIVE = {"active": False}


@pytest.mark.parametrize("whose", ["person", "machine"])
def test_a_token_is_inactive_to_an_api_that_its_client_has_lost(admin, whose):
    app = App(admin, audiences=[API, OTHER], grant_types=["authorization_code", "client_credentials"])
    lost, kept = App(admin, audiences=[API]), App(admin, audiences=[OTHER])
    named = {"resource": [API, OTHER]}
    token = (app.tokens(admin.token, **named) if whose == "person" else app.machine_token(**named))[
        "access_token"
    ]
    assert lost.introspect(token)["active"] is True
    app.change(audiences=[OTHER])
    assert (lost.introspect(token).json, kept.introspect(token)["aud"]) == (INACTIVE, [app.id, OTHER])


def test_tokens_go_with_the_grant_type_that_they_need(admin, app):
    tokens = app.tokens(admin.token)
    app.change(grant_types=["authorization_code"])
    assert [app.introspect(tokens[name])["active"] for name in ("access_token", "refresh_token")] == [
        True,
        False,
    ]
    app.change(grant_types=["client_credentials", "refresh_token"])
    assert (app.introspect(tokens["access_token"]).json, app.is_dead(tokens)) == (INACTIVE, True)
