import type { PersonDetails } from "../../../sdk/admin-replies.ts";
import { hasCode } from "../../../sdk/errors.ts";
import { describeDevice } from "../../../ui/account/device.ts";
import { section, setting, when } from "../../../ui/account/parts.ts";
import { count } from "../../../ui/count.ts";
import { button, h } from "../../../ui/dom.ts";
import { muted, notice } from "../../../ui/view.ts";
import type { Context, Screen } from "../context.ts";
import { groupLinks } from "../groups.ts";
import { avatar, backTo, facts, named, relative, tags } from "../parts.ts";
import { recentSignIns } from "../sign-ins/recent.ts";
import { actionsOn } from "./actions.ts";
import { connectedSection, connectedTo } from "./connected.ts";
import { deletedScreen } from "./deleted.ts";
import { factorSettings } from "./factors.ts";
import { linksSection } from "./links.ts";
import { standing } from "./list.ts";
import { logoutsSection } from "./logouts.ts";
import { openProfileDialog } from "./profile.ts";
import { livePerson, successionSetting } from "./succession.ts";

function roleOf({ role, genesis, v1 }: PersonDetails): string {
  if (genesis) return "The genesis admin, who set this service up. The role cannot be taken away.";
  if (role === "admin") return "Admin: can do everything in this console.";
  return v1 ? "User. A v1 account cannot be an admin." : "User: can sign in, and manage their own account.";
}

function recoveryOf({ recovery_set, links }: PersonDetails): string {
  if (recovery_set) return "Set. With it they can replace a lost credential.";
  return links.some(({ provider }) => provider)
    ? "Not set."
    : "Not set. If they lose their credential, they cannot get this account back.";
}

export const personScreen = (context: Context, who: string): Promise<Screen> =>
  livePerson(context.admin, who).then(
    ({ person, closed }) => accountScreen(context, person, closed),
    async (error) =>
      (hasCode(error, "NOT_FOUND") && (await deletedScreen(context, who))) || Promise.reject(error),
  );

async function accountScreen(context: Context, person: PersonDetails, closed?: string): Promise<Screen> {
  const { display_name, sessions, suspended, v1, genesis, credits } = person;
  const isMe = person.zid === context.me.zid;
  const rescuer = genesis && !isMe && (await context.admin.person(context.me.zid)).rescuer;
  const maySuspend = !isMe && (!genesis || rescuer);
  const mayRemove = !genesis || isMe || rescuer;
  const connected = await connectedTo(context, person);
  const actions = actionsOn(context, person, connected);

  const header = h(
    "div",
    { class: "heading" },
    avatar(display_name),
    h("div", {}, h("h1", { tabindex: -1 }, named(display_name)), tags(...standing(person, context))),
  );
  const profile = section(
    "Profile",
    facts({
      Email: person.email,
      Username: person.username,
      Groups: groupLinks(person.groups),
      "Zeq ID": h("code", {}, person.zid),
      ...(person.subject !== person.zid && {
        "Known to applications as (sub)": h("code", {}, person.subject),
      }),
      ...(person.predecessor && { "Earlier account": h("code", {}, person.predecessor) }),
      Joined: when(person.created_at),
      "Last sign-in": relative(person.last_seen_at),
    }),
    h("div", {}, h("a", { href: `#log?person=${person.zid}` }, "See their entries in the log")),
    button("Edit", () => openProfileDialog(context, person), {
      class: "small corner",
      "aria-label": "Edit profile",
    }),
  );
  const access = section(
    "Access",
    setting(["Role"], roleOf(person), !genesis && !v1 && actions.role),
    !person.has_credential && setting(["Password"], "None. They can add one on their own account page."),
    ...(v1 ? [] : factorSettings(context, person, mayRemove)),
    !v1 &&
      (person.has_credential || person.recovery_set) &&
      setting(["Recovery password"], recoveryOf(person)),
    successionSetting(context, person),
    credits !== null &&
      setting(["Credits"], `${count(credits, "credit")} left. Each proof costs one.`, actions.addCredits),
  );
  const signedIn = section(
    "Sessions",
    ...sessions
      .toSorted((a, b) => b.created_at.localeCompare(a.created_at))
      .map((session) =>
        setting(
          [describeDevice(session.user_agent)],
          `Signed in ${when(session.created_at)}, until ${when(session.expires_at)}`,
          // The account page knows which of the viewer's own sessions is this one.
          !isMe && actions.endSession(session.session_id, describeDevice(session.user_agent)),
        ),
      ),
    sessions.length === 0 && muted("Not signed in anywhere."),
    // Applications may hold tokens when no session is left.
    h("div", {}, actions.signOut),
  );
  const ending = section(
    genesis ? "Suspend" : isMe ? "Delete" : "Suspend or delete",
    maySuspend &&
      setting(
        [suspended ? "Suspended" : "Suspend"],
        "A suspended person cannot sign in, but keeps their account.",
        actions.suspension,
      ),
    !genesis && setting(["Delete"], "Erases the account. This cannot be undone.", actions.deletion),
  );
  return {
    title: display_name,
    content: [
      backTo("#people", "All people"),
      header,
      closed && notice("info", "The account ", h("code", {}, closed), " is closed. This is its successor."),
      suspended &&
        notice("warning", "This account is suspended. It cannot sign in, and its API key does not work."),
      profile,
      access,
      person.links.length > 0 && (await linksSection(context, person, mayRemove)),
      recentSignIns(context, { zid: person.zid }),
      signedIn,
      connectedSection(connected),
      // Next to the buttons whose outcome it shows.
      logoutsSection(
        context,
        person.predecessor ? [person.zid, person.predecessor] : [person.zid],
        connected,
      ),
      (maySuspend || !genesis) && ending,
    ],
  };
}
