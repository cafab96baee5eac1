/** Changes to one row of a list, which reach that row whatever else has changed. */
import assert from "node:assert/strict";
import { Api, type Json } from "../../support/api.ts";

const GONE = /has been removed or replaced/;

const rowsOf = (list: Json[]): string[] => list.map(({ row }) => row);
const withoutRows = (list: Json[]): Json[] => list.map(({ row: _, ...item }) => item);

Deno.test("changes to CV routes that are sent together all arrive, each at its own route", async () => {
  await using api = await Api.start();
  const route = { input: "aux1", target: "filter.cutoff" };
  await api.ok("PATCH /api/cv/settings", { routes: [route, route, { ...route, slew: 0.1 }] });
  const [first, second, third] = rowsOf(await api.ok("GET /api/cv/routes"));
  await Promise.all([
    api.ok(`DELETE /api/cv/routes/${first}`),
    api.ok(`PATCH /api/cv/routes/${second}`, { depth: 0.25 }),
    api.ok(`PATCH /api/cv/routes/${second}`, { offset: 0.5 }),
    api.ok(`PATCH /api/cv/routes/${third}`, { slew: null }),
    api.ok("POST /api/cv/routes", { input: "aux2", target: "pll.mix" }),
  ]);
  const expected = [{ ...route, depth: 0.25, offset: 0.5 }, route, { input: "aux2", target: "pll.mix" }];
  assert.deepEqual((await api.ok("GET /api/cv/settings")).routes, expected);

  await api.refused(404, GONE, `DELETE /api/cv/routes/${first}`);
  await api.refused(400, /depth/, `PATCH /api/cv/routes/${second}`, { depth: 99 });
  await api.refused(400, /filter\.cutof/, `PATCH /api/cv/routes/${second}`, { target: "filter.cutof" });
  const routes = await api.ok("GET /api/cv/routes");
  assert.deepEqual([withoutRows(routes), rowsOf(routes).slice(0, 2)], [expected, [second, third]]);

  await api.ok("PATCH /api/cv/settings", { routes: [route] });
  assert.deepEqual(rowsOf(await api.ok("GET /api/cv/routes")), [third]);
  await api.refused(404, GONE, `PATCH /api/cv/routes/${second}`, { depth: 1 });
});

Deno.test("CV channels change jack by jack, and a profile says who uses it until it is removed", async () => {
  await using api = await Api.start();
  const assign = (inputs: object) => api.ok("PATCH /api/cv/channels", { device: "jack", inputs });
  const usedBy = async () => (await api.ok("GET /api/cv/profiles"))[0].used_by;
  await Promise.all(["pitch1", "gate1", "aux1"].map((jack, index) => assign({ [jack]: 5 + index })));
  assert.deepEqual((await assign({ gate1: null })).devices, { jack: { inputs: { pitch1: 5, aux1: 7 } } });
  await api.refused(409, /can carry no CV/, "PATCH /api/cv/channels", { inputs: { aux1: 1 } });
  assert.deepEqual(await usedBy(), []);

  await api.ok("PATCH /api/cv/settings", (await api.ok("GET /api/cv/profiles"))[0].settings);
  assert.deepEqual(await usedBy(), ["ES-8", "jack"]);
  await assign({ aux2: 9 });
  assert.deepEqual(await usedBy(), ["ES-8"]);
  assert.deepEqual(Object.keys((await api.ok("DELETE /api/cv/profiles/es-8")).devices), ["jack"]);

  const calibration = { outputs: { 3: [[0, 0.01], [5, 5.02]] } };
  await api.ok("PATCH /api/cv/settings", { devices: { jack: { calibration } } });
  const { devices } = await api.ok("DELETE /api/cv/channels/jack");
  assert.deepEqual(devices, { jack: { inputs: {}, outputs: {}, calibration } });
  await api.refused(404, /has no CV channels/, "DELETE /api/cv/channels/ES-8");
});

