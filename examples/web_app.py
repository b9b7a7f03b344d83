"""A web application with sign-in, a page for one group, and sign-out. docs/developers/tutorial.md runs it."""

import os
import secrets
from datetime import timedelta
from typing import Any

from authlib.integrations.flask_client import OAuth, OAuthError  # type: ignore[import-untyped]
from flask import Flask, redirect, render_template_string, request, session, url_for

ISSUER = os.environ.get("ZEQ_URL", "http://localhost:3015")
PAGE = """<!doctype html>
<html lang="en">
<title>Notes</title>
<h1>{{ message }}</h1>
<p><a href="/">Home</a> | <a href="/staff">Staff page</a></p>
{% if session.person %}
<form method="post" action="/sign-out"><button>Sign out</button></form>
{% else %}
<p><a href="/sign-in">Sign in</a></p>
{% endif %}
"""

app = Flask(__name__)
app.config.update(
    SECRET_KEY=os.environ.get("SECRET_KEY") or secrets.token_hex(),
    SESSION_COOKIE_SAMESITE="Lax",
    # Groups are read at sign-in, so this is how long a change can go unnoticed.
    PERMANENT_SESSION_LIFETIME=timedelta(hours=1),
)
zeq = OAuth(app).register(
    "zeq",
    server_metadata_url=f"{ISSUER}/.well-known/openid-configuration",
    client_id=os.environ["CLIENT_ID"],
    client_secret=os.environ["CLIENT_SECRET"],
    client_kwargs={"scope": "openid profile groups", "code_challenge_method": "S256"},
)


def page(message: str, status: int = 200) -> tuple[str, int]:
    return render_template_string(PAGE, message=message), status


@app.get("/")
def home() -> Any:
    person = session.get("person")
    return page(f"Hello, {person['name']}" if person else "You are not signed in")


@app.get("/sign-in")
def sign_in() -> Any:
    return zeq.authorize_redirect(url_for("callback", _external=True))


@app.get("/callback")
def callback() -> Any:
    tokens = zeq.authorize_access_token()
    # Groups that are too long for the ID token are at userinfo.
    claims = tokens["userinfo"] if "groups" in tokens["userinfo"] else zeq.userinfo(token=tokens)
    session["person"] = {name: claims[name] for name in ("sub", "name", "groups")}
    session["id_token"] = tokens["id_token"]
    return redirect(session.pop("wanted", "/"))


@app.get("/staff")
def staff() -> Any:
    if "person" not in session:
        session["wanted"] = request.path
        return sign_in()
    if "staff" not in session["person"]["groups"]:
        return page("This page is for staff only", 403)
    return page("Welcome to the staff page")


@app.post("/sign-out")
def sign_out() -> Any:
    if "person" not in session:
        return redirect("/")
    id_token = session["id_token"]
    session.clear()
    return zeq.logout_redirect(url_for("home", _external=True), id_token_hint=id_token)


@app.errorhandler(OAuthError)
def refused(error: Any) -> Any:
    return page(f"Sign-in failed: {error.description or error.error}", 400)
