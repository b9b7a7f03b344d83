"""The output of `sam build`, for this tree and for release 0.1.0."""

from pathlib import Path
from typing import Any

import yaml

from zeq_local.template import BUNDLE

# `make bench` builds both.
TODAY = BUNDLE / ".aws-sam/build"
FIRST_RELEASE = BUNDLE / ".aws-sam/0.1.0/.aws-sam/build"
# Lambda gives a whole core at this size, and less in proportion.
_FULL_CORE_MB = 1769


class Build:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._template = yaml.safe_load((folder / "template.yaml").read_bytes())

    def module(self, function: str) -> str:
        return str(self._properties(function)["Handler"]).rpartition(".")[0]

    def layers(self, function: str | None) -> list[Path]:
        own = self._template["Resources"][function]["Properties"].get("Layers", []) if function else []
        layers = [*self._template["Globals"]["Function"]["Layers"], *own]
        return [self.folder / layer["Ref"] / "python" for layer in layers]

    def megabytes(self, function: str) -> int:
        return int(self._properties(function)["MemorySize"])

    def slowdown(self, function: str) -> float:
        """How much longer a request's CPU time takes on the function's share of a core."""
        return max(1, _FULL_CORE_MB / self.megabytes(function))

    def _properties(self, function: str) -> Any:
        return self._template["Globals"]["Function"] | self._template["Resources"][function]["Properties"]
