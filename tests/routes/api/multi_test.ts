import assert from "node:assert/strict";
import { DEFAULT_PART, FACTORY_MULTIS } from "../../../engine/mod.ts";
import { Api, type Json } from "../../support/api.ts";
import { midiFile } from "../../support/midi_files.ts";
import { ScratchFolder } from "../../support/scratch_folder.ts";
import { until } from "../../support/until.ts";

const TRIO = {
  name: "Trio",
  parts: [
    { patch: "Solid bass", channel: 1, keys: [0, 54] },
    { patch: "init", params: { "op2.level": 0.5 }, channel: 1, keys: [55, 127], level: -3, send: 0.3 },
    { patch: "Marimba", channel: 10, keys: [42, 42], note: 60, choke: 1 },
  ],
};

const namesOf = ({ parts }: Json) => parts.map(({ patch }: Json) => patch.name);
const heldIn = async (api: Api, part: number) =>
  (await api.ok(`GET /api/voices?part=${part}`)).filter(({ state }: Json) => state === "held").map(({ note }: Json) =>
    note
  );

Deno.test("a lone patch is a multi of one part, and a multi plays each note in its part", async () => {
  await using api = await Api.start();
  const patch = await api.ok("GET /api/patch");
  const { parts: [{ patch: only, ...settings }, ...others] } = await api.ok("GET /api/multi");
  assert.deepEqual([only.name, settings, others], [patch.name, DEFAULT_PART, []]);

  const multi = await api.ok("PUT /api/multi", TRIO);
  assert.deepEqual([multi.name, ...namesOf(multi)], ["Trio", "Solid bass", "init", "Marimba"]);
  assert.deepEqual(await api.ok("PUT /api/multi", multi), multi, "an answer can be sent back");
  await api.ok("POST /api/midi", { bytes: [0x90, 54, 100, 55, 100, 0x99, 42, 100] });
  await api.ok("POST /api/notes", {
    notes: [{ note: 1, duration: 60 }, { note: 2, channel: 1, duration: 60 }],
    part: 3,
  });
  assert.deepEqual(await Promise.all([1, 2, 3].map((part) => heldIn(api, part))), [[2], [55], [1]]);
  assert.equal((await api.ok("GET /api/patch")).name, "Solid bass");
  assert.equal((await api.ok("GET /api/patch?part=2")).params["op2.level"], 0.5);
});

Deno.test("a request about a sound takes its part from the body or the URL, and leaves the others alone", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/multi", { parts: [{}, {}, {}] });
  await api.ok("PATCH /api/patch?part=2", { params: { "pll.on": true } });
  await api.ok("POST /api/patches/Marimba/load", { part: 3 });
  await api.ok("PATCH /api/knobs?part=3", { fm1: 1 });
  await api.ok("PUT /api/patches/Mine?part=2", {});
  const { parts } = await api.ok("GET /api/multi");
  assert.deepEqual(namesOf({ parts }), ["init", "Mine", "Marimba"]);
  assert.deepEqual(parts.map(({ patch }: Json) => patch.params["pll.on"]), [false, true, false]);
  assert.deepEqual([(await api.ok("GET /api/knobs")).fm1, (await api.ok("GET /api/knobs?part=3")).fm1], [0, 1]);
  for (const route of ["GET /api/patch?part=4", "GET /api/multi/parts/4", "DELETE /api/multi/parts/4"]) {
    await api.refused(404, /there is no part 4, only 1 to 3/, route);
  }
  await api.refused(404, /no part 4/, "POST /api/notes", { notes: [{ note: 60 }, { note: 60, part: 4 }] });
  await api.refused(400, /part/, "GET /api/patch?part=17");
});

Deno.test("a program change on channel 2 changes and names only that part", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/multi", { parts: [{ patch: "Solid bass", channel: 1 }, { channel: 2 }] });
  const [, , { program, name }] = await api.ok("GET /api/programs");
  await api.ok("POST /api/midi", { bytes: [0xc1, program] });
  assert.deepEqual(namesOf(await api.ok("GET /api/multi")), ["Solid bass", name]);
});

