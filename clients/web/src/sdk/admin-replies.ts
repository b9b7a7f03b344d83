/** The SDK's names for what the admin's routes take and give. docs/openapi.yaml has their fields. */

import type { Body, Reply, Schemas } from "./described.ts";

export type Person = Schemas["ListedPerson"];
export type PersonDetails = Omit<Reply<"inspectAccount">, "next">;
/** A page may be short or empty while `next` is not null. */
export type PeoplePage = Reply<"listAccounts">;
/** `""` clears an email or a username, and `[]` the groups. */
export type PersonChange = Body<"updateAccount">;
export type InvitationFields = Body<"createInvitation">;
export type Invitation = Schemas["Invitation"];

/** Programs make these, so a setting that is added later must not become required. */
export type ClientFields = Pick<
  OidcClient,
  | "name"
  | "redirect_uris"
  | "post_logout_redirect_uris"
  | "allowed_groups"
  | "trusted"
  | "scopes"
  | "audiences"
  | "require_pkce"
  | "require_second_factor"
  | "grant_types"
> &
  Partial<Pick<OidcClient, "launch_url" | "backchannel_logout_uri" | "token_minutes">>;
/** An application that signs people in through OpenID Connect. */
export type OidcClient = Schemas["Client"];
export type SavedClient = Reply<"createClient">;
