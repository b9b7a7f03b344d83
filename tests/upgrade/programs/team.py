"""A program written for the Python SDK of 0.2.0: python team.py URL. Never edit it to suit a change."""

import sys
from urllib.parse import urlsplit

import pyotp

import zeq
from standins.authenticator import SoftKey

url = sys.argv[1]


def refusal(action, *arguments, **options):
    try:
        action(*arguments, **options)
    except zeq.ServiceError as error:
        return error.status, error.code


with zeq.Client(url) as ann, zeq.Client(url) as bob:
    ann.sign_up(zeq.Minted("kepler orbits winter starlight"), name="Ann")
    admin = ann.admin
    invited = admin.invite(name="Bob", email="bob@example.com", username="bob", groups=["staff"], days=2)
    admin.revoke_invitation(admin.invite(role="admin")["id"])
    assert bob.invitation(invited["url"])["email"] == "bob@example.com"
    issued = bob.sign_up(zeq.Minted("four more words here"), invitation=invited["url"])
    session, held = issued.session, issued.credential
    assert (session.display_name, session.username, list(session.groups)) == ("Bob", "bob", ["staff"])
    assert (session.second_factor, session.enrolment_required) == (False, False)
    assert sorted(each["state"] for each in admin.invitations()) == ["revoked", "spent"]
    assert bob.rename("Robert")["display_name"] == "Robert"

    seed = bob.factors.start_totp(held)
    assert seed.secret in seed.uri
    codes = bob.factors.confirm_totp(pyotp.TOTP(seed.secret).now())
    assert refusal(bob.sign_in, held) == (401, "SECOND_FACTOR_REQUIRED")
    assert bob.sign_in(held, otp=codes[0]).second_factor
    codes = bob.factors.replace_backup_codes(held, otp=codes[1])

    key = SoftKey(url, urlsplit(url).hostname)
    added = bob.factors.add_passkey(held, key.made(bob.passkey_challenge("add")), name="Key", otp=codes[0])
    bob.factors.rename_passkey(added["id"], "Blue key")
    assert bob.sign_in_with_passkey(key.signed(bob.passkey_challenge("login"))).zid == session.zid
    assert bob.rotate_key(None, passkey=key.signed(bob.passkey_challenge("confirm")))
    assert [each["name"] for each in bob.account()["factors"]["passkeys"]] == ["Blue key"]
    bob.factors.remove_passkey(held, added["id"], otp=codes[1])
    bob.factors.remove_totp(held, otp=codes[2])
    assert not bob.sign_in(held).second_factor

    assert [each["zid"] for each in admin.accounts("rob", group="staff")] == [session.zid]
    changed = admin.update_account("bob", email="", groups=["finance"], sign_out=True)
    assert (changed["email"], changed["groups"]) == (None, ["finance"])
    assert refusal(bob.account)[0] == 401
    bob.sign_in(held)
    bob.factors.confirm_totp(pyotp.TOTP(bob.factors.start_totp(held).secret).now())
    admin.update_account("bob", clear_second_factors=True, role="admin")
    assert bob.sign_in(held).role == admin.account("bob")["role"] == "admin"

    app = admin.add_client("Ledger", ["https://app.example/cb"], allowed_groups=["staff"], trusted=True)
    changed = admin.update_client(app["client_id"], audiences=["urn:api"], require_second_factor=True)
    assert (changed["allowed_groups"], changed["audiences"]) == (["staff"], ["urn:api"])
    admin.delete_account("bob")
    assert [each["display_name"] for each in admin.accounts()] == ["Ann"]
    log = admin.log()
    assert log.check().seq == len(log.rows) - 1 > 5

print(zeq.__file__)
