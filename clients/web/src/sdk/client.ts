import { AdminApi } from "./admin.ts";
import type { Chain } from "./chain.ts";
import { type AnyConfirmation, type Confirmation, Confirmer, postConfirmed } from "./confirmation.ts";
import { Connection, segment, V3 } from "./connection.ts";
import { type Credential, canonicalZid, randomCredential } from "./credential.ts";
import { type CredentialSource, type EnrolOptions, enrol } from "./enrol.ts";
import { ZeqError } from "./errors.ts";
import { FactorsApi } from "./factors.ts";
import { invitationCode } from "./invitation.ts";
import type { Login } from "./login.ts";
import { withNewPasskey } from "./passkey-requests.ts";
import type {
  Account,
  Enrolment,
  Grant,
  Identity,
  InvitationOffer,
  Session,
  V1Profile,
  V1Session,
  Verdict,
} from "./replies.ts";
import { SecondStep } from "./second-step.ts";
import { checkCredential, type Options, type PasskeyOptions, signIn, signInWithPasskey } from "./sign-in.ts";
import type { Fetch } from "./transport.ts";

export type { AnyConfirmation, Confirmation, Login, Options };

export interface SignUpOptions extends Omit<EnrolOptions, "passkey"> {
  /** The service's GenesisCode or RescueCode, which makes this account an admin. */
  genesisCode?: string;
  /** An invitation's link, or its bare code. */
  invitation?: string;
}

function signUpFields(displayName: string, { genesisCode, invitation }: SignUpOptions) {
  return {
    display_name: invitation ? displayName || undefined : displayName,
    genesis_code: genesisCode,
    invitation: invitation ? invitationCode(invitation) : undefined,
  };
}

export class ZeqAuthClient {
  /** The session, kept in memory only. Without it a browser falls back on the service's cookie. */
  token: string | undefined;
  /** Marks this as a known device, which strangers cannot lock out. Store it between runs. */
  deviceToken: string | undefined;
  readonly admin: AdminApi;
  readonly factors: FactorsApi;
  readonly #connection: Connection;