Deno.test("parts are added, changed, replaced and removed, from 1 to 16", async () => {
  await using api = await Api.start();
  await api.refused(409, /last part/, "DELETE /api/multi/parts/1");
  const added = await api.ok("POST /api/multi/parts", { patch: "Warm pad", level: -6, cv_in: [1, 2] });
  assert.deepEqual([added.part, added.patch.name, added.level], [2, "Warm pad", -6]);
  const changed = await api.ok("PATCH /api/multi/parts/1", {
    cv_in: [2],
    patch: "Marimba",
    params: { "pll.on": true },
  });
  assert.deepEqual([changed.patch.name, changed.patch.params["pll.on"]], ["Marimba", true]);
  assert.deepEqual(await api.ok("GET /api/multi/parts/2"), { ...added, cv_in: [1] });
  assert.deepEqual(await api.ok("PUT /api/multi/parts/1", changed), changed);
  const { patch, ...replaced } = await api.ok("PUT /api/multi/parts/1", { pan: 1 });
  assert.deepEqual([patch.name, replaced], ["init", { ...DEFAULT_PART, pan: 1, part: 1, warnings: [] }]);

  const answers = await Promise.all(Array.from({ length: 16 }, () => api.request("POST /api/multi/parts", {})));
  assert.deepEqual(answers.map(({ status }) => status).sort(), [...Array(14).fill(200), 409, 409]);
  assert.equal(new Set(answers.map(({ body }) => body.part).filter(Boolean)).size, 14);
  assert.equal((await api.ok("DELETE /api/multi/parts/1")).parts.length, 15);
  assert.equal((await api.ok("GET /api/patch")).name, "Warm pad");
});

Deno.test("a bad multi is refused whole, naming the part and the field, and what was playing plays on", async () => {
  await using api = await Api.start();
  const playing = await api.ok("PUT /api/multi", TRIO);
  await api.ok("POST /api/midi", { bytes: [0x90, 70, 100] });
  const faults: [object, number, RegExp, string][] = [
    [{ keys: [60, 50] }, 400, /^part 2: "keys" cannot be \[60,50\]/, "parts[1].keys"],
    [{ chanel: 2 }, 400, /^part 2: .*"chanel".*channel/, "parts[1].chanel"],
    [{ params: { "op2.level": 9 } }, 400, /^part 2: "params": op2.level cannot be 9/, "parts[1].params.op2.level"],
    [{ patch: "Solid bas" }, 400, /^part 2: "patch": no patch is called "Solid bas".*Solid bass/, "parts[1].patch"],
  ];
  for (const [part, status, cause, field] of faults) {
    assert.equal((await api.refused(status, cause, "PUT /api/multi", { parts: [{}, part] })).field, field);
  }
  await api.refused(400, /1 to 16 parts/, "PUT /api/multi", { parts: [] });
  await api.refused(400, /newer release/, "PUT /api/multi", { format: 2, parts: [{}] });
  await api.refused(400, /^part 3: "keys"/, "PATCH /api/multi/parts/3", { level: -9, keys: [9, 1] });
  assert.deepEqual(await api.ok("GET /api/multi"), playing);
  assert.deepEqual(await heldIn(api, 2), [70]);
});

Deno.test("a part that no key can reach gets a warning, for as long as that is so", async () => {
  await using api = await Api.start();
  const client = await api.client();
  await client.call("set_settings", { channel: 1 });
  const { warnings } = await client.call("put_multi", { parts: [{}, { channel: 2 }] });
  assert.match(warnings.join(), /^no key can reach part 2: it is on channel 2/);
  assert.deepEqual(client.state.multi.warnings, warnings);
  await client.call("set_settings", { channel: "all" });
  assert.deepEqual(client.state.multi.warnings, []);
});

