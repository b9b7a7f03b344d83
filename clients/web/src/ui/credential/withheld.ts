import { confirmDialog } from "../dialog.ts";
import { button, type Child } from "../dom.ts";
import { notice } from "../view.ts";
import { allUnsaved, drop } from "./unsaved.ts";

/** For the sign-in page, once whatever may be shown has been. It does not say whose the rest is. */
export function withheldNotice(): Child {
  const withheld = allUnsaved();
  if (withheld.length === 0) return undefined;
  const remove = async () => {
    const text =
      "It may be someone's only way into their account. If they have no other, that account is lost for good.";
    if (!(await confirmDialog("Remove the unsaved credential?", text, "Remove"))) return;
    withheld.forEach(drop);
    element.remove();
  };
  const element = notice(
    "warning",
    "This browser holds a credential that was never saved. If it is yours, sign in or recover your account. If you cannot, ask an admin before you remove it. ",
    button("Remove it", remove, { class: "link" }),
  );
  return element;
}
