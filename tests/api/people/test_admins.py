import os

import pytest

from support import aws
from support.api import NO_LIMITS, V3
from support.factors import Authenticator, Totp
from zeq_auth.protocol.chain import Row, check_chain
from zeq_auth.service.people import management
from zeq_local.errors import StartError
from zeq_local.template import Template

FORBIDDEN, AGAIN = (403, "FORBIDDEN"), (401, "SIGN_IN_AGAIN")
RESCUE = "a rescue code of some length"
ADMIN_ROUTES = [
    key.split() for each in Template({}).functions.values() for key in each.route_keys if "/admin/" in key
]


@pytest.fixture
def second(api, admin):
    return api.register(invitation=admin.invite(role="admin")["invitation"])


def test_only_admins_are_let_in_and_a_role_counts_at_once(api, admin, person):
    os.environ["PROVIDERS"] = "true"  # the stack restores its variables

    def outcomes(token):
        filled = [(m, p.format(zid="nobody", id="0" * 32, client_id="0" * 32)) for m, p in ADMIN_ROUTES]
        return {api.send(method, path, {}, token=token).status for method, path in filled}

    assert (len(ADMIN_ROUTES), outcomes(None), outcomes(admin.api_key), outcomes(person.token)) == (
        36,
        {401},
        {401},
        {403},
    )
    admin.manage(person.zid, role="admin").expect()
    assert (outcomes(person.token) & {401, 403}, api.authorizer(person.api_key)["context"]["role"]) == (
        set(),
        "admin",
    )
    admin.manage(person.zid, role="user").expect()
    assert (outcomes(person.token), api.authorizer(person.api_key)["context"]["role"]) == ({403}, "user")


def test_the_genesis_admin_is_safe_from_other_admins(admin, second):
    replies = [second.manage(admin.zid, role="user"), second.manage(admin.zid, suspended=True)]
    replies += [second.delete(f"admin/accounts/{admin.zid}"), admin.manage(admin.zid, role="user")]
    assert {reply.outcome for reply in replies} == {FORBIDDEN}
    assert admin.login()["role"] == "admin"


def test_another_admin_can_be_suspended_and_can_leave_but_cannot_lock_themselves_out(admin, second):
    assert second.manage(second.zid, suspended=True).outcome == FORBIDDEN
    for suspended in (True, False):
        admin.manage(second.zid, suspended=suspended).expect()
    second.token = second.login()["token"]
    second.confirmed("delete-account").expect()


def test_a_v1_account_can_be_deleted_but_not_made_an_admin(api, admin):
    v1 = api.register_v1("x")
    assert admin.manage(v1["zid"], role="admin").outcome == FORBIDDEN
    admin.manage(v1["zid"], groups=["a"]).expect()
    admin.delete(f"admin/accounts/{v1['zid']}").expect()
    assert api.verify(v1["token"]).status == api.post("/auth/login", {"equation": "x"}).status == 401
    assert api.get("/auth/health")["users"] == 1


def test_each_rescue_code_makes_one_admin_who_alone_may_suspend_the_genesis_admin(deploy):
    api = deploy(RescueCode=RESCUE, Registration="invite", **NO_LIMITS)
    genesis = api.register()
    assert api.try_register(genesis_code=RESCUE, equation_hash=genesis.hash).status == 409
    rescuer = api.register(genesis_code=RESCUE)
    assert api.try_register(genesis_code=RESCUE).status == 403
    other = api.register(invitation=rescuer.invite(role="admin")["invitation"])
    rescuer.manage(genesis.zid, suspended=True).expect()
    assert genesis.login().outcome == (403, "ACCOUNT_SUSPENDED")
    assert other.manage(genesis.zid, suspended=False).outcome == FORBIDDEN
    assert rescuer.manage(genesis.zid, role="user").outcome == FORBIDDEN
    for role in ("user", "admin"):
        other.manage(rescuer.zid, role=role).expect()
    assert rescuer.manage(genesis.zid, suspended=False).outcome == FORBIDDEN
    os.environ["RESCUE_CODE"] = RESCUE[::-1]  # the stack restores its variables
    api.register(genesis_code=RESCUE[::-1]).manage(genesis.zid, suspended=False).expect()
    assert other.log()[0] == ("rescue", {"by": rescuer.zid, "target": rescuer.zid})
    assert RESCUE not in str(aws.items(api.stack))


def test_an_invitation_does_not_take_a_vacant_seat(deploy):
    api = deploy(RescueCode=RESCUE, **NO_LIMITS)
    assert api.register(invitation=api.register(genesis_code=RESCUE).invite()["invitation"]).role == "user"


def test_an_empty_rescue_code_is_off_and_a_short_one_is_refused(api, admin):
    assert api.register(genesis_code="").role == "user"
    with pytest.raises(StartError, match="at least 16"):
        Template({"RescueCode": "a" * 15})


