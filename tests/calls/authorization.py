"""The browser's part of OpenID Connect."""

from dataclasses import replace
from urllib.parse import parse_qsl

from calls._common import is_paged
from contract.cases import case
from contract.world import AUDIENCE, Call
from support.oidc import SIGNED_OUT_URI, App, query_of

for _name in ("discover", "checkDiscovery", "discoverOAuth", "checkOAuthDiscovery", "getKeys", "checkKeys"):
    case(_name, lambda w: Call())


def _asking(app, token, **changes):
    return Call(query=dict(parse_qsl(app.query(**changes))), token=token)


def _consented(world, **changes):
    world.app.code(world.regular.token)
    return _asking(world.app, world.regular.token, **changes)


def _hinted(world):
    hint = world.app.tokens(world.regular.token)["id_token"]
    return _consented(world, id_token_hint=hint, response_mode="form_post").by_cookie()


def _by_form(call):
    return Call(call.query, call.token)


case("authorize", _consented, (302, "code="))
case("authorize: no consent yet", lambda w: _asking(w.app, None), (302, "/auth/?oidc="))
case("authorize: a trusted client", lambda w: _asking(App(w.admin, trusted=True), w.regular.token))
case("authorize: a hint and form_post", _hinted, 200)
case("authorizeByForm", lambda w: _by_form(_consented(w)), (302, "code="))
case("authorizeByForm: no scope", lambda w: _by_form(_consented(w, scope=None)))
case("authorizeByForm: form_post", lambda w: _by_form(_consented(w, response_mode="form_post")), 200)


def _pending(world, token, **settings):
    return Call({"request": App(world.admin, **settings).sent_to(None, login_hint="ann")["oidc"]}, token)


case(
    "consent",
    lambda w: Call({"request": w.app.sent_to(None)["oidc"], "decision": "allow"}, w.regular.token),
    (200, "cb?code="),
)
case("consent: no session", lambda w: _pending(w, None), 200)
case("consent: for an API", lambda w: _pending(w, w.regular.token, audiences=[AUDIENCE]).by_cookie(), 200)
case("consent: needs a factor", lambda w: _pending(w, w.regular.token, require_second_factor=True), 200)


def _granted(world, **path):
    world.app.tokens(world.newcomer().token)
    return Call(token=world.person.token, path=path)


case("listGrants", _granted)
is_paged("listGrants")
case("revokeGrant", lambda w: _granted(w, client_id=w.app.id))


def _sign_out(world):
    token = world.newcomer().token
    hint = {"id_token_hint": world.app.tokens(token)["id_token"], "client_id": world.app.id}
    return Call(query=hint | {"post_logout_redirect_uri": SIGNED_OUT_URI, "state": "s2"}, token=token)


def _asked_to_sign_out(world, **fields):
    token = _granted(world).token
    asked = world.app.sign_out(token, client_id=world.app.id).headers["location"]
    return Call({"request": query_of(asked)["logout"]} | fields, token)


case("endSession", _sign_out, (302, SIGNED_OUT_URI))
case("endSession: no hint", lambda w: Call(token=w.regular.token).by_cookie(), (302, "/auth/?logout="))
case("endSession: no cookie", lambda w: replace(_sign_out(w), token=None))
case("endSessionByForm", lambda w: _by_form(_sign_out(w)), (302, SIGNED_OUT_URI))
case("confirmEndSession", lambda w: _asked_to_sign_out(w, decision="allow"))
case("confirmEndSession: no decision", _asked_to_sign_out)
