import { ZeqAuthClient } from "../../sdk/client.ts";
import { hasCode } from "../../sdk/errors.ts";
import { confirmDialog, openDialog } from "../dialog.ts";
import { button, type Child, h } from "../dom.ts";
import { PLAIN, textField } from "../fields.ts";
import { form } from "../form.ts";
import { askSecondFactor } from "../second-step.ts";
import { notice } from "../view.ts";
import { allUnsaved, drop, noteSignIn, type Unsaved } from "./unsaved.ts";

const plain = (text: string) => text.trim().normalize("NFKC").toLowerCase();

function isKnownAs({ name, email }: Unsaved, answer: string): boolean {
  const known = [name, email].flatMap((each) => (each ? plain(each) : []));
  return known.length === 0 || known.includes(plain(answer));
}

/** It may be the only way in, so its owner must get it back. The question only keeps out a passer-by. */
function askWhose(withheld: Unsaved[]): void {
  const field = textField("Your name on that account, or its email", { required: true, ...PLAIN });
  const onSubmit = async () => {
    const own = withheld.find((each) => isKnownAs(each, field.input.value));
    if (!own) throw new Error("That is not the name or the email that it was made with.");
    const session = await new ZeqAuthClient().signIn(own.credential, { askSecondFactor }).catch((error) => {
      if (!hasCode(error, "INVALID_CREDENTIALS")) throw error;
      throw new Error("That credential opens no account now. It was replaced, or the account was deleted.");
    });
    noteSignIn(session.zid);
    location.reload();
  };
  openDialog("Get your credential back", (close) => [
    form(
      { submit: "Sign in and save it", actions: [button("Cancel", close)], onSubmit },
      h("p", {}, "This signs you in with it, and shows it so that you can save it."),
      field.element,
    ),
  ]);
}

/** For the sign-in page, once whatever may be shown has been. It does not say whose the rest is. */
export function withheldNotice(): Child {
  const withheld = allUnsaved();
  if (withheld.length === 0) return undefined;
  const many = withheld.length > 1 && withheld.length;
  const remove = async () => {
    const title = many ? `Remove all ${many} unsaved credentials?` : "Remove the unsaved credential?";
    const text = `${many ? "Each" : "It"} may be someone's only way into their account. If they have no other, that account is lost for good.`;
    if (!(await confirmDialog(title, text, "Remove"))) return;
    withheld.forEach(drop);
    element.remove();
  };
  const element = notice(
    "warning",
    `This browser holds ${many ? `${many} credentials that were` : "a credential that was"} never saved. `,
    button(many ? "One is mine" : "It is mine", () => askWhose(withheld), { class: "link" }),
    " · ",
    button(many ? "Remove them all" : "Remove it", remove, { class: "link" }),
  );
  return element;
}
