import type { PersonChange, PersonDetails } from "../../../sdk/admin-replies.ts";
import { hasCode } from "../../../sdk/errors.ts";
import { confirmDialog } from "../../../ui/dialog.ts";
import { fill, h } from "../../../ui/dom.ts";
import { messageOf } from "../../../ui/messages.ts";
import { notice } from "../../../ui/view.ts";
import type { Context } from "../context.ts";
import { ask, isolated } from "../parts.ts";
import { edited, profileFields } from "../profile-fields.ts";

/** An email or username that another account holds can be moved, as when someone lost a credential. */
async function save(context: Context, zid: string, change: PersonChange): Promise<void> {
  try {
    await context.change((admin) => admin.updatePerson(zid, change));
  } catch (error) {
    if (!hasCode(error, "EMAIL_TAKEN", "USERNAME_TAKEN") || !error.holder) throw error;
    const field = error.code === "EMAIL_TAKEN" ? "email" : "username";
    const holder = await context.admin.person(error.holder);
    const other = `${isolated(holder.display_name)} (${holder.zid})`;
    const text = `${change[field]} belongs to ${other}. If you move it, applications that go by ${field} will take this account for that one.`;
    if (!(await confirmDialog(`Move the ${field} here?`, text, `Move ${field}`))) throw error;
    await context.change((admin) => admin.updatePerson(holder.zid, { [field]: "" }));
    await save(context, zid, change).catch((cause) => {
      throw new Error(`${messageOf(cause)} The ${field} was taken from ${other}, but is not yet saved here.`);
    });
  }
}

export function openProfileDialog(context: Context, person: PersonDetails): void {
  const fields = profileFields(person);
  const before = fields.value();
  const simple = notice(
    "info",
    "If they use Simple sign-in, their password still goes with the email that it was made with. They must go on typing that one to sign in, so tell them.",
  );
  const live = h("div", { role: "status" });
  fields.email.append(live);
  fields.email.addEventListener("input", () =>
    fill(live, person.has_credential && fields.value().email !== before.email && simple),
  );
  ask(context, {
    title: "Edit profile",
    text: `Applications are told these about ${isolated(person.display_name)}. They do not change how anyone signs in, but leaving a group ends access to any application that needs it.`,
    fields: [fields.email, fields.username, fields.groups],
    submit: "Save",
    async run() {
      const change = edited(before, fields.value());
      if (Object.keys(change).length === 0) return "Nothing was changed.";
      await save(context, person.zid, change);
      return "Profile saved.";
    },
  });
}
