import { AdminApi } from "../../sdk/admin.ts";
import type { OidcClient, PersonDetails } from "../../sdk/admin-replies.ts";
import { type Connection, segment, V3 } from "../../sdk/connection.ts";

/** The service gives long lists in pages, and the console shows them whole. */
export class WholeLists extends AdminApi {
  readonly #connection: Connection;

  constructor(connection: Connection) {
    super(connection);
    this.#connection = connection;
  }

  override async clients(): Promise<OidcClient[]> {
    return (await this.#connection.whole<{ clients: OidcClient[] }>(`${V3}/admin/clients`, "clients"))
      .clients;
  }

  override async person(who: string): Promise<PersonDetails> {
    return this.#connection.whole(
      `${V3}/admin/accounts/${segment(who, "a ZID, an email or a username")}`,
      "grants",
    );
  }
}
