/** Draws the screen that the address names, such as #people/ZEQ07123456789 or #people?group=staff. */

import type { ZeqAuthClient } from "../../sdk/client.ts";
import { hasCode } from "../../sdk/errors.ts";
import type { Account } from "../../sdk/replies.ts";
import { leave } from "../../ui/account/parts.ts";
import { isRefused, signOutAnd } from "../../ui/account/sign-out.ts";
import { confirmDialog } from "../../ui/dialog.ts";
import { button, byId, fill, h } from "../../ui/dom.ts";
import { messageOf } from "../../ui/messages.ts";
import { setTitle } from "../../ui/site.ts";
import { notice } from "../../ui/view.ts";
import { applicationScreen, newApplicationScreen } from "./applications/application.ts";
import { applicationsScreen } from "./applications/list.ts";
import { type Context, contextOf, goToSignIn, type Screen } from "./context.ts";
import { invitationsScreen } from "./invitations/list.ts";
import { logScreen } from "./log/log.ts";
import { outboxScreen } from "./outbox/outbox.ts";
import { heading } from "./parts.ts";
import { peopleScreen } from "./people/list.ts";
import { personScreen } from "./people/person.ts";
import { addProviderScreen } from "./providers/add.ts";
import { returnFromTrial } from "./providers/checks.ts";
import { providersScreen } from "./providers/list.ts";
import { providerScreen } from "./providers/provider.ts";
import { settingsScreen } from "./settings/list.ts";
import { parameterScreen } from "./settings/parameter.ts";
import { signInsScreen } from "./sign-ins/screen.ts";
import { uploadScreen } from "./upload/upload.ts";
import { webhooksScreen } from "./webhooks/list.ts";
import { newWebhookScreen, webhookScreen } from "./webhooks/webhook.ts";

const TABS = {
  people: "People",
  invitations: "Invitations",
  applications: "Applications",
  providers: "Providers",
  webhooks: "Webhooks",
  outbox: "Outbox",
  "sign-ins": "Sign-ins",
  log: "Log",
  settings: "Settings",
};

function place() {
  const [, name = "", id = "", query] = /^#?([^/?]*)\/?([^?]*)\??(.*)$/.exec(location.hash) ?? [];
  // Bookmarks may have the outbox as #mail.
  const tab = name === "mail" ? "outbox" : name;
  return { tab: Object.hasOwn(TABS, tab) ? tab : "people", id, query: new URLSearchParams(query) };
}

async function screenOf(context: Context): Promise<Screen> {
  const { tab, id, query } = place();
  if (tab === "invitations")
    return id === "upload" ? uploadScreen(context) : invitationsScreen(context, query);
  if (tab === "providers") {
    if (id) return providerScreen(context, id);
    const kind = query.get("add");
    return kind ? addProviderScreen(context, kind) : providersScreen();
  }
  if (tab === "webhooks") {
    if (id === "new") return newWebhookScreen(context);
    return id ? webhookScreen(context, id) : webhooksScreen();
  }
  if (tab === "outbox") return outboxScreen(context);
  if (tab === "sign-ins") return signInsScreen(context, query);
  if (tab === "log") return logScreen(context, query);
  if (tab === "settings") return id ? parameterScreen(id) : settingsScreen();
  if (tab === "people")
    return id ? personScreen(context, decodeURIComponent(id)) : peopleScreen(context, query);
  if (id === "new") return newApplicationScreen(context);
  return id ? applicationScreen(context, id) : applicationsScreen(context);
}

function failure(error: unknown, retry: () => unknown): Screen {
  const missing = hasCode(error, "NOT_FOUND");
  const title = missing ? "Not found" : "This could not be loaded";
  const again = !missing && h("div", {}, button("Try again", retry));
  return { title, content: [heading(title), notice("error", messageOf(error)), again] };
}

function tabs(client: ZeqAuthClient): HTMLElement {
  const links = Object.entries(TABS).map(([tab, label]) =>
    h("a", { href: `#${tab}`, "aria-current": tab === place().tab && "page" }, label),
  );
  const signOut = () => signOutAnd(client, leave);
  return h(
    "nav",
    { class: "tabs", "aria-label": "Admin" },
    ...links,
    button("Sign out", signOut, { class: "link" }),
  );
}

const unsaved = () => document.querySelector<HTMLElement>("[data-unsaved]");

export function startRouter(client: ZeqAuthClient, me: Account): Promise<void> {
  const view = byId("view");
  const context = contextOf(client, me, () => draw(true));
  returnFromTrial();
  let draws = 0;
  let shown = location.href;

  async function draw(again: boolean): Promise<void> {
    const turn = ++draws;
    client.token = undefined;
    view.ariaBusy = "true";
    const screen = await screenOf(context).catch((error) =>
      isRefused(error) ? goToSignIn() : failure(error, context.refresh),
    );
    // A slow answer must not replace a screen that was asked for later.
    if (!screen || turn !== draws) return;
    const part = [...view.children].findIndex((child) => child.contains(document.activeElement));
    shown = location.href;
    view.ariaBusy = null;
    view.className = "stack";
    setTitle(screen.title);
    fill(view, tabs(client), ...screen.content);
    if (!again) scrollTo(0, 0);
    // Keyboard users stay in the section that they were working in.
    const near = again ? view.children[part]?.querySelector<HTMLElement>("h2:not([hidden] *)") : undefined;
    (near ?? view.querySelector("h1"))?.focus({ preventScroll: true });
  }

  addEventListener("hashchange", async () => {
    const warning = unsaved()?.dataset.unsaved;
    if (warning && !(await confirmDialog("Leave this page?", warning, "Leave"))) {
      return history.pushState(null, "", shown);
    }
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    await draw(false);
  });
  addEventListener("beforeunload", (event) => unsaved() && event.preventDefault());
  return draw(false);
}
