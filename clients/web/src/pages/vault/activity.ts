/** The account's chain, checked here against the last head that this browser saw. */

import type { Chain, ChainRow } from "../../sdk/chain.ts";
import { unixMsAt } from "../../sdk/clock.ts";
import { hasCode } from "../../sdk/errors.ts";
import { checkAndRemember, downloadChain } from "../../ui/account/chains.ts";
import { loaded, type Page, section, when } from "../../ui/account/parts.ts";
import { button, h } from "../../ui/dom.ts";
import { muted, notice } from "../../ui/view.ts";

const FIRST_ROWS = 8;
const MORE_ROWS = 100;
/** By event, or by event and detail. */
const EVENTS: Record<string, string> = {
  register: "Account created",
  login: "Signed in",
  logout: "Signed out",
  "logout all": "Signed out everywhere",
  "logout admin": "Signed out everywhere by an admin",
  "logout application": "Signed out by an application",
  recovery_set: "Recovery password set",
  reissue: "Recovered with the recovery password",
  change: "Password or equation changed",
  key_rotation: "API key replaced",
  suspension: "Suspended by an admin",
  "suspension lifted": "Suspension lifted",
  rename: "Display name changed",
  profile: "Email, username or groups changed by an admin",
  "role admin": "Made an admin",
  "role user": "No longer an admin",
  totp_on: "Authenticator app turned on",
  totp_off: "Authenticator app turned off",
  "totp_off admin": "Authenticator app removed by an admin",
  backup_codes: "Backup codes replaced",
  passkey_added: "Passkey added",
  passkey_renamed: "Passkey renamed",
  passkey_removed: "Passkey removed",
  "passkey_removed admin": "Passkey removed by an admin",
  factors_cleared: "Passkeys and authenticator app removed by an admin",
};

function describe({ event, detail }: ChainRow): string {
  const [, rest = "", failed] = /^(.*?) ?(?:failed=(\d+))?$/.exec(detail) ?? [];
  const text = EVENTS[`${event} ${rest}`] ?? `${EVENTS[event] ?? event} ${rest}`.trim();
  return failed ? `${text} (after ${failed} failed ${failed === "1" ? "attempt" : "attempts"})` : text;
}

async function verdict(chain: Chain): Promise<HTMLElement> {
  try {
    await checkAndRemember(chain);
    const count =
      chain.rows.length === 1 ? "the one entry is" : `all ${chain.rows.length.toLocaleString()} entries are`;
    return notice("success", `Checked in this browser: ${count} linked and signed.`);
  } catch (error) {
    if (hasCode(error, "BROKEN_CHAIN"))
      return notice("error", `This record cannot be trusted. ${error.message}`);
    return notice("warning", "Not checked: this browser cannot verify Ed25519 signatures.");
  }
}

export function activitySection({ client }: Page, publishKey: string): HTMLElement {
  const content = loaded(async () => {
    const chain = await client.chain(publishKey);
    const unshown = chain.rows.toReversed();
    const list = h("ul", { class: "list events" });
    const row = (entry: ChainRow) =>
      h("li", {}, h("span", {}, describe(entry)), h("span", { class: "hint" }, when(unixMsAt(entry.zeqond))));
    const reveal = (count: number) => {
      list.append(...unshown.splice(0, count).map(row));
      more.hidden = unshown.length === 0;
    };
    const more = button("Show more", () => reveal(MORE_ROWS), { class: "small" });
    const save = button("Save a copy", () => downloadChain("zeq-chain.json", chain), {
      class: "small",
    });
    reveal(FIRST_ROWS);
    return [await verdict(chain), list, h("div", { class: "row" }, more, save)];
  });
  return section(
    "Activity",
    muted("What has happened to your account. Each entry is signed, so a later edit would show."),
    content,
  );
}
