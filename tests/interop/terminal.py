"""Runs the docs' commands as they stand, in a copy of examples/. Only the ports differ."""

import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

from standins.processes import free_port, is_listening

ROOT = Path(__file__).parents[2]
BASH = ["bash", "-euo", "pipefail", "-c"]
PORTS = (4180, 8000, 8001, 8080)


def commands(page, heading, language="sh"):
    """The code blocks of one section."""
    text = (ROOT / "docs/developers" / page).read_text()
    section = re.search(rf"^#+ {heading}\n(.*?)(?=^#+ |\Z)", text, re.DOTALL | re.MULTILINE)[1]
    return re.findall(rf"^```{language}\n(.*?)^```", section, re.DOTALL | re.MULTILINE)


def pasted(script, printed):
    """Fills in what `zeq admin clients add` printed."""
    for placeholder, label in {"YOUR_CLIENT_ID": "Client id", "YOUR_SECRET": "Secret"}.items():
        if placeholder in script:
            script = script.replace(placeholder, re.search(rf"^{label}\W+?\s(\S+)$", printed, re.M)[1])
    return script


class Terminal:
    def __init__(self, issuer, folder):
        self.folder = folder
        self.ports = {3015: urlsplit(issuer).port} | {port: free_port() for port in PORTS}
        self.environment = os.environ | {
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "ZEQ_URL": issuer,
            "ZEQ_HOME": str(folder / "home"),
            "TMPDIR": str(folder),
            "PIP_NO_INDEX": "1",  # what the docs install is pinned for the tests already
            "no_proxy": "*",
        }
        ignored = shutil.ignore_patterns("node_modules", ".aws-sam", "__pycache__")
        for path in shutil.copytree(ROOT / "examples", folder / "examples", ignore=ignored).rglob("*"):
            if path.suffix in (".cfg", ".conf", ".ts") or path.name == "Caddyfile":
                path.write_text(self.moved(path.read_text()))

    def moved(self, text):
        return re.sub(r"\b(3015|4180|8000|8001|8080)\b", lambda port: str(self.ports[int(port[0])]), text)

    def save(self, name, text):
        (self.folder / name).write_text(self.moved(text))

    def printed(self, port):
        """What the server on this port has printed since it was last started."""
        return (self.folder / f"{port}.log").read_text()

    def url(self, port):
        return f"http://127.0.0.1:{self.ports[port]}"

    def attempt(self, script):
        options = {"cwd": self.folder, "env": self.environment, "stdin": subprocess.DEVNULL}
        return subprocess.run([*BASH, self.moved(script)], capture_output=True, text=True, **options)

    def run(self, script):
        done = self.attempt(script)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    @contextmanager
    def serve(self, script, port):
        """In a process group of its own, which is ended as a whole."""
        log = self.folder / f"{port}.log"
        with log.open("w") as output:
            options = {"cwd": self.folder, "env": self.environment, "stdout": output, "stderr": output}
            process = subprocess.Popen(
                [*BASH, self.moved(script)], stdin=subprocess.DEVNULL, start_new_session=True, **options
            )
        try:
            wait(lambda: is_listening(self.ports[port]) or process.poll() is not None)
            assert process.poll() is None, log.read_text()
            yield self.url(port)
        finally:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGTERM)
            process.wait(60)
            wait(lambda: not is_listening(self.ports[port]))


def wait(done):
    deadline = time.monotonic() + 180
    while not done():
        assert time.monotonic() < deadline, "It did not happen in three minutes."
        time.sleep(0.1)
