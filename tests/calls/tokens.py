"""An application's part of OpenID Connect."""

from contract.cases import case, vary
from contract.world import AUDIENCE, SCOPE, Call
from support.oidc import REDIRECT_URI, VERIFIER, App


def _as_client(app, **fields):
    return Call().having(client_id=app.id, client_secret=app.secret, **fields)


def _exchange(world, app):
    form = {"code": app.code(world.regular.token), "redirect_uri": REDIRECT_URI, "code_verifier": VERIFIER}
    return _as_client(app, grant_type="authorization_code", **form)


def _reused_code(world):
    call = _exchange(world, world.app)
    world.app.exchange(call.body["code"]).expect()
    return call


def _refresh(world, app, successors=0):
    """With a token that has been followed by so many others."""
    first = newest = app.tokens(world.regular.token, scope="openid")["refresh_token"]
    for _ in range(successors):
        newest = app.refresh(newest).expect()["refresh_token"]
    return _as_client(app, grant_type="refresh_token", refresh_token=first)


def _shut_out(world, call):
    """The person is in none of the groups that the client now asks for."""
    world.app.change(allowed_groups=["staff"])
    return call


def _machine(world):
    return App(world.admin, grant_types=["client_credentials"], scopes=["read"], audiences=[AUDIENCE])


def _about_a_machines_token(world):
    app = _machine(world)
    return _as_client(app, token=app.machine_token(resource=AUDIENCE)["access_token"])


def _refresh_token(world):
    return {"token": world.app.tokens(world.regular.token)["refresh_token"]}


_DENIED, _MACHINE = "access_denied", {"grant_type": "client_credentials"}
case("issueTokens", lambda w: _exchange(w, w.app), apart=("SIGNINGKEY",))
case("issueTokens: no refresh", lambda w: _exchange(w, App(w.admin, grant_types=["authorization_code"])))
case("issueTokens: reused code", _reused_code, (400, "invalid_grant"))
vary("issueTokens: another API", {"resource": "https://elsewhere.example"}, (400, "invalid_target"))
vary("issueTokens: another grant", {"grant_type": "client_credentials"}, (400, "unauthorized_client"))
case("issueTokens: refresh", lambda w: _refresh(w, w.app))
case("issueTokens: public refresh", lambda w: _refresh(w, App(w.admin, public=True)))
case("issueTokens: repeated refresh", lambda w: _refresh(w, w.app, 1))
case("issueTokens: reused refresh", lambda w: _refresh(w, w.app, 2), (400, "invalid_grant"))
case("issueTokens: wider scope", lambda w: _refresh(w, w.app).having(scope="email"), (400, "invalid_scope"))
case("issueTokens: shut out", lambda w: _shut_out(w, _refresh(w, w.app)), (400, _DENIED))
case("issueTokens: a machine", lambda w: w.access_token and _as_client(_machine(w), **_MACHINE))
case("issueTokens: a machine, for an API", lambda w: _as_client(_machine(w), **_MACHINE, resource=[AUDIENCE]))

case("getUserInfo", lambda w: Call(token=w.access_token))
case("getUserInfo: full", lambda w: Call(token=w.app.tokens(w.colleague.token, scope=SCOPE)["access_token"]))
case("getUserInfo: shut out", lambda w: _shut_out(w, Call(token=w.access_token)), (403, _DENIED))
case("getUserInfoByForm", lambda w: Call({"access_token": w.access_token}))
vary("getUserInfoByForm: shut out", lambda w: _shut_out(w, {}), (403, _DENIED))

case("revokeToken", lambda w: _as_client(w.app, **_refresh_token(w)))
vary("revokeToken: an access token", lambda w: {"token": w.access_token})
case("revokeToken: a machine's", _about_a_machines_token)

case("introspectToken", lambda w: _as_client(w.app, token=w.access_token), (200, '"active":true'))
vary("introspectToken: no groups", lambda w: {"token": w.app.tokens(w.regular.token)["access_token"]})
vary("introspectToken: a refresh token", _refresh_token)
case("introspectToken: a machine's", _about_a_machines_token)
