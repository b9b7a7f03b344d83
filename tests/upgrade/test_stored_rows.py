"""What either release stores while using nothing new, the other reads: an upgrade, and a rollback."""

import json
import shutil
import sqlite3
import time
from contextlib import closing
from types import SimpleNamespace

import pytest
import time_machine

from support.api import V3, WRONG, new_credential, zid_of
from support.oidc import App
from support.releases import Releases
from zeq_auth.protocol.chain import Row, check_chain
from zeq_local.aws.database import FILE_NAME

pytestmark = pytest.mark.full
V1_EQUATION = "x^2 + sin(y*pi)"
FIRST_KINDS = {"Identity", "Alias", "Account", "Machine", "Session", "Lock", "ChainEntry", "Seat"}
FIRST_KINDS |= {"Client", "Grant", "Family", "SigningKey"}


def write_everything(api):
    held = SimpleNamespace()
    original = api.register(display_name="Zoë").with_recovery()
    held.retired_hash = (between := original.changed()).hash
    held.admin = admin = between.changed()
    held.chosen = api.register(version=3)
    held.ended = held.chosen.login().expect()["token"]
    api.post(f"{V3}/logout", token=held.ended).expect()
    held.suspended, held.deleted, held.locked = api.register(), api.register(), api.register()
    admin.manage(held.suspended.zid, suspended=True).expect()
    held.deleted.confirmed("delete-account").expect()
    for _ in range(5):
        api.login(held.locked.zid, WRONG).expect(401)
        api.login("ZEQ07000000001", WRONG).expect(401)
    held.decoy = api.get(f"{V3}/salt/ZEQ07000000001").json
    held.v1 = api.register_v1(V1_EQUATION)
    proved = api.prove(admin.api_key).expect()
    held.proof = proved["zeqState"] | {"zeqProof": proved["zeqProof"]}
    held.app, held.public_app = App(admin), App(admin, public=True)
    held.spent = held.app.tokens(admin.token)
    held.tokens = held.app.refresh(held.spent["refresh_token"]).expect().json
    held.code = held.public_app.code(held.chosen.token)
    held.request = held.app.sent_to(held.chosen.token)["oidc"]
    held.jwks, held.chain = api.get("/oidc/jwks").json, admin.chain()
    held.account = admin.get("account").expect().json
    return held


@pytest.fixture(scope="module", params=["first-today", "second-today", "today-first", "today-second"])
def written(request, tmp_path_factory):
    writer, reader = request.param.split("-")
    with Releases(tmp_path_factory.mktemp("written")) as releases:
        held = write_everything(getattr(releases, writer)())
    held.data, held.when = releases.data, time.time()
    return held, releases, getattr(releases, reader)


@pytest.fixture
def held(written, tmp_path):
    """What was handed out, with the other release now serving a copy of the data."""
    held, releases, other_release = written
    releases.data = shutil.copytree(held.data, tmp_path / "data")
    with time_machine.travel(held.when, tick=False) as held.clock, releases:
        held.api = other_release()
        yield held


def test_every_kind_of_row_was_written(written):
    with closing(sqlite3.connect(written[0].data / FILE_NAME)) as database:
        items = [json.loads(item) for (item,) in database.execute("SELECT item FROM items")]
    assert {item["kind"]["S"] for item in items if "kind" in item} >= FIRST_KINDS
    assert {item["pk"]["S"].partition("#")[0] for item in items if "pk" in item} >= {"RATE", "COUNT"}


def test_credentials_sign_in(held):
    api, admin = held.api, held.admin
    assert api.get(f"{V3}/salt/{admin.zid}")["salt"] == admin.salt
    assert admin.login().expect()["role"] == "admin"
    assert api.login(zid_of(admin.hash), admin.hash).expect()["zid"] == admin.zid
    assert held.chosen.login().expect()["role"] == "user"
    assert api.login(admin.zid, held.retired_hash).status == 401
    assert admin.reissued().zid == admin.zid


