"""Nothing here is delivered but to `_receiver`, so the other addresses are never looked up."""

from dataclasses import replace
from functools import cache

from calls import accounts, authorization, clients, mail, providers, signin, tokens  # noqa: F401 - these come first
from calls._common import is_paged
from contract.cases import case, vary, working
from contract.world import Call
from support.api import WRONG
from support.oidc import App, query_of
from support.providers.server import Answer
from support.receivers import EVENTS, LOOPBACK, Receiver

_HOOK = {"url": "https://hooks.example/people", "events": EVENTS}
_TOLD = {"backchannel_logout_uri": "https://app.example/logout"}
_receiver = cache(Receiver)


def _webhook(world):
    for each in world.admin.get("admin/webhooks")["webhooks"][15:]:
        world.admin.delete(f"admin/webhooks/{each['id']}")
    return world.admin.post("admin/webhooks", _HOOK).expect(201)["id"]


def _with_a_test(world):
    webhook_id = _webhook(world)
    return world.admin.post(f"admin/webhooks/{webhook_id}/deliveries") and world.as_admin(id=webhook_id)


def _sent_before(world):
    webhook_id = _receiver().subscribe(world.admin)["id"]
    delivery = world.admin.post(f"admin/webhooks/{webhook_id}/deliveries")["id"]
    world.api.work()
    return world.as_admin({"again": delivery}, id=webhook_id)


case("listWebhooks", lambda w: _webhook(w) and w.as_admin())
case("createWebhook", lambda w: w.admin.delete(f"admin/webhooks/{_webhook(w)}") and w.as_admin(_HOOK), 201)
case("getWebhook", lambda w: w.as_admin(id=_webhook(w)))
case("updateWebhook", lambda w: w.as_admin({"rotate_secret": True}, id=_webhook(w)))
case("deleteWebhook", lambda w: w.as_admin(id=_webhook(w)))
case("listDeliveries", _with_a_test)
is_paged("listDeliveries")
case("sendDelivery", lambda w: w.as_admin({}, id=_webhook(w)), 202)
case("sendDelivery: again", _sent_before, **LOOPBACK)


def _signed_in_and_refused(world):
    person = world.colleague
    world.api.login(person.zid, WRONG)
    world.api.login("ZEQ07000000000", WRONG)
    return person


case("listSignIns", lambda w: _signed_in_and_refused(w) and w.as_admin())
is_paged("listSignIns")
case(
    "listSignIns: by email", lambda w: w.colleague and replace(w.as_admin(), query={"zid": "ann@example.com"})
)
case("listSignIns: nobody's", lambda w: replace(w.as_admin(), query={"zid": "nobody"}), (404, "NOT_FOUND"))
case("listOwnSignIns", lambda w: Call(token=_signed_in_and_refused(w).token))
is_paged("listOwnSignIns")


def _succeeded(world):
    old = world.newcomer()
    world.newcomer(succeeds=old.zid)
    return replace(world.as_admin(), query={"zid": old.zid})


case("listSignIns: succeeded", _succeeded, (409, "SUCCEEDED"), swept=False, Succession="true")


def _turned_away(world):
    """Gives the person, whose application has refused to be told."""
    person, gone = world.newcomer(), Receiver()
    gone.faults["*"] = Answer(status=410)
    with gone:
        App(world.admin, backchannel_logout_uri=gone.logout_uri).code(person.token)
        person.post("logout").expect()
        world.api.work()
    return person


case("listLogouts", lambda w: w.as_admin(zid=w.regular.zid))
case("listLogouts: one has failed", lambda w: w.as_admin(zid=_turned_away(w).zid), **LOOPBACK)


def _asking(world, **settings):
    app = App(world.admin, trusted=True, **_TOLD | settings)
    return Call(query=query_of(f"?{app.query()}"), token=world.regular.token)


def _consenting(world, **settings):
    request = App(world.admin, **_TOLD | settings).sent_to(None)["oidc"]
    return Call({"request": request, "decision": "allow"}, world.regular.token)


def _exchanging(world):
    world.app.change(**_TOLD)
    return working("issueTokens", world)


case("authorize: one that is told", _asking)
case("authorize: not let in", lambda w: _asking(w, allowed_groups=["staff"]), (302, "access_denied"))
case("consent: one that is told", _consenting)
case("consent: not let in", lambda w: _consenting(w, allowed_groups=["staff"]), (200, "access_denied"))
case("issueTokens: one that is told", _exchanging, swept=False)
vary("updateClient: one that is told", _TOLD)
case("deleteClient: one that is told", lambda w: w.as_admin(client_id=App(w.admin, **_TOLD).id))
vary("createProvider: exclusive", {"exclusive": True}, swept=False)


def _everything_to_tell(world):
    receiver, person = _receiver(), world.newcomer()
    older = App(world.admin)
    older.code(person.token)
    older.change(backchannel_logout_uri=receiver.logout_uri)
    App(world.admin, backchannel_logout_uri=receiver.logout_uri).code(person.token)
    receiver.subscribe(world.admin)
    world.admin.delete(f"admin/accounts/{person.zid}").expect()
    return {}


def _over_a_session(name):
    def prepare(world):
        call = working(name, world)
        cookies = [
            f"zeq_auth_token={world.api.register().token}",
            *filter(None, [call.headers.get("Cookie")]),
        ]
        return replace(call, headers=call.headers | {"Cookie": "; ".join(cookies)})

    case(f"{name}: in someone else's browser", prepare, swept=False)


for _name in ("login", "loginWithPasskey", "loginWithCommandCode", "loginWithTicket"):
    _over_a_session(_name)
case("WorkerFunction: a deletion", _everything_to_tell, swept=False, Providers="true", **LOOPBACK)
