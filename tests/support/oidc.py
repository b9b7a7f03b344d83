"""An application that signs people in through the provider."""

import base64
import hashlib
from urllib.parse import parse_qsl, urlencode, urlsplit

import jwt

from support.api import ORIGIN, V3

REDIRECT_URI = "https://app.example/cb"
SIGNED_OUT_URI = "https://app.example/bye"
VERIFIER = "v" * 43
CHALLENGE = base64.urlsafe_b64encode(hashlib.sha256(VERIFIER.encode()).digest()).decode().rstrip("=")
ONE_FACTOR = {"amr": ["pwd"], "acr": "urn:zeq-auth:acr:one-factor"}
TWO_FACTORS = "urn:zeq-auth:acr:two-factor"
FORM = {"Content-Type": "application/x-www-form-urlencoded"}


def query_of(url):
    return dict(parse_qsl(urlsplit(url).query))


def basic(client_id, secret):
    return {"Authorization": "Basic " + base64.b64encode(f"{client_id}:{secret}".encode()).decode()}


def _encoded(parameters):
    return urlencode({name: value for name, value in parameters.items() if value is not None}, doseq=True)


def _cookie(token):
    return {"Cookie": f"zeq_auth_token={token}"} if token else {}


class App:
    def __init__(self, admin, public=False, redirect_uri=REDIRECT_URI, **settings):
        body = {"name": "Ledger", "redirect_uris": [redirect_uri], "public": public} | settings
        created = admin.post("admin/clients", body).expect(201)
        self.admin, self.api, self.redirect_uri = admin, admin.api, redirect_uri
        self.id, self.secret = created["client_id"], created["client_secret"]

    def change(self, **settings):
        return self.admin.post(f"admin/clients/{self.id}", settings).expect()

    def query(self, **changes):
        parameters = {
            "response_type": "code",
            "client_id": self.id,
            "redirect_uri": self.redirect_uri,
            "scope": "openid profile",
            "state": "s1",
            "nonce": "n1",
            "code_challenge": CHALLENGE,
            "code_challenge_method": "S256",
        }
        return _encoded(parameters | changes)

    def authorize(self, token, **changes):
        return self.api.get(f"/oidc/authorize?{self.query(**changes)}", headers=_cookie(token))

    def sent_to(self, token, **changes):
        """The query of the URL that the browser is sent to."""
        return query_of(self.authorize(token, **changes).expect(302).headers["location"])

    def consent(self, token, request, decision=None, **fields):
        return self.api.post(
            f"{V3}/consent", {"request": request, "decision": decision} | fields, headers=_cookie(token)
        )

    def next_step(self, token, **changes):
        """What the sign-in page is told to show."""
        return self.consent(token, self.sent_to(token, **changes)["oidc"]).expect()["next"]

    def code(self, token, **changes):
        query = self.sent_to(token, **changes)
        if "oidc" in query:
            query = query_of(self.consent(token, query["oidc"], "allow").expect()["redirect_to"])
        return query["code"]

    def post(self, path, headers=None, **form):
        form = {"client_id": self.id, "client_secret": self.secret} | form
        return self.api.post(path, _encoded(form).encode(), headers=FORM | (headers or {}))

    def exchange(self, code, **changes):
        form = {"code": code, "redirect_uri": self.redirect_uri, "code_verifier": VERIFIER}
        return self.post("/oidc/token", **{"grant_type": "authorization_code"} | form | changes)

    def tokens(self, token, **changes):
        return self.exchange(self.code(token, **changes)).expect().json

    def refresh(self, refresh_token, **changes):
        return self.post("/oidc/token", grant_type="refresh_token", refresh_token=refresh_token, **changes)

    def revoke(self, token, **changes):
        return self.post("/oidc/revoke", token=token, **changes)

    def machine_token(self, **changes):
        return self.post("/oidc/token", grant_type="client_credentials", **changes)

    def introspect(self, token, **changes):
        return self.post("/oidc/introspect", token=token, **changes)

    def sign_out(self, token, id_token=None, **changes):
        parameters = {"id_token_hint": id_token, "post_logout_redirect_uri": SIGNED_OUT_URI, "state": "s2"}
        return self.api.get(f"/oidc/logout?{_encoded(parameters | changes)}", headers=_cookie(token))

    def confirm_sign_out(self, token, asked, decision=None):
        """`asked` is the reply that sent the browser to the page which asks."""
        body = {"request": query_of(asked.expect(302).headers["location"])["logout"], "decision": decision}
        return self.api.post(f"{V3}/end-session", body, headers=_cookie(token))

    def claims(self, token, issuer=ORIGIN):
        """Of a token that checks out against the published keys."""
        keys = jwt.PyJWKSet.from_dict(self.api.get("/oidc/jwks").json)
        key = keys[jwt.get_unverified_header(token)["kid"]]
        return jwt.decode(token, key, ["RS256"], audience=self.id, issuer=issuer)

    def userinfo(self, access_token):
        return self.api.get("/oidc/userinfo", token=access_token)

    def is_dead(self, tokens):
        outcomes = self.userinfo(tokens["access_token"]).status, self.refresh(tokens["refresh_token"]).status
        return outcomes in ((401, 400), (401, 401))
