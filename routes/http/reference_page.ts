/** `/docs`: the OpenAPI document as one page, with no script and nothing to fetch. */
import { html, raw } from "hono/html";
import { TOPICS } from "../socket/topics.ts";
import type { OpenApiDocument } from "./openapi.ts";

type Markup = ReturnType<typeof html>;

/** The part of JSON Schema that the API uses. */
interface Schema {
  $ref?: string;
  type?: string | string[];
  description?: string;
  default?: unknown;
  const?: unknown;
  enum?: unknown[];
  minimum?: number;
  exclusiveMinimum?: number;
  maximum?: number;
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
  allOf?: Schema[];
  properties?: Record<string, Schema>;
  required?: string[];
}

type Content = Record<string, { schema: Schema; example?: unknown }>;

interface Entry {
  operationId: string;
  tags: string[];
  summary: string;
  description?: string;
  parameters?: { name: string; in: string; required?: boolean; schema: Schema }[];
  requestBody?: { content: Content };
  responses: { 200: { content: Content } };
}

const MOST_CHOICES_SHOWN = 20;

const STYLE = `
:root { color-scheme: light dark; --line: light-dark(#ddd, #3a3a3a); --accent: light-dark(#9a4200, #ffb066) }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 62rem; margin: 0 auto; padding: 1rem }
a, .method { color: var(--accent) }
nav { display: flex; flex-wrap: wrap; gap: 0 1rem }
details { border-top: 1px solid var(--line); padding: .4rem 0 }
summary { cursor: pointer }
summary code { display: inline-block; min-width: min(26rem, 100%) }
.method { display: inline-block; width: 4rem; font-weight: 700 }
h3 { font-size: 1em; margin: .8rem 0 .2rem }
table { border-collapse: collapse; width: 100% }
td { border-top: 1px solid var(--line); padding: .2rem .8rem .2rem 0; vertical-align: top }
pre { background: light-dark(#f4f4f4, #222); padding: .6rem; white-space: pre-wrap; overflow-wrap: anywhere }`;

function typeOf(schema: Schema): Markup {
  const name = schema.$ref?.split("/").at(-1);
  if (name) return html`<a href="#${name}">${name}</a>`;
  const options = schema.anyOf ?? schema.oneOf ?? schema.allOf?.slice(0, 1);
  if (options) return html`${options.map((option, index) => html`${index > 0 ? " or " : ""}${typeOf(option)}`)}`;
  if (schema.items) return html`list of ${typeOf(schema.items)}`;
  if (schema.const !== undefined) return html`${schema.const}`;
  if (schema.enum && schema.enum.length <= MOST_CHOICES_SHOWN) return html`${schema.enum.join(" | ")}`;
  const low = schema.minimum ?? schema.exclusiveMinimum;
  const range = low === undefined ? "" : ` from ${low}${schema.maximum === undefined ? "" : ` to ${schema.maximum}`}`;
  return html`${[schema.type ?? "any"].flat().join(" or ")}${range}`;
}

function rowsOf(schema: Schema, prefix = ""): Markup[] {
  if (schema.items) return rowsOf(schema.items, `${prefix.replace(/\.$/, "")}[].`);
  return Object.entries(schema.properties ?? {}).flatMap(([name, field]) => {
    const preset = field.default === undefined ? "" : ` (${JSON.stringify(field.default)})`;
    const label = `${prefix}${name}${schema.required?.includes(name) ? "" : "?"}`;
    const row = html`
      <tr>
        <td><code>${label}</code></td>
        <td>${typeOf(field)}${preset}</td>
        <td>${field.description}</td>
      </tr>
    `;
    return [row, ...rowsOf(field, `${prefix}${name}.`)];
  });
}

function tableOf(schema: Schema): Markup {
  const rows = rowsOf(schema);
  return rows.length > 0 ? html`<table>${rows}</table>` : html`<p>${typeOf(schema)}</p>`;
}

