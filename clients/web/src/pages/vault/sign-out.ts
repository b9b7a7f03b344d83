import { checkSameAccount, leave, type Page } from "../../ui/account/parts.ts";
import { endSession, isRefused, signingOut } from "../../ui/account/sign-out.ts";
import { confirmDialog } from "../../ui/dialog.ts";
import { button, h } from "../../ui/dom.ts";
import { messageOf, toast } from "../../ui/messages.ts";
import { card, notice, show } from "../../ui/view.ts";

/** Unlike the page's other buttons, these go on when the service refuses the cookie. */
function control(page: Page, label: string, run: () => Promise<void>): HTMLElement {
  const onClick = async () => {
    await checkSameAccount(page).catch((error) => {
      if (!isRefused(error)) throw error;
    });
    await run();
  };
  return button(label, () => onClick().catch((error) => toast(messageOf(error))), { class: "small" });
}

export function signOutButton(page: Page): HTMLElement {
  return control(page, "Sign out", async () => {
    if (await signingOut(() => endSession(page.client))) leave();
  });
}

export function signOutEverywhereButton(page: Page): HTMLElement {
  return control(page, "Sign out everywhere", async () => {
    const text =
      "Every device, this one too, will have to sign in again. Applications that can be told sign you out now, and the others when they next check.";
    if (!(await confirmDialog("Sign out everywhere?", text, "Sign out everywhere"))) return;
    let after = leave;
    const end = () =>
      page.client.signOut({ all: true }).catch((error) => {
        if (!isRefused(error)) throw error;
        after = showOnlyHere;
        return endSession(page.client);
      });
    if (await signingOut(end)) after();
  });
}

function showOnlyHere(): void {
  show(
    "Only this browser is signed out",
    card(
      notice(
        "warning",
        "Its session was no longer enough to sign out your other devices. Sign in, and try again.",
      ),
      h("a", { class: "button primary", href: "/auth/" }, "Sign in"),
    ),
  );
}
