"""What people do while a deployment is under way. Each step must succeed, whichever release answers it."""

from support.api import V3
from support.factors import Authenticator, Totp
from support.oidc import SIGNED_OUT_URI, App


def sign_in_to_an_application(person, app):
    api = person.api
    api.get(f"{V3}/salt/{person.zid}").expect()
    token = person.login().expect()["token"]
    assert api.verify(token).expect()["zid"] == person.zid
    tokens = app.refresh(app.tokens(token)["refresh_token"]).expect()
    assert app.userinfo(tokens["access_token"]).expect()["sub"] == person.zid
    api.post(f"{V3}/logout", token=token).expect()
    assert api.verify(token).status == 401


def since_the_first_release(admin):
    api = admin.api
    person = api.register().with_recovery().changed().reissued()
    sign_in_to_an_application(person, App(admin))
    assert api.authorizer(person.token)["isAuthorized"]
    api.prove(person.confirmed("rotate-key").expect()["api_key"]).expect()
    person.confirmed("delete-account").expect()
    assert person.login().status == 401


def since_the_second_release(admin):
    api = admin.api
    app = App(admin, require_second_factor=True, post_logout_redirect_uris=[SIGNED_OUT_URI])
    person = api.register(invitation=admin.invite(email="ann@example.com", groups=["staff"])["invitation"])
    totp = Totp(person)
    person.token = person.login_with(otp=totp.code(1)).expect()["token"]
    tokens = app.refresh(app.tokens(person.token)["refresh_token"]).expect()
    assert app.introspect(tokens["access_token"]).expect()["active"]

    passkey = Authenticator(api).add_to(person, otp=totp.backup_codes[0])
    person.token = passkey.login().expect()["token"]
    person.confirmed("totp/remove", otp=totp.backup_codes[1]).expect()
    tokens = app.tokens(person.token)
    assert app.userinfo(tokens["access_token"]).expect()["sub"] == person.zid
    assert app.sign_out(person.token, tokens["id_token"]).headers["location"].startswith(SIGNED_OUT_URI)
    assert app.is_dead(tokens)

    admin.manage(person.zid, username="ann").expect()
    assert admin.get("admin/accounts/ann").expect()["zid"] == person.zid
    assert person.zid in [each["zid"] for each in admin.get("admin/accounts").expect()["accounts"]]
    admin.delete(f"admin/accounts/{person.zid}").expect()
    assert admin.log()
