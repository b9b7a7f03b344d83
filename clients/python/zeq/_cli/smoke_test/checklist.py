"""Running checks one by one, and keeping their results."""

from collections.abc import Callable

from zeq import ServiceError, UnavailableError, ZeqError
from zeq._cli.terminal.output import Output
from zeq._service import Json


def expect(holds: object, otherwise: str) -> None:
    if not holds:
        raise ZeqError("SMOKE_FAILED", otherwise)


def expect_refusal(action: Callable[[], object], otherwise: str) -> None:
    try:
        action()
    except ServiceError as error:
        if error.status == 401:
            return
        raise
    expect(False, otherwise)


class NotTestedError(Exception):
    """The check cannot be made here. The message says what it would take."""


class Checklist:
    def __init__(self, out: Output) -> None:
        self._out = out
        self._checks: list[Json] = []
        self._reached = True
        self._not_tested = ""

    def step(self, name: str, action: Callable[[], None]) -> bool:
        problem = None
        try:
            action()
        except NotTestedError as reason:
            self._not_tested = f"NOT TESTED: {name}, and all that needs it. {reason}"
            return False
        except ZeqError as error:
            problem = str(error)
            self._reached = bool(self._checks) or not isinstance(error, UnavailableError)
        self._checks.append({"name": name, "ok": not problem, "error": problem})
        if not self._out.as_json:
            self._out.result({}, f"FAIL  {name}: {problem}" if problem else f"ok    {name}")
        return not problem

    def report(self, more: Json) -> str:
        """Gives the code of the failure, if there was one."""
        failed = [check["name"] for check in self._checks if not check["ok"]]
        fields: Json = {"ok": not failed, "checks": self._checks, **more}
        lines = [f"Failed: {', '.join(failed)}." if failed else f"{len(self._checks)} checks passed."]
        if failed:
            fields |= {"code": "SMOKE_FAILED" if self._reached else "UNAVAILABLE", "error": lines[0]}
        if self._not_tested:
            fields["not_tested"] = self._not_tested
            lines.append(self._not_tested)
        self._out.precious(fields, *lines)
        return str(fields.get("code", ""))
