"""One throwaway account, from its registration to its deletion."""

import secrets
from base64 import b32decode
from contextlib import suppress

from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP

from zeq import Client, Credential, Issued, Minted, ServiceError, UnconfirmedError, ZeqError
from zeq._cli.invocation import Invocation
from zeq._cli.signing_in.fresh_sign_in import freshly
from zeq._cli.smoke_test.checklist import Checklist, NotTestedError, expect, expect_refusal
from zeq._service import Json, field

_NO_ADMIN = ("NOT_SIGNED_IN", "INVALID_SESSION", "FORBIDDEN", "SIGN_IN_AGAIN", "ENROLMENT_REQUIRED")


class AccountLife:
    """`client` is the account's own. The operator's, in `cli`, is used only to make an invitation."""

    def __init__(self, cli: Invocation, client: Client, checks: Checklist, invitation: str | None) -> None:
        self._cli, self._client, self._step, self._invitation = cli, client, checks.step, invitation
        # The account that exists, or may, and is ours to remove.
        self._left: tuple[str, Credential] | None = None
        self._issued: Issued
        self._backup_codes: list[str] = []

    def run(self) -> None:
        if not self._step("register", self._register):
            return
        if self._issued.session.enrolment_required and not self._step("second factor", self._enrol):
            return
        if self._step("login", self._login):
            self._step("verify", self._verify)
            self._step("prove", self._prove)
            self._step("chain", self._chain)
            self._step("logout", self._logout)

    def clean_up(self) -> Json:
        """Gives what it takes to remove the account by hand, if it is left."""
        if not self._left or self._step("delete", self._delete):
            return {}
        (zid, credential), codes = self._left, self._backup_codes
        self._cli.out.note(f"The account {zid} may still exist. Keep its equation:", credential.equation)
        if codes:
            self._cli.out.note("And its backup codes:", *codes)
        return {"left_behind": {"zid": zid, "equation": credential.equation, "backup_codes": codes}}

    def _register(self) -> None:
        try:
            self._sign_up(self._invitation)
        except ServiceError as error:
            if error.details.get("reason") != "missing":
                raise
            self._invite_and_sign_up()

    def _invite_and_sign_up(self) -> None:
        admin = self._cli.client.admin
        try:
            made = freshly(self._cli, lambda: admin.invite(name="Smoke test", days=1))
        except ZeqError as error:
            if error.code not in _NO_ADMIN:
                raise
            raise NotTestedError(
                f"Sign-up is by invitation, and zeq could not make one. {error} "
                "Run `zeq signin` as an admin first, or add --invitation."
            ) from None
        try:
            self._sign_up(made["invitation"])
        finally:
            if not self._left:
                with suppress(ZeqError):
                    admin.revoke_invitation(made["id"])

    def _sign_up(self, invitation: str | None) -> None:
        # A code that is certainly wrong: with none, the first account of an open deployment is its admin.
        way, code = Minted("smoke test throwaway account"), secrets.token_hex(16)
        try:
            self._issued = issued = self._client.sign_up(
                way, name="Smoke test", genesis_code=code, invitation=invitation
            )
        except UnconfirmedError as doubt:
            self._left = doubt.zid, doubt.credential
            raise
        self._left = issued.session.zid, issued.credential
        expect(issued.session.role == "user", "The account took the genesis seat, and is the admin for good.")
        expect(issued.machine, "The answer to the registration was lost.")

    def _enrol(self) -> None:
        credential = self._issued.credential
        expect_refusal(
            self._client.verify, "A session with no second factor was accepted, against the policy."
        )
        secret = self._client.factors.start_totp(credential).secret
        app = TOTP(b32decode(secret + "=" * (-len(secret) % 8)), 6, SHA1(), 30)  # noqa: S303 - as RFC 6238 has it
        # By the service's clock, as this machine's may be wrong.
        code = app.generate(field(self._client.pulse(), "unixMs", int) // 1000)
        self._backup_codes = self._client.factors.confirm_totp(code.decode())
        expect_refusal(lambda: self._client.sign_in(credential), "The credential signed in with no code.")

    def _code(self) -> str | None:
        return self._backup_codes.pop() if self._backup_codes else None

    def _login(self) -> None:
        issued = self._issued
        self._client.sign_in(
            self._client.credential(issued.session.zid, issued.credential.equation), otp=self._code()
        )

    def _verify(self) -> None:
        expect(self._client.verify().get("zid") == self._issued.session.zid, "The session is another's.")

    def _prove(self) -> None:
        key = self._issued.machine.api_key if self._issued.machine else ""
        proof = self._client.prove(key, ["SMOKE"], 1.287)
        expect(self._client.verify_proof(key, proof).get("verified"), "A fresh proof was not verified.")
        forged = self._client.verify_proof(key, proof | {"zeqProof": "0" * 64})
        expect(forged.get("verified") is False, "A forged proof was verified.")

    def _chain(self) -> None:
        chain = self._client.chain(self._issued.machine.publish_key if self._issued.machine else "")
        chain.check()
        events = [row["event"] for row in chain.rows]
        expected = ["register", "totp_on", "login"] if self._backup_codes else ["register", "login"]
        expect(events == expected, f"The chain holds {events}, not {expected}.")

    def _logout(self) -> None:
        token = self._client.token
        self._client.sign_out()
        expect_refusal(lambda: self._client.verify(token), "The session outlived its logout.")

    def _delete(self) -> None:
        if self._left:
            credential = self._left[1]
            self._client.sign_in(credential, otp=self._code())
            self._client.delete_account(credential, otp=self._code())
            expect_refusal(lambda: self._client.sign_in(credential), "The account outlived its deletion.")
            self._left = None
