import assert from "node:assert/strict";
import { z } from "zod";
import { INIT_HALL } from "../../../engine/multi/multi.ts";
import { MARKED_STEPS_KEPT, REPEATS_KEPT, STEPS_KEPT } from "../../../instrument/history/limits.ts";
import { PAUSE } from "../../../instrument/history/motions.ts";
import { StepRecorder } from "../../../instrument/history/recorder.ts";
import { parameter, PARAMETERS } from "../../../engine/parameters/table.ts";
import { operation } from "../../../routes/protocol/operation.ts";
import { perform } from "../../../routes/protocol/perform.ts";
import { Api, type Json } from "../../support/api.ts";
import { becomes, until } from "../../support/until.ts";

const FIFTHS = "Fifths\n1\n3/2\n";
const KNOB = { controller: 21, target: "pll.mix" };

Deno.test("the history", async (t) => {
  // Its clock moves only when a test says so, so a busy machine cannot break a gesture in two.
  let seconds = 0;
  await using api = await Api.start({ now: () => seconds });
  const pause = (length = 2) => seconds += length;
  const set = (params, part = 1) => api.ok("PATCH /api/patch", { params, part });
  const byHand = (gesture, route, body?) => api.request(route, body, { "Quadrature-Gesture": gesture });
  const value = async (id, part = 1) => (await api.ok(`GET /api/patch?part=${part}`)).params[id];
  const name = async (part = 1) => (await api.ok(`GET /api/patch?part=${part}`)).name;
  const undo = async () => (await api.ok("POST /api/undo")).text;
  const redo = async () => (await api.ok("POST /api/redo")).text;
  const next = async () => (await api.ok("GET /api/history")).undo?.text;
  // A multi may or may not spell out a value of the hall that is the initial one.
  const withHall = (multi) => multi && { ...multi, params: { ...INIT_HALL, ...multi.params } };
  async function everything() {
    const paths = ["setup", "multi", "set_list", "cv/settings", "programs"];
    const [setup, multi, list, ...others] = await Promise.all(paths.map((path) => api.ok(`GET /api/${path}`)));
    // An entry that comes back is a new row.
    const entries = list.entries.map(({ row: _, ...entry }) => entry);
    return [{ ...setup, multi: withHall(setup.multi) }, withHall(multi), { ...list, entries }, ...others];
  }

  /** Starts from a patch called Start, with a load on top of the history that nothing can be joined to. */
  const step = (title, fn) =>
    t.step(title, async () => {
      await api.ok("PUT /api/setup", { patch: { name: "Between", params: {} } });
      await api.ok("PUT /api/setup", { patch: { name: "Start", params: {} } });
      pause();
      await fn();
    });

  await t.step("starts empty, and says so", async () => {
    assert.deepEqual(await api.ok("GET /api/history"), { undo: null, redo: null });
    await api.refused(409, /nothing to undo/, "POST /api/undo");
    await api.refused(409, /nothing to redo/, "POST /api/redo");
    assert.equal((await byHand("x".repeat(101), "PATCH /api/knobs", { fm1: 1 })).body.field, "gesture");
    assert.equal(await next(), undefined);
  });

  await step("every kind of change is one step, which undo and redo take exactly there and back", async () => {
    await api.ok("PUT /api/patches/Doomed", { tags: ["old"], params: { "op2.level": 0.25 } });
    await api.ok("PUT /api/multis/Doomed duo", { parts: [{}, { level: -3 }] });
    const changes: [string, string, unknown?][] = [
      ["PLL mix", "PATCH /api/patch", { params: { "pll.mix": 0.3 } }],
      ["Master volume", "PATCH /api/settings", { params: { "master.volume": -9 } }],
      ["Macro names", "PUT /api/macros", { names: ["Tone"] }],
      ["Load Warm pad", "POST /api/patches/Warm pad/load"],
      ["Load Solid bass", "POST /api/midi", { bytes: [0xc0, programOf("Solid bass")] }],
      ["Mod 8 source and 1 more", "PATCH /api/patch", { params: { "mod8.source": "macro1", "mod8.amount": 0.5 } }],
      ["Add part 2", "POST /api/multi/parts", { patch: "Marimba", cv_in: [1] }],
      ["Add part 3", "POST /api/multi/parts", { patch: "Flute" }],
      ["Part 2 CV inputs and 1 more", "PATCH /api/multi/parts/3", { cv_in: [1] }],
      ["Load Flute in part 2", "PUT /api/multi/parts/2", { patch: "Flute", level: -6 }],
      ["Hall decay", "PATCH /api/multi", { params: { "hall.decay": 9 } }],
      ["Remove part 1", "DELETE /api/multi/parts/1"],
      ["Load Doomed duo", "POST /api/multis/Doomed duo/load"],
      ["Controllers", "POST /api/mappings", KNOB],
      ["Controllers", "DELETE /api/mappings"],
      ["Tuning", "PUT /api/tuning", { scl: FIFTHS }],
      ["MIDI settings", "PATCH /api/settings", { ports: { Keys: false } }],
      ["CV settings", "PATCH /api/cv/settings", { routes: [{ input: "aux1", target: "pll.mix" }] }],
      ["CV settings", "PATCH /api/cv/settings", { devices: { jack: { inputs: { aux1: 3 } } } }],
      ["CV settings", "PATCH /api/cv/settings", { devices: { jack: { outputs: { pitch1: 4 } } } }],
      ["Set list", "PUT /api/set_list", { entries: [{ patch: "Flute" }] }],
      ["Delete Doomed", "DELETE /api/patches/Doomed"],
      ["Delete Doomed duo", "DELETE /api/multis/Doomed duo"],
    ];
    const stored = (path) => api.request(`GET /api/${path}`).then(({ status, body }) => status === 200 && body);
    const look = async () => [await everything(), await stored("patches/Doomed"), await stored("multis/Doomed duo")];
    const states = [await look()];
    for (const [text, route, body] of changes) {
      await api.ok(route, body);
      assert.equal(await next(), text);
      states.push(await look());
      assert.notDeepEqual(states.at(-1), states.at(-2), text);
    }
    for (const [index, [text]] of [...changes.entries()].reverse()) {
      assert.equal(await undo(), text);
      assert.deepEqual(await look(), states[index], text);
    }
    for (const [index, [text]] of changes.entries()) {
      assert.equal(await redo(), text);
      assert.deepEqual(await look(), states[index + 1], text);
    }
    await api.refused(409, /nothing to redo/, "POST /api/redo");
  });

  function programOf(name: string): number {
    return api.instrument.patches.catalog.programs.find((program) => program.name === name)!.program;
  }

  await step("loading the same patch or multi again is a step only if it drops edits", async () => {
    for (const load of ["POST /api/patches/Marimba/load", "POST /api/multis/Again/load"]) {
      await api.ok("PUT /api/multis/Again", { parts: [{ patch: "Marimba" }, {}] });
      await api.ok(load);
      const { undo: first } = await api.ok("GET /api/history");
      await api.ok(load);
      assert.deepEqual((await api.ok("GET /api/history")).undo, first);
      await set({ "pll.mix": 0.123 });
      await api.ok(load);
      assert.notEqual(await value("pll.mix"), 0.123);
      await undo();
      assert.equal(await value("pll.mix"), 0.123);
    }
  });

  await step("a name that a save gave stays through undo and redo", async () => {
    await api.ok("POST /api/patches/Marimba/load");
    await set({ "pll.mix": 0.5 });
    await api.ok("POST /api/multi/parts", {});
    await api.ok("PUT /api/patches/Mine");
    await api.ok("PUT /api/multis/My band");
    for (const expected of ["Mine", "Mine", "Start"]) assert.equal(await undo() && await name(), expected);
    for (let count = 0; count < 3; count++) assert.equal(await redo() && await name(), "Mine");
    assert.equal((await api.ok("GET /api/multi")).name, "My band");
    assert.deepEqual([api.instrument.sound.unsaved, api.instrument.multi.unsaved], [false, false]);
  });

  await step("a setup is one step, which says all that it replaced and puts it all back", async () => {
    await api.ok("POST /api/mappings", KNOB);
    await api.ok("PUT /api/tuning", { scl: FIFTHS });
    await set({ "master.volume": -12 });
    const before = await everything();
    await api.ok("PUT /api/setup", { multi: { parts: [{}, {}] }, channel: 3, thru: true, cv: { ppqn: 2 } });
    const { text, changes } = await api.ok("POST /api/undo");
    assert.deepEqual([text, changes.sort()], ["Load setup", [
      ...["CV settings", "MIDI channel", "MIDI settings", "controllers", "playing settings", "sound", "tuning"],
    ]]);
    assert.deepEqual(await everything(), before);
    await api.ok("POST /api/midi", { bytes: [0xb0, 21, 127, 0xb0, 21, 0] });
    assert.equal(await value("pll.mix"), 0);
  });

  await step("a learned controller is a step, and each sweep of it is another", async () => {
    await api.ok("POST /api/mappings/learn", { targets: ["pll.mix"] });
    const sweep = async (...values) => {
      for (const at of values) await api.ok("POST /api/midi", { bytes: [0xb0, 21, at] }).then(() => pause(0.1));
      pause();
    };
    await sweep(127);
    await until(async () => (await api.ok("GET /api/mappings")).length === 1);
    await sweep(127, 100, 60, 20, 0);
    await sweep(10, 40, 64);
    assert.equal(await undo() && await value("pll.mix"), 0);
    assert.equal(await undo() && await value("pll.mix"), 1);
    assert.equal(await undo(), "Controllers");
    assert.deepEqual(await api.ok("GET /api/mappings"), []);
  });

  await step("requests with one gesture's name are one step, however long it takes", async () => {
    const client = await api.client();
    await byHand("build", "POST /api/patches/Flute/load");
    pause();
    await client.call("set", { params: { "pll.mix": 0.1 }, gesture: "build" });
    await client.call("add_part", { gesture: "build" });
    await client.call("set", { params: { "pll.mix": 0.2 }, gesture: "tweak" });
    await client.call("undo");
    assert.equal(client.value("pll.mix"), 0.1);
    assert.deepEqual([client.state.history.undo?.text, client.state.history.redo?.text], [
      "Load Flute",
      "PLL mix in part 1",
    ]);
    await client.call("undo");
    assert.deepEqual([client.state.patch.name, client.state.multi.parts.length], ["Start", 1]);
  });

  await step("the encoder's turns between two presses are one step, and its menu undoes and redoes", async () => {
    const work = async (...gestures) => {
      for (const gesture of gestures) {
        await byHand(
          crypto.randomUUID(),
          "POST /api/encoder",
          gesture === "press" ? { press: "short" } : { turn: gesture },
        );
        pause();
      }
    };
    const before = await value("master.volume");
    await work("press", 3, "press", -1, -1, -1, "press");
    const after = await value("master.volume");
    assert.ok(after < before);
    await work(100, -3, "press");
    assert.equal(await value("master.volume"), before);
    await work(1, "press");
    assert.equal(await value("master.volume"), after);
  });

  await step("a ramp or a morph is one step, and undo stops it", async () => {
    await byHand("ramp", "PATCH /api/patch", { params: { "pll.mix": 0 }, ramp: 600 });
    await until(async () => await value("pll.mix") < 0.9998);
    assert.equal(await undo(), "PLL mix");
    await api.playedUntil(api.instrument.live.clock.seconds + 0.05);
    assert.equal(await value("pll.mix"), 1);
    await set({ "op2.level": 0.125 });
    const before = await api.ok("GET /api/patch");
    await api.ok("POST /api/patches/Warm pad/load", { ramp: 0.1 });
    await api.playedUntil(api.instrument.live.clock.seconds + 0.15);
    await undo();
    assert.deepEqual(await api.ok("GET /api/patch"), before);
  });

  await step("automation that goes on lets undo and redo reach the steps before and after it", async () => {
    let moves = 0;
    async function automate(): Promise<void> {
      for (let count = 0; count < 10; count++) {
        await set(++moves % 2 ? { "op2.level": moves / 1000 } : { "op3.level": moves / 1000 });
        pause(0.4);
      }
    }
    await byHand("first", "PATCH /api/patch", { params: { "pll.mix": 0.5 } });
    await automate();
    await byHand("second", "PATCH /api/patch", { params: { "pll.mix": 0.25 } });
    await automate();
    assert.equal(await undo(), "PLL mix");
    assert.deepEqual([await value("pll.mix"), await value("op3.level")], [0.5, 0.02]);
    await automate();
    assert.equal(await redo(), "PLL mix");
    const texts = [];
    for (let count = 0; count < 4; count++) texts.push(await undo()) && await automate();
    assert.deepEqual(texts, ["PLL mix", "Operator 3 level", "Operator 2 level", "PLL mix"]);
    assert.equal(await value("pll.mix"), 1);
  });

  await step("a load takes in nothing of another part's ramp, whoever makes it", async () => {
    await api.ok("POST /api/multi/parts", {});
    await api.ok("PATCH /api/patch", { params: { "pll.mix": 0 }, ramp: 600 });
    async function rampGoesOn(): Promise<void> {
      const seen = new Set();
      await until(async () => seen.add(await value("pll.mix")).size > 10);
    }
    for (const load of [(route) => api.ok(route), (route) => byHand("load", route)]) {
      await rampGoesOn();
      await load("POST /api/patches/Flute/load?part=2");
      await rampGoesOn();
      const { text, part } = await api.ok("POST /api/undo");
      assert.deepEqual([text, part], ["Load Flute in part 2", 2]);
    }
    await rampGoesOn();
  });

  await step("a value that is set before and after a change of settings makes two steps", async () => {
    await set({ "pll.mix": 0.5 });
    await api.ok("POST /api/mappings", KNOB);
    await set({ "pll.mix": 0.25 });
    assert.deepEqual([await undo(), await value("pll.mix"), await undo()], ["PLL mix", 0.5, "Controllers"]);
  });

  await step("slow automation and program changes leave the player's step a few presses away", async () => {
    await byHand("mine", "PATCH /api/patch", { params: { "pll.mix": 0.5 } });
    for (let count = 1; count <= 40; count++) {
      await api.ok("POST /api/midi", { bytes: [0xc0, 2 + count % 5] });
      await set({ "op2.level": count / 100 });
      pause();
    }
    let presses = 1;
    while (await undo() !== "PLL mix") presses++;
    assert.ok(presses <= REPEATS_KEPT + 3, `${presses} presses`);
    assert.equal(await redo() && await name(), "Start");
    assert.equal(await value("pll.mix"), 0.5);
  });

  await step("a knob that ends where it began leaves no step, and an edit ends what could be redone", async () => {
    await set({ "op2.level": 0.5 });
    for (const mix of [0.5, 1]) await set({ "pll.mix": mix });
    assert.equal(await undo(), "Operator 2 level");
    await set({ "op2.level": 0.25 });
    await api.refused(409, /nothing to redo/, "POST /api/redo");
    assert.equal(await undo() && await value("op2.level"), 0);
  });

  await step("a script may set one value and undo it for as long as it likes", async () => {
    for (let count = 0; count < 10; count++) {
      await set({ "pll.mix": 0.5 });
      assert.deepEqual([await undo(), await value("pll.mix")], ["PLL mix", 1]);
      pause(0.5);
    }
  });

  await step("undoing a deletion never writes over a patch that has taken the name", async () => {
    await api.ok("PUT /api/patches/Twice", { params: { "pll.mix": 0.1 } });
    await api.ok("DELETE /api/patches/Twice");
    await api.ok("PUT /api/patches/Twice", { params: { "pll.mix": 0.2 } });
    assert.equal(await undo(), "Load setup");
    assert.deepEqual((await api.ok("GET /api/patches/Twice")).params, { "pll.mix": 0.2 });
  });

  await step("an operation that moves a patch to another name is one step, unknown to the history", async () => {
    const move = operation({
      route: "POST /api/patches/:name/move",
      summary: "",
      input: z.object({ name: z.string(), to: z.string() }),
      output: z.void(),
      async run({ name, to }, { instrument: { patches, sound, setList } }) {
        await patches.save({ ...await patches.get(name), name: to });
        await patches.assign(200, to);
        await setList.replace({ channel: null, entries: [{ patch: to }] });
        await patches.delete(name);
        sound.callBy(to);
      },
    });
    await api.ok("PUT /api/patches/Old", { program: 200 });
    const before = await everything();
    await perform(move as Json, { name: "Old", to: "New" }, { instrument: api.instrument, source: 0 });
    const after = await everything();
    assert.equal(await undo(), "Rename Old");
    assert.deepEqual(await everything(), before);
    await api.refused(404, /no patch/, "GET /api/patches/New");
    await redo();
    assert.deepEqual(await everything(), after);
  });

  await step("every client is told what undo and redo would do", async () => {
    const [one, other] = [await api.client(), await api.client()];
    await one.call("add_part");
    await one.call("set", { params: { "filter.cutoff": 500 }, part: 2 });
    const { number } = one.state.history.undo!;
    const step = { number, text: "Filter cutoff in part 2", changes: ["sound"], part: 2 };
    await becomes(() => other.state.history, { undo: step, redo: null });
    assert.deepEqual(await other.call("undo"), step);
    await becomes(() => one.state.history.redo, step);
  });

  await step("the demo leaves no step, and undo stops it", async () => {
    await set({ "pll.mix": 0.5 });
    await set({ "op2.level": 0.5 });
    await undo();
    const before = await api.ok("GET /api/history");
    await api.ok("POST /api/demo");
    assert.equal(await undo(), "Play the demo");
    assert.deepEqual([await api.ok("GET /api/history"), await name()], [before, "Start"]);
    assert.equal(api.instrument.playback.current, null);
  });
});