Deno.test("multis are stored with their whole patches, versioned, deleted and restored", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/patches/Mine", { params: { "op2.level": 0.25 } });
  await api.ok("PUT /api/multis/Duo", { parts: [{ patch: "Mine" }, { patch: "Marimba" }] });
  await api.ok("PUT /api/patches/Mine", { params: { "op2.level": 0.75 } });
  assert.equal((await api.ok("POST /api/multis/duo/load")).parts[0].patch.params["op2.level"], 0.25);
  await api.ok("PATCH /api/multi/parts/2", { level: -9 });
  await api.ok("PUT /api/multis/Duo", { description: "Two" });
  assert.deepEqual((await api.ok("GET /api/multis")).slice(FACTORY_MULTIS.length), [{
    name: "Duo",
    description: "Two",
    tags: [],
    parts: 2,
    factory: false,
  }]);
  assert.equal((await api.ok("GET /api/multis/Duo")).parts[1].level, -9);

  await api.ok("DELETE /api/multis/Duo");
  await api.refused(404, /no multi is called "Duo"/, "POST /api/multis/Duo/load");
  assert.equal((await api.ok("GET /api/library")).multis.deleted[0].name, "Duo");
  assert.deepEqual((await api.ok("GET /api/multis/Duo/versions")).map(({ version }: Json) => version), [2, 1]);
  assert.equal((await api.ok("POST /api/multis/Duo/versions/1/restore")).parts[1].level, undefined);
});

Deno.test("an unsaved multi, or an edited part, that is replaced can be brought back, and a saved one is not kept", async () => {
  await using api = await Api.start();
  const kept = async () => [
    (await api.ok("GET /api/displaced")).map(({ patch }: Json) => patch.name),
    (await api.ok("GET /api/displaced_multis")).map(({ multi }: Json) => multi.name),
  ];
  await api.ok("PUT /api/multis/Trio", TRIO);
  await api.ok("PUT /api/patch", { name: "Lone", params: { "op3.level": 0.1 } });
  await api.ok("POST /api/multis/Trio/load");
  await api.ok("PUT /api/multi", { name: "Sketch", parts: [{}, { patch: "Marimba" }] });
  assert.deepEqual(await kept(), [["Lone"], []]);

  await api.ok("POST /api/multis/Trio/load");
  await api.ok("PATCH /api/multi/parts/3", { pan: 1, params: { "op3.level": 0.2 } });
  const edited = await api.ok("GET /api/multi");
  await api.ok("PUT /api/multi", { parts: [{}] });
  assert.deepEqual(await kept(), [["Lone"], ["Trio", "Sketch"]]);
  assert.deepEqual(await api.ok("POST /api/displaced_multis/2/load"), edited);
  await api.ok("DELETE /api/multi/parts/3");
  assert.deepEqual(await kept(), [["Marimba", "Lone"], ["Trio", "Sketch"]]);
});

Deno.test("the multi, its edits, the set list and the place in it come back after a restart", async () => {
  using folder = new ScratchFolder();
  const read = async (api: Api) => {
    const answers = await Promise.all(["multi", "set_list", "settings"].map((path) => api.ok(`GET /api/${path}`)));
    // A row's name lasts only until the service stops.
    for (const entry of answers[1].entries) delete entry.row;
    return answers;
  };
  let before;
  {
    await using api = await Api.start({ data: folder.path });
    await api.ok("PUT /api/multis/Trio", TRIO);
    await api.ok("PUT /api/set_list", { channel: 16, entries: [{ multi: "Trio" }, { patch: "Marimba" }] });
    await api.ok("POST /api/set_list/go", { entry: "next" });
    await api.ok("PATCH /api/multi/parts/2", { mute: true, params: { "echo.on": true } });
    await api.ok("PATCH /api/settings", { held_notes: "keep" });
    before = await read(api);
  }
  await using api = await Api.start({ data: folder.path });
  assert.deepEqual(await read(api), before);
  await api.ok("POST /api/midi", { bytes: [0xcf, 1] });
  assert.deepEqual(namesOf(await api.ok("GET /api/multi")), ["Marimba"]);
  assert.equal((await api.ok("GET /api/displaced_multis"))[0].multi.parts[1].mute, true);
  assert.deepEqual(api.warnings, []);
});

