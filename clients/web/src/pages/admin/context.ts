/** What every screen of the console is given. */

import type { AdminApi } from "../../sdk/admin.ts";
import type { ZeqAuthClient } from "../../sdk/client.ts";
import type { Account } from "../../sdk/replies.ts";
import type { Child } from "../../ui/dom.ts";
import { withFreshSignIn } from "../../ui/sign-in-again.ts";

export interface Screen {
  title: string;
  content: Child[];
}

export interface Context {
  me: Account;
  /** For reading. Every write goes through `change`. */
  admin: AdminApi;
  /** Asks for a fresh sign-in in place if the service wants one. */
  change<Result>(write: (admin: AdminApi) => Promise<Result>): Promise<Result>;
  /** Reads and draws the current screen again. */
  refresh(): Promise<void>;
}

export function goToSignIn(): void {
  location.replace(`/auth/?next=${encodeURIComponent(`/admin/${location.hash}`)}`);
}

export function contextOf(client: ZeqAuthClient, me: Account, refresh: () => Promise<void>): Context {
  const change: Context["change"] = (write) =>
    withFreshSignIn(client, me, async () => {
      // Tabs share one cookie. Follow it, but never write under the name of someone who signed in since.
      client.token = undefined;
      if ((await client.account()).zid === me.zid) return write(client.admin);
      throw new Error(
        "Another account has signed in on this browser, so nothing was changed. Reload the page.",
      );
    });
  return { me, admin: client.admin, change, refresh };
}
