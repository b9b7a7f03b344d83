"""What the busy routes ask of DynamoDB."""

import os
import subprocess
import sys
from collections import Counter

import pytest

from calls import CASES
from support import aws
from support.factors import Authenticator
from zeq_auth.service import ways
from zeq_local.template import Template


@pytest.mark.parametrize(
    ("name", "trips"),
    [
        ("getSalt", 2),
        ("login", 3),
        ("login: after a failure", 3),
        ("login: wrong credential", 3),
        ("login: through an alias", 4),
        ("verifySession", 1),
        ("prove", 2),
        ("AuthorizerFunction", 1),
        ("AuthorizerFunction: a replaced key", 1),
    ],
)
def test_round_trips_and_consistent_reads(deploy, name, trips):
    send = CASES[name].sender(CASES[name].world(deploy))
    if name == "prove":
        send()  # a function's first request also checks the account key
    with aws.recorded_calls() as calls:
        assert CASES[name].holds(send())
    assert sum(call.operation != "get_secret_value" for call in calls) == trips
    reads = [read for call in calls for read in call.parameters.get("RequestItems", {}).values()]
    assert {read["ConsistentRead"] for read in reads} == {True}


def test_no_row_is_written_by_every_registration_or_login(api, admin):
    with aws.recorded_calls() as calls:
        for _ in range(12):
            api.register().login().expect()
    for function in ("RegisterFunction", "LoginFunction"):
        written = [
            {(step.get("Item") or step["Key"])["pk"]["S"] for item in items for step in item.values()}
            for call in calls
            if call.function == function and (items := call.parameters.get("TransactItems"))
        ]
        assert (len(written), set.intersection(*written)) == (12, set())


def test_a_profile_and_unused_factors_cost_no_round_trip(api, admin, person):
    admin.manage(person.zid, email="ann@example.com", groups=["staff"]).expect()
    Authenticator(api).add_to(person)
    with aws.recorded_calls() as calls:
        person.login().expect()
        api.verify(person.token).expect()
        assert (
            api.authorizer(person.token)["isAuthorized"]
            == api.authorizer(person.api_key)["isAuthorized"]
            is True
        )
    trips = Counter(call.function for call in calls if call.operation != "get_secret_value")
    assert trips == {"LoginFunction": 3, "VerifyFunction": 1, "AuthorizerFunction": 2}


@pytest.mark.full
@pytest.mark.parametrize(
    ("function", "unused"),
    [
        ("LoginFunction", {"webauthn", "pyotp", "zxcvbn", "idna", "jwt", "authlib"}),
        ("RegisterFunction", {"webauthn", "pyotp", "zxcvbn", "idna"}),
        ("PasskeyChallengeFunction", {"webauthn", "pyotp"}),
        ("VerifyFunction", {"cryptography", "OpenSSL", "multiprocessing"}),
        ("AuthorizerFunction", {"cryptography"}),
        ("JwksFunction", {"cryptography", "jwt"}),
        ("WebFunction", {"boto3", "botocore.session"}),
        ("DiscoveryFunction", {"boto3", "botocore.session", "cryptography"}),
    ],
)
def test_a_function_loads_no_library_that_its_usual_request_does_not_need(api, function, unused):
    script = "import gc, runpy, sys; runpy.run_path(sys.argv[1]); assert gc.isenabled(); print(*sys.modules)"
    source = Template({}).functions[function].source
    starting = os.environ | {"AWS_LAMBDA_INITIALIZATION_TYPE": "on-demand"}  # with the open stack's settings
    loaded = subprocess.check_output([sys.executable, "-c", script, source], env=starting, text=True).split()
    assert ("zeq_auth" in loaded, unused & set(loaded)) == (True, set())


def test_a_login_with_no_factor_imports_none_while_it_runs(person, monkeypatch):
    for name in ("codes", "webauthn"):
        monkeypatch.delattr(ways, name, raising=False)
        monkeypatch.setitem(sys.modules, f"{ways.__name__}.{name}", None)
    person.login().expect()
