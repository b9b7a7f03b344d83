"""standardwebhooks, unmodified, in the receiver that the docs print."""

import json
import re
from datetime import datetime

import httpx
import pytest

from interop.terminal import commands, wait
from support.receivers import Receiver

pytestmark = pytest.mark.full

[SOURCE] = commands("leaving.md", "Webhooks", "python")
[SAMPLE] = commands("leaving.md", "Webhooks", "json")
REGISTER, START = commands("leaving.md", "Webhooks")
REPLACE, END_THE_OLD = commands("leaving.md", "Replacing the secret")


def test_deliveries_verify_across_a_new_secret_and_an_altered_one_does_not(terminal, admin_api, browser):
    terminal.save("receiver.py", SOURCE)
    first = json.loads(terminal.run(REGISTER))
    path = f"webhooks/{first['id']}"

    def change(script):
        return json.loads(terminal.run(script.replace("YOUR_WEBHOOK_ID", first["id"])))

    def receiver(webhook):
        return terminal.serve(START.replace("YOUR_SECRET", webhook["secret"]), 8000)

    def tried():
        deliveries = admin_api.get(f"{path}/deliveries").json()["deliveries"]
        return [each for each in deliveries if each["state"] != "queued" or each["cause"]]

    def expect_delivered(suspended):
        before = len(tried())
        admin_api.post(f"accounts/{browser.zid}", json={"suspended": suspended}).raise_for_status()
        wait(lambda: len(tried()) > before)
        assert {(each["state"], each["attempts"], each["cause"]) for each in tried()} == {("sent", 1, None)}

    with receiver(first):
        expect_delivered(suspended=True)
        second = change(REPLACE)
        expect_delivered(suspended=False)
        verified = re.findall(r"^Verified: (.*)", terminal.printed(8000), re.MULTILINE)
        assert verified == [f"person.suspended {browser.zid}", f"person.restored {browser.zid}"]

    with receiver(second) as url, Receiver() as catcher:
        expect_delivered(suspended=True)
        change(END_THE_OLD)
        expect_delivered(suspended=False)

        admin_api.post(path, json={"url": catcher.hook_url}).raise_for_status()
        expect_delivered(suspended=True)
        [caught] = catcher.take("hook")
        assert replay(url, caught) == 204
        assert replay(url, caught, caught.body.replace(b"suspended", b"restored")) == 400

    with receiver(first) as url:
        assert replay(url, caught) == 400

    event, sample = json.loads(caught.body), json.loads(SAMPLE)
    assert datetime.fromisoformat(event["timestamp"]).tzinfo
    assert event == sample | {
        "timestamp": event["timestamp"],
        "data": dict.fromkeys(sample["data"], browser.zid),
    }


def replay(url, caught, body=None):
    headers = {
        name: caught.headers[name] for name in ("webhook-id", "webhook-timestamp", "webhook-signature")
    }
    return httpx.post(f"{url}/zeq", content=body or caught.body, headers=headers, timeout=60).status_code
