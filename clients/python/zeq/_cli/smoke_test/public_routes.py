"""The checks that need no account."""

import re

from zeq import Client
from zeq._cli.smoke_test.checklist import expect, expect_refusal
from zeq._cli.terminal.output import Output
from zeq._service import Service, field
from zeq_auth.protocol.zid import random_zid

_PAGES = ("/auth/", "/vault/", "/apps/zeqpm/")


def pulse(client: Client) -> None:
    expect(field(client.pulse(), "zeqond", int) > 0, "The Zeqond is not positive.")


def pages(service: Service) -> None:
    for path in _PAGES:
        page = service.send("GET", path)
        expect(page.status_code == 200, f"{path} answered {page.status_code}.")
        expect("Content-Security-Policy" in page.headers, f"{path} has no Content-Security-Policy.")
        assets = re.findall(r'(?:src|href)="(/assets/[\w.-]+)"', page.text)
        expect(assets, f"{path} loads no script.")
        for asset in assets:
            expect(service.send("GET", asset).status_code == 200, f"{asset} is missing.")


def discovery(service: Service, out: Output) -> None:
    provider = service.call("GET", "/.well-known/openid-configuration")
    issuer = field(provider, "issuer", str)
    expect(provider.get("jwks_uri") == f"{issuer}/oidc/jwks", "The jwks_uri is not under the issuer.")
    if issuer != service.url:
        out.note(f"Note: OIDC clients must use the issuer {issuer}, not this address.")
    keys = field(service.call("GET", "/oidc/jwks"), "keys", list)
    expect(keys and all(key.get("kty") == "RSA" and "d" not in key for key in keys), "No public RSA keys.")


def decoy_salt(client: Client) -> None:
    zid = random_zid()
    first, second = (client.credential(zid, "no such equation") for _ in range(2))
    expect(first == second, "An unknown ZID's salt changes from call to call.")
    expect_refusal(lambda: client.sign_in(first), "An unknown ZID was let in.")
