"""A page that was loaded before an upgrade asks for scripts that have gone."""

import json
import re
import subprocess

import pytest

from standins.processes import require
from support.releases import ROOT

pytestmark = pytest.mark.full
GONE = "/assets/chunk-AAAA2222.js"
# Imports the script twice, as a page may miss several. ANSWER is the person's, or null in a worker.
PAGE = """
const seen = { asked: 0, reloads: 0, errors: [] };
if (ANSWER !== null) globalThis.confirm = () => ++seen.asked && ANSWER;
globalThis.location = { reload: () => seen.reloads++ };
for (const name of ["one", "two"]) {
  await import(`./${name}.mjs`).catch((error) => seen.errors.push(error.message));
}
console.log(JSON.stringify(seen));
"""


def imported_names():
    """All that the built scripts take from one another."""
    scripts = "".join(each.read_text() for each in ROOT.glob("functions/web/static/assets/*.js"))
    lists = re.findall(r'import\{([^}]+)\}from"/assets/', scripts)
    assert lists, "Build the pages first, as `make test-full` does."
    return {name.split()[0] for each in lists for name in each.split(",")}


@pytest.mark.parametrize(("answer", "asked", "reloads"), [(True, 1, 1), (False, 1, 0), (None, 0, 0)])
def test_a_script_that_has_gone_offers_once_to_reload_and_then_fails(api, tmp_path, answer, asked, reloads):
    reply = api.get(GONE).expect()
    assert reply.headers["cache-control"] == "no-store"  # a rollback may bring the real one back
    assert reply.headers["content-type"].startswith("text/javascript")
    names = ", ".join(f"{name} as _{name}" for name in imported_names())
    for name in ("one", "two"):
        (tmp_path / f"{name}-gone.mjs").write_bytes(reply.body)
        (tmp_path / f"{name}.mjs").write_text(f'import {{ {names} }} from "./{name}-gone.mjs";')
    (tmp_path / "page.mjs").write_text(PAGE.replace("ANSWER", json.dumps(answer)))
    seen = json.loads(subprocess.check_output([require("node", "This test"), tmp_path / "page.mjs"]))
    assert seen == {
        "asked": asked,
        "reloads": reloads,
        "errors": ["This page is out of date. Reload it."] * 2,
    }


def test_it_stands_in_for_each_built_script_and_for_nothing_else(api):
    for asset in ROOT.glob("functions/web/static/assets/*"):
        assert "immutable" in api.get(f"/assets/{asset.name}").expect().headers["cache-control"]
        other = re.sub(r"-\w{8}\.", "-AAAA2222.", asset.name)
        assert api.get(f"/assets/{other}").status == (200 if asset.suffix == ".js" else 404), other