  /** `url` is the service's address, with or without `/auth`; in its own pages it may be left out. */
  constructor(url = "", options: { fetch?: Fetch } = {}) {
    this.#connection = new Connection(url, this, options.fetch);
    this.admin = new AdminApi(this.#connection);
    this.factors = new FactorsApi(this.#connection);
  }

  /** `displayName` may be `""` if the invitation has one. */
  async signUp(
    displayName: string,
    source: CredentialSource,
    options: SignUpOptions = {},
  ): Promise<Enrolment> {
    const fields = signUpFields(displayName, options);
    return enrol(source, { connection: this.#connection, name: "register-v3", fields, options });
  }

  /** Makes a passkey and an account. The result's random `credential` is the spare key: offer it as a .ZEQ. */
  async signUpWithPasskey(
    displayName: string,
    options: SignUpOptions & { passkeyName?: string } = {},
  ): Promise<Enrolment> {
    const connection = this.#connection;
    const fields = { ...signUpFields(displayName, options), passkey_name: options.passkeyName || undefined };
    // The passkey provider lists the passkey under this name.
    const display_name =
      displayName ||
      (options.invitation && (await this.invitation(options.invitation)).display_name) ||
      undefined;
    return withNewPasskey(connection, { purpose: "signup", display_name }, (passkey) =>
      enrol(randomCredential, { connection, name: "register-v3", fields: { ...fields, passkey }, options }),
    );
  }

  /** What an invitation offers. Looking spends nothing. */
  async invitation(linkOrCode: string): Promise<InvitationOffer> {
    return this.#connection.post(`${V3}/invitation`, { invitation: invitationCode(linkOrCode) });
  }

  signIn(login: Login, options: Options = {}): Promise<Session> {
    return signIn(this.#connection, login, options);
  }

  /** One prompt for every passkey of this host, including those made by `passkeyCredential`. */
  signInWithPasskey(options: PasskeyOptions = {}): Promise<Session> {
    return signInWithPasskey(this.#connection, options);
  }

  /** Ends this session, another one, or all. */
  async signOut({ sessionId, all }: { sessionId?: string; all?: boolean } = {}): Promise<void> {
    // A failed look-up of another session's id must not end this one.
    if (sessionId !== undefined && !sessionId && !all) {
      throw new ZeqError("INVALID_REQUEST", "The sessionId is empty. Leave it out to end this session.");
    }
    await this.#connection.post(`${V3}/logout`, { session_id: sessionId, all });
    if (!sessionId) this.token = undefined;
  }

  /** Checks any session token, as a back end would. A missing one is not valid. */
  verifySession(token: string | null | undefined): Promise<Verdict<Identity>> {
    return this.#connection.verdict(`${V3}/verify-v3`, token);
  }

  account(): Promise<Account> {
    return this.#connection.get(`${V3}/account`);
  }

  setDisplayName(displayName: string): Promise<Omit<Identity, "expires_at">> {
    return this.#connection.post(`${V3}/account`, { display_name: displayName });
  }

  /** Returns the signed-in account's current credential if `login` is that, ready for `sealCredential`. */
  checkCredential(login: Login, { onProgress }: Options = {}): Promise<Required<Credential>> {
    return checkCredential(this.#connection, login, onProgress);
  }

  async setRecoveryPassword(password: string, confirmation: AnyConfirmation): Promise<void> {
    await postConfirmed(this.#connection, `${V3}/recovery-password`, confirmation, {
      new_recovery_password: password,
    });
  }

  /** Replaces a lost credential. Every session, known device and API key ends. */
  async reissue(
    zid: string,
    recoveryPassword: string,
    source: CredentialSource,
    options: EnrolOptions = {},
  ): Promise<Enrolment> {
    const connection = this.#connection;
    const fields = { zid: canonicalZid(zid), recovery_password: recoveryPassword };
    const guard = new SecondStep(connection, "reissue", options);
    return enrol(source, { connection, name: "equation-reissue", fields, zid: fields.zid, guard, options });
  }

  /** As `reissue`, for someone who still holds the credential. */
  async changeEquation(
    source: CredentialSource,
    options: AnyConfirmation & EnrolOptions,
  ): Promise<Enrolment> {
    const connection = this.#connection;
    const guard = await Confirmer.of(connection, options);
    const { zid } = await this.account();
    return enrol(source, { connection, name: "equation-change", fields: {}, zid, guard, options });
  }

  /** Returns the new API key. The old one stops at once. */
  async rotateKey(confirmation: AnyConfirmation): Promise<string> {
    return (await postConfirmed<{ api_key: string }>(this.#connection, `${V3}/rotate-key`, confirmation))
      .api_key;
  }

  async deleteAccount(confirmation: AnyConfirmation): Promise<void> {
    await postConfirmed(this.#connection, `${V3}/delete-account`, confirmation);
    this.token = undefined;
  }

  /** The OpenID Connect applications that this account has allowed. */
  async grants(): Promise<Grant[]> {
    return (await this.#connection.whole<{ grants: Grant[] }>(`${V3}/grants`, "grants")).grants;
  }

  async revokeGrant(clientId: string): Promise<void> {
    await this.#connection.call("DELETE", `${V3}/grants/${segment(clientId, "the client's id")}`);
  }

  /** Every row of an account's chain, not yet checked: pass it to `checkChain`. */
  async chain(publishKey: string): Promise<Chain> {
    const path = `/api/zeq/chain/${segment(publishKey, "a publish key")}`;
    return { publish_key: publishKey, ...(await this.#connection.chainRows(path)) };
  }

  /** v1: the equation itself is sent to the service. */
  register(displayName: string, equation: string): Promise<V1Session> {
    return this.#connection.open("/auth/register", { displayName, equation });
  }

  /** v1: the equation itself is sent to the service. */
  login(equation: string, zid?: string): Promise<V1Session> {
    return this.#connection.open("/auth/login", { equation, zid });
  }

  verify(token: string | null | undefined): Promise<Verdict<{ zid: string; displayName: string }>> {
    return this.#connection.verdict("/auth/verify", token);
  }

  profile(): Promise<V1Profile> {
    return this.#connection.get("/auth/profile");
  }

  exportRecovery(): Promise<V1Profile & { hint: string }> {
    return this.#connection.post("/auth/recovery/export", {});
  }

  health(): Promise<{ service: string; version: string; status: string; users: number }> {
    return this.#connection.get("/auth/health");
  }
}
