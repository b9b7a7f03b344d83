"""Each function's peak memory while it answers its sample event."""

import json
from collections.abc import Iterator

from benchmarks.builds import Build
from benchmarks.figures import Figure
from benchmarks.lambdas import lambdas
from samples.seed import EVENTS, seeded_stack
from zeq_local.template import Template

# No recorded code stays right, and no recorded provider is there to be called.
_REFUSED = {"ConfirmTotpFunction": 401, "CallbackFunction": 502}


def memory(build: Build) -> Iterator[Figure]:
    peaks: dict[int, dict[str, int]] = {}
    for function in Template({}).functions:
        status = _REFUSED.get(function)
        with seeded_stack() as stack, lambdas(build, stack) as built, built.start(function, status) as invoke:
            sample = invoke(json.loads((EVENTS / f"{function}.json").read_bytes()))
        peaks.setdefault(build.megabytes(function), {})[function] = -(-sample.peak_kib // 1024)
    for size, group in sorted(peaks.items()):
        largest = max(group, key=group.__getitem__)
        detail = f"the largest of {len(group)}, {largest}; the smallest is {min(group.values())} MB"
        yield Figure(f"Peak memory: {size} MB functions", group[largest], size, detail, " MB")
