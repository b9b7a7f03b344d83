"""Writes the list of routes in docs/developers/api.md from docs/openapi.yaml."""

import json
import re

from contract.description import DOCUMENT, OPERATIONS, ROOT

PAGE = ROOT / "docs/developers/api.md"
COMMAND = "PYTHONPATH=tests .venv/bin/python -m contract.guide"
_LIST = re.compile(r"(?<=<!-- Made from openapi.yaml -->\n).*(?=<!-- End of what is made -->)", re.DOTALL)


def needs(definition):
    if "x-needs" in definition:
        return definition["x-needs"]
    if definition["security"] == [] or {} in definition["security"]:
        return ""
    if definition["tags"] == ["admin"]:
        return "Admin"
    if "candidate_hash" in json.dumps(definition):
        return "Confirmed"
    (scheme,) = definition["security"][0]
    return DOCUMENT["components"]["securitySchemes"][scheme]["x-needs"]


def _section(tag):
    rows = [
        f"| `{each.route}` | {needs(each.definition)} | {each.definition['summary']} |".replace("|  |", "| |")
        for each in OPERATIONS.values()
        if tag["name"] in each.definition["tags"]
    ]
    head = [f"### {tag['x-displayName']}", "", "| Route | Needs | To |", "|---|---|---|"]
    return "\n".join(["", *head, *rows, ""])


def up_to_date():
    page, found = _LIST.subn(lambda _: "".join(map(_section, DOCUMENT["tags"])) + "\n", PAGE.read_text())
    assert found, f"{PAGE} has lost the two comments around its list of routes."
    return page


if __name__ == "__main__":
    PAGE.write_text(up_to_date())
