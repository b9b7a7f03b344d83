/** Whether mail is on, and how it goes out. */

import { hint, section } from "../../../ui/account/parts.ts";
import { type Child, h } from "../../../ui/dom.ts";
import { muted } from "../../../ui/view.ts";
import type { Context } from "../context.ts";
import { facts, named, parameterLink } from "../parts.ts";
import { settingsInForce } from "../settings/in-force.ts";
import { testSection } from "./test-message.ts";

export async function mailSections(context: Context): Promise<Child[]> {
  const { parameters, local, region } = await settingsInForce();
  const [from, smtp] = ["MailFrom", "SmtpUrl"].map(
    (name) => parameters.find((each) => each.name === name)?.value,
  );
  const withoutSmtp = local
    ? "This machine: zeq serve prints each message and keeps it"
    : `Amazon SES, in ${region}`;
  const links = [parameterLink("MailFrom"), parameterLink("SmtpUrl")];
  const element = from
    ? section(
        "Mail is on",
        facts({ From: named(from), "Goes out through": smtp ? "Your SMTP server" : withoutSmtp }),
        hint("Set by ", links[0], " and ", links[1], "."),
      )
    : section(
        "Mail is off",
        muted(
          "With mail, invitations go out by themselves, and people are told when their account's security changes. Mail never signs anyone in.",
        ),
        h(
          "p",
          {},
          "To turn it on, set ",
          links[0],
          " to the sender's address. ",
          local ? "Messages then stay on this machine" : "Messages then go through Amazon SES",
          ", unless you also set ",
          links[1],
          ".",
        ),
      );
  return [element, Boolean(from) && testSection(context)];
}
