"""The docs' deployment commands and parameters."""

import json
import re
import subprocess

import pytest

from support.manual import ROOT, commands
from zeq_local.template import read_template

PARAMETERS = read_template()["Parameters"]
# `sam deploy`'s own reading of its arguments, without the deployment.
PARSE = """
import json, sys
from samcli.commands.deploy.command import cli
print(json.dumps(cli.make_context("deploy", sys.argv[2:]).params["parameter_overrides"]))
"""


@pytest.mark.full
@pytest.mark.parametrize("page", ["README.md", "docs/operators/operations.md"])
@pytest.mark.parametrize("code", ["0f3a", "my long phrase", "it's $HOME, EnableV1=true"])
def test_the_deploy_command_hands_sam_the_whole_genesis_code(page, code):
    block = commands(page, "GenesisCode=")
    (command,) = re.findall(r"^sam deploy .*", block, re.MULTILINE)
    script = f'sam() {{ .venv-sam/bin/python -c "$PARSE" "$@"; }}\n{command}'
    environment = {"GENESIS": code, "PARSE": PARSE, "SAM_CLI_TELEMETRY": "0"}
    given = json.loads(subprocess.check_output(["/bin/sh", "-c", script], cwd=ROOT, env=environment))
    assert given == {"GenesisCode": code, "Registration": "invite", "EnableV1": "false"}
    assert given.keys() <= PARAMETERS.keys()  # SAM ignores any other


def test_the_manual_has_every_parameter_with_its_default():
    page = (ROOT / "docs/operators/operations.md").read_text("utf-8")
    section = page.partition("\n## Parameters\n")[2].partition("\n## ")[0]
    listed = dict(re.findall(r"^\| `(\w+)` \| `?(.+?)`? \|", section, re.MULTILINE))
    assert listed == {name: str(each.get("Default", "none")) or "empty" for name, each in PARAMETERS.items()}
