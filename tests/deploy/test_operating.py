"""The steps of docs/operators/operations.md, as that page gives them, on one deployment of today's tree."""

import re
import time

import pytest
from aiosmtpd.smtp import AuthResult

from support.deployment import Deployment
from support.mail import MailServer, code_in
from support.manual import step

pytestmark = pytest.mark.full


@pytest.fixture(scope="module")
def admin(deployment):
    printed = deployment.shell(step("GENESIS=$("))
    assert deployment.status == "CREATE_COMPLETE"
    limits = "LoginPerMinute=1000 RegisterPerMinute=1000"
    deployment.shell(f"sam deploy --parameter-overrides {limits} MailFrom=auth@example.com")
    return deployment.api.register(genesis_code=re.search("genesis code: (.+)", printed)[1])


def invited(admin):
    fresh = admin.login().expect()["token"]
    made = admin.api.post("/api/zeq-auth/admin/invitations", {}, token=fresh).expect(201)
    return admin.api.register(invitation=made["invitation"])


def unexpired(items, now):
    """The table deletes the others by itself, at a moment of its choosing."""
    return {key: item for key, item in items.items() if "ttl" not in item or int(item["ttl"]["N"]) > now}


def at_rest(deployment, table):
    """Its items, once the worker has nothing left to do there."""
    for _ in range(300):
        deployment.invoke("WorkerFunction", {})
        items = deployment.items(table)
        if not any(pk.startswith(("OUTBOX#new#", "OUTBOX#later#")) for pk, _ in items):
            return items
        time.sleep(0.5)
    pytest.fail("The outbox did not empty.")


def mailed(admin, email):
    """Gives the invitation once the worker has tried it."""
    made = admin.using(admin.login()).invite(email=email, send=True)
    for _ in range(600):
        listed = {each["id"]: each for each in admin.get("admin/invitations").expect()["invitations"]}
        if listed[made["id"]]["mail"] != "queued" or listed[made["id"]]["mail_cause"]:
            return listed[made["id"]]
        time.sleep(0.5)
    pytest.fail("Nothing woke the worker.")


def test_the_genesis_code_makes_the_admin_and_nobody_else_can_join(deployment, admin):
    assert admin.role == "admin"
    assert deployment.api.try_register().outcome == (403, "REGISTRATION_CLOSED")
    assert deployment.api.get("/auth/health").status == 404


def test_a_rescue_code_makes_one_more_admin(deployment, admin):
    code = deployment.shell(step("RESCUE=$(") + 'echo "$RESCUE"').split()[-1]
    assert deployment.api.register(genesis_code=code).role == "admin"
    assert deployment.api.try_register(genesis_code=code).status == 403


def test_the_stream_wakes_the_worker_and_ses_takes_an_invitation(deployment, admin):
    deployment.client("events").disable_rule(Name=deployment.resources()["WorkerFunctionSweep"][1])
    ses = deployment.client("ses")
    for address in ("auth@example.com", "ann@example.com"):
        ses.verify_email_identity(EmailAddress=address)
    invitation = mailed(admin, "ann@example.com")
    assert (invitation["mail"], invitation["mail_cause"]) == ("sent", None)
    (mail,) = deployment.mail()
    assert mail["To"] == ["ann@example.com"]
    ann = deployment.api.register(invitation=re.search(r"#invitation=(\w+)", mail["BodyText"])[1])
    assert ann.get("account").expect()["email"] == "ann@example.com"


@pytest.mark.filterwarnings("ignore:Requiring AUTH while not requiring TLS")  # it is on loopback
def test_a_mail_servers_password_reaches_the_server_and_no_functions_environment(deployment, admin):
    def check(server, session, envelope, mechanism, given):
        return AuthResult(success=(given.login, given.password) == (b"zeq", b"weir-heron"), handled=False)

    server = MailServer(authenticator=check, auth_required=True, auth_require_tls=False)
    url = server.url.replace("//", "//zeq:weir-heron@")
    deployment.shell(f"sam deploy --parameter-overrides SmtpUrl={url}")
    assert deployment.secrets()["SmtpSecret"] == url
    environments = deployment.environments()
    assert environments["WorkerFunction"]["SMTP_URL_ARN"] == deployment.resources()["SmtpSecret"][1]
    assert [name for name, variables in environments.items() if "weir-heron" in str(variables)] == []
    with server.running():
        invitation = mailed(admin, "bo@example.com")
    assert (invitation["mail"], invitation["mail_cause"]) == ("sent", None)
    deployment.api.register(invitation=code_in(*server.taken))


