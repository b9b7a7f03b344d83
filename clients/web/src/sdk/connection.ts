/** One service, and the tokens that a client holds for it. */

import type { ChainRow } from "./chain.ts";
import { ZeqError } from "./errors.ts";
import type { Verdict } from "./replies.ts";
import { type Call, type Fetch, request } from "./transport.ts";

export const V3 = "/api/zeq-auth";

interface Tokens {
  token: string | undefined;
  deviceToken: string | undefined;
}

export class Connection {
  readonly tokens: Tokens;
  readonly #base: string;
  readonly #fetch: Fetch | undefined;

  constructor(url: string, tokens: Tokens, fetch?: Fetch) {
    this.#base = url.replace(/\/+$/, "").replace(/(?<!\/)\/auth$/, "");
    this.tokens = tokens;
    this.#fetch = fetch;
  }

  call<Reply>(method: string, path: string, call: Call = {}): Promise<Reply> {
    const { token: bearer, deviceToken: device } = this.tokens;
    return request(method, this.#base + path, { bearer, device, fetch: this.#fetch, ...call });
  }

  get<Reply>(path: string, query: Record<string, string | number | null | undefined> = {}): Promise<Reply> {
    const given = Object.entries(query).filter(([, value]) => value || value === 0);
    const search = new URLSearchParams(given.map(([name, value]) => [name, String(value)])).toString();
    return this.call("GET", search ? `${path}?${search}` : path);
  }

  /** The first page, with the list `name` filled from all the others. A page may be empty and have a next one. */
  async whole<Reply>(path: string, name: keyof Reply): Promise<Reply> {
    type Page = Record<keyof Reply, unknown[]> & { next?: string | null };
    const pages = [await this.get<Page>(path)];
    for (let after = pages[0]?.next; after; after = pages.at(-1)?.next)
      pages.push(await this.get(path, { after }));
    const { next: _, ...first } = pages[0] as Page;
    return { ...first, [name]: pages.flatMap((page) => page[name]) } as Reply;
  }

  post<Reply>(path: string, body: object): Promise<Reply> {
    return this.call("POST", path, { body });
  }

  /** A request that answers with a session, which is kept. */
  async open<Reply extends { token: string; device_token?: string }>(
    path: string,
    body: object,
  ): Promise<Reply> {
    const reply = await this.post<Reply>(path, body);
    this.tokens.token = reply.token;
    this.tokens.deviceToken = reply.device_token ?? this.tokens.deviceToken;
    return reply;
  }

  async verdict<Fields>(path: string, token: unknown): Promise<Verdict<Fields>> {
    // A missing token must not fall back on this client's own session.
    if (typeof token !== "string" || !token.trim()) return { valid: false };
    try {
      const call = { body: { token }, bearer: undefined, device: undefined, cookieless: true };
      return await this.call("POST", path, call);
    } catch (error) {
      if (error instanceof ZeqError && error.status === 401) return { valid: false };
      throw error;
    }
  }

  async chainRows(path: string): Promise<{ public_key: string; rows: ChainRow[] }> {
    type Page = { rows: ChainRow[]; next: number | null; public_key: string };
    let page = await this.get<Page>(path, { limit: 500 });
    const { public_key, rows } = page;
    while (page.next !== null) {
      page = await this.get<Page>(path, { limit: 500, after: page.next });
      rows.push(...page.rows);
    }
    return { public_key, rows };
  }
}

/** An id as one step of a path. An empty one, or dots, would reach another route. */
export function segment(id: string, noun: string): string {
  const text = typeof id === "string" ? id.trim() : "";
  if (/^\.{0,2}$/.test(text)) throw new ZeqError("INVALID_REQUEST", `Give ${noun}.`);
  return encodeURIComponent(text);
}
