/** The account page shows one short part at a time. The address's fragment says which. */

import { type Page, section } from "../../ui/account/parts.ts";
import type { ownApplications } from "../../ui/applications.ts";
import { type Child, h } from "../../ui/dom.ts";
import { authenticatorSettings } from "../../ui/factors/authenticator.ts";
import { passkeySettings } from "../../ui/factors/passkeys.ts";
import { site } from "../../ui/site.ts";
import { applicationsSection, sessionsSection } from "./access.ts";
import { activitySection } from "./activity.ts";
import { launchSection } from "./applications.ts";
import { credentialSetting, fileSetting } from "./credential.ts";
import { deletionSection } from "./deletion.ts";
import { developerSection } from "./developer.ts";
import { linksSection } from "./links.ts";
import { profileSection } from "./profile.ts";
import { reminders } from "./prompts.ts";
import { recoverySetting } from "./recovery.ts";
import { signInsSection } from "./sign-ins.ts";

export type Launcher = Awaited<ReturnType<typeof ownApplications>>;

export function tabbed(page: Page, { applications, more }: Launcher): { title: string; content: Child[] } {
  const { machine } = page.account;
  // A v1 account has only a name, sessions and sign-ins.
  if (!machine)
    return {
      title: "Your account",
      content: [profileSection(page), sessionsSection(page), signInsSection()],
    };

  const tabs = {
    Applications: () => [launchSection(applications, more)],
    Profile: () => [
      profileSection(page),
      h("p", { class: "aside" }, h("a", { href: "#delete" }, "Delete this account")),
    ],
    Security: () => [
      section("Security", ...passkeySettings(page), ...authenticatorSettings(page), credentialSetting(page)),
      linksSection(page),
    ],
    Recovery: () => [section("Ways back in", recoverySetting(page), fileSetting(page))],
    Access: () => [sessionsSection(page), applicationsSection(page)],
    Activity: () => [signInsSection(), activitySection(page, machine.publish_key)],
    Developers: () => [developerSection(page, machine)],
    Delete: () => [deletionSection(page)],
  };
  const names = (Object.keys(tabs) as (keyof typeof tabs)[]).slice(applications.length > 0 ? 0 : 1);
  const home = names[0] ?? "Profile";
  const addressOf = (name: string) => `#${name.toLowerCase()}`;
  const current = names.find((name) => addressOf(name) === location.hash) ?? home;
  // An unlisted part still opens at its address, so that a key which has leaked can always be replaced.
  const unlisted = site.developer ? ["Delete"] : ["Delete", "Developers"];
  const links = names
    .filter((name) => name === current || !unlisted.includes(name))
    .map((name) => h("a", { href: addressOf(name), "aria-current": name === current && "page" }, name));
  return {
    title: current === "Applications" ? "Your applications" : current === home ? "Your account" : current,
    content: [
      h("nav", { class: "parts", "aria-label": "Your account" }, ...links),
      reminders(page, current === home),
      ...tabs[current](),
    ],
  };
}
