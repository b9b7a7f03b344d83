"""Runs a command with a Docker engine and a Lambda image of its own, for machines with no container registry.

    python -m standins.private_docker COMMAND...

Linux, as root. The command runs in a new network namespace, so it can reach nothing outside.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from bundling.lambda_code import install_for_lambda, runtime_python
from standins.no_network import leave_the_network
from standins.processes import require, running

_IMAGE = "zeq-lambda-standin:latest"
_BOOTSTRAP = """#!/bin/sh
export PYTHONPATH=/var/task:/opt/python:/var/runtime
exec {python} -S -m awslambdaric "${{_HANDLER:-$AWS_LAMBDA_FUNCTION_HANDLER}}"
"""


def main(command: list[str]) -> int:
    dockerd, docker = require("dockerd", "A private Docker"), require("docker", "A private Docker")
    with tempfile.TemporaryDirectory(prefix="zeq-docker-") as scratch:
        home = Path(scratch)
        _lay_out_image(home / "image")
        leave_the_network()
        os.environ.pop("DOCKER_CONTEXT", None)
        os.environ["DOCKER_HOST"] = f"unix://{home}/socket"
        os.environ["ZEQ_LAMBDA_IMAGE"] = _IMAGE
        engine = [dockerd, "--iptables=false", "--ip-masq=false", f"--host={os.environ['DOCKER_HOST']}"]
        engine += [f"--data-root={home}/data", f"--exec-root={home}/run", f"--pidfile={home}/pid"]
        with running(engine, lambda: subprocess.run([docker, "info"], capture_output=True).returncode == 0):
            archive = shutil.make_archive(str(home / "image"), "tar", home / "image")
            subprocess.run([docker, "import", "--change", "ENV PATH=/bin", archive, _IMAGE], check=True)
            return subprocess.run(command).returncode


def _lay_out_image(root: Path) -> None:
    """Python with its standard library alone, so that a package missing from the layer is missed."""
    python = Path(runtime_python()).resolve()
    where = "import sysconfig; print(sysconfig.get_path('stdlib'))"
    library = Path(subprocess.check_output([python, "-c", where], text=True).strip())
    unwanted = shutil.ignore_patterns("site-packages", "test", "config-*", "*.opt-?.pyc")
    shutil.copytree(library, _within(root, library), ignore=unwanted)
    install_for_lambda("runtime.txt", root / "var/runtime")
    # SAM's own image build uses these.
    names = ("sh", "mv", "chmod", "cp", "rm")
    tools = {Path("/bin", name): Path(require(name, "The image")) for name in names}
    files = tools | {python: python}
    linked = subprocess.run(
        [require("ldd", "The image"), *files.values(), *root.rglob("*.so")], capture_output=True, text=True
    )
    files |= {Path(path): Path(path) for path in re.findall(r"(/\S+) \(0x", linked.stdout)}
    for inside, source in files.items():
        shutil.copy(source, _within(root, inside))
    (root / "tmp").mkdir(exist_ok=True)
    bootstrap = root / "var/runtime/bootstrap"
    bootstrap.write_text(_BOOTSTRAP.format(python=python))
    bootstrap.chmod(0o755)


def _within(root: Path, path: Path) -> Path:
    inside = root / path.relative_to("/")
    inside.parent.mkdir(parents=True, exist_ok=True)
    return inside


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
