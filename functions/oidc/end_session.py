"""Where an application sends a person to sign out."""

from zeq_auth.http.endpoint import navigation_endpoint
from zeq_auth.http.oauth import parameters
from zeq_auth.http.oauth_pages import again_with_cookie, errors_as_pages
from zeq_auth.http.request import SESSION_COOKIE, Request
from zeq_auth.http.response import Response, cookie, redirect
from zeq_auth.service.oidc import sign_out
from zeq_auth.service.oidc.sign_out_request import read_request


@errors_as_pages("You have not been signed out", '<a href="/oidc/logout">Sign out anyway</a>')
@navigation_endpoint("TABLE", "ACCOUNT_KEY", "SESSION_SECRET")
def handler(request: Request) -> Response:
    context, given = request.context, parameters(request)
    if again := again_with_cookie(request, "/oidc/logout", given):
        return again
    # The pages set this while they hold an unsaved credential, which only a page can ask about.
    must_ask = bool(request.cookies("zeq_unsaved"))
    location, ended = sign_out.begin(context, read_request(context, given), request.session_tokens, must_ask)
    response = redirect(location)
    response.cookies = [cookie(SESSION_COOKIE, "", 0)] if ended else []
    return response