def test_sessions_end_at_the_second_rotation(deployment, admin):
    token = admin.login().expect()["token"]
    for expected in (200, 401):
        deployment.shell(step("${SECRET}Arn"), SECRET="SessionSecret")
        deployment.restart("VerifyFunction")  # in place of waiting out its cache
        assert deployment.api.verify(token).status == expected
    for function in ("LoginFunction", "RegisterFunction"):
        deployment.restart(function)
    deployment.api.verify(admin.login().expect()["token"]).expect()


def test_two_restores_each_serve_their_own_copy_and_change_no_other_table(deployment, admin):
    dynamodb, left, kept, lost = deployment.client("dynamodb"), {}, [admin], []
    own_table = deployment.outputs["TableName"]
    for _ in range(2):
        live = deployment.outputs["TableName"]
        kept.append(invited(admin))
        copy = deployment.shell(step("WHEN=") + step("restore-table-to-point-in-time")).split()[0]
        lost.append(invited(admin))  # after the moment that was restored
        left[live] = at_rest(deployment, live)
        deployment.shell(step("RestoredTableName=$READY"), READY=copy)

        assert deployment.outputs["TableName"] == copy not in left
        assert {person.login().status for person in kept} == {200}
        assert {person.login().status for person in lost} == {401}
        for table, before in left.items():
            after, now = deployment.items(table), time.time()
            assert unexpired(after, now) == unexpired(before, now)
        expiry = dynamodb.describe_time_to_live(TableName=copy)["TimeToLiveDescription"]
        assert expiry == {"TimeToLiveStatus": "ENABLED", "AttributeName": "ttl"}
        backups = dynamodb.describe_continuous_backups(TableName=copy)["ContinuousBackupsDescription"]
        assert backups["PointInTimeRecoveryDescription"]["PointInTimeRecoveryStatus"] == "ENABLED"

    failed = deployment.try_shell(
        step("restore-table-to-point-in-time") + step("RestoredTableName=$READY"),
        SOURCE="no-such-table",
        WHEN="2026-03-14T09:30:00Z",
        READY=next(reversed(left)),  # as the first restore would have left it in this terminal
    )
    assert "The copy is not ready" in failed.stderr
    assert deployment.outputs["TableName"] == copy

    undone = next(reversed(left))
    deployment.shell(step("RestoredTableName=$READY"), READY=undone)
    assert deployment.outputs["TableName"] == undone
    lost[1].login().expect()

    deployment.shell("""sam deploy --parameter-overrides 'RestoredTableName=""' 'StandbyTableName=""'""")
    assert deployment.outputs["TableName"] == own_table
    lost[0].login().expect()


def test_accounts_move_to_a_new_stack(deployment, admin):
    account_key, decoy_secret = deployment.shell(step("for name in AccountKey")).split()
    decoy = deployment.api.get("/api/zeq-auth/salt/ZEQ07000000001").expect().json
    new = Deployment(deployment.environment, "moved")
    new.shell("sam deploy --stack-name moved --parameter-overrides GenesisCode=another")
    saved = {
        "ACCOUNT_KEY": account_key,
        "DECOY_SECRET": decoy_secret,
        "TABLE": deployment.outputs["TableName"],
    }
    new.shell(step("put AccountKeyArn"), STACK="moved", **saved)
    assert new.api.login(admin.zid, admin.hash).expect()["role"] == "admin"
    assert new.api.get("/api/zeq-auth/salt/ZEQ07000000001").json == decoy
