/** Taking away one of a person's ways in: the dialog says what is left, and warns if nothing is. */

import type { PersonChange, PersonDetails } from "../../../sdk/admin-replies.ts";
import { hasCode } from "../../../sdk/errors.ts";
import { count } from "../../../ui/count.ts";
import { openDialog } from "../../../ui/dialog.ts";
import { button, fill, h } from "../../../ui/dom.ts";
import { checkbox } from "../../../ui/fields.ts";
import { notice, stack } from "../../../ui/view.ts";
import type { Context } from "../context.ts";
import { ask, listed } from "../parts.ts";
import { exactName, signOutBy } from "./actions.ts";

type Ways = Pick<PersonDetails["factors"], "passkeys" | "totp"> & Pick<PersonDetails, "links">;

export interface Removal {
  label: string;
  title: string;
  /** Follows the person's name. */
  loss: string;
  /** Only the kinds of way that it changes. */
  left: Partial<Ways>;
  locksOut: boolean;
  change: PersonChange;
  done: string;
}

const UNSAVED =
  "They have no recovery password, and have never used a password or a .ZEQ file. Unless they did save one, nobody can let them in again.";
const RECOVERY_ONLY = "They have never signed in another way, and would have only their recovery password.";
const NO_OTHER = "They have no password and no other way in, and no admin can give them one.";
const OWN_LOCKOUT =
  "The service knows of no other way into your account. Keep this one, or first add another on your account page.";

function waysLeft(person: PersonDetails, left: Partial<Ways>, isMe: boolean): string {
  const { passkeys, totp, links, required } = { ...person.factors, links: person.links, ...left };
  const [They, they, their] = isMe ? ["You", "you", "your"] : ["They", "they", "their"];
  const through = (some: Ways["links"]) =>
    listed(
      some.flatMap(({ provider }) => provider?.name ?? []),
      "disjunction",
    );
  const [only, providers] = [through(links.filter(({ exclusive }) => exclusive)), through(links)];
  if (only) return `${They} still sign in only through ${only}.`;
  if (passkeys.length > 0)
    return `${They} keep ${count(passkeys.length, "passkey")}: ${listed(passkeys.map(({ name }) => name))}.`;
  const enrol = required && !totp ? ` ${They} must then add a second factor.` : "";
  if (providers) return `${They} can still sign in through ${providers}.${enrol}`;
  if (!person.has_credential) return `${They} have no password, and no provider that works now.`;
  const recovery = person.recovery_set
    ? `Without one, ${their} recovery password is the only way back.`
    : `Check that ${they} still have one: ${they} have no recovery password.`;
  return `To sign in ${they} will need ${their} password, equation or .ZEQ file${totp ? `, and a code from ${their} app` : ""}. ${recovery}${enrol}`;
}

function askToRemove(
  context: Context,
  person: PersonDetails,
  { label, title, loss, left, locksOut, change, done }: Removal,
): void {
  const isMe = person.zid === context.me.zid;
  if (locksOut && isMe) {
    openDialog("This would lock you out", (close) => [
      h("p", {}, OWN_LOCKOUT),
      h("div", {}, button("Close", close, { class: "primary" })),
    ]);
    return;
  }
  const outlook = stack(h("p", {}, waysLeft(person, left, isMe)));
  const anyway = checkbox("Go on, even if it locks them out for good", { required: true });
  const why = person.recovery_set ? RECOVERY_ONLY : person.has_credential ? UNSAVED : NO_OTHER;
  const warn = () =>
    fill(outlook, notice("error", h("strong", {}, "This may lock them out. "), why), anyway.element);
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

export const removalButton = (context: Context, person: PersonDetails, removal: Removal): HTMLElement =>
  button(removal.label, () => askToRemove(context, person, removal), { class: "small destructive" });
