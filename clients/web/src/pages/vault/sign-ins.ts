import { section } from "../../ui/account/parts.ts";
import { api } from "../../ui/api.ts";
import { signInList } from "../../ui/history/list.ts";

const FIRST_ROWS = 5;

export function signInsSection(): HTMLElement {
  return section(
    "Sign-ins",
    signInList({
      read: (after) => api("GET", "/api/zeq-auth/sign-ins", { query: { after } }),
      first: FIRST_ROWS,
      off: ["This service does not record where and how you sign in."],
      nobody:
        "Admins can see them too. An attempt with an email and a wrong password belongs to nobody, so it is not listed here.",
    }),
  );
}
