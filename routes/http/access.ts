/** Who may talk to the service: not web pages from elsewhere, and off loopback nobody without the token. */
import { createHash, timingSafeEqual } from "node:crypto";
import type { Context, MiddlewareHandler } from "hono";
import { getCookie } from "hono/cookie";
import { problem, problemResponse } from "../protocol/problem.ts";

export interface Access {
  /** The address listened on. */
  readonly host: string;
  readonly token?: string;
}

/** Whether a host name or address can only mean this machine. */
export function isLoopback(host: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

/** `localhost` and `127.0.0.1` are one service, but another port is another program's page. */
function isOwnOrigin(origin: URL | null, own: URL): boolean {
  if (!origin || !/^https?:$/.test(origin.protocol)) return false;
  return origin.host === own.host ||
    (isLoopback(origin.hostname) && isLoopback(own.hostname) && origin.port === own.port);
}

function sameSecret(offered: string | undefined, token: string): boolean {
  const digest = (text: string): Uint8Array => createHash("sha256").update(text).digest();
  return offered !== undefined && timingSafeEqual(digest(offered), digest(token));
}

/** Cookies are shared by all of a host's ports, and each instrument has its own token. */
const cookieName = (own: URL): string => `quadrature_token_${own.port}`;

function offeredToken(context: Context, own: URL): string | undefined {
  const bearer = /^Bearer +(.*)$/i.exec(context.req.header("Authorization") ?? "")?.[1];
  return bearer ?? context.req.query("token") ?? getCookie(context, cookieName(own));
}

export function guard({ host, token }: Access): MiddlewareHandler {
  return async (context, next) => {
    const own = URL.parse(`http://${context.req.header("Host") ?? URL.parse(context.req.url)?.host ?? ""}`);
    // A page whose name has been pointed at 127.0.0.1 has the right Origin, but still says that name here.
    if (!own || (isLoopback(host) && !isLoopback(own.hostname))) {
      return problemResponse(
        problem(403, "this Host is not the service's; use 127.0.0.1 or localhost", { field: "Host" }),
      );
    }
    const origin = context.req.header("Origin");
    if (origin !== undefined && !isOwnOrigin(URL.parse(origin), own)) {
      return problemResponse(problem(403, "a page from another origin may not use the service", { field: "Origin" }));
    }
    if (token === undefined) return await next();
    if (!sameSecret(offeredToken(context, own), token)) {
      const detail =
        `the token is missing or wrong; send "Authorization: Bearer TOKEN", or add ?token=TOKEN to the link`;
      return problemResponse(problem(401, detail, { field: "Authorization" }), { "WWW-Authenticate": "Bearer" });
    }
    await next();
    // A page opened by its link can then load its scripts and sockets without naming the token again.
    if (context.req.query("token") === token && context.res.headers.get("Content-Type")?.startsWith("text/html")) {
      const cookie = `${cookieName(own)}=${encodeURIComponent(token)}; Path=/; HttpOnly; SameSite=Strict`;
      context.res.headers.append("Set-Cookie", cookie);
    }
  };
}
