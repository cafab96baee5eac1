/** The OpenAPI 3.1 document, made from the same schemas that check requests. */
import { OpenAPIHono, type RouteConfig } from "@hono/zod-openapi";
import { z } from "zod";
import manifest from "../../package.json" with { type: "json" };
import { GROUPS } from "../api/mod.ts";
import { layoutOf, type Operation } from "../protocol/operation.ts";
import { ProblemSchema } from "../protocol/problem.ts";

const FILE = { type: "string", format: "binary" } as const;

function bodyOf(operation: Operation, fields: z.ZodObject | undefined): NonNullable<RouteConfig["request"]>["body"] {
  if (operation.upload) return { required: true, content: { [operation.upload.mediaType]: { schema: FILE } } };
  if (!fields) return undefined;
  const example = operation.example &&
    Object.fromEntries(Object.entries(operation.example).filter(([name]) => name in fields.shape));
  return { content: { "application/json": { schema: fields, example } } };
}

function describe(operationId: string, group: string, operation: Operation): RouteConfig {
  const { method, path, inPath, inQuery, inBody } = layoutOf(operation);
  const [params, query, body] = [inPath, inQuery, inBody].map((names) =>
    names.length === 0
      ? undefined
      : z.strictObject(Object.fromEntries(names.map((name) => [name, operation.input!.shape[name]])))
  );
  const content = "output" in operation
    ? { "application/json": { schema: operation.output } }
    : { [operation.mediaType]: { schema: FILE } };
  return {
    operationId,
    tags: [group],
    method: method.toLowerCase() as RouteConfig["method"],
    path: path.replace(/:(\w+)/g, "{$1}"),
    summary: operation.summary,
    description: operation.description,
    request: { params, query, body: bodyOf(operation, body) },
    responses: {
      200: { description: "Done.", content },
      default: {
        description: "Refused, with nothing changed.",
        content: { "application/problem+json": { schema: ProblemSchema } },
      },
    },
  };
}

export type OpenApiDocument = ReturnType<OpenAPIHono["getOpenAPI31Document"]>;

export function openApiDocument(): OpenApiDocument {
  const app = new OpenAPIHono();
  app.openAPIRegistry.registerComponent("securitySchemes", "token", { type: "http", scheme: "bearer" });
  for (const [group, operations] of Object.entries(GROUPS)) {
    for (const [name, operation] of Object.entries(operations)) {
      app.openAPIRegistry.registerPath(describe(name, group, operation));
    }
  }
  return app.getOpenAPI31Document({
    openapi: "3.1.0",
    info: { title: "quadrature", version: manifest.version, description: manifest.description },
    servers: [{ url: "/" }],
    security: [{}, { token: [] }],
    tags: Object.keys(GROUPS).map((name) => ({ name })),
  });
}