Deno.test("a setup holds the multi, and one with only a patch brings back one part", async () => {
  await using api = await Api.start();
  const lone = await api.ok("GET /api/setup");
  assert.ok(!("multi" in lone || "held_notes" in lone));
  const multi = await api.ok("PUT /api/multi", TRIO);
  await api.ok("POST /api/mappings", { controller: 20, target: "part.level", part: 3 });
  await api.ok("PATCH /api/settings", { held_notes: "keep" });
  const setup = await api.ok("GET /api/setup");
  assert.deepEqual(await api.ok("PUT /api/setup", lone), lone);
  assert.equal((await api.ok("GET /api/multi")).parts.length, 1);
  assert.deepEqual(await api.ok("PUT /api/setup", setup), setup);
  assert.deepEqual(await api.ok("GET /api/multi"), multi);
});

Deno.test("a learned footswitch steps through the set list, which follows the library and keeps its place", async () => {
  await using api = await Api.start();
  await api.refused(409, /empty/, "POST /api/set_list/go", { entry: 1 });
  await api.refused(400, /one patch or one multi/, "PUT /api/set_list", { entries: [{ patch: "a", multi: "b" }] });
  const entries = [{ patch: "Marimba" }, { multi: "Trio" }, { patch: "Warm pad" }];
  const list = await api.ok("PUT /api/set_list", { entries });
  assert.deepEqual(list.entries.map(({ missing }: Json) => missing), [false, true, false]);
  await api.refused(404, /no multi is called "Trio"/, "POST /api/set_list/go", { entry: 2 });
  await api.refused(400, /no entry 4/, "POST /api/set_list/go", { entry: 4 });

  await api.ok("POST /api/mappings/learn", { targets: ["set_list.next"] });
  const stamp = async () => {
    await api.ok("POST /api/midi", { bytes: [0xb0, 80, 127, 80, 0] });
    return [(await api.ok("GET /api/set_list")).position, ...namesOf(await api.ok("GET /api/multi"))];
  };
  assert.deepEqual(await stamp(), [1, "Marimba"]);
  await api.ok("PUT /api/multis/Trio", TRIO);
  assert.deepEqual(await stamp(), [2, "Solid bass", "init", "Marimba"]);
  assert.equal((await api.ok("PUT /api/set_list", { ...list, entries: [{ patch: "init" }, ...entries] })).position, 3);
  assert.deepEqual(await stamp(), [4, "Warm pad"]);
  assert.deepEqual(await stamp(), [4, "Warm pad"]);
  assert.equal((await api.ok("PUT /api/set_list", { entries: [{ multi: "Trio" }, { patch: "Flute" }] })).position, 1);
  assert.equal((await api.ok("PUT /api/set_list", { entries: [{ patch: "Flute" }] })).position, null);
});

Deno.test("MIDI learn maps a part's controls, and one part's mappings can be forgotten", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/multi", TRIO);
  for (const part of [1, 3]) {
    await api.ok("POST /api/mappings/learn", { targets: ["part.pan"], part });
    await api.ok("POST /api/midi", { bytes: [0xb4, 85 + part, 127] });
  }
  assert.deepEqual((await api.ok("GET /api/multi")).parts.map(({ pan }: Json) => pan), [1, 0, 1]);
  assert.deepEqual((await api.ok("DELETE /api/mappings?part=1")).map(({ part }: Json) => part), [3]);
});

