"""An application's back channel and a webhook's receiver, on loopback. The stack needs LOOPBACK."""

import json

import jwt

from support.providers.server import Answer, Server

ISSUER = "http://localhost:3000"
LOOPBACK = {"PublicUrl": ISSUER}
EVENTS = [f"person.{each}" for each in ("created", "updated", "suspended", "restored", "deleted")]


class Receiver(Server):
    def __init__(self):
        super().__init__()
        self.routes = {name: (f"/{name}", lambda _: Answer()) for name in ("logout", "hook")}
        self.logout_uri, self.hook_url = self.url("logout"), self.url("hook")

    def take(self, name):
        """The requests since the last call, whatever they were answered."""
        found = self.got(name)
        for request in found:
            self.requests.remove(request)
        return found

    def logouts(self):
        """The claims of each new logout token, unchecked."""
        tokens = [request.form["logout_token"] for request in self.take("logout")]
        return [jwt.decode(token, options={"verify_signature": False}) for token in tokens]

    def events(self):
        return [json.loads(request.body) for request in self.take("hook")]

    def subscribe(self, admin, events=EVENTS):
        return admin.post("admin/webhooks", {"url": self.hook_url, "events": events}).expect(201).json


def sid_of(tokens):
    return jwt.decode(tokens["id_token"], options={"verify_signature": False})["sid"]
