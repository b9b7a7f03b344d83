import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from resilience.races.racers import work_together
from support import aws
from support.api import NO_LIMITS, WRONG
from support.oidc import App, query_of
from support.receivers import LOOPBACK, Receiver, sid_of

pytestmark = [pytest.mark.full, pytest.mark.usefixtures("patient")]


@pytest.fixture
def parameters():
    return NO_LIMITS | LOOPBACK


@pytest.fixture
def receiver():
    with Receiver() as receiver:
        yield receiver


@pytest.fixture
def app(admin, receiver):
    return App(admin, trusted=True, backchannel_logout_uri=receiver.logout_uri)


# With the clock stopped, no claim runs out however slow the machine is.
def test_workers_that_run_at_once_tell_each_sid_once(clock, api, admin, person, app, receiver):
    receiver.subscribe(admin, ["person.suspended"])
    # More than one transaction takes.
    sids = [sid_of(app.tokens(person.login()["token"])) for _ in range(32)]
    # Each of these jobs finds all of them ended.
    person.post("logout", {"all": True}).expect()
    for change in ({"sign_out": True}, {"suspended": True}):
        admin.manage(person.zid, **change).expect()
    app.change(allowed_groups=["staff"])
    work_together(api, 4)
    clock.shift(120)  # for a job that lost every try to another
    api.work()
    assert sorted(each["sid"] for each in receiver.logouts()) == sorted(sids)
    assert [each["data"]["zid"] for each in receiver.events()] == [person.zid]
    outbox = admin.get("admin/outbox").expect()
    assert (outbox["waiting"], outbox["failed"]) == ([], [])


@pytest.mark.parametrize("is_suspended", [False, True])
def test_a_code_that_races_an_ending_leaves_no_session_out_of_reach(
    api, admin, person, app, receiver, race, is_suspended
):
    sid, over = sid_of(app.tokens(person.token)), threading.Event()

    def end():
        return admin.manage(person.zid, suspended=True) if is_suspended else person.post("logout")

    def keep_working():
        while not over.wait(0.01):
            api.work()

    asking = [lambda: app.authorize(person.token)] * 6
    with ThreadPoolExecutor(1) as thread:
        working = thread.submit(keep_working)
        try:
            replies = race([*asking, end, *asking])
        finally:
            over.set()
        working.result()
    replies.pop(6).expect()
    api.work()
    assert {each["sid"] for each in receiver.logouts()} == {sid}

    answers = [query_of(reply.expect(302).headers["location"]) for reply in replies]
    exchanged = {app.exchange(each["code"]).status for each in answers if "code" in each}
    assert exchanged <= ({400} if is_suspended else {200, 400})
    admin.manage(person.zid, suspended=True).expect()
    api.work()
    assert 200 not in exchanged or [each["sid"] for each in receiver.logouts()] == [sid]


def test_sign_ins_that_race_a_deletion_leave_no_history(api, admin, person, app, race):
    def shown():
        return {each["zid"] for each in admin.get("admin/sign-ins").expect()["sign_ins"]}

    assert person.zid in shown()
    tries = [person.login, lambda: api.login(person.zid, WRONG), lambda: app.authorize(person.token)] * 2
    race([*tries, lambda: admin.delete(f"admin/accounts/{person.zid}"), *tries])[6].expect()
    assert shown() - {None} == {admin.zid}
    api.work()
    history = [item for (pk, _), item in aws.lasting_items(api.stack).items() if pk.startswith("HISTORY#")]
    assert [item for item in history if person.zid in str(item)] == [] != history
