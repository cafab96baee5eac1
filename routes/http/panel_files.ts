/** Serves the panel, whose source is in `panel/`. */
import { Buffer } from "node:buffer";
import { gunzipSync } from "node:zlib";
import type { Env, Hono, HonoRequest } from "hono";
import type { PANEL_FILES } from "../../build/panel.ts";

/** Its own files and sockets and nothing else: no inline code, no markup made from text, and no frame around it. */
const POLICY = [
  "default-src 'none'",
  ...["script", "style", "font", "img", "connect"].map((kind) => `${kind}-src 'self'`),
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join("; ");

function respond({ type, hash, gzipBase64 }: typeof PANEL_FILES[number], request: HonoRequest): Response {
  const headers = {
    "Content-Type": type,
    "Content-Security-Policy": POLICY,
    "Cache-Control": "no-cache",
    ETag: `W/"${hash}"`,
    Vary: "Accept-Encoding",
  };
  if (request.header("If-None-Match")?.includes(hash)) return new Response(null, { status: 304, headers });
  const packed = Buffer.from(gzipBase64, "base64");
  return /\bgzip\b(?!;q=0(\.0*)?\s*(,|$))/.test(request.header("Accept-Encoding") ?? "")
    ? new Response(new Uint8Array(packed), { headers: { ...headers, "Content-Encoding": "gzip" } })
    : new Response(new Uint8Array(gunzipSync(packed)), { headers });
}

export function mountPanel<AppEnv extends Env>(app: Hono<AppEnv>): void {
  app.on("GET", ["/", "/panel/:file"], async (context) => {
    // A module in a rack may never be asked for its panel, so it is not held in memory until then.
    const file = (await import("../../build/panel.ts")).PANEL_FILES.find(({ path }) => path === context.req.path);
    return file ? respond(file, context.req) : context.notFound();
  });
}
