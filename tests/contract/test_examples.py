"""The example stack, and the gateway recipes of the docs, as far as they run without AWS."""

import json
import os
import re
import runpy
import subprocess
from unittest import mock

import jwt
import pytest
from samtranslator.parser.parser import Parser
from samtranslator.translator.arn_generator import ArnGenerator
from samtranslator.translator.translator import Translator
from samtranslator.yaml_helper import yaml_parse

from contract.description import ROOT, nodes
from standins.processes import require
from support.api import ORIGIN
from support.oidc import App
from zeq_local.template import read_template

STACK = ROOT / "examples/protected-api"
whoami = runpy.run_path(str(STACK / "src/whoami.py"))["handler"]


@pytest.fixture
def template():
    return yaml_parse((STACK / "template.yaml").read_text())


@pytest.fixture
def resources(template, monkeypatch):
    """As CloudFormation gets them."""
    template["Resources"]["WhoAmIFunction"]["Properties"]["CodeUri"] = "s3://bucket/key"
    monkeypatch.setenv("AWS_DEFAULT_REGION", "us-east-1")
    with mock.patch.object(ArnGenerator, "BOTO_SESSION_REGION_NAME", "us-east-1"):
        return Translator({}, Parser()).translate(template, {})["Resources"]


def guard(resources, path):
    """A route's authorizer and scopes."""
    definition = resources["Api"]["Properties"]["Body"]
    [(name, scopes)] = definition["paths"][path]["get"]["security"][0].items()
    return definition["components"]["securitySchemes"][name]["x-amazon-apigateway-authorizer"], scopes


@pytest.mark.full
def test_the_stack_passes_lint():
    command = [require("sam", "This test"), "validate", "--lint", "--region", "us-east-1"]
    subprocess.run(command, cwd=STACK, env=os.environ | {"SAM_CLI_TELEMETRY": "0"}, check=True)


def test_every_reference_resolves(template):
    """Lint does not follow those inside an API's Auth."""
    named = {node["Ref"] for node in nodes(template) if "Ref" in node}
    assert named == {*template["Parameters"], "Api"}


def test_the_page_shows_the_stacks_own_lines(template):
    page = (ROOT / "docs/developers/recipes.md").read_text()
    first, second = (yaml_parse(text) for text in re.findall(r"```yaml\n(.*?)```", page, re.DOTALL))
    first["Auth"]["Authorizers"].update(second["Auth"]["Authorizers"])
    assert json.dumps({**second, **first}) == json.dumps(template["Resources"]["Api"]["Properties"])
    assert {"AuthorizerArn", "Url"} <= set(read_template()["Outputs"])


def test_an_issuer_that_cannot_be_reached_fails_the_deployment(resources):
    assert resources["Api"]["Properties"]["FailOnWarnings"] is True


def test_the_page_lists_what_the_lambda_authorizer_gives(api, person):
    rows = re.search(
        r"^\| Key \|.*?\n\n", (ROOT / "docs/developers/recipes.md").read_text(), re.DOTALL | re.MULTILINE
    )[0]
    listed = re.findall(r"`(\w+)`", "".join(row.split("|")[1] for row in rows.strip().splitlines()))
    assert set(listed) == set(api.authorizer(person.token)["context"])


def test_the_lambda_authorizer_is_asked_about_every_request(resources):
    authorizer, _ = guard(resources, "/session")
    assert authorizer["authorizerResultTtlInSeconds"] == 0
    assert not authorizer.get("identitySource")
    assert (authorizer["authorizerPayloadFormatVersion"], authorizer["enableSimpleResponses"]) == (
        "2.0",
        True,
    )
    permissions = [
        each["Properties"] for each in resources.values() if each["Type"] == "AWS::Lambda::Permission"
    ]
    [permission] = [each for each in permissions if each["FunctionName"] == {"Ref": "AuthorizerArn"}]
    assert permission["Principal"] == "apigateway.amazonaws.com"
    assert permission["SourceArn"]["Fn::Sub"][1]["__ApiId__"] == {"Ref": "Api"}


def test_the_handler_reads_the_real_authorizers_context(api, person):
    def call(**credentials):
        request = {"domainName": "api.example", "http": {"method": "GET"}}
        answer = api.stack.invoke(
            "AuthorizerFunction", {"version": "2.0", "requestContext": request} | credentials
        )
        return whoami({"requestContext": request | {"authorizer": {"lambda": answer["context"]}}}, None)

    session = {"zid": person.zid, "role": "user", "kind": "session"}
    assert call(headers={"authorization": f"Bearer {person.token}"}) == session
    assert call(cookies=[f"zeq_auth_token={person.token}"]) == session
    assert call(headers={"authorization": f"Bearer {person.api_key}"}) == session | {"kind": "api_key"}


def test_only_the_access_token_meets_the_jwt_authorizers_terms(api, admin, person, resources):
    authorizer, scopes = guard(resources, "/oidc")
    assert authorizer["jwtConfiguration"] == {"issuer": {"Ref": "Issuer"}, "audience": [{"Ref": "ClientId"}]}
    app = App(admin)
    tokens = app.tokens(person.token)
    keys = jwt.PyJWKSet.from_dict(api.get("/oidc/jwks").json)

    def checked(token):
        key = keys[jwt.get_unverified_header(token)["kid"]]
        claims = jwt.decode(token, key, ["RS256"], issuer=ORIGIN, audience=app.id)
        return claims, set(scopes) & set(claims.get("scope", "").split())

    claims, matched = checked(tokens["access_token"])
    assert matched
    assert not checked(tokens["id_token"])[1]
    event = {"requestContext": {"authorizer": {"jwt": {"claims": claims, "scopes": scopes}}}}
    assert whoami(event, None) == {"zid": person.zid, "client_id": app.id}
