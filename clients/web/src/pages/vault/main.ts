import "../../ui/shell.ts";
import "./vault.css";
import { ZeqAuthClient } from "../../sdk/client.ts";
import { hasCode } from "../../sdk/errors.ts";
import { leave, type Page, section } from "../../ui/account/parts.ts";
import { guardPage, holdsUnsavedCredential, resumeAdoption } from "../../ui/credential/adopt.ts";
import { byId, fill } from "../../ui/dom.ts";
import { authenticatorSettings } from "../../ui/factors/authenticator.ts";
import { enrolFactor } from "../../ui/factors/enrolment.ts";
import { passkeySettings } from "../../ui/factors/passkeys.ts";
import { reviewFactors } from "../../ui/factors/review.ts";
import { form } from "../../ui/form.ts";
import { messageOf, toast } from "../../ui/messages.ts";
import { setTitle, showAdminLink, site } from "../../ui/site.ts";
import { card, notice, show } from "../../ui/view.ts";
import { applicationsSection, sessionsSection } from "./access.ts";
import { activitySection } from "./activity.ts";
import { credentialSetting, fileSetting } from "./credential.ts";
import { deletionSection } from "./deletion.ts";
import { developerSection } from "./developer.ts";
import { header, profileSection } from "./profile.ts";
import { prompts } from "./prompts.ts";
import { recoverySetting } from "./recovery.ts";

// During an upgrade this page can be served while /account still answers without these.
const BEFORE_UPGRADE = {
  groups: [],
  factors: { totp: false, backup_codes_left: 0, passkeys: [], required: false },
};

function sections(page: Page): HTMLElement[] {
  const { machine } = page.account;
  // A v1 account has only a name and sessions.
  if (!machine) return [profileSection(page), sessionsSection(page)];
  return [
    prompts(page),
    profileSection(page),
    section("Security", ...passkeySettings(page), ...authenticatorSettings(page), credentialSetting(page)),
    section("Ways back in", recoverySetting(page), fileSetting(page)),
    sessionsSection(page),
    applicationsSection(page),
    activitySection(page, machine.publish_key),
    deletionSection(page),
    developerSection(page, machine),
  ];
}

function draw(page: Page): void {
  const view = byId("view");
  const place = [...view.children].findIndex((part) => part.contains(document.activeElement));
  const redrawn = !view.classList.contains("narrow");
  setTitle("Your account");
  showAdminLink(page.account.role === "admin");
  view.className = "stack";
  fill(view, header(page), ...sections(page));
  // Keyboard users stay in the section that they were working in.
  const heading = redrawn && view.children[place]?.querySelector<HTMLElement>("h1, h2");
  (heading || view.querySelector("h1"))?.focus({ preventScroll: redrawn });
}

async function refresh(done?: string): Promise<void> {
  // A change that is under way cannot be called off, and its credential must still be shown.
  if (holdsUnsavedCredential()) return;
  // A new client holds no token, so the page always follows the cookie.
  const client = new ZeqAuthClient();
  try {
    draw({ client, account: { ...BEFORE_UPGRADE, ...(await client.account()) }, refresh });
  } catch (error) {
    if (hasCode(error, "INVALID_SESSION")) return leave();
    if (hasCode(error, "ENROLMENT_REQUIRED")) return enrolFactor(client).then(() => refresh());
    show(
      "Your account could not be loaded",
      card(notice("error", messageOf(error)), form({ submit: "Try again", onSubmit: () => refresh() })),
    );
  }
  if (done) toast(done);
}

async function start(): Promise<void> {
  const client = new ZeqAuthClient();
  const resumed = await resumeAdoption(client);
  if (resumed?.review) await reviewFactors(client, { login: resumed.credential });
  if (resumed || site.hadCookie) await refresh();
  else leave();
}

guardPage();
await start();
