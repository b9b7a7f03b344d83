/** Every field of a client, for adding one and for changing one. */

import type { ClientFields, OidcClient } from "../../../sdk/admin-replies.ts";
import { type Child, h } from "../../../ui/dom.ts";
import { choice, labelled, PLAIN, textField } from "../../../ui/fields.ts";
import { stack } from "../../../ui/view.ts";
import { groupsField } from "../groups.ts";
import { option } from "../parts.ts";

type Grant = ClientFields["grant_types"][number];

export const DEFAULTS: Required<ClientFields> = {
  name: "",
  launch_url: "",
  redirect_uris: [],
  post_logout_redirect_uris: [],
  backchannel_logout_uri: "",
  token_minutes: 10,
  allowed_groups: [],
  trusted: false,
  scopes: ["openid", "profile", "email", "groups", "offline_access"],
  audiences: [],
  require_pkce: false,
  require_second_factor: false,
  grant_types: ["authorization_code", "refresh_token"],
};

const KINDS = {
  server: "It runs on a server and keeps a secret, like Grafana or a Django site.",
  public: "It runs in the browser, on a phone or on a desktop, where no secret is safe. It must use PKCE.",
  machine: "A program that calls an API as itself. No person signs in.",
};
type Kind = keyof typeof KINDS;

const wordsIn = (text: string) => [...new Set(text.split(/\s+/).filter(Boolean))];

function lines(label: string, initial: string[], hint: string, placeholder: string) {
  const area = h(
    "textarea",
    { ...PLAIN, class: "mono", rows: Math.max(2, initial.length), placeholder },
    initial.join("\n"),
  );
  return { ...labelled(label, area, `${hint} One on each line.`), value: () => wordsIn(area.value) };
}

export function clientFields(client?: OidcClient) {
  const given = client ?? DEFAULTS;
  const name = textField("Name", {
    autocomplete: "off",
    required: true,
    value: given.name,
    hint: "People see this when they sign in.",
  });
  const redirects = lines(
    "Redirect URIs",
    given.redirect_uris,
    "Where people return after signing in. The application may call it a callback URL.",
    "https://app.example.com/callback",
  );
  const logouts = lines(
    "Sign-out redirect URIs",
    given.post_logout_redirect_uris,
    "Optional: where people may return after signing out.",
    "https://app.example.com/",
  );
  const backchannel = textField("Back-channel logout URI", {
    ...PLAIN,
    class: "mono",
    inputmode: "url",
    placeholder: "https://app.example.com/backchannel-logout",
    value: given.backchannel_logout_uri ?? "",
    hint: "Optional: where the service tells the application that someone signed out or lost access, so that it ends their session too. If the application supports this, its manual gives the address.",
  });
  const minutes = textField("Token minutes", {
    type: "number",
    min: 1,
    max: DEFAULTS.token_minutes,
    required: true,
    value: given.token_minutes ?? DEFAULTS.token_minutes,
    hint: "How long its tokens last, from 1 to 10. With fewer, an application that cannot be told finds out sooner that access has ended.",
  });
  const launch = textField("Launch URL", {
    ...PLAIN,
    class: "mono",
    inputmode: "url",
    placeholder: "https://app.example.com/",
    value: given.launch_url ?? "",
    hint: "Optional: where the application opens. With it, people find the application on their own page.",
  });
  const groups = groupsField("Allowed groups", given.allowed_groups, "Leave this blank to let everyone in.");
  const trusted = option(
    "Skip the consent step",
    given.trusted,
    "For your own applications. People are not asked before it learns who they are.",
  );
  const secondFactor = option(
    "Require a second factor",
    given.require_second_factor,
    "People must have signed in with a passkey or a code.",
  );
  const pkce = option(
    "Require PKCE",
    given.require_pkce,
    "Refuses a sign-in that has no code challenge. Turn it on if the application supports it.",
  );
  const scopes = textField("Scopes", {
    ...PLAIN,
    class: "mono",
    value: given.scopes.join(" "),
    hint: "What it may ask for, separated by spaces. Add your own API's scopes here.",
  });
  const audiences = lines(
    "Audiences",
    given.audiences,
    "Optional: the APIs that it may ask to have tokens for.",
    "https://api.example.com",
  );
  const grant = (type: Grant, label: string, hint: string) => ({
    type,
    ...option(label, given.grant_types.includes(type), hint),
  });
  const code = grant("authorization_code", "Authorization code", "People sign in to it.");
  const refresh = grant("refresh_token", "Refresh token", "It keeps people signed in without asking again.");
  const machine = grant(
    "client_credentials",
    "Client credentials",
    "It gets tokens as itself, with its secret.",
  );

  const about = h("p", { class: "hint", "aria-live": "polite" }, KINDS.server);
  const kinds = [
    ["server", "Server"],
    ["public", "Browser or app"],
    ["machine", "Machine"],
  ] as const;
  const kind = choice<Kind>("Kind", kinds, "server", (value) => {
    about.textContent = KINDS[value];
    code.input.checked = refresh.input.checked = value !== "machine";
    machine.input.checked = value === "machine";
    advanced.open ||= value === "machine";
    arrange();
  });
  const isPublic = () => client?.public ?? kind.value() === "public";

  const forPeople = stack(
    redirects.element,
    logouts.element,
    backchannel.element,
    launch.element,
    groups.element,
    trusted.element,
    secondFactor.element,
  );
  const grants = h(
    "fieldset",
    { class: "options" },
    h("legend", {}, "Grant types"),
    code.element,
    refresh.element,
    machine.element,
  );
  const advanced = h(
    "details",
    { open: !code.input.checked },
    h("summary", {}, "Scopes, audiences and grant types"),
    stack(scopes.element, audiences.element, grants, pkce.element),
  );
  function arrange(): void {
    forPeople.hidden = !code.input.checked;
    redirects.input.required = code.input.checked;
    machine.element.hidden = isPublic();
    pkce.element.hidden = isPublic() || !code.input.checked;
  }
  code.input.addEventListener("change", arrange);
  arrange();

  const elements: Child[] = [
    name.element,
    !client && h("div", { class: "field" }, kind.element, about),
    forPeople,
    minutes.element,
    advanced,
  ];
  const value = (): ClientFields => ({
    name: name.input.value.trim(),
    launch_url: launch.input.value.trim(),
    redirect_uris: redirects.value(),
    post_logout_redirect_uris: logouts.value(),
    backchannel_logout_uri: backchannel.input.value.trim(),
    token_minutes: minutes.input.valueAsNumber,
    allowed_groups: groups.value(),
    trusted: trusted.input.checked,
    scopes: wordsIn(scopes.input.value),
    audiences: audiences.value(),
    require_pkce: pkce.input.checked,
    require_second_factor: secondFactor.input.checked,
    grant_types: [code, refresh, machine].filter(({ input }) => input.checked).map(({ type }) => type),
  });
  return { elements, value, isPublic };
}
