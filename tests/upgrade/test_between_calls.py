"""A function gets its new configuration in one call and its new code in another. Requests come between."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from bundling import lambda_code
from support.iam import transformed
from support.releases import RELEASED, ROOT
from support.samples import FUNCTIONS, assert_success
from zeq_local.template import read_template

pytestmark = pytest.mark.full
RESOURCES = read_template()["Resources"]


@pytest.fixture(scope="module")
def layers(tmp_path_factory):
    """Our own part of each layer, as the build lays it out."""
    folder = tmp_path_factory.mktemp("layers")
    lambda_code.copy_core(folder / "CoreLayer")
    lambda_code.copy_web(folder / "WebLayer")
    return folder


def unfit_code(folder):
    """Today's handlers as the next release's layer may find them: none can be imported."""
    for source in ROOT.glob("functions/*/*.py"):
        copy = folder / source.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text("import zeq_auth.moved_away")
    return folder


def configured(layers, code, handler_from=0):
    """Each function's handler and folders, with today's configuration and the code of that tree."""
    found = {}
    for function in FUNCTIONS:
        properties = RESOURCES[function]["Properties"]
        # SAM ends a layer's logical id with ten digits of a hash.
        own = [layers / each["Ref"][:-10] for each in transformed()[function]["Properties"]["Layers"]]
        handler = ".".join(properties["Handler"].split(".")[handler_from:])
        found[function] = handler, [str(each) for each in (code / properties["CodeUri"], *own)]
    return found


@pytest.fixture(scope="module")
def answers(layers, tmp_path_factory):
    scratch = tmp_path_factory.mktemp("scratch")
    trees = {name: each.tree() for name, each in RELEASED.items()} | {
        "today": ROOT,
        "unfit": unfit_code(scratch),
    }
    states = {name: configured(layers, tree) for name, tree in trees.items()}
    states["own handler"] = configured(layers, trees["unfit"], handler_from=-2)
    host = Path(__file__).with_name("function_host.py")
    command = [sys.executable, "-P", "-B", host, layers / "CoreLayer", scratch]
    ran = subprocess.run(command, input=json.dumps(states), capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr[-3000:]
    return json.loads(ran.stdout)


@pytest.mark.parametrize("code", [*RELEASED, "today", "unfit"])
def test_with_the_new_configuration_every_function_answers_whatever_its_code(answers, code):
    for function in FUNCTIONS:
        assert_success(function, answers[code][function])


def test_a_handler_that_is_taken_from_the_functions_own_code_is_noticed(answers):
    failures = {each.get("errorMessage") for each in answers["own handler"].values()}
    assert failures == {"No module named 'zeq_auth.moved_away'"}


def test_only_the_web_function_carries_the_pages(layers):
    assert list((layers / "WebLayer").rglob("auth/index.html"))
    assert not list((layers / "CoreLayer").rglob("*.html"))
    carriers = [name for name in FUNCTIONS if "WebLayer" in str(transformed()[name]["Properties"]["Layers"])]
    assert carriers == ["WebFunction"]
