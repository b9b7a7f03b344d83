"""A copy of the table or of the logs lets nobody in."""

import json
import logging
import re
from types import SimpleNamespace

import pytest

from support import aws
from support.api import RECOVERY_PASSWORD, V3, WRONG, new_credential
from support.factors import Totp
from support.iam import transformed
from zeq_auth.http.endpoint import logger
from zeq_auth.service.ways import credential

EQUATION = "x^2 + 31337*y"


@pytest.fixture
def log(capsys):
    """Returns a function that gives all that the handlers have logged or published."""
    lines = []
    handler = logging.Handler()
    handler.emit = lambda record: lines.append(logger.registered_formatter.format(record))
    logger.addHandler(handler)
    yield lambda: "\n".join([*lines, *capsys.readouterr()])
    logger.removeHandler(handler)


@pytest.fixture
def used(log, api, admin, app):
    first = api.register().with_recovery()
    person = first.reissued()
    api.login(person.zid, WRONG).expect(401)
    v1 = api.register_v1(EQUATION)
    api.post("/auth/login", {"equation": f"{EQUATION} + zebra"}).expect(400)
    code, tokens = app.code(person.token), app.tokens(person.token)
    api.prove(person.api_key).expect()
    invitations = [admin.invite(email=f"{name}@example.com")["invitation"] for name in ("spent", "live")]
    api.post(f"{V3}/invitation", {"invitation": invitations[1]}).expect()
    totp = Totp(invited := api.register(invitation=invitations[0]))
    invited.login_with(otp=totp.backup_codes[0]).expect()
    unconfirmed = admin.confirmed("totp")["secret"]
    admin.get("admin/accounts/spent@example.com").expect()
    admin.get("admin/accounts?q=spent@example.com").expect()
    secrets = [RECOVERY_PASSWORD, EQUATION, "zebra", v1["token"], app.secret, code]
    secrets += [code[8:] for code in invitations] + [totp.secret, unconfirmed]
    secrets += [form for code in totp.backup_codes for form in (code, code.replace("-", ""))]
    secrets += [*tokens["refresh_token"].split("."), tokens["access_token"], tokens["id_token"]]
    secrets += [
        s for one in (admin, first, person) for s in (one.hash, one.token, one.device, one.api_key[19:])
    ]
    secrets += [aws.secret_value(api.stack, name) for name in ("ACCOUNT_KEY", "SESSION_SECRET", "OIDC_KEY")]
    return SimpleNamespace(
        person=person, tokens=tokens, secrets=secrets, table=str(aws.items(api.stack)), log=log()
    )


def test_no_secret_is_stored_or_logged(used):
    assert used.person.salt in used.table
    assert f"POST {V3}/equation-reissue" in used.log
    assert [secret for secret in used.secrets if secret in used.table or secret in used.log] == []
    assert used.person.salt not in used.log
    assert "example.com" not in used.log


@pytest.mark.full
def test_no_stored_or_logged_value_can_be_replayed(api, used, app, clock):
    person, hashes = used.person, set(re.findall(r"[0-9a-f]{64}", used.table + used.log))
    assert len(hashes) > 20
    assert {app.exchange(value).status for value in hashes} == {400}
    for value in hashes:
        assert (
            api.login(person.zid, value).status
            == api.reissue(person.zid, new_credential(), value).status
            == 401
        )
        clock.shift(900)  # past any lock
        assert api.prove(person.api_key[:19] + value[:32]).status == 401
        assert api.post(f"{V3}/invitation", {"invitation": value[:32]}).status == 403
        assert app.refresh(f"{value}.{value}").status == 400
        assert app.refresh(used.tokens["refresh_token"], client_secret=value).status == 401
    for value in set(re.findall(r"[\w.$-]{16,}", used.table + used.log)):
        assert api.verify(value).status == api.prove(value).status == 401
    assert app.refresh(used.tokens["refresh_token"]).status == 200


def test_one_accounts_verifier_is_useless_on_anothers_row(api, admin, person):
    own = json.loads(aws.lasting_items(api.stack)[f"ID#{person.zid}", "-"]["data"]["S"])["verifier"]
    aws.edit_record(api.stack, f"ID#{admin.zid}", verifier=own)
    assert api.login(admin.zid, person.hash).status == 401


def test_a_bug_is_logged_without_its_message(log, person, monkeypatch):
    def broken(key, zid, candidate, stored):
        raise ValueError(candidate)

    monkeypatch.setattr(credential, "credential_matches", broken)
    assert person.hash.encode() not in person.login().expect(500).body
    logged = log()
    assert "ValueError" in logged
    assert person.hash not in logged


def test_a_lock_is_published_as_the_metric_that_the_alarm_watches(log, api, person):
    for _ in range(6):
        api.login(person.zid, WRONG)
    published = [json.loads(line) for line in log().splitlines() if '"_aws"' in line]
    (lockout,) = [blob for blob in published if "Lockouts" in blob]
    (directive,) = lockout["_aws"]["CloudWatchMetrics"]
    assert (directive["Namespace"], directive["Dimensions"]) == ("ZeqAuth", [["service"]])
    assert lockout["service"] == api.stack.environment["POWERTOOLS_SERVICE_NAME"]
    alarm = transformed()["LockoutAlarm"]["Properties"]
    variables = transformed()["LoginFunction"]["Properties"]["Environment"]["Variables"]
    assert (alarm["Namespace"], alarm["MetricName"]) == (directive["Namespace"], "Lockouts")
    assert alarm["Dimensions"] == [{"Name": "service", "Value": variables["POWERTOOLS_SERVICE_NAME"]}]
    assert sum("FailedAttempts" in blob for blob in published) == 5
