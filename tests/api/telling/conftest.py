import pytest

from support.api import NO_LIMITS
from support.oidc import SIGNED_OUT_URI, App
from support.receivers import LOOPBACK, Receiver


@pytest.fixture
def api(deploy):
    deployed = deploy(**NO_LIMITS | LOOPBACK | {"Succession": "true", "Providers": "true"})
    deployed.work()  # its first run walks everyone's stays, which would race a test's own ending
    return deployed


@pytest.fixture
def receiver():
    with Receiver() as started:
        yield started


@pytest.fixture
def app(admin, receiver):
    return App(admin, backchannel_logout_uri=receiver.logout_uri, post_logout_redirect_uris=[SIGNED_OUT_URI])


@pytest.fixture
def told(api, receiver):
    def sids():
        api.work()
        return sorted(each.get("sid", "sub alone") for each in receiver.logouts())

    return sids


@pytest.fixture
def enter(app):
    def sid(person, at=app):
        return at.claims(at.tokens(person.token)["id_token"], LOOPBACK["PublicUrl"])["sid"]

    return sid
