"""What a browser needs in order to make or use a passkey, in WebAuthn's JSON form.

Written out here, because every visit to the sign-in page asks for one and the library is slow to load.
"""

from zeq_auth.protocol.tokens import base64url
from zeq_auth.service.context import Context
from zeq_auth.service.sessions.checking import Tokens, authenticate_v3
from zeq_auth.service.ways.challenges import (
    ALGORITHMS,
    CHALLENGE_SECONDS,
    Purpose,
    new_challenge,
    relying_party,
)
from zeq_auth.service.ways.held import factors_of


def options_for(context: Context, purpose: Purpose, presented: Tokens, name: str | None) -> dict[str, object]:
    session_id, known, label = None, [], name
    if purpose in ("add", "confirm"):
        account, session, _ = authenticate_v3(context, presented, enrolling=purpose == "add")
        passkeys = factors_of(context, account).passkeys
        known = [{"type": "public-key", "id": passkey["credential_id"]} for passkey in passkeys]
        session_id, name = session.id, account.display_name
        label = account.email or account.username or f"{name} ({account.zid})"
    challenge, challenge_id = new_challenge(context, purpose, session_id)
    common = {"challenge": base64url(challenge), "timeout": CHALLENGE_SECONDS * 1000}
    if purpose not in ("signup", "add"):
        return common | {
            "rpId": relying_party(context),
            "userVerification": "required",
            "allowCredentials": known,
        }
    brand = context.settings.brand_name
    return common | {
        "rp": {"id": relying_party(context), "name": brand},
        # New each time: an authenticator silently replaces a passkey that has the same one.
        "user": {"id": base64url(challenge_id), "name": label or brand, "displayName": name or brand},
        "pubKeyCredParams": [{"type": "public-key", "alg": algorithm} for algorithm in ALGORITHMS],
        "excludeCredentials": known,
        "authenticatorSelection": {
            "residentKey": "required",
            "requireResidentKey": True,
            "userVerification": "required",
        },
        "attestation": "none",
    }