Deno.test("an entry of the set list is told from its twin, and the position stays with the one loaded", async () => {
  await using api = await Api.start();
  const client = await api.client();
  for (const patch of ["Warm pad", "Solid bass", "Warm pad"]) await client.call("add_entry", { patch });
  const [first, bass, twin] = rowsOf(client.state.set_list.entries);
  assert.equal((await api.ok(`POST /api/set_list/entries/${twin}/load`)).position, 3);
  const moved = await api.ok(`POST /api/set_list/entries/${twin}/move`, { by: -9 });
  assert.deepEqual([rowsOf(moved.entries), moved.position], [[twin, first, bass], 1]);

  await Promise.all([api.ok(`DELETE /api/set_list/entries/${first}`), api.ok("PATCH /api/set_list", { channel: 15 })]);
  await api.refused(404, GONE, `DELETE /api/set_list/entries/${first}`);
  await api.refused(404, GONE, `POST /api/set_list/entries/${first}/load`);
  await api.refused(400, /patch/, "POST /api/set_list/entries", {});
  const list = await api.ok("GET /api/set_list");
  assert.deepEqual([rowsOf(list.entries), list.position, list.channel], [[twin, bass], 1, 15]);
  assert.deepEqual(await api.ok("PUT /api/set_list", list), list);
});

Deno.test("one mapping is changed or forgotten, and not those that only resemble it", async () => {
  await using api = await Api.start();
  const any = { controller: 21, target: "pll.mix", mode: "absolute" };
  const second = { ...any, channel: 2 };
  await api.ok("PUT /api/mappings", { mappings: [any, second] });
  await Promise.all([{ min: 0.25 }, { max: 0.5 }].map((end) => api.ok("PATCH /api/mappings/21/pll.mix", end)));
  const inverted = await api.ok("PATCH /api/mappings/21/pll.mix", { invert: true });
  assert.deepEqual(inverted, [{ ...any, min: 0.5, max: 0.25 }, second]);
  await api.refused(400, /max/, "PATCH /api/mappings/21/pll.mix", { max: 7 });
  assert.deepEqual(await api.ok("DELETE /api/mappings/21/pll.mix"), [second]);
  await api.refused(404, /not mapped/, "DELETE /api/mappings/21/pll.mix");
  await api.refused(404, /not mapped/, "PATCH /api/mappings/21/pll.mix", { min: 0 });
  assert.deepEqual(await api.ok("DELETE /api/mappings/21/pll.mix?channel=2"), []);
});

Deno.test("a port's filter and feedback change one item at a time", async () => {
  await using api = await Api.start();
  await Promise.all([
    api.ok("PATCH /api/ports/Keys", { ignore: { programs: true }, feedback: true }),
    api.ok("PATCH /api/ports/Keys", { ignore: { all_notes_off: true } }),
    api.ok("PATCH /api/ports/Pads", { feedback: true }),
  ]);
  await api.ok("PATCH /api/ports/Keys", { ignore: { programs: false }, feedback: false });
  const { ignore, feedback } = await api.ok("GET /api/settings");
  assert.deepEqual([ignore, feedback], [{ Keys: ["all_notes_off"] }, ["Pads"]]);
});

Deno.test("a part's row reaches it after its number has changed, and nothing once it has gone", async () => {
  await using api = await Api.start();
  const client = await api.client();
  for (const channel of [2, 3]) await client.call("add_part", { channel });
  const [, second, third] = client.state.multi.rows;
  await client.call("delete_part", { part: 2, row: second });
  await client.call("set_part", { part: 3, row: third, level: -6 });
  await client.call("add_part", { channel: 4 });
  await api.refused(404, GONE, `DELETE /api/multi/parts/2?row=${second}`);
  const parts = client.state.multi.parts.slice(1).map(({ channel, level }) => [channel, level]);
  assert.deepEqual(parts, [[3, -6], [4, 0]]);
});

Deno.test("a part's skipped keys and its macros' names change one at a time", async () => {
  await using api = await Api.start();
  await Promise.all([44, 42, 46].map((key) => api.ok(`PUT /api/multi/parts/1/skip/${key}`, { on: true })));
  assert.deepEqual((await api.ok("PUT /api/multi/parts/1/skip/44", { on: false })).skip, [42, 46]);
  await api.refused(400, /cv_in/, "PUT /api/multi/parts/1/cv_in/9", { on: true });
  await api.refused(404, /no part 2/, "PUT /api/multi/parts/2/skip/9", { on: true });

  await api.ok("PUT /api/macros/3", { name: "Space" });
  assert.deepEqual((await api.ok("PUT /api/macros/1", { name: "Tone" })).macros, ["Tone", "", "Space"]);
  assert.deepEqual((await api.ok("PUT /api/macros/3", { name: "" })).macros, ["Tone"]);
  await api.refused(400, /24 characters/, "PUT /api/macros/1", { name: "x".repeat(25) });
});
