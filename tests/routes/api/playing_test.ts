import assert from "node:assert/strict";
import { patchFromSysex, patchToSysex } from "../../../engine/midi/sysex.ts";
import { OPERATIONS } from "../../../routes/api/mod.ts";
import { Api, type Json } from "../../support/api.ts";
import { realTimeTest } from "../../support/stalls.ts";
import { until } from "../../support/until.ts";

const FAR = 1000;

realTimeTest(
  "bars scheduled by the clock stay on the grid to the sample, however late each request comes",
  async () => {
    await using api = await Api.start();
    await api.ok("PUT /api/patch", { params: { "amp.release": 0.005, "amp.attack": 0 } });
    await api.playedUntil(api.instrument.live.clock.seconds + 0.1);
    const onsets = api.onsets();
    const { rate } = api.instrument.live;
    // A step is no whole number of blocks, so an event that waited for a block's edge would show.
    const step = 9001;
    const start = (await api.ok("GET /api/clock")).seconds + 4 * step / rate;
    const notes = [0, 1, 2, 3].map((beat) => ({ note: 93, at: beat * step / rate, duration: 0.02 }));
    const onTime: boolean[] = [];
    for (const [bar, lateness] of [0, 0.37, 0.8].entries()) {
      const time = start + bar * 4 * step / rate;
      await api.playedUntil(time - (1 - lateness) * 4 * step / rate);
      await api.ok("POST /api/notes", { notes, time });
      onTime.push((await api.ok("GET /api/clock")).seconds < time);
    }
    await api.playedUntil(start + 12 * step / rate);
    await until(() => onsets.length >= 8, 5);

    // On a machine so busy that a request missed its bar altogether, that bar's notes rightly came late.
    const offsets = onsets.map((frame) => frame - Math.round(start * rate)).filter((at) =>
      onTime[Math.floor(at / 4 / step)]
    );
    assert.ok(offsets.length >= 4 && offsets[0] % step < 200, `${offsets}`);
    assert.deepEqual(offsets.map((at) => at % step), offsets.map(() => offsets[0] % step));
  },
);

Deno.test("a note needs only its number, and ends by itself", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/patch", { params: { "amp.release": 20 } });
  await api.ok("POST /api/notes", { notes: [{ note: 60 }, { note: 64, duration: FAR, velocity: 1 }] });
  await until(async () => `${await api.held()}` === "64");
  const voices: Json[] = await api.ok("GET /api/voices");
  assert.deepEqual(voices.map(({ note, state }) => `${note} ${state}`).sort(), [
    "60 releasing",
    "64 held",
    "null idle",
    "null idle",
  ]);
});

Deno.test("notes and held keys take fractions and Hz, and a socket's keys go with it", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/patch", { params: {} });
  const client = await api.client();
  await api.ok("POST /api/notes", { notes: [{ note: 60.3, duration: FAR }] });
  await api.ok("POST /api/keys", { keys: [{ note: 60.4 }] });
  await client.call("keys", { keys: [{ hz: 440 * 2 ** (1 / 24), channel: 2 }] });
  assert.deepEqual(await api.held(), [60.3, 60.4, 69.5]);
  await api.ok("POST /api/keys", { keys: [{ note: 60.4, velocity: 0 }, { note: 1, velocity: 0, part: 9 }] });
  await api.refused(404, /part 9/, "POST /api/keys", { keys: [{ note: 1 }], part: 9 });
  await api.refused(400, /keys\[0\].note is missing/, "POST /api/keys", { keys: [{}] });
  client.close();
  await until(async () => `${await api.held()}` === "60.3");
});

Deno.test("one bad note refuses them all", async () => {
  await using api = await Api.start();
  const refused = (cause: RegExp, note: unknown) =>
    api.refused(400, cause, "POST /api/notes", { notes: [{ note: 60, duration: FAR }, note] });
  const { field, allowed } = await refused(/cannot be 128/, { note: 128 });
  assert.deepEqual([field, allowed], ["notes[1].note", "a number from 0 to 127"]);
  await refused(/notes\[1\].hz cannot be 440/, { note: 61, hz: 440 });
  await refused(/did you mean "velocity"/, { note: 61, velocty: 1 });
  await refused(/notes\[1\].note is missing/, {});
  await refused(/above 0 and up to 3600/, { note: 61, duration: 0 });
  await refused(/from 0 to 3600/, { note: 61, at: 3601 });
  await refused(/an object with note, hz, velocity, at/, 61);
  assert.deepEqual(await api.held(), []);
});

