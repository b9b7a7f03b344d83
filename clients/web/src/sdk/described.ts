/** Ways into the types that `npm run types` makes from docs/openapi.yaml. */

import type { components, operations } from "./openapi.ts";

export type Schemas = components["schemas"];

type Json<Message> = Message extends { content: { "application/json": infer Value } } ? Value : never;

export type BodyOf<Operation> = Operation extends { requestBody?: infer Body } ? Json<Body> : never;

export type ReplyOf<Operation> = Operation extends { responses: infer Replies }
  ? Json<Replies[keyof Replies & (200 | 201 | 202)]>
  : never;

/** What an operation takes, and what it gives when it succeeds. */
export type Body<Id extends keyof operations> = BodyOf<operations[Id]>;
export type Reply<Id extends keyof operations> = Omit<ReplyOf<operations[Id]>, "ok">;