def test_sessions_stay_live_or_ended(held):
    assert held.api.verify(held.admin.token).expect()["display_name"] == "Zoë"
    assert held.api.verify(held.ended).status == 401
    account = held.admin.get("account").expect().json
    for name in ("zid", "display_name", "role", "recovery_set", "machine"):
        assert account[name] == held.account[name]
    now, before = ([each["session_id"] for each in of["sessions"]] for of in (account, held.account))
    assert now == before != []


def test_locks_known_devices_decoys_and_suspensions_hold(held):
    assert held.locked.login().outcome == (429, "ACCOUNT_LOCKED")
    assert held.api.login(held.decoy["zid"], WRONG).outcome == (429, "ACCOUNT_LOCKED")
    assert held.api.get(f"{V3}/salt/{held.decoy['zid']}").json == held.decoy
    held.locked.login(device=held.locked.device).expect()
    assert held.locked.events()[-1] == "login failed=5"
    assert held.suspended.login().outcome == (403, "ACCOUNT_SUSPENDED")
    held.admin.manage(held.suspended.zid, suspended=False).expect()
    held.suspended.login().expect()


def test_retired_zids_the_seat_and_the_count_hold(held):
    for taken in (held.retired_hash, held.deleted.hash):
        assert held.api.try_register(new_credential() | {"equation_hash": taken}).status == 409
    assert held.api.register().role == "user"
    assert held.api.get("/auth/health")["users"] == 6


def test_keys_and_proofs_work(held):
    assert held.api.prove(held.admin.api_key).expect()["credits"] == 1285
    assert held.api.post("/api/zeq/verify", held.proof, token=held.admin.api_key)["verified"]


def test_the_chain_goes_on(held):
    held.admin.post("logout").expect()
    rows = held.admin.chain()["rows"]
    assert rows[:-1] == held.chain["rows"]
    head = check_chain([Row.parse(row) for row in rows], held.admin.publish_key, held.chain["public_key"])
    assert head.seq == len(held.chain["rows"])


def test_an_account_can_be_deleted(held):
    held.chosen.confirmed("delete-account").expect()
    assert held.chosen.login().status == 401


def test_v1_accounts_and_tokens_work(held):
    assert held.api.post("/auth/login", {"equation": V1_EQUATION}).expect()["zid"] == held.v1["zid"]
    assert held.api.verify(held.v1["token"]).expect()["zid"] == held.v1["zid"]


def test_clients_grants_and_signing_keys_are_kept(held):
    clients = held.admin.get("admin/clients").expect()["clients"]
    assert {each["client_id"] for each in clients} == {held.app.id, held.public_app.id}
    assert [each["client_id"] for each in held.admin.get("grants").expect()["grants"]] == [held.app.id]
    assert "code" in held.app.sent_to(held.admin.token)  # with no second consent
    assert held.api.get("/oidc/jwks").json == held.jwks


def test_oidc_tokens_work_and_refresh(held):
    refreshed = held.app.refresh(held.tokens["refresh_token"]).expect().json
    for tokens in (held.tokens, refreshed):
        claims = held.app.userinfo(tokens["access_token"]).expect().json
        assert (claims["sub"], claims["name"]) == (held.admin.zid, "Zoë")


def test_a_spent_refresh_token_still_ends_its_family(held):
    held.clock.shift(31)
    assert held.app.refresh(held.spent["refresh_token"]).outcome == (400, "invalid_grant")
    assert held.app.is_dead(held.tokens)


def test_a_sign_in_that_was_under_way_finishes(held):
    tokens = held.public_app.exchange(held.code).expect()
    assert held.public_app.userinfo(tokens["access_token"]).expect()["sub"] == held.chosen.zid
    assert "code=" in held.app.consent(held.chosen.token, held.request, "allow").expect()["redirect_to"]
