import json
import os
import time
from collections import Counter

from zeq_auth.store import aws as clients
from zeq_auth.store import keyring
from zeq_local.aws.database import Address


class Rig:
    """Stands between boto3 and the stack's storage, and can put the storage back as it was."""

    def __init__(self, stack, monkeypatch):
        self._database, self._answer = stack.emulator._database, stack.emulator.answer
        self._table = Address(stack.environment["TABLE_NAME"])
        self._saved = self._database._sqlite.serialize()
        self._before = self._rows()
        self.reset()
        monkeypatch.setattr(stack.emulator, "answer", self._intercept)
        monkeypatch.setattr(time, "sleep", lambda seconds: None)

    def reset(self, fault=None, at=None, lasting=False):
        self._database._sqlite.deserialize(self._saved)
        for name in ("ACCOUNT_KEY", "DECOY_SECRET", "SESSION_SECRET", "OIDC_KEY", "OUTBOX_KEY"):
            keyring._versions(os.environ[f"{name}_ARN"]).clear_cache()
        clients.kept("proven-key-ids", set).clear()
        self.operations, self.fault, self._at, self._lasting = [], fault, at, lasting

    def _intercept(self, call):
        if call.operation == "GetItem":  # the stand-in's own, for a secret
            return self._answer(call)
        self.operations.append(call.operation)
        later = len(self.operations) - 1 - (self._at or 0)
        if self.fault and (
            later == 0 or (self._lasting and later > 0 and call.operation == self.operations[self._at])
        ):
            return self.fault(call, self._answer)
        return self._answer(call)

    def _rows(self):
        return {(item["pk"]["S"], item["sk"]["S"]): item for item in self._database.read(self._table)}

    def changes(self, apart):
        """What differs from the start, without the parts that are drawn at random."""
        before, after = self._before, self._rows()
        changed = {key for key in before | after if before.get(key) != after.get(key)}
        return Counter(
            (key[0].partition("#")[0], key in before, _numbers(after.get(key)))
            for key in changed
            if not key[0].startswith(("RATE", *apart))
        )


def _numbers(item):
    if item is None:
        return None
    data = json.loads(item.get("data", {}).get("S", "{}"))
    return str(item.get("tally")), *(value for value in data.values() if isinstance(value, int))