Deno.test("notes, MIDI, changes, knobs and loads all wait for their time, and are cancelled by tag", async () => {
  await using api = await Api.start();
  const scheduled = async () => (await api.ok("GET /api/clock")).scheduled;
  const before = await api.ok("GET /api/patch");
  const later = { time: FAR, tag: "verse 2" };
  await api.ok("POST /api/notes", { notes: [{ note: 60 }], ...later });
  await api.ok("POST /api/midi", { bytes: [0x90, 62, 100], ...later });
  await api.ok("PATCH /api/patch", { params: { "op2.level": 4 }, ...later });
  await api.ok("PATCH /api/knobs", { fm2: 1, ...later });
  await api.ok("PUT /api/patch", { params: {}, ...later });
  await api.ok("POST /api/patches/init/load", later);
  await api.ok("POST /api/notes", { notes: [{ note: 60 }], time: FAR, tag: "1" });
  await api.ok("POST /api/notes", { notes: [{ note: 60, at: FAR }] });
  assert.deepEqual([await scheduled(), await api.held(), await api.ok("GET /api/patch")], [8, [], before]);
  for (const [query, left] of [["?tag=other", 8], ["?tag=verse 2", 2], ["?tag=1", 1], ["", 0]]) {
    await api.ok(`DELETE /api/scheduled${query}`);
    assert.equal(await scheduled(), left);
  }
  await api.refused(400, /did you mean "tag"/, "DELETE /api/scheduled?tags=verse");
});

Deno.test("every route that takes a time takes a beat, and every ramp can be in beats", () => {
  const timed = Object.entries(OPERATIONS).filter(([, { input }]) => input && "time" in input.shape);
  assert.ok(timed.length > 10);
  for (const [name, { input }] of timed) {
    assert.ok("beat" in input!.shape && "ramp" in input!.shape === "ramp_beats" in input!.shape, name);
  }
});

Deno.test("requests wait for their beat, and are cancelled by tag", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/set_list", { entries: [{ patch: "init" }] });
  const before = await api.ok("GET /api/multi");
  const requests: [string, object][] = [
    ["POST /api/notes", { notes: [{ note: 60 }] }],
    ["POST /api/keys", { keys: [{ note: 60 }] }],
    ["POST /api/midi", { bytes: [0x90, 62, 100] }],
    ["PATCH /api/patch", { params: { "op2.level": 4 }, ramp_beats: 1 }],
    ["PATCH /api/knobs", { fm2: 1 }],
    ["PUT /api/patch", { params: {} }],
    ["POST /api/patches/init/load", {}],
    ["PUT /api/multi", { parts: [{}, {}] }],
    ["PATCH /api/multi", { params: { "hall.decay": 9 } }],
    ["PATCH /api/multi/parts/1", { level: -9 }],
    ["PUT /api/multi/parts/1", { patch: "Flute" }],
    ["POST /api/multis/Lock and chase/load", {}],
    ["POST /api/set_list/go", { entry: 1 }],
    ["PATCH /api/cv", { inputs: { fm1: 1 } }],
  ];
  for (const [route, body] of requests) {
    await api.ok(route, { ...body, beat: FAR, tag: "bar" });
    assert.equal((await api.ok("GET /api/clock")).scheduled, 1, route);
    await api.ok("DELETE /api/scheduled?tag=bar");
    await api.refused(400, /no value when a time is given/, route, { ...body, beat: FAR, time: FAR });
    await api.refused(400, /an hour ahead/, route, { ...body, beat: 1e5 });
  }
  assert.deepEqual([await api.ok("GET /api/multi"), await api.held()], [before, []]);
  await api.refused(400, /at_beats/, "POST /api/notes", { notes: [{ note: 60, at_beats: 1 }], time: FAR });
  await api.refused(400, /duration_beats/, "POST /api/notes", {
    notes: [{ note: 60, duration: 1, duration_beats: 1 }],
  });
  await api.refused(400, /ramp_beats/, "PUT /api/patch", { params: {}, ramp: 1, ramp_beats: 1 });
  const notes = Array.from({ length: 10_000 }, () => ({ note: 60, at_beats: FAR }));
  await api.ok("POST /api/notes", { notes });
  await api.refused(429, /at most 10000 events/, "POST /api/notes", { notes: [{ note: 60 }], beat: FAR });
});

