"""The commands that the docs give, so that tests run those and not a copy."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[2]
_OPERATIONS = "docs/operators/operations.md"


def commands(page, holding):
    """The page's one shell block that holds this text."""
    blocks = re.findall(r"^ *```sh\n(.*?)^ *```", (ROOT / page).read_text("utf-8"), re.DOTALL | re.MULTILINE)
    (block,) = [each for each in blocks if holding in each]
    return block


def step(holding, page=_OPERATIONS):
    """A block of an operator's page, ready to run on what is already built."""
    return commands(_OPERATIONS, "output() {") + commands(page, holding).replace("sam build", "true")