Deno.test("a client's copy of every part follows edits, loads, saves and removals, as a new client finds them", async () => {
  await using api = await Api.start();
  const client = await api.client();
  const steps = [
    () => client.call("put_multi", TRIO as Json),
    () => client.call("set", { params: { "pll.on": true, "master.volume": -3 }, part: 3 }),
    () => client.call("save_multi", { name: "Mine" }),
    () => client.call("set_part", { part: 2, solo: true }),
    () => client.call("save", { name: "Wood", part: 3 }),
    () => client.call("delete_patch", { name: "Wood" }),
    () => client.call("load", { name: "Warm pad", part: 2 }),
    () => client.call("delete_part", { part: 1 }),
    () => client.call("add_part", {}),
    () => client.call("put_set_list", { entries: [{ multi: "Mine" }, { patch: "Marimba" }] }),
    () => client.call("go_to_entry", { entry: 1 }),
    () => client.call("go_to_entry", { entry: "next" }),
  ];
  for (const step of steps) {
    await step();
    using fresh = await api.client();
    assert.deepEqual({ ...client.state, status: null }, { ...fresh.state, status: null }, String(step));
  }
});

Deno.test("a client can watch one part's voices and every part's meters", async () => {
  await using api = await Api.start();
  const client = await api.client();
  await client.call("put_multi", { parts: [{ channel: 1 }, { channel: 2, pan: 1, params: { "op2.level": 0.5 } }] });
  assert.deepEqual([client.value("op2.level"), client.value("op2.level", 2)], [0, 0.5]);
  const seen: Json = {};
  for (const part of [1, 2]) client.subscribe("voices", (voices) => seen[part] = voices.map(({ note }) => note), part);
  client.subscribe("parts", (parts) => seen.parts = parts);
  client.sendMidi([0x91, 60, 100]);
  await until(() => seen[1] && seen[2]?.includes(60) && seen.parts?.[1].right > 0.01);
  assert.ok(!seen[1].includes(60));
  assert.deepEqual([seen.parts[0], seen.parts[1].left, seen.parts[1].notes], [{ left: 0, right: 0, notes: [] }, 0, [
    60,
  ]]);
});

Deno.test("a client can watch the levels of one part's six operators", async () => {
  await using api = await Api.start();
  const client = await api.client();
  await client.call("put_multi", {
    parts: [{ channel: 1 }, { channel: 2, params: { "dx.on": true, "dx3.level": 59 } }],
  });
  const seen: Json = {};
  for (const part of [1, 2, 3]) client.subscribe("operators", (levels) => seen[part] = levels, part);
  client.sendMidi([0x91, 60, 100]);
  await until(() => seen[1] && seen[3] && seen[2]?.[0] === 1);
  // Forty steps are 30 dB, a third of the scale.
  assert.deepEqual([seen[1], seen[2][2], seen[3]], [[0, 0, 0, 0, 0, 0], 0.667, []]);
});

Deno.test("a song is rendered with the multi now playing, a stored one, or a patch alone", async () => {
  await using api = await Api.start();
  const song = midiFile([[[0, 0x91, 60, 100], [100, 0x81, 60, 0]]]);
  await api.ok("PUT /api/multis/Deaf", { parts: [{ channel: 1 }] });
  await api.ok("PUT /api/multi", { parts: [{ channel: 1 }, { channel: 2, patch: "Marimba" }] });
  const render = (query: string) => api.ok(`POST /api/render?${query}`, song);
  assert.deepEqual(await render(""), await render("patch=Marimba"));
  const { headers } = await api.request("POST /api/render?multi=Deaf", song);
  assert.match(headers.get("Quadrature-Warnings")!, /no part plays the song's notes on channel 2/);
});

Deno.test("an edit is kept though the sound was loaded again as it stood", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/multis/Trio", TRIO);
  await api.ok("POST /api/multis/Trio/load");
  await api.ok("PUT /api/patch?part=3", await api.ok("PATCH /api/patch?part=3", { params: { "filter.cutoff": 333 } }));
  await api.ok("PUT /api/multi", { parts: [{}] });
  assert.equal((await api.ok("GET /api/displaced_multis"))[0].multi.parts[2].patch.params["filter.cutoff"], 333);
});
