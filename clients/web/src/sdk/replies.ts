/** The SDK's names for the service's answers. docs/openapi.yaml has their fields. */

import type { Credential } from "./credential.ts";
import type { Reply, Schemas } from "./described.ts";

export type Role = Schemas["Role"];
/** What an admin vouches for. People cannot set these themselves. */
export type Profile = Omit<Schemas["Profile"], "role">;
export type Identity = Omit<Reply<"verifySession">, "valid">;
export type Session = Reply<"login">;
export type Machine = Reply<"register">["machine"];
export type Passkey = Schemas["Passkey"];
export type Factors = Schemas["Factors"];
export type InvitationOffer = Schemas["Offer"];
export type Account = Reply<"getAccount">;
export type Grant = Schemas["Grants"][number];
export type V1Session = Reply<"v1Login">;
export type V1Profile = Omit<Schemas["V1Profile"], "giteaLinked"> & { giteaLinked: boolean };

/** A credential that the service has accepted, and the session that came with it. */
export interface Enrolment extends Session {
  credential: Required<Credential>;
  /** Null when the reply that held the API key was lost; `rotateKey` gives another. */
  machine: Machine | null;
}

export type Verdict<Fields> = ({ valid: true } & Fields) | { valid: false };
