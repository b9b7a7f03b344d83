/** A person's passkeys and authenticator app, and what they would be left with if an admin removed one. */

import type { PersonChange, PersonDetails } from "../../../sdk/admin-replies.ts";
import { hasCode } from "../../../sdk/errors.ts";
import type { Factors } from "../../../sdk/replies.ts";
import { setting } from "../../../ui/account/parts.ts";
import { count } from "../../../ui/count.ts";
import { openDialog } from "../../../ui/dialog.ts";
import { button, type Child, fill, h } from "../../../ui/dom.ts";
import { passkeyRow } from "../../../ui/factors/passkey-row.ts";
import { checkbox } from "../../../ui/fields.ts";
import { notice, stack } from "../../../ui/view.ts";
import type { Context } from "../context.ts";
import { ask, isolated } from "../parts.ts";
import { exactName, signOutBy } from "./actions.ts";

type Left = Pick<Factors, "passkeys" | "totp">;

interface Removal {
  label: string;
  title: string;
  /** Follows the person's name. */
  loss: string;
  left: Left;
  change: PersonChange;
  done: string;
}

const LOCKOUT =
  "They signed up with a passkey, have no recovery password, and have never used a .ZEQ file. Unless they did save one, nobody can let them in again.";
const OWN_LOCKOUT =
  "The service knows of no way into your account but your passkeys. Keep one, or first set a recovery password on your account page.";

function waysLeft({ recovery_set, factors }: PersonDetails, { passkeys, totp }: Left, isMe: boolean): string {
  const [They, they, their] = isMe ? ["You", "you", "your"] : ["They", "they", "their"];
  if (passkeys.length > 0) {
    const names = new Intl.ListFormat("en").format(passkeys.map(({ name }) => isolated(name)));
    return `${They} keep ${count(passkeys.length, "passkey")}: ${names}.`;
  }
  return [
    `To sign in ${they} will need ${their} password, equation or .ZEQ file${totp ? `, and a code from ${their} app` : ""}.`,
    recovery_set
      ? `Without one, ${their} recovery password is the only way back.`
      : `Check that ${they} still have one: ${they} have no recovery password.`,
    factors.required && !totp ? `${They} must then add a second factor.` : "",
  ].join(" ");
}

function askToRemove(
  context: Context,
  person: PersonDetails,
  { label, title, loss, left, change, done }: Removal,
): void {
  const isMe = person.zid === context.me.zid;
  const locksOut = person.passkeys_only && left.passkeys.length === 0;
  if (locksOut && isMe) {
    openDialog("This would lock you out", (close) => [
      h("p", {}, OWN_LOCKOUT),
      h("div", {}, button("Close", close, { class: "primary" })),
    ]);
    return;
  }
  const outlook = stack(h("p", {}, waysLeft(person, left, isMe)));
  const anyway = checkbox("Go on, even if it locks them out for good", { required: true });
  const warn = () =>
    fill(outlook, notice("error", h("strong", {}, "This may lock them out. "), LOCKOUT), anyway.element);
  if (locksOut) warn();
  ask(context, {
    title,
    text: isMe
      ? `You ${loss}`
      : `${exactName(person)} ${loss} First make sure that it is really they who asked.`,
    fields: [outlook],
    submit: label,
    danger: true,
    async run() {
      try {
        await signOutBy(context, person, { ...change, ...(anyway.input.checked && { allow_lockout: true }) });
        return done;
      } catch (error) {
        if (!hasCode(error, "LAST_WAY_IN") || isMe) throw error;
        // The account has changed since this page was drawn.
        warn();
        throw new Error("Nothing was changed: that is their last way in.");
      }
    },
    after: isMe ? () => location.reload() : undefined,
  });
}

export function factorSettings(context: Context, person: PersonDetails, mayRemove: boolean): Child[] {
  const { passkeys, totp, backup_codes_left, required } = person.factors;
  if (passkeys.length === 0 && !totp)
    return [
      setting(["Second factors"], required ? "None yet. They must add one when they next sign in." : "None."),
    ];
  const offer = (removal: Removal) =>
    mayRemove &&
    button(removal.label, () => askToRemove(context, person, removal), { class: "small destructive" });
  const rows = passkeys.map((passkey) => {
    const remove = offer({
      label: "Remove passkey",
      title: "Remove this passkey?",
      loss: `will lose the passkey ${isolated(passkey.name)}, and every session that relied on it.`,
      left: { totp, passkeys: passkeys.filter(({ id }) => id !== passkey.id) },
      change: { remove_passkey: passkey.id },
      done: "Passkey removed.",
    });
    if (remove) remove.ariaLabel = `Remove passkey ${passkey.name}`;
    return passkeyRow(passkey, remove);
  });
  const removeApp = offer({
    label: "Remove app",
    title: "Remove the authenticator app?",
    loss: "will lose the app's codes and every backup code. A session that showed one no longer counts as having a second factor.",
    left: { totp: false, passkeys },
    change: { remove_totp: true },
    done: "Authenticator app removed.",
  });
  const clear = offer({
    label: "Clear second factors",
    title: "Clear all second factors?",
    loss: "will lose every passkey, authenticator app and backup code, and be signed out.",
    left: { totp: false, passkeys: [] },
    change: { clear_second_factors: true },
    done: `${isolated(person.display_name)} has no second factor now.`,
  });
  const about = mayRemove
    ? "If one was lost, remove that one alone."
    : "Only the genesis admin, or an admin who joined with the rescue code, can remove these.";
  return [
    setting(["Second factors"], about, clear),
    rows.length > 0 && h("ul", { class: "passkeys", "aria-label": "Passkeys" }, ...rows),
    totp &&
      setting(["Authenticator app"], `On, with ${count(backup_codes_left, "backup code")} left.`, removeApp),
  ];
}