realTimeTest("notes in beats keep to the sample when the tempo changes after they were sent", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/patch", { params: { "amp.release": 0.005, "amp.attack": 0 } });
  await api.playedUntil(api.instrument.live.clock.seconds + 0.1);
  const onsets = api.onsets();
  const client = await api.client();
  const beat = await client.nextBeat(4, 2);
  assert.equal(beat % 4, 0);
  const offsets = [{}, { at_beats: 0.5 }, { at_beats: 1 }, { at_beats: 2 }, { at_beats: 2, at: 0.125 }];
  await client.call("notes", { notes: offsets.map((offset) => ({ note: 93, duration_beats: 0.05, ...offset })), beat });
  await client.call("set", { params: { "master.tempo": 240 }, beat: beat + 0.5 });
  await until(() => onsets.length === 5, 20);
  const { rate } = api.instrument.live;
  assert.deepEqual(onsets.map((frame) => (frame - onsets[0]) / rate), [0, 0.25, 0.375, 0.625, 0.75]);
});

Deno.test("a load and a morph on a beat name the sound and move it when that beat comes", async () => {
  await using api = await Api.start();
  const { beat } = await api.ok("GET /api/clock");
  await api.ok("POST /api/patches/init/load", { beat: beat + 0.2 });
  await until(async () => (await api.ok("GET /api/patch")).name === "init");
  await api.ok("PUT /api/patch", { params: { "op2.level": 1 }, ramp_beats: 0.2 });
  await until(async () => (await api.ok("GET /api/patch")).params["op2.level"] === 1);
  assert.equal((await api.ok("GET /api/patch")).name, "init");
});

Deno.test("a load for later names the sound when its time comes", async () => {
  await using api = await Api.start();
  await api.ok("POST /api/patches/init/load", { time: api.instrument.live.clock.seconds + 0.1 });
  await until(async () => (await api.ok("GET /api/patch")).name === "init");
});

Deno.test("10,000 events can wait, an hour ahead; past that a request is refused whole", async () => {
  await using api = await Api.start();
  const notes = (count: number) => Array.from({ length: count }, () => ({ note: 60, at: FAR }));
  await api.refused(400, /a list of 0 to 10000/, "POST /api/notes", { notes: notes(10_001) });
  await api.refused(400, /an hour ahead/, "POST /api/notes", { notes: notes(1), time: 3000 });
  await api.ok("POST /api/notes", { notes: notes(9999) });
  await api.refused(429, /at most 10000 events/, "POST /api/notes", { notes: notes(2) });
  await api.ok("POST /api/notes", { notes: notes(1) });
  await api.ok("POST /api/midi", { bytes: [0x90, 60, 100] });
  assert.deepEqual([(await api.ok("GET /api/clock")).scheduled, await api.held()], [10_000, [60]]);
  await api.ok("POST /api/panic");
  assert.deepEqual([(await api.ok("GET /api/clock")).scheduled, await api.held()], [0, []]);
});

Deno.test("MIDI takes several messages with running status, and refuses any that is not whole", async () => {
  await using api = await Api.start();
  for (const bytes of [[0x90, 60], [60, 100], [0x90, 60, 100, 62], [0x90, 60, 100, 0xb0], [0xf0, 1, 2]]) {
    assert.equal((await api.refused(400, /whole MIDI messages/, "POST /api/midi", { bytes })).field, "bytes");
  }
  await api.refused(400, /bytes\[2\] cannot be 256/, "POST /api/midi", { bytes: [0x90, 60, 256] });
  assert.deepEqual(await api.held(), []);
  await api.ok("POST /api/midi", { bytes: [0x90, 60, 100, 64, 0xf8, 100, 67, 100, 0x80, 64, 0] });
  assert.deepEqual(await api.held(), [60, 67]);
});

Deno.test("a sysex dump loads with its name, and a dump request is answered with the sound", async () => {
  await using api = await Api.start();
  const patch = { format: 1 as const, name: "Überglas", params: { "op2.level": 0.5 } };
  const request = [0xf0, 0x7d, 0x51, 0x01, 0xf7];
  const { replies } = await api.ok("POST /api/midi", { bytes: [...patchToSysex(patch), ...request] });
  assert.deepEqual(replies.map(patchFromSysex), [patch]);
});
