import pytest

from support.api import ORIGIN, RECOVERY_PASSWORD, V3, WRONG, new_credential

pytestmark = pytest.mark.usefixtures("clock")
SALT = f"{V3}/salt/ZEQ07000000000"


@pytest.mark.full
@pytest.mark.parametrize(
    ("send", "allowed", "window"),
    [
        (lambda api, n: api.try_register(), 10, 60),
        (lambda api, n: api.post("/auth/register", {"displayName": "a", "equation": str(n)}), 10, 60),
        (lambda api, n: api.login(f"ZEQ{n:011d}", WRONG), 20, 60),
        (lambda api, n: api.post("/auth/login", {"equation": str(n)}), 20, 60),
        (lambda api, n: api.get(SALT), 60, 60),
        (lambda api, n: api.reissue(f"ZEQ{n:011d}", new_credential()), 3, 3600),
    ],
    ids=["register", "v1 register", "login", "v1 login", "salt", "reissue"],
)
def test_default_limits(deploy, clock, send, allowed, window):
    api = deploy()
    assert all(send(api, n).status in (200, 201, 401) for n in range(allowed))
    clock.shift(15)
    refused = send(api, allowed)
    assert (refused.outcome, refused.headers["retry-after"]) == ((429, "RATE_LIMITED"), str(window - 15))
    clock.shift(window - 15)
    assert send(api, allowed).status != 429


def test_the_routes_that_check_a_credential_share_a_limit(deploy):
    person = deploy().register()
    assert all(person.confirmed("rotate-key").status == 200 for _ in range(20))
    fields = new_credential() | {"new_recovery_password": "a" * 15}
    for route in (
        "rotate-key",
        "recovery-password",
        "equation-change",
        "delete-account",
        "totp",
        "backup-codes",
    ):
        assert person.confirmed(route, **fields).outcome == (429, "RATE_LIMITED")


def test_steady_excess_traffic_still_gets_its_share_in_every_window(deploy, clock):
    api, passed = deploy(SaltPerMinute="3"), [0, 0, 0]
    for second in range(0, 180, 5):
        passed[second // 60] += api.get(SALT).status == 200
        clock.shift(5)
    assert passed == [3, 3, 3]


@pytest.mark.parametrize(
    ("first", "second", "shared"),
    [
        ("192.0.2.1", "192.0.2.2", False),
        ("2001:db8:0:1::1", "2001:DB8:0:1:ffff::2", True),
        ("2001:db8:0:1::1", "2001:db8:0:2::1", False),
        ("::ffff:192.0.2.1", "192.0.2.1", True),
        ("::ffff:192.0.2.1", "::ffff:192.0.2.2", False),
    ],
)
def test_which_addresses_share_a_limit(deploy, first, second, shared):
    api = deploy(SaltPerMinute="1")
    assert [api.get(SALT, ip=first).status, api.get(SALT, ip=second).status] == [200, 429 if shared else 200]


@pytest.mark.parametrize(
    ("proxies", "source", "forwarded", "charged"),
    [
        ("", "192.0.2.1", "203.0.113.7", "192.0.2.1"),
        ("198.51.100.0/24", "192.0.2.1", "203.0.113.7", "192.0.2.1"),
        ("198.51.100.0/24", "198.51.100.9", "203.0.113.66, 203.0.113.7", "203.0.113.7"),
        (
            "2001:db8::/32, 198.51.100.9",
            "198.51.100.9",
            "203.0.113.7, 2001:db8::1, 198.51.100.9",
            "203.0.113.7",
        ),
        ("198.51.100.0/24", "198.51.100.9", "203.0.113.7, junk", "198.51.100.9"),
        ("198.51.100.0/24", "198.51.100.9", "203.0.113.7:51000", "203.0.113.7"),
        ("198.51.100.0/24", "198.51.100.9", "[2001:db8::7]:51000, 198.51.100.8:443", "2001:db8::7"),
        ("198.51.100.0/24", "198.51.100.9", '"[2001:db8::7]"', "2001:db8::7"),
        ("198.51.100.0/99", "198.51.100.9", "203.0.113.7", "198.51.100.9"),
    ],
)
def test_forwarded_for_counts_only_behind_a_trusted_proxy(deploy, proxies, source, forwarded, charged):
    api = deploy(SaltPerMinute="1", TrustedProxies=proxies)
    api.get(SALT, ip=source, headers={"X-Forwarded-For": forwarded}).expect()
    assert api.get(SALT, ip=charged).status == 429


def _known(person):
    return {"X-Zeq-Device": person.device}


@pytest.mark.parametrize(
    "send",
    [
        lambda api, owner, headers: api.get(f"{V3}/salt/{owner.zid}", headers=headers),
        lambda api, owner, headers: api.login(owner.zid, WRONG, headers=headers),
        lambda api, owner, headers: api.reissue(owner.zid, new_credential(), "wrong", headers=headers),
        lambda api, owner, headers: api.post(
            f"{V3}/rotate-key", {"candidate_hash": owner.hash}, token=owner.token, headers=headers
        ),
    ],
    ids=["salt", "login", "reissue", "confirmation"],
)
def test_a_known_device_has_an_allowance_that_neighbours_cannot_use_up(deploy, send):
    api = deploy(SaltPerMinute="2", LoginPerMinute="2", ReissuePerHour="2", CredentialChecksPerMinute="2")
    owner, neighbour = api.register(), api.register()

    def limited(person, headers):
        return send(api, person, headers).outcome == (429, "RATE_LIMITED")

    assert [limited(neighbour, {}) for _ in range(3)] == [False, False, True]
    assert limited(owner, {})
    assert limited(owner, _known(neighbour))
    assert [limited(owner, _known(owner)) for _ in range(3)] == [False, False, True]


def test_more_devices_do_not_give_more_guesses_at_a_recovery_password(deploy):
    api = deploy(ReissuePerHour="1")
    person = api.register().with_recovery()
    devices = [{"X-Zeq-Device": person.login()["device_token"]} for _ in range(4)]
    replies = [
        api.reissue(person.zid, new_credential(), RECOVERY_PASSWORD[1:], headers=each) for each in devices
    ]
    assert [reply.status for reply in replies] == [401, 401, 429, 429]


@pytest.mark.parametrize(
    "headers",
    [{"Sec-Fetch-Site": "cross-site"}, {"Sec-Fetch-Site": "same-site"}, {"Origin": "https://other.example"}],
)
def test_what_another_site_fetches_is_refused_and_not_charged_to_its_visitor(deploy, headers):
    api = deploy(SaltPerMinute="2", AllowedOrigins="https://app.example")
    assert {api.get(SALT, headers=headers).outcome for _ in range(3)} == {(403, "ORIGIN_NOT_ALLOWED")}
    assert api.get(SALT, headers={"Sec-Fetch-Site": "same-origin", "Origin": ORIGIN}).status == 200
    assert (
        api.get(SALT, headers={"Sec-Fetch-Site": "cross-site", "Origin": "https://app.example"}).status == 200
    )


def test_one_session_cannot_grow_its_chain_without_limit(deploy):
    person = deploy(CredentialChecksPerMinute="2").register()
    assert [person.post("account", {"display_name": name}).status for name in "abc"] == [200, 200, 429]
    assert person.confirmed("rotate-key").status == 200
