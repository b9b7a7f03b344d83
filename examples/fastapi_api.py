"""An API with one route for access tokens and one for sessions. docs/developers/recipes.md runs it."""

import os
from typing import Annotated, Any

import jwt
from fastapi import Depends, FastAPI, HTTPException, Security
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer, SecurityScopes

from zeq import Client, InputError, ServiceError, UnavailableError

ISSUER = os.environ.get("ZEQ_URL", "http://localhost:3015")
AUDIENCE = "https://notes.example"

app = FastAPI()
keys = jwt.PyJWKClient(f"{ISSUER}/oidc/jwks")
zeq = Client(ISSUER)

Bearer = Annotated[HTTPAuthorizationCredentials, Depends(HTTPBearer())]
Caller = dict[str, Any]


def refused(reason: str) -> HTTPException:
    return HTTPException(401, reason, {"WWW-Authenticate": 'Bearer error="invalid_token"'})


def access_token(bearer: Bearer, needed: SecurityScopes) -> Caller:
    """Checked here, with the service's public key."""
    try:
        key = keys.get_signing_key_from_jwt(bearer.credentials)
        claims = jwt.decode(bearer.credentials, key, ["RS256"], issuer=ISSUER, audience=AUDIENCE, leeway=30)
    except jwt.PyJWKClientConnectionError as error:
        raise HTTPException(503, "Zeq Auth did not answer.") from error
    except jwt.PyJWTError as error:
        raise refused("This is not a live access token for this API.") from error
    if not set(needed.scopes) <= set(claims.get("scope", "").split()):
        raise HTTPException(403, f"The token needs the scope {needed.scope_str}.")
    return claims


def session(bearer: Bearer) -> Caller:
    """Checked by the service, so a sign-out counts at once."""
    try:
        return zeq.verify(bearer.credentials)
    except (InputError, ServiceError, UnavailableError) as error:
        if isinstance(error, InputError) or (isinstance(error, ServiceError) and error.status in (400, 401)):
            raise refused("This is not a live session.") from error
        raise HTTPException(503, "Zeq Auth did not answer.") from error


@app.get("/notes")
def notes(claims: Annotated[Caller, Security(access_token, scopes=["notes:read"])]) -> Caller:
    # No `groups` does not mean none: a machine has no such claim, and a very long list is left out.
    return {"caller": claims["sub"], "groups": claims.get("groups")}


@app.get("/me")
def me(person: Annotated[Caller, Depends(session)]) -> Caller:
    return {"caller": person["zid"], "groups": person["groups"]}
