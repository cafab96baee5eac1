import assert from "node:assert/strict";
import { describeParameters } from "../../engine/parameters/table.ts";
import { GROUPS, OPERATIONS } from "../../routes/api/mod.ts";
import { layoutOf, type Operation } from "../../routes/protocol/operation.ts";
import { FIELDS } from "../../routes/protocol/state.ts";
import { TOPICS } from "../../routes/socket/topics.ts";
import { Api, type Json } from "../support/api.ts";
import { statusOf } from "../support/raw_http.ts";

const operations = Object.entries<Operation>(OPERATIONS);

Deno.test("every example in the reference works, and so does every plain GET", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/set_list", { entries: [{ patch: "init" }] });
  for (const [, operation] of operations) {
    const { method, path, inPath, inBody } = layoutOf(operation);
    const example: Json = operation.example;
    if (!example && (method !== "GET" || inPath.length > 0)) continue;
    const body = inBody.length > 0 ? Object.fromEntries(inBody.map((name) => [name, example[name]])) : undefined;
    await api.ok(`${method} ${path.replace(/:(\w+)/g, (_, name) => encodeURIComponent(example[name]))}`, body);
  }
  assert.deepEqual(await api.ok("GET /api/params"), describeParameters());
});

Deno.test("no two operations share a name or a route, nor use a socket message's own fields", () => {
  assert.equal(operations.length, Object.values(GROUPS).flatMap(Object.keys).length);
  assert.equal(new Set(operations.map(([, { route }]) => route)).size, operations.length);
  for (const [name, { input }] of operations) {
    assert.ok(!input || !("type" in input.shape || "id" in input.shape), name);
  }
  assert.deepEqual(Object.keys(TOPICS).filter((topic) => topic in FIELDS), []);
});

Deno.test("the reference page has every operation, and fetches nothing", async () => {
  await using api = await Api.start();
  const page = await (await fetch(`${api.url}/docs`)).text();
  for (const [name] of operations) assert.ok(page.includes(`<details id="${name}">`), name);
  assert.doesNotMatch(page, /<script|src=|href="(?!data:,|[#/])|url\(|undefined|\[object/);
  assert.equal((await (await fetch(`${api.url}/openapi.json`)).json()).openapi, "3.1.0");
});

Deno.test("a body is JSON whatever its content type says, and a bad one is refused with the cause", async () => {
  await using api = await Api.start();
  const form = { "Content-Type": "application/x-www-form-urlencoded" };
  assert.equal((await api.request("PATCH /api/knobs", `{"fm1": 0.5}`, form)).body.fm1, 0.5);
  assert.equal((await api.ok("PATCH /api/knobs/", new TextEncoder().encode(`\ufeff{"fm1": 1,} // up`))).fm1, 1);
  await api.refused(400, /line 1: .*double quotes/, "PATCH /api/knobs", "{fm1: 0.5}");
  await api.refused(400, /must be a JSON object/, "PATCH /api/knobs", "[1]");
  await api.refused(400, /cannot be Infinity/, "PATCH /api/knobs", `{"fm1": 1e999}`);
  await api.refused(400, /__proto__/, "PATCH /api/patch", `{"params": {"__proto__": 1}}`);
  await api.refused(400, /goes in the JSON body/, "PATCH /api/knobs?fm1=0");
});

Deno.test("a body over 1 MiB is refused, before it is sent if its length is known", async () => {
  await using api = await Api.start();
  await api.ok("PATCH /api/knobs", "{}".padEnd(2 ** 20));
  assert.equal(await statusOf(api.url, "PATCH /api/knobs", { "Content-Length": `${2 ** 20 + 1}` }), 413);
  const chunked = ReadableStream.from([new Uint8Array(2 ** 20), new Uint8Array(1)]);
  await api.refused(413, /larger than 1 MiB/, "PATCH /api/knobs", chunked);
});

Deno.test("an unknown route names the nearest, and a wrong method those that it takes", async () => {
  await using api = await Api.start();
  assert.equal((await api.refused(404, /no such route/, "GET /api/voice")).suggestion, "/api/voices");
  const { status, headers } = await api.request("POST /api/patch", {});
  assert.deepEqual([status, headers.get("Allow")?.split(", ").sort()], [405, ["GET", "PATCH", "PUT"]]);
  await api.refused(426, /this is a WebSocket/, "GET /ws");
});

Deno.test("the metrics are in Prometheus's format, and follow the instrument", async () => {
  await using api = await Api.start();
  await api.socket();
  await api.ok("POST /api/midi", { bytes: [0x90, 60, 100, 64, 100] });
  await api.request("GET /nothing");
  const lines = (await (await fetch(`${api.url}/metrics`)).text()).trimEnd().split("\n");
  for (const line of lines) assert.match(line, /^(# (HELP|TYPE) \w+ .+|\w+(\{\w+="\w+"\})? [\d.e-]+)$/);
  for (const sample of [`voices{state="held"} 2`, "websocket_clients 1", `http_responses_total{code="404"} 1`]) {
    assert.ok(lines.includes(`quadrature_${sample}`), sample);
  }
});

Deno.test("the schema gives each parameter its range or choices, and allows no others", async () => {
  await using api = await Api.start();
  const { Params } = (await (await fetch(`${api.url}/openapi.json`)).json()).components.schemas;
  assert.deepEqual(Object.keys(Params.properties), describeParameters().map(({ id }) => id));
  const { type, minimum, maximum } = Params.properties["pll.multiplier"];
  assert.deepEqual([type, minimum, maximum, Params.additionalProperties], ["integer", 1, 9, false]);
  assert.deepEqual(Params.properties["op1.wave"].enum, ["sine", "triangle", "saw", "square"]);
});