function contentOf(heading: string, content: Content = {}): Markup[] {
  return Object.entries(content).map(([mediaType, { schema }]) =>
    html`<h3>${heading}</h3>${mediaType === "application/json" ? tableOf(schema) : html`<p>A file: ${mediaType}</p>`}`
  );
}

function sectionOf(method: string, path: string, entry: Entry, origin: string): Markup {
  const { operationId, parameters = [], requestBody, responses } = entry;
  const inUrl = {
    properties: Object.fromEntries(parameters.map(({ name, schema }) => [name, schema])),
    required: parameters.filter(({ required }) => required).map(({ name }) => name),
  };
  const json = requestBody?.content["application/json"];
  const body = json?.example
    ? ` -d '${JSON.stringify(json.example)}'`
    : requestBody && !json
    ? " --data-binary @FILE"
    : "";
  const url = origin + path.replace(/\{(\w+)\}/g, (_, name) => name.toUpperCase());
  return html`<details id="${operationId}">
    <summary><code><span class="method">${method}</span>${path}</code> ${entry.summary}</summary>
    <p>${entry.description}</p>
    <pre>curl ${method === "GET" ? "" : `-X ${method} `}${url}${body}</pre>
    ${responses[200].content["application/json"] && html`<p>On the socket: <code>{"type": "${operationId}"}</code></p>`}
    ${parameters.length > 0 && html`<h3>In the URL</h3>${tableOf(inUrl)}`}
    ${contentOf("Body", requestBody?.content)}${contentOf("Answer", responses[200].content)}
  </details>`;
}

/** @param origin Where the examples are aimed. */
export function referencePage({ info, tags = [], paths, components }: OpenApiDocument, origin: string): Response {
  const entries = Object.entries(paths as Record<string, Record<string, Entry>>).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, entry]) => ({ path, method: method.toUpperCase(), entry }))
  );
  entries.sort((a, b) => a.path.localeCompare(b.path));
  const groups = tags.map(({ name }) =>
    html`<h2 id="group-${name}">${name}</h2>${
      entries.filter(({ entry }) => entry.tags.includes(name))
        .map(({ method, path, entry }) => sectionOf(method, path, entry, origin))
    }`
  );
  const schemas = Object.entries(components?.schemas as Record<string, Schema>).map(([name, schema]) =>
    html`<details><summary>${name}</summary><p id="${name}">${schema.description}</p>${tableOf(schema)}</details>`
  );
  const topics = Object.entries(TOPICS).map(([name, { summary }]) => html`<li><code>${name}</code>: ${summary}</li>`);
  const page = html`
    <!DOCTYPE html>
    <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <link rel="icon" href="data:,">
      <title>quadrature API</title>
      <style>${raw(STYLE)}</style>
      <main>
        <h1>quadrature ${info.version} API</h1>
        <p>JSON in and out; a field marked ? may be left out. A request applies whole or not at all, and a refusal is a
        <a href="#Problem">Problem</a>. Also here: <a href="/openapi.json">/openapi.json</a>,
        <a href="/metrics">/metrics</a> and <a href="/">the panel</a>.</p>
        <nav>${tags.map(({ name }) => html`<a href="#group-${name}">${name}</a>`)}<a href="#socket">WebSocket</a></nav>
        ${groups}
        <h2 id="socket">WebSocket</h2>
        <p><code>/ws</code> sends the <code>state</code> and then every change. Send any operation above as one object, with
        its <code>type</code>, its fields, and an <code>id</code> if you want the reply. A binary frame is raw MIDI.
        <code>/ws/audio</code> streams the output, and <code>/ws/oled</code> the display.
        <code>{"type": "subscribe", "topics": ["voices"]}</code> adds any of:</p>
        <ul>${topics}</ul>
        <h2>Schemas</h2>${schemas}</main>
    </html>
  `;
  return new Response(String(page), {
    headers: {
      "Content-Type": "text/html; charset=utf-8",
      "Content-Security-Policy": "default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'",
    },
  });
}
