/** Guides a person to their first second factor. An enrol-only session cannot read /account, so this never does. */

import type { AnyConfirmation, ZeqAuthClient } from "../../sdk/client.ts";
import { hasCode } from "../../sdk/errors.ts";
import type { OnProgress } from "../../sdk/scrypt.ts";
import { passkeysSupported } from "../../sdk/webauthn.ts";
import { askConfirmation } from "../account/confirm.ts";
import { describeDevice } from "../account/device.ts";
import type { Held } from "../account/parts.ts";
import { signOutAnd } from "../account/sign-out.ts";
import { button, h } from "../dom.ts";
import { form } from "../form.ts";
import { site } from "../site.ts";
import { card, muted, show } from "../view.ts";
import { ABOUT_PASSKEYS } from "./passkeys.ts";
import { setUpTotp } from "./totp-setup.ts";

interface Options extends Held {
  zid?: string | undefined;
  /** The name of the application that demands a second factor, when it is not the service itself. */
  application?: string | undefined;
}

interface Way<Result> {
  title: string;
  about: string;
  submit: string;
  run(confirmation: AnyConfirmation): Promise<Result>;
  after(result: Result): unknown;
}

function offer<Result>(way: Way<Result>, { zid, ...held }: Options): HTMLElement {
  const { login, recoveryPassword } = held;
  const ask = (needsRecovery: boolean) =>
    askConfirmation(
      { zid, held, needsRecovery, hasPasskeys: false },
      { title: way.submit, submit: "Continue", fields: [], run: way.run, after: way.after },
    );
  const onSubmit = async (onProgress: OnProgress) => {
    if (!login) return ask(false);
    try {
      await way.after(await way.run({ login, recoveryPassword, onProgress }));
    } catch (error) {
      if (!hasCode(error, "RECOVERY_PASSWORD_REQUIRED")) throw error;
      ask(true);
    }
  };
  return card(form({ submit: way.submit, onSubmit }, h("div", {}, h("h2", {}, way.title), muted(way.about))));
}

/** Takes over the view, and resolves once the account has a factor and the session is a full one. */
export function enrolFactor(client: ZeqAuthClient, options: Options = {}): Promise<void> {
  // A reload shows the sign-in form again, and keeps an application's request.
  const signOut = () => signOutAnd(client, () => location.reload());
  return new Promise((resolve) => {
    const passkey: Way<unknown> = {
      title: "Passkey",
      about: ABOUT_PASSKEYS,
      submit: "Add a passkey",
      run: (confirmation) => client.factors.addPasskey(confirmation, describeDevice(navigator.userAgent)),
      after: () => resolve(),
    };
    const app: Way<{ secret: string; uri: string }> = {
      title: "Authenticator app",
      about: "An app on your phone shows a six-digit code, which you type each time you sign in.",
      submit: "Set up an app",
      run: (confirmation) => client.factors.startTotp(confirmation),
      after: async (seed) => ((await setUpTotp(client, seed, { zid: options.zid })) ? resolve() : choose()),
    };
    function choose(): void {
      show(
        "Add a second step",
        h(
          "p",
          { class: "aside" },
          h("bdi", {}, options.application ?? site.name),
          " requires one, so that a stolen password is not enough to sign in as you.",
        ),
        passkeysSupported() && offer(passkey, options),
        offer(app, options),
        h("p", { class: "aside" }, button("Sign out", signOut, { class: "link" })),
      );
    }
    choose();
  });
}
