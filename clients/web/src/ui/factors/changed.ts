import { describeDevice } from "../account/device.ts";
import { asSameAccount, type Page } from "../account/parts.ts";
import { isRefused } from "../account/sign-out.ts";
import { openDialog } from "../dialog.ts";
import { button, h } from "../dom.ts";
import { form } from "../form.ts";
import { announceSignOut } from "../signed-out.ts";
import { card, muted, show } from "../view.ts";

/** Redraws, and offers to end the sessions that were opened before the change: a thief may hold one. */
export async function factorsChanged(page: Page, done: string): Promise<void> {
  await page.refresh(done);
  const others = async () => (await page.client.account()).sessions.filter(({ current }) => !current);
  const { length } = await others().catch(() => []);
  if (length === 0) return;
  openDialog("Sign out your other sessions?", (close) => {
    const onSubmit = async () => {
      await asSameAccount(page, async () => {
        for (const { session_id } of await others()) await page.client.signOut({ sessionId: session_id });
      });
      close();
      await page.refresh("Your other sessions are signed out.");
    };
    const places = length === 1 ? "one other place" : `${length} other places`;
    return [
      form(
        { submit: "Sign them out", actions: [button("Not now", close)], onSubmit },
        muted(
          `${done} You are still signed in at ${places}. Sign out there if a device was lost, or if someone else may have got in.`,
        ),
      ),
    ];
  });
}

/** As `factorsChanged`, and names the sessions that ended with the factor. */
export async function factorRemoved(page: Page, done: string): Promise<void> {
  const now = await page.client.account().catch((error) => (isRefused(error) ? undefined : page.account));
  if (!now) {
    announceSignOut();
    return show(
      "You are signed out",
      card(
        muted(`${done} This session relied on it, so it has ended too.`),
        h("a", { class: "button primary", href: "/auth/" }, "Sign in another way"),
      ),
    );
  }
  const ended = page.account.sessions
    .filter(
      ({ session_id, current }) => !current && !now.sessions.some((left) => left.session_id === session_id),
    )
    .map(({ user_agent }) => describeDevice(user_agent));
  await factorsChanged(
    page,
    ended.length > 0 ? `${done} Signed out: ${[...new Set(ended)].join(", ")}.` : done,
  );
}
