import "../../ui/shell.ts";
import "./admin.css";
import "./rows.css";
import { ZeqAuthClient } from "../../sdk/client.ts";
import { isRefused } from "../../ui/account/sign-out.ts";
import { ownUnsaved } from "../../ui/credential/owner.ts";
import { h } from "../../ui/dom.ts";
import { form } from "../../ui/form.ts";
import { messageOf } from "../../ui/messages.ts";
import { followSignOuts } from "../../ui/signed-out.ts";
import { showAdminLink, site } from "../../ui/site.ts";
import { card, notice, show } from "../../ui/view.ts";
import { goToSignIn } from "./context.ts";
import { startRouter } from "./router.ts";

async function start(): Promise<void> {
  const client = new ZeqAuthClient();
  try {
    // The sign-in page has it saved, and then comes back.
    if ((await ownUnsaved()).length > 0) return goToSignIn();
    const me = await client.account();
    showAdminLink(me.role === "admin");
    if (me.role === "admin") return await startRouter(client, me);
    show(
      "For admins only",
      card(
        h(
          "p",
          {},
          "You are signed in as ",
          h("bdi", {}, me.display_name),
          `, who is not an admin of ${site.name}. An admin can give you the role.`,
        ),
        h("a", { class: "button primary", href: "/vault/" }, "Go to your account"),
      ),
    );
  } catch (error) {
    if (isRefused(error)) return goToSignIn();
    show(
      "The console could not be loaded",
      card(notice("error", messageOf(error)), form({ submit: "Try again", onSubmit: start })),
    );
  }
}

followSignOuts();
if (site.hadCookie) await start();
else goToSignIn();
