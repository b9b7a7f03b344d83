"""A person's browser. It makes the calls that the sign-in page would; the browser tests run the page."""

import copy

import httpx

from support.api import V3, new_credential
from support.oidc import query_of


def _client():
    return httpx.Client(headers={"Accept": "text/html"}, timeout=60, trust_env=False)


class Browser:
    def __init__(self, issuer):
        self.issuer = issuer
        self.http = _client()
        credential = new_credential()
        self.zid = self._call("register-v3", display_name="Ann", **credential)["zid"]
        self._hash = credential["equation_hash"]
        self.http.cookies.clear()

    def another(self):
        """The same person's other browser."""
        other = copy.copy(self)
        other.http = _client()
        return other

    def open(self, url, until=None):
        """Follows redirects, but not one to an address that starts with `until`."""
        answer = self.http.get(url)
        while answer.next_request and not (until and str(answer.next_request.url).startswith(until)):
            answer = self.http.send(answer.next_request)
        return answer

    def is_asked_to_sign_in(self, answer):
        request = query_of(str(answer.url)).get("oidc")
        return bool(request) and self._call("consent", request=request)["next"] == "login"

    def new_session(self):
        return self._call("login-v3", zid=self.zid, candidate_hash=self._hash)["token"]

    def sign_out(self):
        """The button on the account page."""
        self._call("logout")

    def sign_in(self, url, decision="allow"):
        """Opens `url`, gives the credential and decides. Returns the address that the page then goes to."""
        page = self.open(url)
        assert self.is_asked_to_sign_in(page), (page, page.url, page.text[:500])
        self.new_session()
        return self._call("consent", request=query_of(str(page.url))["oidc"], decision=decision)[
            "redirect_to"
        ]

    def _call(self, route, **body):
        answer = self.http.post(f"{self.issuer}{V3}/{route}", json=body, headers={"Origin": self.issuer})
        assert answer.is_success, answer.text
        return answer.json()


def enter(browser, url):
    return browser.open(browser.sign_in(url))