Deno.test("a ramp stays one step while the main thread is held up for longer than a pause", async () => {
  await using api = await Api.start();
  const mix = async () => (await api.ok("GET /api/patch")).params["pll.mix"];
  await api.ok("PUT /api/patch", { params: {} });
  await api.ok("PATCH /api/patch", { params: { "pll.mix": 0 }, ramp: 600 });
  await until(async () => await mix() < 1);
  const { live } = api.instrument;
  const [before, end] = [await api.ok("GET /api/history"), live.link.frame + 1.5 * PAUSE * live.rate];
  while (live.link.frame < end) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50);
  await until(async () => await mix() < 1 - 1.5 * PAUSE / 600);
  assert.deepEqual(await api.ok("GET /api/history"), before);
});

Deno.test("no amount of automation lengthens the history past its limit, or pushes out a marked step", () => {
  let seconds = 0;
  const recorder = new StepRecorder(() => seconds += 2);
  const move = (row, part = 1) => [{ type: "value", part, row }] as const;
  const byHand = () => recorder.record({} as Json, move(parameter("pll.mix")), [{ gesture: Symbol() }]);
  for (let count = 0; count < MARKED_STEPS_KEPT; count++) {
    byHand();
    for (const row of PARAMETERS.slice(0, 20)) recorder.record({} as Json, move(row, 1 + count % 16), []);
  }
  const marked = () => recorder.done.filter(({ marked }) => marked).map(({ number }) => number);
  assert.deepEqual([recorder.done.length, marked().length, marked()[0]], [STEPS_KEPT, MARKED_STEPS_KEPT, 1]);
  byHand();
  assert.deepEqual([marked().length, marked()[0]], [MARKED_STEPS_KEPT, 22]);
  assert.ok(recorder.done.length <= STEPS_KEPT);
});
