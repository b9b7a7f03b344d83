"""Measures the output of `sam build`, and prints a Markdown table."""

import argparse
import contextlib
import os
import sys
from collections.abc import Iterator
from pathlib import Path

from benchmarks import cost, flatness, leaving, overhead, waiting
from benchmarks.builds import TODAY, Build
from benchmarks.figures import Figure
from benchmarks.lambdas import lambdas
from benchmarks.memory import memory
from benchmarks.workload import admin_of
from standins.dynamodb_local import dynamodb_local
from zeq_local.stack import Stack
from zeq_local.template import read_template

_ON_DYNAMODB_LOCAL = {
    measure.__name__: measure
    for measure in (
        waiting.waiting,
        cost.bill,
        cost.cost,
        overhead.round_trips,
        overhead.shared_rows,
        overhead.warm_cpu,
        overhead.cold_starts,
        flatness.table_size,
        flatness.history,
        flatness.history_pages,
        flatness.unknown_zids,
        # Last, as it leaves the worker thousands of logout tokens to send.
        leaving.suspension,
    )
}
_NAMES = [*_ON_DYNAMODB_LOCAL, "memory"]


def _figures(build: Build, names: list[str]) -> Iterator[Figure]:
    no_limits = {
        name: "1000000" for name in read_template()["Parameters"] if name.endswith(("Minute", "Hour"))
    }
    with dynamodb_local() as url, Stack(no_limits, dynamodb_url=url) as stack, lambdas(build, stack) as built:
        admin_of(stack)
        for name, measure in _ON_DYNAMODB_LOCAL.items():
            if name in names:
                yield from measure(stack, built)
    if "memory" in names:
        yield from memory(build)


def main() -> None:
    parser = argparse.ArgumentParser(prog="make bench", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=_NAMES, default=_NAMES)
    parser.add_argument("--build", type=Path, default=TODAY, help="another output of `sam build` to measure")
    arguments = parser.parse_args()
    report = sys.stdout
    with Path(os.devnull).open("w") as silence:
        print("| Figure | Measured | At most | Target | Detail |\n|---|---|---|---|---|")
        # The handlers that set the scene run in this process, and log to standard output.
        with contextlib.redirect_stdout(silence):
            for figure in _figures(Build(arguments.build.resolve()), arguments.only):
                print(figure, file=report, flush=True)


if __name__ == "__main__":
    main()
