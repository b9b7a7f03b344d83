import { hasCode } from "../../../sdk/errors.ts";
import { api } from "../../../ui/api.ts";
import type { Context } from "../context.ts";

/**
 * Queues failed messages again (POST) or dismisses them (DELETE).
 * Each leaves `ids` when it is done, so after a failure half-way a second press goes on from there.
 */
export async function settle(context: Context, method: "POST" | "DELETE", ids: string[]): Promise<void> {
  for (const id of [...ids]) {
    await context
      .change(() => api(method, "/api/zeq-auth/admin/outbox/{id}", { path: { id } }))
      .catch((error) => {
        if (!hasCode(error, "NOT_FOUND")) throw error;
      });
    ids.shift();
  }
}
