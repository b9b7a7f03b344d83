/** An application asks to sign the person out, and the service wants their word for it. */

import type { Reply } from "../../sdk/described.ts";
import { signingOut } from "../../ui/account/sign-out.ts";
import { api } from "../../ui/api.ts";
import { withheldNotice } from "../../ui/credential/withheld.ts";
import { button, h } from "../../ui/dom.ts";
import { form } from "../../ui/form.ts";
import { site } from "../../ui/site.ts";
import { card, muted, show } from "../../ui/view.ts";
import { showFailure } from "./failure.ts";

type Answer = Reply<"confirmEndSession">;

const link = (href: string, text: string) =>
  h("div", { class: "actions" }, h("a", { class: "button", href }, text));

export function showSignedOut(): void {
  const text = `This browser is no longer signed in to ${site.name}. Applications that can be told are signing you out too. Others may keep you signed in until you sign out of them.`;
  show("You are signed out", withheldNotice(), card(muted(text), link("/auth/", "Sign in again")));
}

export function followSignOut(opaque: string): Promise<void> {
  async function advance(decision?: "allow" | "deny"): Promise<void> {
    try {
      let answer: Answer | undefined;
      const send = async () => {
        answer = await api("POST", "/api/zeq-auth/end-session", {
          body: { request: opaque, decision },
        });
      };
      await (decision === "allow" ? signingOut(send) : send());
      if (!answer) return;
      if (!decision && answer.account) ask(answer);
      // With nobody signed in there is nothing to ask, but the application still wants its visitor back.
      else if (!decision) await advance("allow");
      else if (answer.redirect_to) location.replace(answer.redirect_to);
      else
        show(
          "You are still signed in",
          card(muted("Nothing was changed."), link("/vault/", "Open your account")),
        );
    } catch (error) {
      showFailure(
        "This sign-out cannot continue",
        error,
        () => advance(decision),
        link("/vault/", "Sign out on your account page"),
      );
    }
  }

  function ask({ client, account }: Answer): void {
    show(
      `Sign out of ${site.name}?`,
      card(
        form(
          {
            submit: "Sign out",
            actions: [button("Stay signed in", () => advance("deny"))],
            onSubmit: () => advance("allow"),
          },
          client && h("p", {}, h("strong", {}, h("bdi", {}, client.name)), " asks to sign you out."),
          muted(
            "You are signed in as ",
            h("bdi", {}, account?.display_name),
            ` (${account?.zid}). Other applications in this browser may sign you out too. Your other devices stay signed in.`,
          ),
        ),
      ),
    );
  }

  return advance();
}
