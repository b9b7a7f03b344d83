import pytest

from resilience.races.racers import work_together
from support.mail import new_address

pytestmark = pytest.mark.full


# With the clock stopped, no claim runs out however slow the machine is.
def test_workers_that_run_at_once_send_each_message_once(patient, clock, api, admin):
    addresses = [new_address() for _ in range(60)]
    for address in addresses:
        admin.invite(email=address, send=True)
    work_together(api, 6)
    assert sorted(mail["To"] for mail in api.stack.emulator.ses.kept) == sorted(addresses)
    outbox = admin.get("admin/outbox").expect()
    assert (outbox["waiting"], outbox["failed"]) == ([], [])
