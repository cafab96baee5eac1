/** The hono app: every route, behind the access rules. */
import { type Context, Hono } from "hono";
import { didYouMean, likelyMeant } from "../../engine/errors/nearest.ts";
import type { LiveInstrument } from "../../instrument/instrument.ts";
import { OPERATIONS } from "../api/mod.ts";
import { warningsHeader } from "../api/schemas.ts";
import { inputOf, layoutOf, type Operation } from "../protocol/operation.ts";
import { GESTURE_HEADER, perform } from "../protocol/perform.ts";
import { problem, problemOf, problemResponse } from "../protocol/problem.ts";
import { fieldsOf } from "../protocol/request.ts";
import type { Sockets } from "../socket/sockets.ts";
import { STREAMS } from "../socket/streams.ts";
import { type Access, guard } from "./access.ts";
import type { Connection } from "./connections.ts";
import { metricsResponse } from "./metrics.ts";
import { openApiDocument } from "./openapi.ts";
import { mountPanel } from "./panel_files.ts";
import { referencePage } from "./reference_page.ts";

const HEADERS = {
  "X-Content-Type-Options": "nosniff",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "no-referrer",
  "Cache-Control": "no-store",
};

export type App = Hono<{ Bindings: Connection }>;

/** Ends in a new line, so that a terminal's prompt does not follow on the same one. */
function jsonResponse(value: unknown, warnings: readonly string[] = []): Response {
  const headers = { "Content-Type": "application/json", ...warnings.length > 0 && warningsHeader(warnings) };
  return new Response(`${JSON.stringify(value)}\n`, { headers });
}

function unknownRoute({ req: { path, method } }: Context, app: App): Response {
  const routes = app.routes.filter((route) => route.method !== "ALL");
  const matches = (pattern: string): boolean => new RegExp(`^${pattern.replace(/:\w+/g, "[^/]+")}$`).test(path);
  const allowed = [...new Set(routes.filter((route) => matches(route.path)).map((route) => route.method))].join(", ");
  if (allowed && !allowed.includes(method)) {
    return problemResponse(problem(405, `this route takes ${allowed}, not ${method}`, { allowed }), { Allow: allowed });
  }
  const suggestion = likelyMeant(path, routes.map((route) => route.path));
  return problemResponse(
    problem(404, `no such route${didYouMean(suggestion)} (/docs lists them all)`, { suggestion }),
  );
}

export function createApp(instrument: LiveInstrument, sockets: Sockets, access: Access): App {
  const app: App = new Hono({ strict: false });
  const responses = new Map<number, number>();
  app.use(async (context, next) => {
    await next();
    const { status, headers } = context.res;
    responses.set(status, (responses.get(status) ?? 0) + 1);
    if (status === 101) return;
    for (const [name, value] of Object.entries(HEADERS)) if (!headers.has(name)) headers.set(name, value);
  });
  app.use(guard(access));

  for (const operation of Object.values<Operation>(OPERATIONS)) {
    const { method, path } = layoutOf(operation);
    app.on(method, path, async ({ req }) => {
      const input = inputOf(operation, await fieldsOf(req, operation));
      const caller = { instrument, source: 0, ...("mediaType" in operation && { waiting: req.raw.signal }) };
      const result = await perform(operation, input, caller, req.header(GESTURE_HEADER));
      if (!(result instanceof Response)) return jsonResponse(result, operation.warnings?.(input));
      // Hono drops the body of an answer to HEAD, which would leave the file behind it open.
      if (req.method === "HEAD") await result.body?.cancel();
      return result;
    });
  }
  for (const [path, streamFor] of Object.entries(STREAMS)) {
    app.get(path, async ({ req, env }) => sockets.accept(env.upgrade, await streamFor(req.query(), instrument)));
  }

  let document: ReturnType<typeof openApiDocument> | undefined;
  app.get("/openapi.json", () => jsonResponse(document ??= openApiDocument()));
  app.get("/docs", ({ req }) => referencePage(document ??= openApiDocument(), new URL(req.url).origin));
  app.get("/metrics", () => metricsResponse(instrument, { responses, sockets }));
  mountPanel(app);

  app.notFound((context) => unknownRoute(context, app));
  app.onError((error) => problemResponse(problemOf(error)));
  return app;
}
