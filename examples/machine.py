"""A program that calls an API as itself, with no person present. docs/developers/recipes.md runs it."""

import argparse
import os
import sys

from authlib.integrations.requests_client import OAuth2Session, OAuthError  # type: ignore[import-untyped]

ISSUER = os.environ.get("ZEQ_URL", "http://localhost:3015")
AUDIENCE = "https://notes.example"


def call(url: str) -> str:
    client = OAuth2Session(
        os.environ["CLIENT_ID"], os.environ["CLIENT_SECRET"], scope="notes:read", default_timeout=30
    )
    try:
        client.fetch_token(f"{ISSUER}/oidc/token", grant_type="client_credentials", resource=AUDIENCE)
    except OAuthError as error:
        sys.exit(f"No token: {error}")
    answer = client.get(url)
    if not answer.ok:
        sys.exit(f"The API answered {answer.status_code}: {answer.text}")
    return str(answer.text)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("url")
    print(call(parser.parse_args().url))
