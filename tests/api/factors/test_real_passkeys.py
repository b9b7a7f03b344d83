"""What password managers and synced passkeys really send."""

import pytest
from cryptography.hazmat.primitives.asymmetric import ed25519, rsa

from standins.authenticator import PRESENT, VERIFIED
from support.api import V3
from support.factors import Authenticator

BAD = (401, "INVALID_PASSKEY")
SYNCED = PRESENT | VERIFIED | 0x08 | 0x10


@pytest.mark.parametrize(
    ("flags", "outcome"), [(SYNCED, 200), (SYNCED - 0x10, 200), (PRESENT | VERIFIED, BAD)]
)
def test_only_a_device_bound_keys_counter_counts(api, person, flags, outcome):
    passkey = Authenticator(api).add_to(person)
    passkey.counter = 1
    passkey.login(flags=flags).expect()
    passkey.counter = 0
    assert passkey.login(flags=flags).outcome == outcome


@pytest.mark.parametrize(
    "odd",
    [
        lambda given: {"authenticatorAttachment": ""},
        lambda given: {"authenticatorAttachment": "hybrid", "clientExtensionResults": None},
        lambda given: {"id": given["id"] + "="},
        lambda given: {"id": given["id"] + "=", "rawId": given["rawId"] + "="},
        lambda given: {"response": given["response"] | {"transports": "usb", "userHandle": ""}},
    ],
)
def test_odd_values_in_the_unsigned_parts_are_ignored(api, odd):
    passkey = Authenticator(api)
    made = passkey.create("signup")
    person = api.register(passkey=made | odd(made))
    signed = passkey.sign("login")
    assert api.post(f"{V3}/passkey-login", {"passkey": signed | odd(signed)}).expect()["zid"] == person.zid


def test_a_key_must_be_of_its_algorithms_kind(api):
    passkey = Authenticator(api)
    point, modulus = passkey.key.public_key().public_numbers(), rsa.generate_private_key(65537, 2048)
    keys = {
        -7: {1: 2, -1: 1, -2: point.x.to_bytes(32), -3: point.y.to_bytes(32)},
        -8: {1: 1, -1: 6, -2: ed25519.Ed25519PrivateKey.generate().public_key().public_bytes_raw()},
        -257: {1: 3, -1: modulus.public_key().public_numbers().n.to_bytes(256), -2: (65537).to_bytes(3)},
    }
    for own, key in keys.items():
        for label in keys:
            made = Authenticator(api).create("signup", public_key=key | {3: label})
            assert api.try_register(passkey=made).outcome == (201 if label == own else BAD)
