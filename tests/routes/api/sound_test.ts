import assert from "node:assert/strict";
import { PARAMETERS } from "../../../engine/parameters/table.ts";
import { Api } from "../../support/api.ts";
import { realTimeTest } from "../../support/stalls.ts";
import { until } from "../../support/until.ts";

Deno.test("the sound now playing has a value for every parameter, and a save leaves out the player's", async () => {
  await using api = await Api.start();
  const patch = await api.ok("GET /api/patch");
  assert.equal(patch.name, "default");
  assert.deepEqual(Object.keys(patch.params), PARAMETERS.filter((row) => !row.multi).map((row) => row.id));
  const quieter = await api.ok("PATCH /api/patch", { params: { "master.volume": -6 } });
  assert.equal(quieter.params["master.volume"], -6);
  await api.ok("PUT /api/patches/copy", { params: quieter.params });
  assert.ok(!("master.volume" in (await api.ok("GET /api/patches/copy")).params));
});

Deno.test("a save takes over the description of the patch that it began as, unless that is init", async () => {
  await using api = await Api.start();
  assert.match((await api.ok("PUT /api/patches/Variation")).description, /electric piano/);
  await api.ok("POST /api/patches/init/load");
  assert.deepEqual(await api.ok("PUT /api/patches/Fresh"), { format: 1, name: "Fresh", params: {} });
});

Deno.test("a read after a change's reply sees it, exactly", async () => {
  await using api = await Api.start();
  for (let step = 1; step <= 20; step++) {
    const level = step * 0.1;
    assert.equal((await api.ok("PATCH /api/patch", { params: { "op2.level": level } })).params["op2.level"], level);
    assert.equal((await api.ok("GET /api/patch")).params["op2.level"], level);
  }
});

Deno.test("one bad value refuses the whole change, naming the field, what it takes and the nearest id", async () => {
  await using api = await Api.start();
  const before = await api.ok("GET /api/patch");
  const change = (params: object) => ({ params: { "op2.level": 3.21, ...params } });
  const unknown = await api.refused(400, /did you mean/, "PATCH /api/patch", change({ "pll.multipler": 2 }));
  assert.deepEqual([unknown.field, unknown.suggestion], ["pll.multipler", "pll.multiplier"]);
  const range = await api.refused(400, /cannot be 12/, "PATCH /api/patch", change({ "pll.multiplier": 12 }));
  assert.deepEqual([range.field, range.allowed], ["pll.multiplier", "a whole number from 1 to 9"]);
  const choice = await api.refused(400, /op1.wave/, "PUT /api/patch", change({ "op1.wave": "noise" }));
  assert.equal(choice.allowed, "sine, triangle, saw, square");
  await api.refused(400, /ramp cannot be -1: it takes a number from 0 to 3600/, "PATCH /api/patch", {
    ...change({}),
    ramp: -1,
  });
  await api.refused(400, /an hour ahead/, "PATCH /api/patch", { ...change({}), time: 4000 });
  await api.refused(400, /go inside "params"/, "PATCH /api/patch", { "op2.level": 1 });
  await api.refused(400, /did you mean "params"/, "PATCH /api/patch", { param: {} });
  await api.refused(400, /params is missing/, "PUT /api/patch", {});
  await api.refused(400, /format 2, from a newer release/, "PUT /api/patch", { format: 2, params: { "op9.x": 1 } });
  await api.refused(400, /format 2, from a newer release/, "PUT /api/patch", { format: 2, params: {}, layers: [] });
  assert.deepEqual(await api.ok("GET /api/patch"), before);
});

Deno.test("replacing the sound resets what is left out to init, and leaves the player's parameters alone", async () => {
  await using api = await Api.start();
  await api.ok("PATCH /api/patch", { params: { "master.volume": -9, "op3.level": 1 } });
  const { name, params } = await api.ok("PUT /api/patch", {
    name: "Glass",
    params: { "op2.level": 0.5, "master.volume": 0 },
  });
  assert.deepEqual([name, params["op2.level"], params["op3.level"], params["pll.on"]], ["Glass", 0.5, 0, false]);
  assert.equal((await api.ok("GET /api/settings")).params["master.volume"], -9);
});

realTimeTest("a ramp moves evenly on the audio clock and ends on its value", async () => {
  await using api = await Api.start();
  const { live, sound } = api.instrument;
  await api.ok("PUT /api/patch", { params: {} });
  const { slot } = PARAMETERS.find(({ id }) => id === "sub.level")!;
  const time = live.clock.seconds + 1000;
  await api.ok("PATCH /api/patch", { params: { "op2.level": 1 }, ramp: 1, time });
  await api.ok("PATCH /api/patch", { params: { "sub.level": 1 }, ramp: 100 });
  const first = await until(() => live.state.values[slot] > 0 && live.state) as typeof live.state;
  await api.playedUntil(first.frame / live.rate + 0.2);
  const second = live.state;
  const frames = (second.values[slot] - first.values[slot]) * 100 * live.rate;
  assert.ok(Math.abs(frames - (second.frame - first.frame)) <= 32, "within one step of the ramp");
  await api.ok("PATCH /api/patch", { params: { "sub.level": 0.7 }, ramp: 0.05 });
  await until(() => sound.patch.params["sub.level"] === 0.7);
  assert.equal(sound.patch.params["op2.level"], 0);
});

