"""What the description of each release promised still holds."""

import copy

import pytest
import yaml
from jsonschema import Draft202012Validator

from calls import CASES
from contract.description import DOCUMENT, OPERATIONS, nodes, operations
from support.releases import FIRST, RELEASED

pytestmark = pytest.mark.full


@pytest.fixture(scope="module", params=RELEASED.values(), ids=lambda release: release.version)
def released(request):
    return yaml.safe_load((request.param.tree() / "docs/openapi.yaml").read_text())


def is_first(released):
    return released["info"]["version"] == FIRST.version


def offers(document):
    """All that a program, or a client generated from the description, may have been written against."""
    found = {(kind, name) for kind, named in document["components"].items() for name in named}
    for operation in operations(document):
        definition, route = operation.definition, (operation.id, operation.route)
        found |= {(*route, "security", *way) for way in definition["security"]}
        found |= {(*route, each["in"], each["name"]) for each in definition.get("parameters", [])}
        request = [definition.get("parameters"), definition.get("requestBody")]
        for place, part in {"request": request, **definition["responses"]}.items():
            found.add((*route, place))
            for node in nodes(part):
                names = [*node.get("properties", {}), *node.get("headers", {}), *node.get("content", {})]
                if place != "request" and isinstance(node.get("required"), list):
                    names += [f"always {name}" for name in node["required"]]
                found |= {(*route, place, name) for name in [*names, *map(str, node.get("enum", []))]}
    return found


def withdrawn(released, document):
    # These two were the whole list of scopes, which now has room for the operator's own.
    widened = ("openid", "profile") if is_first(released) else ()
    return {each for each in offers(released) - offers(document) if each[-1] not in widened}


def test_nothing_is_withdrawn(released):
    assert not withdrawn(released, DOCUMENT)


@pytest.mark.parametrize(
    ("damage", "lost"),
    [
        (lambda d: d["paths"]["/api/zeq/prove"]["post"]["responses"].pop("402"), "402"),
        (
            lambda d: d["components"]["schemas"]["NewCredential"]["properties"].pop("hash_version"),
            "hash_version",
        ),
        (lambda d: d["components"]["schemas"]["SignedIn"]["required"].remove("zeqond"), "always zeqond"),
        (lambda d: d["components"]["responses"]["NoSession"].pop("headers"), "WWW-Authenticate"),
    ],
)
def test_a_withdrawal_is_noticed(released, damage, lost):
    document = copy.deepcopy(DOCUMENT)
    damage(document)
    assert lost in {each[-1] for each in withdrawn(released, document)}


def test_its_requests_still_get_its_answers(released, world):
    if is_first(released):  # which had fewer scopes
        world.access_token = world.app.tokens(world.regular.token)["access_token"]
    for old in operations(released):
        call = CASES[old.id].prepare(world)
        if old.media_type:
            Draft202012Validator(old.body_schema).validate(call.body)
        reply = world.send(OPERATIONS[old.id], call)
        assert reply.status < 400, (old.id, reply)
        for content in old.definition["responses"][str(reply.status)].get("content", {}).values():
            Draft202012Validator(content["schema"]).validate(reply.json)
