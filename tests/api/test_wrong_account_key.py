"""While AccountKey is wrong, nothing is signed, sealed or stored under it."""

import pytest

from support import aws
from support.factors import Authenticator, Totp
from support.oidc import App
from support.races import checked_events
from zeq_auth.store.aws import forget

UNAVAILABLE = (503, "UNAVAILABLE")


@pytest.mark.usefixtures("clock")
def test_every_use_of_it_is_refused_and_writes_nothing(api, admin, person):
    passkey, app = Authenticator(api).add_to(person), App(admin)
    api.register_v1("x")
    proof = api.prove(person.api_key).json
    seed = person.confirmed("totp").expect()["secret"]
    requests = [
        passkey.login,
        lambda: admin.manage(person.zid, add_credits=1),
        lambda: admin.post("admin/invitations", {}),
        lambda: admin.post(f"admin/clients/{app.id}", {"name": "New"}),
        lambda: admin.get("admin/log"),
        lambda: person.post("totp", {"passkey": passkey.sign("confirm", person.token)}),
        lambda: person.post("totp/confirm", {"otp": Totp.code_of(seed)}),
        lambda: person.post("account", {"display_name": "New"}),
        lambda: person.post("logout"),
        api.try_register,
        lambda: api.post("/auth/register", {"displayName": "a", "equation": "y"}),
        lambda: api.post("/auth/login", {"equation": "x"}),
        lambda: api.prove(person.api_key),
        lambda: api.post("/api/zeq/verify", proof["zeqState"] | proof, token=person.api_key),
        lambda: api.get(f"/api/zeq/chain/{person.publish_key}"),
    ]
    right, before = aws.secret_value(api.stack, "ACCOUNT_KEY"), aws.lasting_items(api.stack)
    aws.rotate(api.stack, "ACCOUNT_KEY")
    forget()
    assert [send().outcome for send in requests] == [UNAVAILABLE] * len(requests)
    assert aws.lasting_items(api.stack) == before
    api.verify(person.token).expect()
    aws.rotate(api.stack, "ACCOUNT_KEY", right)
    forget()
    passkey.login().expect()
    assert checked_events(person)[-1] == "login"


def test_an_app_that_was_sealed_under_another_key_is_no_bug(api, admin, person):
    totp = Totp(person)
    aws.edit_record(api.stack, f"FACTORS#{person.zid}", sealed_seed="00000000$gAAAA")
    assert person.login_with(otp=totp.code(1)).outcome == UNAVAILABLE
    admin.manage(person.zid, remove_totp=True).expect()
    person.login().expect()
