"""Each of the worker's calls fails in turn, before or after AWS has acted on it. Nothing is lost."""

import time
from concurrent.futures import Executor, Future
from contextlib import suppress

import pytest

from resilience.rig import Rig
from support import aws
from support.api import NO_LIMITS
from support.oidc import App
from support.receivers import LOOPBACK, Receiver, sid_of
from zeq_auth.service.outbox import worker
from zeq_auth.store import aws as clients
from zeq_auth.store.errors import UnavailableError

pytestmark = pytest.mark.full


class OneLane(Executor):
    """So that the calls come in an order, and each can be given its turn."""

    def submit(self, work, *arguments):
        done = Future()
        done.set_result(work(*arguments))
        return done


@pytest.fixture
def work(monkeypatch):
    """Runs the worker. The call at `place` fails, and that is beyond boto3's own retry."""
    monkeypatch.setattr(worker, "ThreadPoolExecutor", lambda *_: OneLane())
    call = clients.call

    def run(api, place=None, is_done=False):
        calls = []

        def calling(service, operation, deadline, **parameters):
            # One shard of each look at the outbox stands for the others.
            is_look = operation == "query" and "OUTBOX#" in str(parameters)
            if not is_look or "OUTBOX#later#0" in str(parameters):
                calls.append(operation)
                if len(calls) - 1 == place:
                    if is_done:
                        call(service, operation, deadline, **parameters)
                    raise UnavailableError("staged")
            return call(service, operation, deadline, **parameters)

        with monkeypatch.context() as patch, suppress(UnavailableError):
            patch.setattr(clients, "call", calling)
            api.work()
        return calls

    return run


def test_a_deletion_is_told_and_erased_whichever_call_fails(deploy, clock, monkeypatch, work):
    api = deploy(**NO_LIMITS, **LOOPBACK)
    admin, person = api.register(), api.register()
    with Receiver() as receiver:
        older, newer = App(admin), App(admin, backchannel_logout_uri=receiver.logout_uri)
        older.tokens(person.token)
        older.change(backchannel_logout_uri=receiver.logout_uri)
        sid = sid_of(newer.tokens(person.token))
        receiver.subscribe(admin, ["person.deleted"])
        api.work()
        admin.delete(f"admin/accounts/{person.zid}").expect()

        rig, start = Rig(api.stack, monkeypatch), time.time()
        calls = work(api)
        assert calls.count("transact_write_items") > 10
        cases = [(place, False) for place in range(len(calls))]
        cases += [(place, True) for place, each in enumerate(calls) if each == "transact_write_items"]
        for case in cases:
            rig.reset()
            clock.move_to(start)
            receiver.requests.clear()
            assert len(work(api, *case)) > case[0], case
            clock.shift(60)
            api.work()
            assert {(each["aud"], each.get("sid")) for each in receiver.logouts()} == {
                (older.id, None),
                (newer.id, sid),
            }, case
            # One that is sent twice has one id.
            assert len({each.headers["webhook-id"] for each in receiver.take("hook")}) == 1, case
            rows = aws.lasting_items(api.stack)
            kinds = [item["kind"]["S"] for item in rows.values() if person.zid in str(item)]
            assert set(kinds).isdisjoint({"Message", "Stay", "SignIn", "Session", "Grant"}), case
            assert kinds.count("Receipt") == 3, case