def test_grave_changes_need_a_fresh_sign_in_and_released_ones_do_not(clock, admin, person, second, app):
    invitation = admin.invite()
    grave = [
        lambda: admin.post("admin/invitations"),
        *(
            lambda change=change: admin.manage(person.zid, **change)
            for change in ({"email": "a@example.com"}, {"username": ""}, {"groups": []}, {"role": "user"})
        ),
        lambda: admin.manage(person.zid, clear_second_factors=True),
        lambda: admin.manage(second.zid, suspended=True),
        lambda: admin.delete(f"admin/accounts/{person.zid}"),
    ]
    clock.shift(15 * 60)
    grave[0]().expect(201)
    clock.shift(1)
    assert {send().outcome for send in grave} == {AGAIN}
    admin.manage(person.zid, suspended=True, add_credits=1, sign_out=True).expect()
    admin.delete(f"admin/invitations/{invitation['id']}").expect()
    admin.token = admin.login()["token"]
    assert {send().status for send in grave} == {200, 201}


def test_signing_someone_out_ends_their_sessions_and_tokens(api, admin, person, app):
    tokens = app.tokens(person.token)
    admin.manage(person.zid, sign_out=True).expect()
    assert (api.verify(person.token).status, app.is_dead(tokens), person.login().status) == (401, True, 200)


def test_clearing_factors_leaves_the_credential_alone_to_sign_in(api, admin, person):
    passkey = Authenticator(api).add_to(person)
    Totp(person)
    admin.manage(person.zid, clear_second_factors=True).expect()
    assert (api.verify(person.token).status, passkey.login().outcome) == (401, (401, "UNKNOWN_PASSKEY"))
    assert person.login().expect()["second_factor"] is False
    assert person.events()[-2] == "factors_cleared"
    assert not [pk for pk, _ in aws.lasting_items(api.stack) if pk.startswith(("FACTORS", "PASSKEY"))]


def test_deletion_leaves_no_row_but_the_retired_zid_and_email_the_chain_and_the_log(api, admin, app):
    before = set(aws.lasting_items(api.stack))
    person = api.register(display_name="Distinctive")
    admin.manage(person.zid, email="ann@example.com", username="ann").expect()
    Authenticator(api).add_to(person)
    admin.delete("admin/accounts/ann@example.com").expect()
    api.work()
    left = {pk.partition("#")[0] for pk, _ in set(aws.lasting_items(api.stack)) - before}
    assert left - {"COUNT"} == {"ID", "CHAIN", "ADMINLOG", "CHALLENGE", "BARRED"}
    assert "distinctive" not in str(aws.items(api.stack)).lower()
    assert (person.login().status, person.events()[-1]) == (401, "deletion")


def test_the_log_names_an_admin_who_joins_by_invitation_and_no_other_newcomer(api, admin):
    as_user, as_admin = admin.invite(), admin.invite(role="admin")
    api.register(invitation=as_user["invitation"])
    joined = api.register(invitation=as_admin["invitation"])
    assert admin.log()[2:] == [("admin_joined", {"by": joined.zid, "target": as_admin["id"]})]


def test_the_log_says_who_did_what_to_whom_and_checks_offline(api, admin, person):
    made = admin.invite(email="ann@example.com", display_name="Ann")
    admin.delete(f"admin/invitations/{made['id']}").expect()
    admin.manage(person.zid, role="admin", groups=["a"], add_credits=2).expect()
    assert person.manage(admin.zid, role="user").status == 403
    person.delete(f"admin/accounts/{person.zid}").expect()
    by = {"by": admin.zid}
    assert admin.log() == [
        ("invitation_created", by | {"target": made["id"], "email": "ann@example.com", "role": "user"}),
        ("invitation_revoked", by | {"target": made["id"]}),
        (
            "account_updated",
            by
            | {"target": person.zid, "role": "admin", "groups": ["a"], "add_credits": 2}
            | {"was": {"groups": [], "role": "user"}},
        ),
        ("account_deleted", {"by": person.zid, "target": person.zid}),
    ]
    first, rest = admin.get("admin/log?limit=3"), admin.get("admin/log?after=2")
    assert (first["next"], rest["next"]) == (2, None)
    rows = [Row.parse(row) for row in first["rows"] + rest["rows"]]
    assert check_chain(rows, "admin-log", first["public_key"]).seq == 3
    assert api.get("/api/zeq/chain/admin-log").status == 400
    assert api.get(f"{V3}/admin/log").status == 401


@pytest.mark.full
def test_an_admin_demoted_in_the_middle_of_a_write_does_not_make_it(admin, second, person, monkeypatch):
    check = management._check

    def demoted_meanwhile(*arguments):
        monkeypatch.setattr(management, "_check", check)
        admin.manage(second.zid, role="user").expect()
        check(*arguments)

    monkeypatch.setattr(management, "_check", demoted_meanwhile)
    assert second.manage(person.zid, role="admin").outcome == FORBIDDEN
    assert person.login()["role"] == "user"
