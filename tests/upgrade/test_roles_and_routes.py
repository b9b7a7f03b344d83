"""Roles change first and the gateway last, so each must suit the other release's functions.

A release's own tests held every call that it makes to its grants, so those stand for its calls.
"""

import pytest

from support import iam
from support.releases import RELEASED, ROOT, SECOND

pytestmark = pytest.mark.full
# One statement must cover a whole batch, so each of a release's must fit within one of today's. Here its code
# shows that it used a statement only in these parts, which today's roles may grant apart.
USED_IN_PARTS = {
    ("0.1.0", "AccountFunction"): [("BatchGetItem", ("MACHINE#*",)), ("Query", ("SESSION#*",))],
    ("0.2.0", "AccountFunction"): [("BatchGetItem", ("MACHINE#*", "SEAT")), ("BatchGetItem", ("FACTORS#*",))],
    ("0.2.0", "ShowPersonFunction"): [
        ("BatchGetItem", ("HANDLE#*", "MACHINE#*", "SEAT")),
        ("BatchGetItem", ("FACTORS#*",)),
    ],
}


@pytest.fixture(params=RELEASED)
def tree(request):
    return RELEASED[request.param].tree()


def of_type(kind, tree):
    return {name: each["Properties"] for name, each in iam.transformed(tree).items() if each["Type"] == kind}


def used(function, tree):
    granted = iam.statements(function, tree, SessionIdleMinutes="1")
    version = next(each.version for each in RELEASED.values() if each.tree() == tree)
    calls = USED_IN_PARTS.get((version, function), [])
    parts = [iam.Statement((f"dynamodb:{action}",), "Table", keys) for action, keys in calls]
    kinds = {key for part in parts for key in part.keys}
    return [each for each in granted if not kinds or set(each.keys) != kinds] + parts


def lost(tree, statements_of):
    found = {
        function: iam.lost(used(function, tree), statements_of(function))
        for function in of_type("AWS::Lambda::Function", tree)
    }
    assert "LoginFunction" in found
    return {function: needs for function, needs in found.items() if needs}


def test_todays_roles_allow_every_call_of_a_release(tree):
    assert lost(tree, iam.statements) == {}


def test_so_do_its_own_roles_once_the_shared_policies_have_changed(tree):
    assert lost(tree, lambda function: iam.statements(function, tree, shared_from=ROOT)) == {}


@pytest.mark.parametrize(
    "narrowed",
    [
        lambda each: each._replace(keys=tuple(set(each.keys) - {"LOCK#*"})),
        lambda each: each._replace(actions=tuple(set(each.actions) - {"dynamodb:DeleteItem"})),
        lambda each: each._replace(resource=each.resource.replace("AccountKey", "OidcKey")),
    ],
    ids=["row", "action", "secret"],
)
def test_a_grant_that_is_taken_away_is_noticed(tree, narrowed):
    assert "LoginFunction" in lost(tree, lambda function: list(map(narrowed, iam.statements(function))))


def test_each_function_keeps_its_role(tree):
    today = of_type("AWS::Lambda::Function", ROOT)
    for name, function in of_type("AWS::Lambda::Function", tree).items():
        assert today[name]["Role"] == function["Role"]


def test_no_role_of_the_last_release_has_its_own_policy_renamed():
    """A new name is a deletion and an addition, and for a moment the role could have neither."""
    today = of_type("AWS::IAM::Role", ROOT)
    for name, role in of_type("AWS::IAM::Role", SECOND.tree()).items():
        before, after = (
            [policy["PolicyName"] for policy in each.get("Policies", [])] for each in (role, today[name])
        )
        assert after == before or not (after and before), name


def test_the_gateway_keeps_each_route_and_its_permission(tree):
    """A permission names the API, so it is made after it. A route that moved would meet none for a while."""
    permissions = of_type("AWS::Lambda::Permission", tree)
    assert permissions
    assert {name: of_type("AWS::Lambda::Permission", ROOT).get(name) for name in permissions} == permissions
    before, after = (of_type("AWS::ApiGatewayV2::Api", each)["Api"]["Body"]["paths"] for each in (tree, ROOT))
    assert dict(integrations(after)).items() >= dict(integrations(before)).items()


def integrations(paths):
    def chosen(node):
        return node["Fn::If"][1] if "Fn::If" in node else node

    for path, methods in paths.items():
        for method, operation in chosen(methods).items():
            yield (method, path), str(chosen(operation)["x-amazon-apigateway-integration"])
