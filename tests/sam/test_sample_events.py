import json
from pathlib import Path

import pytest

import samples
from calls import SWITCHES
from samples.seed import seeded_stack
from support.samples import FUNCTIONS, assert_success, sample_event
from zeq_local.template import Template


@pytest.mark.full
@pytest.mark.parametrize("order", [FUNCTIONS, FUNCTIONS[::-1]], ids=["forwards", "backwards"])
def test_every_function_has_an_event_and_all_succeed_on_one_seeding(order, tmp_path):
    with seeded_stack(tmp_path) as stack:
        assert sorted(path.stem for path in tmp_path.iterdir()) == sorted(FUNCTIONS)
        for function in order:
            assert_success(function, stack.invoke(function, sample_event(function, tmp_path)))


def test_sam_local_is_given_the_sample_stores_names_and_settings():
    given = json.loads(Path(samples.__file__).with_name("env.json").read_text())["Parameters"]
    template, usual = Template(SWITCHES), Template({}).environment
    stores = {*template.tables, *template.secrets}
    needed = {name: v for name, v in template.environment.items() if v in stores or v != usual.get(name)}
    assert needed.items() <= given.items(), "Add these to tools/samples/env.json."
    assert given.keys() <= template.environment.keys()
