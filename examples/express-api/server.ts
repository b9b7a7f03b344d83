/** An API with one route for access tokens and one for sessions. docs/developers/recipes.md runs it. */

import express, { type ErrorRequestHandler, type Request, type RequestHandler, type Response } from "express";
import { createRemoteJWKSet, errors, type JWTVerifyGetKey, jwtVerify } from "jose";

const ISSUER = process.env.ZEQ_URL ?? "http://localhost:3015";
const AUDIENCE = "https://notes.example";

class Unavailable extends Error {}

const remoteKeys = createRemoteJWKSet(new URL(`${ISSUER}/oidc/jwks`));
const keys: JWTVerifyGetKey = (header, token) =>
  remoteKeys(header, token).catch((cause) => {
    // Keys that cannot be fetched are no fault of the token's.
    const isTokens =
      cause instanceof errors.JWKSNoMatchingKey || cause instanceof errors.JWKSMultipleMatchingKeys;
    throw isTokens ? cause : new Unavailable();
  });

const bearer = (request: Request) => /^Bearer (\S+)$/i.exec(request.get("Authorization") ?? "")?.[1] ?? "";

function refuse(response: Response, detail: string): void {
  response.status(401).set("WWW-Authenticate", 'Bearer error="invalid_token"').json({ detail });
}

/** Checked here, with the service's public key. */
function accessToken(scope: string): RequestHandler {
  const terms = { algorithms: ["RS256"], issuer: ISSUER, audience: AUDIENCE, clockTolerance: 30 };
  return async (request, response, next) => {
    const checked = await jwtVerify<{ scope?: string }>(bearer(request), keys, terms).catch((error) => {
      if (error instanceof Unavailable) throw error;
    });
    if (!checked) return refuse(response, "This is not a live access token for this API.");
    if (!checked.payload.scope?.split(" ").includes(scope)) {
      return response.status(403).json({ detail: `The token needs the scope ${scope}.` });
    }
    response.locals.claims = checked.payload;
    next();
  };
}

/** Checked by the service, so a sign-out counts at once. */
const session: RequestHandler = async (request, response, next) => {
  const answer = await fetch(`${ISSUER}/api/zeq-auth/verify-v3`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify({ token: bearer(request) }),
    signal: AbortSignal.timeout(30_000),
  }).catch(() => undefined);
  if (answer?.status === 400 || answer?.status === 401)
    return refuse(response, "This is not a live session.");
  if (!answer?.ok) throw new Unavailable();
  response.locals.person = await answer.json();
  next();
};

const onError: ErrorRequestHandler = (error, _request, response, next) =>
  error instanceof Unavailable
    ? response.status(503).json({ detail: "Zeq Auth did not answer." })
    : next(error);

express()
  .get("/notes", accessToken("notes:read"), (_request, response) => {
    // No `groups` does not mean none: a machine has no such claim, and a very long list is left out.
    const { sub, groups = null } = response.locals.claims;
    response.json({ caller: sub, groups });
  })
  .get("/me", session, (_request, response) => {
    const { zid, groups } = response.locals.person;
    response.json({ caller: zid, groups });
  })
  .use(onError)
  .listen(8001, "127.0.0.1", (error) => {
    if (error) throw error;
    console.log("Listening on http://127.0.0.1:8001");
  });
