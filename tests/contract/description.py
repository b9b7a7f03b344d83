"""docs/openapi.yaml, and the check of a real answer against it."""

from dataclasses import dataclass, field
from pathlib import Path

import yaml
from jsonschema import Draft202012Validator

ROOT = Path(__file__).parents[2]
DOCUMENT = yaml.safe_load((ROOT / "docs/openapi.yaml").read_text())
_METHODS = ("get", "put", "post", "delete", "options", "head", "patch", "trace")


def nodes(node):
    if isinstance(node, dict):
        yield node
    if isinstance(node, dict | list):
        for child in node.values() if isinstance(node, dict) else node:
            yield from nodes(child)


def inlined(node, document=DOCUMENT):
    """`node` with every $ref replaced by what it names."""
    if isinstance(node, list):
        return [inlined(item, document) for item in node]
    if not isinstance(node, dict):
        return node
    own = {key: inlined(value, document) for key, value in node.items() if key != "$ref"}
    if "$ref" not in node:
        return own
    _, section, kind, name = node["$ref"].split("/")
    return inlined(document[section][kind][name], document) | own


@dataclass(frozen=True)
class Operation:
    method: str
    path: str
    definition: dict = field(repr=False)

    @property
    def id(self):
        return self.definition["operationId"]

    @property
    def route(self):
        return f"{self.method} {self.path}"

    @property
    def media_type(self):
        """Of the request's body, if it takes one."""
        return next(iter(self.definition.get("requestBody", {}).get("content", {})), None)

    @property
    def body_schema(self):
        return self.definition["requestBody"]["content"][self.media_type]["schema"]

    def check(self, reply):
        """Fails on a status, header, media type, field or value that is not as described."""
        described = self.definition["responses"].get(str(reply.status))
        assert described, f"{self.route} gave an undocumented status: {reply}"
        for name, header in described.get("headers", {}).items():
            assert name.lower() in reply.headers, f"{self.route} gave no {name} header: {reply}"
            assert not faults(header["schema"], reply.headers[name.lower()]), (
                f"{self.route} gave a bad {name}"
            )
        if "content" not in described:
            # The function answers HEAD as it does GET, and the HTTP server drops the body.
            assert self.method == "HEAD" or not reply.body, f"{self.route} gave an undocumented body: {reply}"
            return
        media_type = reply.headers.get("content-type", "").partition(";")[0]
        content = described["content"].get(media_type)
        assert content, f"{self.route} gave an undocumented media type: {reply}"
        found = faults(content["schema"], reply.body.decode() if media_type == "text/html" else reply.json)
        assert not found, f"{self.route} gave {reply}: {found}"


def operations(document):
    found = []
    for path, item in document["paths"].items():
        for method in filter(_METHODS.__contains__, item):
            definition = {"security": document["security"]} | item[method]
            definition["parameters"] = item.get("parameters", []) + definition.get("parameters", [])
            found.append(Operation(method.upper(), path, inlined(definition, document)))
    return found


def faults(schema, value):
    return [error.message for error in Draft202012Validator(_closed(schema)).iter_errors(value)]


def _closed(schema, is_whole=True):
    """The description lets answers gain fields, for its readers' sake. Here each must be listed."""
    schema = dict(schema)
    if "properties" in schema:
        schema["properties"] = {name: _closed(each) for name, each in schema["properties"].items()}
    if "items" in schema:
        schema["items"] = _closed(schema["items"])
    for keyword in schema.keys() & {"allOf", "anyOf", "oneOf"}:
        schema[keyword] = [_closed(part, is_whole=False) for part in schema[keyword]]
    return schema | {"unevaluatedProperties": False} if is_whole else schema


OPERATIONS = {operation.id: operation for operation in operations(DOCUMENT)}