Deno.test("knobs set parameters through their curves, and read back", async () => {
  await using api = await Api.start();
  const knobs = await api.ok("PATCH /api/knobs", { fm1: 0.5, release: 0.5 });
  assert.deepEqual([knobs.fm1, knobs.release], [0.5, 0.5]);
  const { params } = await api.ok("GET /api/patch");
  assert.deepEqual([params["op2.level"], params["amp.release"], params["op3.release"]], [0.25, 1.5, 1.5]);
  assert.equal((await api.refused(400, /did you mean "fm1"/, "PATCH /api/knobs", { fm: 0 })).suggestion, "fm1");
  await api.refused(400, /from 0 to 1/, "PATCH /api/knobs", { fm2: 0.1, fm1: 1.5 });
  assert.deepEqual(await api.ok("GET /api/knobs"), knobs);
});

Deno.test("with pickup, a knob does nothing after a load until it passes the sound's value", async () => {
  await using api = await Api.start();
  const turn = async (fm1: number) => (await api.ok("PATCH /api/knobs", { fm1, pickup: true })).fm1;
  await api.ok("PUT /api/patch", { params: { "op2.level": 0.25 } });
  assert.deepEqual([await turn(0.125), await turn(0.25), await turn(0.75), await turn(0.125)], [0.5, 0.5, 0.75, 0.125]);
});

Deno.test("an edited sound that a load or a program change replaces can be brought back", async () => {
  await using api = await Api.start();
  await api.ok("POST /api/patches/init/load");
  assert.deepEqual(await api.ok("GET /api/displaced"), [], "a saved sound is not worth keeping");
  await api.ok("PATCH /api/patch", { params: { "op2.level": 1.5 } });
  await api.ok("POST /api/midi", { bytes: [0xc0, 0] });
  assert.equal((await api.ok("GET /api/patch")).name, "default");
  await api.ok("PUT /api/patch", { name: "Never saved", params: { "sub.level": 0.5 } });
  await api.ok("POST /api/patches/init/load");

  const [newer, older] = await api.ok("GET /api/displaced");
  assert.deepEqual([newer.patch.name, newer.patch.params], ["Never saved", { "sub.level": 0.5 }]);
  assert.deepEqual([older.patch.name, older.patch.params], ["init", { "op2.level": 1.5 }]);
  assert.equal((await api.ok(`POST /api/displaced/${older.number}/load`)).params["op2.level"], 1.5);
  await api.refused(404, /there are 2, 1/, "POST /api/displaced/9/load");
});

Deno.test("the last 20 displaced sounds are kept", async () => {
  await using api = await Api.start();
  for (let count = 1; count <= 24; count++) await api.ok("PUT /api/patch", { params: { "voices.detune": count } });
  const kept = (await api.ok("GET /api/displaced")).map(({ patch }: { patch: { params: object } }) => patch.params);
  assert.deepEqual(kept, Array.from({ length: 20 }, (_, age) => ({ "voices.detune": 23 - age })));
});

Deno.test("a load with a ramp morphs every value, those that the patch leaves out too, and loses no sound", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/patches/Far", { params: { "op3.level": 2 } });
  await api.ok("PUT /api/patch", { name: "Near", params: { "op2.level": 4 } });
  await api.ok("PATCH /api/patch", { params: { "master.volume": -6 } });
  await api.ok("POST /api/patches/Far/load", { ramp: 1000 });
  await api.playedUntil((await api.ok("GET /api/clock")).seconds + 0.05);
  const { name, params } = await api.ok("GET /api/patch");
  assert.ok(params["op3.level"] > 0 && params["op3.level"] < 1 && params["op2.level"] > 2 && params["op2.level"] < 4);
  assert.deepEqual([name, (await api.ok("GET /api/settings")).params["master.volume"]], ["Near", -6]);
  assert.deepEqual((await api.ok("GET /api/displaced"))[0].patch.params, { "op2.level": 4 });
  await api.ok("PUT /api/patch", { params: { "op3.level": 2 }, ramp: 0.01 });
  await api.playedUntil((await api.ok("GET /api/clock")).seconds + 0.05);
  const { params: arrived } = await api.ok("GET /api/patch");
  assert.deepEqual([arrived["op2.level"], arrived["op3.level"]], [0, 2]);
});

realTimeTest("a morph keeps the unsaved sound that is playing when it begins, and no other", async () => {
  await using api = await Api.start();
  const client = await api.client();
  const { live, sound, patches, displaced } = api.instrument;
  const kept = () => displaced.entries.map(({ patch }) => patch.params);
  const arrived = (level: number) => until(() => sound.patch.params["op3.level"] === level);
  await client.call("save", { name: "Far", params: { "op3.level": 4 } });
  await client.call("load", { name: "init" });

  client.send("set", { params: { "op3.level": 1 } });
  await client.call("put_patch", { name: "Far", params: { "op3.level": 4 }, ramp: 0.001 });
  await arrived(4);
  await client.call("load", { name: "init" });
  assert.deepEqual(kept(), [{ "op3.level": 1 }], "where the morph arrived is in the library");

  await client.call("set", { params: { "op3.level": 2 } });
  await client.call("load", { name: "Far", ramp: 1, time: live.clock.seconds + 1000 });
  await client.call("cancel");
  const morph = sound.load(patches.catalog.get("Far"), { ramp: 0.001, time: live.clock.seconds + 0.4 });
  await Promise.all([morph, sound.set({ "op3.level": 3 })]);
  await arrived(4);
  assert.deepEqual(kept(), [{ "op3.level": 3 }, { "op3.level": 1 }]);
});
