import type { SavedClient } from "../../../sdk/admin-replies.ts";
import { ZeqError } from "../../../sdk/errors.ts";
import { section, setting, when } from "../../../ui/account/parts.ts";
import { fill, h } from "../../../ui/dom.ts";
import { form } from "../../../ui/form.ts";
import { toast } from "../../../ui/messages.ts";
import { copyable } from "../../../ui/transfer.ts";
import { card } from "../../../ui/view.ts";
import type { Context, Screen } from "../context.ts";
import { asking, backTo, guarded, heading, isolated, leaveFor, named, relabelled } from "../parts.ts";
import { edited } from "../profile-fields.ts";
import { recentSignIns } from "../sign-ins/recent.ts";
import { clientFields, DEFAULTS } from "./fields.ts";
import { kindOf } from "./list.ts";
import { settingsSection } from "./settings.ts";

/** Carries a new client's secret to its page, which then needs no request that could fail. */
let justAdded: SavedClient | undefined;

const back = () => backTo("#applications", "All applications");

const LABELS: Record<string, string> = {
  redirect_uris: "Redirect URIs",
  post_logout_redirect_uris: "Sign-out redirect URIs",
  backchannel_logout_uri: "Back-channel logout URI",
  token_minutes: "Token minutes",
  launch_url: "Launch URL",
  allowed_groups: "Allowed groups",
  grant_types: "Grant types",
  authorization_code: "Authorization code",
  client_credentials: "Client credentials",
};

const inFormWords = relabelled(LABELS);

export function newApplicationScreen(context: Context): Screen {
  const fields = clientFields();
  const onSubmit = async () => {
    const { name, redirect_uris, ...rest } = fields.value();
    const client = {
      ...edited(DEFAULTS, { ...DEFAULTS, ...rest }),
      name,
      redirect_uris,
      public: fields.isPublic(),
    };
    justAdded = await context.change((admin) => admin.createClient(client)).catch(inFormWords);
    delete element.dataset.unsaved;
    location.replace(`#applications/${justAdded.client_id}`);
  };
  const cancel = h("a", { class: "button", href: "#applications" }, "Cancel");
  const element = guarded(
    form({ submit: "Add application", actions: [cancel], onSubmit }, ...fields.elements),
  );
  return { title: "Add an application", content: [back(), heading("Add an application"), card(element)] };
}

export async function applicationScreen(context: Context, id: string): Promise<Screen> {
  const added = justAdded?.client_id === id ? justAdded : undefined;
  justAdded = undefined;
  const client = added ?? (await context.admin.clients()).find(({ client_id }) => client_id === id);
  if (!client)
    throw new ZeqError("NOT_FOUND", "No application has this client ID. It may have been deleted.");

  const title = named(client.name);
  const fields = clientFields(client);
  let saved = fields.value();
  // The screen is not drawn again, since it may be showing a secret.
  const onSubmit = async () => {
    const typed = fields.value();
    const change = edited(saved, typed);
    const changed = Object.keys(change).length > 0;
    if (changed)
      Object.assign(
        client,
        await context.change((admin) => admin.updateClient(id, change)).catch(inFormWords),
      );
    saved = typed;
    delete element.dataset.unsaved;
    fill(title, client.name);
    if (change.scopes)
      paste.querySelector('[aria-label="Scope"]')?.replaceWith(copyable("Scope", client.scopes.join(" ")));
    toast(changed ? "Application saved." : "Nothing was changed.");
  };
  const element = guarded(form({ submit: "Save changes", onSubmit }, ...fields.elements));
  const paste = settingsSection(context, client, added?.client_secret);

  const deletion = asking(
    context,
    "Delete application",
    () => ({
      title: "Delete this application?",
      text: `Nobody will be able to sign in to ${isolated(client.name)}, and its client ID is gone for good. ${
        client.backchannel_logout_uri
          ? "The service tries once to tell it to sign everyone out."
          : "It cannot be told, so it may keep people signed in."
      }`,
      submit: "Delete application",
      async run() {
        await context.change((admin) => admin.deleteClient(id));
        return `${isolated(client.name)} is deleted.`;
      },
      after: () => leaveFor("#applications"),
    }),
    true,
  );
  return {
    title: client.name,
    content: [
      back(),
      heading(title, `${kindOf(client)} · Added ${when(client.created_at)}`),
      paste,
      section("Settings", element),
      client.grant_types.includes("authorization_code") && recentSignIns(context, { client_id: id }),
      section(
        "Delete",
        setting(
          ["Delete this application"],
          "Its sign-ins and refresh tokens stop working. This cannot be undone.",
          deletion,
        ),
      ),
    ],
  };
}
