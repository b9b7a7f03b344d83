/** Calls any described route that speaks JSON, as this browser's session. For the pages: not in the SDK. */

import { segment } from "../sdk/connection.ts";
import type { BodyOf, ReplyOf } from "../sdk/described.ts";
import type { paths } from "../sdk/openapi.ts";
import { request } from "../sdk/transport.ts";

type Method = "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
type Operation<M extends Method, P extends keyof paths> = paths[P][Lowercase<M>];
type PathOf<M extends Method> = {
  [P in keyof paths]: Operation<M, P> extends object ? P : never;
}[keyof paths];

type Parts<O> = (O extends { parameters: infer All } ? Omit<All, "header" | "cookie"> : never) &
  (O extends { requestBody: object } ? { body: BodyOf<O> } : { body?: BodyOf<O> });
type Arguments<O> = object extends Parts<O> ? [parts?: Parts<O>] : [parts: Parts<O>];

interface AnyParts {
  path?: Record<string, string>;
  query?: Record<string, string | number | boolean | undefined>;
  body?: object;
}

/** `await api("GET", "/api/zeq-auth/admin/accounts/{zid}", { path: { zid } })` */
export async function api<M extends Method, P extends PathOf<M>>(
  method: M,
  route: P,
  ...[parts]: Arguments<Operation<M, P>>
): Promise<ReplyOf<Operation<M, P>>> {
  const { path = {}, query = {}, body } = (parts ?? {}) as AnyParts;
  const address = route.replace(/\{(\w+)\}/g, (_, name) => segment(path[name] ?? "", `the ${name}`));
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== "");
  const search = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
  return request(method, search ? `${address}?${search}` : address, { body });
}
