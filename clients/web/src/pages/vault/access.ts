/** Who can act as this account: sessions and applications. */

import type { Account } from "../../sdk/replies.ts";
import { describeDevice } from "../../ui/account/device.ts";
import {
  action,
  badge,
  loaded,
  type Page,
  section,
  setting,
  showMore,
  when,
} from "../../ui/account/parts.ts";
import { h } from "../../ui/dom.ts";
import { describeScope } from "../../ui/scopes.ts";
import { muted, stack } from "../../ui/view.ts";
import { signOutEverywhereButton } from "./sign-out.ts";

const FIRST_SESSIONS = 4;
const SIGNING_OUT =
  "The browsers and programs that are signed in as you. Signing one out also signs it out of the applications that can be told.";
const REVOKING =
  "Revoking signs you out of an application: now if it can be told, and otherwise when it next checks. It keeps what it has learnt about you.";

export function sessionsSection(page: Page): HTMLElement {
  const { client, account, refresh } = page;
  const row = ({ session_id, user_agent, created_at, expires_at, current }: Account["sessions"][number]) => {
    const device = describeDevice(user_agent);
    const end = async () => {
      await client.signOut({ sessionId: session_id });
      await refresh(`${device} is signed out.`);
    };
    return setting(
      [`${device} `, current && badge("This device")],
      `Signed in ${when(created_at)}, until ${when(expires_at)}`,
      !current && action(page, "Sign out", end, `Sign out ${device}`),
    );
  };
  const sessions = account.sessions.toSorted(
    (a, b) => Number(b.current) - Number(a.current) || b.created_at.localeCompare(a.created_at),
  );
  const list = stack(muted(SIGNING_OUT));
  const more = showMore(list, sessions.map(row), FIRST_SESSIONS);
  return section("Sessions", list, h("div", { class: "row" }, more, signOutEverywhereButton(page)));
}

export function applicationsSection(page: Page): HTMLElement {
  const { client, refresh } = page;
  const list = loaded(async () => {
    const grants = await client.grants();
    if (grants.length === 0)
      return [muted("Applications that you sign in to with this account will be listed here.")];
    const rows = grants.map(({ client_id, name, scopes, granted_at }) => {
      const revoke = async () => {
        await client.revokeGrant(client_id);
        await refresh(`${name} will have to ask you again.`);
      };
      const text = [...scopes.map(describeScope), `Allowed ${when(granted_at)}`].join(" · ");
      return setting([name], text, action(page, "Revoke", revoke, `Revoke ${name}`));
    });
    return [muted(REVOKING), ...rows];
  });
  return section("Connected applications", list);
}
