/** The admin's routes. A `who` is a ZID, an email or a username. */

import type {
  ClientFields,
  Invitation,
  InvitationFields,
  OidcClient,
  PeoplePage,
  Person,
  PersonChange,
  PersonDetails,
  SavedClient,
} from "./admin-replies.ts";
import type { Chain } from "./chain.ts";
import { type Connection, segment, V3 } from "./connection.ts";

const ADMIN = `${V3}/admin`;
const personPath = (who: string) => `${ADMIN}/accounts/${segment(who, "a ZID, an email or a username")}`;
const clientPath = (id: string) => `${ADMIN}/clients/${segment(id, "the client's id")}`;

type Search = { q?: string; group?: string };

export class AdminApi {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  /** Everyone who matches, by name, fetched as the loop goes. */
  async *people(search: Search = {}): AsyncGenerator<Person> {
    let after: string | null = null;
    do {
      const page: PeoplePage = await this.peoplePage({ ...search, after, limit: 100 });
      yield* page.accounts;
      after = page.next;
    } while (after !== null);
  }

  peoplePage(query: Search & { after?: string | null; limit?: number } = {}): Promise<PeoplePage> {
    return this.#connection.get(`${ADMIN}/accounts`, query);
  }

  async person(who: string): Promise<PersonDetails> {
    return this.#connection.whole(personPath(who), "grants");
  }

  async updatePerson(who: string, change: PersonChange): Promise<Person & { credits: number | null }> {
    return this.#connection.post(personPath(who), change);
  }

  async deletePerson(who: string): Promise<void> {
    await this.#connection.call("DELETE", personPath(who));
  }

  /** The code and its link are given only here. */
  invite(fields: InvitationFields = {}): Promise<Invitation & { invitation: string; url: string }> {
    return this.#connection.post(`${ADMIN}/invitations`, fields);
  }

  /** Newest first. */
  async invitations(): Promise<Invitation[]> {
    type Page = { invitations: Invitation[]; next: string | null };
    const all: Invitation[] = [];
    let after: string | null = null;
    do {
      const page: Page = await this.#connection.get(`${ADMIN}/invitations`, { after });
      all.push(...page.invitations);
      after = page.next;
    } while (after !== null);
    return all.sort((a, b) => Date.parse(b.created_at) - Date.parse(a.created_at));
  }

  async revokeInvitation(id: string): Promise<void> {
    await this.#connection.call("DELETE", `${ADMIN}/invitations/${segment(id, "the invitation's id")}`);
  }

  async clients(): Promise<OidcClient[]> {
    return (await this.#connection.whole<{ clients: OidcClient[] }>(`${ADMIN}/clients`, "clients")).clients;
  }

  createClient(fields: Partial<ClientFields> & { name: string; public?: boolean }): Promise<SavedClient> {
    return this.#connection.post(`${ADMIN}/clients`, fields);
  }

  async updateClient(
    id: string,
    change: Partial<ClientFields> & { rotate_secret?: boolean },
  ): Promise<SavedClient> {
    return this.#connection.post(clientPath(id), change);
  }

  async deleteClient(id: string): Promise<void> {
    await this.#connection.call("DELETE", clientPath(id));
  }

  /** Every row of the admin log, not yet checked: pass it to `checkChain`. It has none until the first change. */
  async log(): Promise<Chain> {
    return { publish_key: "admin-log", ...(await this.#connection.chainRows(`${ADMIN}/log`)) };
  }
}
