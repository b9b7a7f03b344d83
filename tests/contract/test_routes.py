"""Every route of the template has its description and its working call."""

import pytest

from calls import CASES
from contract.description import DOCUMENT, OPERATIONS
from zeq_local.template import Template, read_template


def routes_by_function():
    """Of every function, whether or not a parameter must turn it on."""
    return {
        name: [
            f"{event['Properties']['Method'].upper()} {event['Properties']['Path']}"
            for event in resource["Properties"].get("Events", {}).values()
            if event["Type"] == "HttpApi" and "Path" in event["Properties"]
        ]
        for name, resource in read_template()["Resources"].items()
        if resource["Type"] == "AWS::Serverless::Function"
    }


def to_do(functions, operations, cases):
    described = {operation.route: name for name, operation in operations.items()}
    routes = {route for its in functions.values() for route in its}
    targets = {*operations, *(name for name, its in functions.items() if not its)}
    called = {case.target for case in cases.values()}
    return [
        *(f"Describe {route} in docs/openapi.yaml." for route in routes - described.keys()),
        *(f"Add {route} to template.yaml, or remove its description." for route in described.keys() - routes),
        *(f'Add a working call to a file in tests/calls/: case("{name}", ...).' for name in targets - called),
        *(f"tests/calls/ names {name}, which is no operation or function." for name in called - targets),
    ]


def test_the_template_the_description_and_the_calls_agree():
    missing = to_do(routes_by_function(), OPERATIONS, CASES)
    assert not missing, "\n".join(missing)
    assert "/$default" in DOCUMENT["paths"]
    assert any("$default" in function.route_keys for function in Template({}).functions.values())


@pytest.mark.parametrize(
    ("damage", "advice"),
    [
        (lambda functions, cases: functions["SaltFunction"].append("PUT /new"), "Describe PUT /new in"),
        (
            lambda functions, cases: functions["UserinfoFunction"].remove("GET /oidc/userinfo"),
            "Add GET /oidc",
        ),
        (lambda functions, cases: cases.pop("getPulse"), 'case("getPulse", ...)'),
        (lambda functions, cases: functions.update(NewFunction=[]), 'case("NewFunction", ...)'),
        (lambda functions, cases: functions.pop("WebFunction"), "names WebFunction"),
    ],
)
def test_what_is_missing_is_named(damage, advice):
    functions, cases = routes_by_function(), dict(CASES)
    before = to_do(functions, OPERATIONS, cases)
    damage(functions, cases)
    (said,) = set(to_do(functions, OPERATIONS, cases)) - set(before)
    assert advice in said


def test_the_v1_tag_marks_what_the_switch_removes():
    def routes(**parameters):
        return {key for function in Template(parameters).functions.values() for key in function.route_keys}

    tagged = {operation.route for operation in OPERATIONS.values() if operation.definition["tags"] == ["v1"]}
    assert tagged == routes() - routes(EnableV1="false")
