/** What to paste into the application. */

import type { OidcClient } from "../../../sdk/admin-replies.ts";
import { request } from "../../../sdk/transport.ts";
import { loaded, section } from "../../../ui/account/parts.ts";
import { fill, h } from "../../../ui/dom.ts";
import { copyable } from "../../../ui/transfer.ts";
import { muted, stack } from "../../../ui/view.ts";
import type { Context } from "../context.ts";
import { asking, isolated, shownOnce } from "../parts.ts";

const DISCOVERY = "/.well-known/openid-configuration";
const ENDPOINTS = {
  authorization_endpoint: "Authorization URL",
  token_endpoint: "Token URL",
  userinfo_endpoint: "Userinfo URL",
  jwks_uri: "JWKS URL",
  end_session_endpoint: "Sign-out URL",
  introspection_endpoint: "Introspection URL",
};
type Discovery = Record<keyof typeof ENDPOINTS | "issuer", string>;

function secretPart(context: Context, client: OidcClient, fresh: string | null | undefined): HTMLElement {
  const element = h("div", { class: "stack", tabindex: -1 });
  const reveal = (secret: string) => fill(element, shownOnce("Client secret", secret));
  const replace = asking(context, "Replace secret", () => ({
    title: "Replace the client secret?",
    text: `The old secret stops at once, so ${isolated(client.name)} will fail until you give it the new one.`,
    submit: "Replace secret",
    danger: true,
    async run() {
      const { client_secret } = await context.change((admin) =>
        admin.updateClient(client.client_id, { rotate_secret: true }),
      );
      reveal(client_secret ?? "");
      return "Secret replaced.";
    },
    after: () => element.focus(),
  }));
  const text = client.public
    ? "None. Leave it blank in the application, and turn on PKCE."
    : "Shown only when it is made.";
  const hidden = h("div", {}, h("span", { class: "label" }, "Client secret"), muted(text));
  if (fresh) reveal(fresh);
  else fill(element, h("div", { class: "row spread" }, hidden, !client.public && replace));
  return element;
}

export function settingsSection(context: Context, client: OidcClient, secret?: string | null): HTMLElement {
  // Loaded apart from the secret, which must be shown even if this fails.
  const addresses = loaded(async () => {
    const discovery = await request<Discovery>("GET", DISCOVERY);
    const others = Object.entries(ENDPOINTS).map(([name, label]) =>
      copyable(label, discovery[name as keyof Discovery]),
    );
    return [
      copyable("Issuer", discovery.issuer),
      copyable("Discovery URL", discovery.issuer + DISCOVERY),
      h(
        "details",
        {},
        h("summary", {}, "Each address, for an application that asks for them"),
        stack(...others),
      ),
    ];
  });
  return section(
    "Paste into the application",
    copyable("Client ID", client.client_id),
    secretPart(context, client, secret),
    client.grant_types.includes("authorization_code") && copyable("Scope", client.scopes.join(" ")),
    addresses,
  );
}
