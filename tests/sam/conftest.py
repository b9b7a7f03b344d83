import os
import sys
from contextlib import contextmanager
from pathlib import Path

import httpx
import pytest

from standins.processes import free_port, is_listening, require, running

ROOT = Path(__file__).parents[2]
STORE_PORT = 3016


@pytest.fixture(scope="session")
def built():
    folder = ROOT / ".aws-sam/build"
    assert (folder / "template.yaml").is_file(), "Run `sam build` first, as `make test-sam` does."
    return folder


@pytest.fixture(scope="class")
def sample_store():
    assert not is_listening(STORE_PORT), "Stop `make samples` first: these tests need a fresh store."
    with running([sys.executable, "-m", "samples"], lambda: is_listening(STORE_PORT), cwd=ROOT / "tools"):
        # It takes its port first, and answers once it has written the events.
        httpx.post(f"http://127.0.0.1:{STORE_PORT}", timeout=600, trust_env=False)
        yield


class SamLocal:
    def __init__(self):
        environment = {name: value for name, value in os.environ.items() if not name.startswith("AWS_")}
        environment |= {"AWS_ACCESS_KEY_ID": "local", "AWS_SECRET_ACCESS_KEY": "local"}
        environment |= {"AWS_EC2_METADATA_DISABLED": "true", "SAM_CLI_TELEMETRY": "0"}
        self.options = {"cwd": ROOT, "env": environment}

    def command(self, *arguments):
        image = os.environ.get("ZEQ_LAMBDA_IMAGE")
        standin = ["--invoke-image", image, "--skip-pull-image"] if image else []
        return [require("sam", "This test"), "local", *arguments, *standin]

    @contextmanager
    def start(self, what):
        port = free_port()
        with running(
            self.command(what, "--port", str(port)), lambda: is_listening(port), 600, **self.options
        ):
            yield f"http://127.0.0.1:{port}"


@pytest.fixture(scope="class")
def sam_local(built, sample_store):
    return SamLocal()
