/** A button for each thing that an admin can do to a person. Each says what will happen first. */

import type { PersonChange, PersonDetails } from "../../../sdk/admin-replies.ts";
import { forgetDeleted, signingOut } from "../../../ui/account/sign-out.ts";
import { count } from "../../../ui/count.ts";
import { textField } from "../../../ui/fields.ts";
import type { Context } from "../context.ts";
import { asking, isolated } from "../parts.ts";
import { type Connected, whoIsTold } from "./connected.ts";
import { afterDeleting } from "./deleted.ts";

/** Two people can share a name. */
export const exactName = ({ display_name, email, zid }: PersonDetails): string =>
  `${isolated(display_name)} (${email ?? zid})`;

/** For a change that may end the person's sessions, and so this one if they are the viewer. */
export async function signOutBy(
  context: Context,
  { zid }: PersonDetails,
  change: PersonChange,
): Promise<void> {
  const send = () => context.change((admin) => admin.updatePerson(zid, change));
  if (zid !== context.me.zid) await send();
  else if (!(await signingOut(send))) throw new Error("Nothing was changed.");
}

export function actionsOn(context: Context, person: PersonDetails, connected: Connected[]) {
  const name = isolated(person.display_name);
  const isMe = person.zid === context.me.zid;
  const exactly = exactName(person);
  const told = whoIsTold(connected);
  const update = async (change: PersonChange, done: string) => {
    await context.change((admin) => admin.updatePerson(person.zid, change));
    return done;
  };
  const ifMe = isMe ? () => location.reload() : undefined;

  const promote = () =>
    asking(context, "Make admin", () => ({
      title: "Make them an admin?",
      text: `${exactly} will be able to invite, change and delete people, and to connect applications.`,
      submit: "Make admin",
      run: () => update({ role: "admin" }, `${name} is an admin.`),
    }));
  const demote = () =>
    asking(context, "Remove admin role", () => ({
      title: "Remove the admin role?",
      text: isMe
        ? "You will lose this console at once, and only another admin can give it back."
        : `${exactly} will keep their account, and lose this console.`,
      submit: "Remove admin role",
      danger: true,
      run: () => update({ role: "user" }, `${name} is no longer an admin.`),
      after: ifMe,
    }));
  const suspend = () =>
    asking(
      context,
      "Suspend",
      () => ({
        title: "Suspend this account?",
        text: `${exactly} will be signed out everywhere and cannot sign in until you restore the account. Their API key stops too.${told}`,
        submit: "Suspend",
        run: () => update({ suspended: true }, `${name} is suspended.`),
      }),
      true,
    );
  const restore = () =>
    asking(context, "Restore", () => ({
      title: "Restore this account?",
      text: `${exactly} will be able to sign in again.`,
      submit: "Restore",
      run: () => update({ suspended: false }, `${name} can sign in again.`),
    }));

  return {
    role: person.role === "admin" ? demote() : promote(),
    suspension: person.suspended ? restore() : suspend(),
    signOut: asking(context, "Sign out everywhere", () => ({
      title: "Sign out everywhere?",
      text: `${exactly} will have to sign in again on every device, and their applications' tokens stop.${isMe ? " That includes this page." : ""}${told}`,
      submit: "Sign out everywhere",
      run: () => signOutBy(context, person, { sign_out: true }).then(() => `${name} is signed out.`),
      after: ifMe,
    })),
    endSession(end_session: string, device: string) {
      const element = asking(context, "End session", () => ({
        title: "End this session?",
        text: `${exactly} will be signed out on ${isolated(device)}, and applications that they opened from there lose their tokens. Their other sessions go on.${connected.length > 0 ? " Only an application with a back-channel logout URI is told." : ""}`,
        submit: "End session",
        run: () => update({ end_session }, "Session ended."),
      }));
      element.ariaLabel = `End session on ${device}`;
      return element;
    },
    addCredits: asking(context, "Add credits", () => {
      const { element, input } = textField("Credits to add", {
        type: "number",
        min: 1,
        step: 1,
        required: true,
      });
      return {
        title: "Add credits",
        text: `${name} has ${count(person.credits ?? 0, "credit")}. Credits cannot be taken back.`,
        fields: [element],
        submit: "Add credits",
        run: () =>
          update({ add_credits: input.valueAsNumber }, `Added ${count(input.valueAsNumber, "credit")}.`),
      };
    }),
    deletion: asking(
      context,
      "Delete account",
      () => ({
        title: isMe ? "Delete your own account?" : "Delete this account?",
        text: `${exactly} will be erased for good. Applications will see any new account of theirs as a new person, unless they go by email.${told}`,
        submit: "Delete account",
        async run() {
          await context.change((admin) => admin.deletePerson(person.zid));
          if (isMe) forgetDeleted(person.zid);
          return `${name} is deleted.`;
        },
        after: ifMe ?? (() => afterDeleting(context, person, connected)),
      }),
      true,
    ),
  };
}
