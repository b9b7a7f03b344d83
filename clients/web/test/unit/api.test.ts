import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { api } from "../../src/ui/api.ts";

const PERSON = "/api/zeq-auth/admin/accounts/{zid}";
let sent: unknown[];

beforeEach(() => {
  sent = [];
  const fetch = async (url: string, { method, body }: RequestInit) => {
    sent.push([method, url, body]);
    return Response.json({ ok: true, credits: 7 });
  };
  Object.assign(globalThis, { fetch, location: { href: "https://auth.example/admin/" } });
});

test("it fills in the path, the query and the body", async () => {
  const reply = await api("POST", PERSON, { path: { zid: "a/b@c" }, body: { add_credits: 1 } });
  assert.equal(reply.credits, 7);
  await api("GET", "/api/zeq-auth/admin/accounts", { query: { q: "a&b", group: "", after: undefined } });
  await api("GET", "/api/zeq-auth/admin/log", { query: { after: 0 } });
  assert.deepEqual(sent, [
    ["POST", "https://auth.example/api/zeq-auth/admin/accounts/a%2Fb%40c", '{"add_credits":1}'],
    ["GET", "https://auth.example/api/zeq-auth/admin/accounts?q=a%26b", undefined],
    ["GET", "https://auth.example/api/zeq-auth/admin/log?after=0", undefined],
  ]);
});

test("an id that would reach another route is refused", async () => {
  for (const zid of ["", ".."])
    await assert.rejects(api("DELETE", PERSON, { path: { zid } }), /Give the zid/);
  // @ts-expect-error: the path's parameter is missing
  await assert.rejects(api("DELETE", PERSON), /Give the zid/);
  assert.deepEqual(sent, []);
});

/** Never run: `npm run typecheck` fails if one of these mistakes is let through. */
export async function mistakes(path: { zid: string }) {
  // @ts-expect-error: no such route
  await api("GET", "/api/zeq-auth/admin/nothing");
  // @ts-expect-error: no such method
  await api("PUT", PERSON, { path });
  // @ts-expect-error: no body
  await api("POST", PERSON, { path });
  // @ts-expect-error: no such field
  await api("POST", PERSON, { path, body: { suspend: true } });
  // @ts-expect-error: no such field in the answer
  return (await api("GET", PERSON, { path })).verifier;
}
