/** Feedback and `send_knobs`, with ports that exist only here. `tests/system/midi_out_test.ts` has real ones. */
import assert from "node:assert/strict";
import { Synth } from "../../engine/mod.ts";
import { PARAMETERS } from "../../engine/parameters/table.ts";
import { fromStored, fromTravel, toTravel } from "../../engine/parameters/values.ts";
import { controlChange, knobValue, nrpn } from "../../instrument/midi_out/messages.ts";
import { Flag } from "../../io/audio/link/link.ts";
import { Api } from "../support/api.ts";
import { assertNear } from "../support/playing.ts";
import { becomes, until } from "../support/until.ts";

const DAW = "quadrature";

async function studio(...devices: string[]) {
  const api = await Api.start();
  const { live, midi } = api.instrument;
  const sent: { port: string; bytes: number[]; tick: number }[] = [];
  let tick = 0;
  live.ticks.add(() => tick++);
  midi.sendTo = (port, bytes) => void sent.push({ port, bytes: [...bytes], tick });
  function plug(...names: string[]) {
    const inputs = [DAW, ...names].map((name) => ({
      name,
      kind: name === DAW ? "virtual" : "hardware",
      enabled: true,
      open: true,
      source: live.sources.forPort(name),
    }));
    Object.defineProperty(midi, "status", { value: { inputs, outputs: names, problems: [] }, configurable: true });
    midi.statuses.emit(midi.status);
  }
  plug(...devices);
  await api.ok("POST /api/patches/init/load");
  const to = (port: string) => sent.filter((message) => message.port === port).map(({ bytes }) => bytes);
  return {
    api,
    sent,
    plug,
    to,
    from: (port: string, ...messages: number[][]) =>
      live.send(messages.map((bytes) => ({ type: "midi", bytes, source: live.sources.forPort(port) }))),
    set: (params: object, more = {}) => api.ok("PATCH /api/patch", { params, ...more }),
    map: (...mappings: object[]) => api.ok("PUT /api/mappings", { mappings }),
    /** Waits until whatever was held back for a hand has had its turn. */
    async rest() {
      await api.playedUntil(live.clock.seconds + 0.35);
      const end = tick + 8;
      await until(() => tick > end);
      await live.send([]);
    },
    [Symbol.asyncDispose]: () => api[Symbol.asyncDispose](),
  };
}

const fader = (controller: number, target: string, more = {}) => ({
  controller,
  target,
  port: "Desk",
  feedback: true,
  ...more,
});

Deno.test("feedback follows a script, a patch load and a new part, through each mapping's range and mode", async () => {
  await using desk = await studio("Desk", "Keys");
  await desk.set({ "filter.cutoff": 800, "sub.level": 0.25 });
  await desk.map(
    fader(20, "filter.cutoff", { min: 3200, max: 200, mode: "14bit", channel: 3 }),
    fader(21, "sub.level"),
    fader(21, "noise.level"),
    fader(22, "sub.level", { mode: "toggle" }),
    fader(23, "part.level", { part: 2 }),
    fader(24, "sub.level", { feedback: undefined }),
    fader(25, "patch.next"),
  );
  const next = async (...expected: number[][]) => {
    await becomes(() => desk.sent.map(({ port, bytes }) => [port, bytes]), expected.map((bytes) => ["Desk", bytes]));
    desk.sent.length = 0;
  };
  await desk.rest();
  // 800 Hz is half way, which may round to either of the two middle values.
  const [high, low, ...rest] = desk.to("Desk");
  assertNear(high[2] * 128 + low[2], 8191.5, 0.51);
  await next([0xb2, 20, high[2]], [0xb2, 52, low[2]], ...rest);
  assert.deepEqual(rest, [[0xb0, 21, 32], [0xb0, 22, 0]]);

  await desk.set({ "filter.cutoff": 100 });
  await next([0xb2, 20, 127], [0xb2, 52, 127]);
  await desk.api.ok("PUT /api/patch", { params: { "filter.cutoff": 200, "sub.level": 1 } });
  await next([0xb0, 21, 127], [0xb0, 22, 127]);
  await desk.api.ok("POST /api/multi/parts", { level: 0 });
  await next([0xb0, 23, 115]);
});

Deno.test("a control never gets its own move back, and every other control on that target does", async () => {
  await using desk = await studio("Desk", "Keys");
  await desk.map(
    fader(20, "pll.multiplier"),
    fader(21, "pll.multiplier", { mode: "relative" }),
    fader(20, "pll.multiplier", { port: "Keys" }),
  );
  await desk.rest();
  await desk.rest();
  desk.sent.length = 0;
  for (let value = 127; value >= 0; value--) await desk.from("Desk", [0xb0, 20, value]);
  await desk.rest();
  assert.deepEqual(desk.to("Desk").filter(([, controller]) => controller === 20), []);
  assert.deepEqual([desk.to("Desk").at(-1), desk.to("Keys").at(-1)], [[0xb0, 21, 0], [0xb0, 20, 0]]);
});

Deno.test("a change from elsewhere reaches a fader once the hand has left it", async () => {
  await using desk = await studio("Desk");
  await desk.map(fader(20, "sub.level"));
  await becomes(() => desk.to("Desk"), [[0xb0, 20, 0]]);
  const { live } = desk.api.instrument;
  const time = live.clock.seconds;
  await live.send([
    { type: "midi", bytes: [0xb0, 20, 50], source: live.sources.forPort("Desk"), time },
    { type: "set", id: "sub.level", value: 1, time },
  ]);
  await becomes(() => desk.to("Desk"), [[0xb0, 20, 0], [0xb0, 20, 127]]);
  assert.ok(live.state.frame / live.rate >= time + 0.25);
});

Deno.test("a port that asks gets its mappings and the eight knobs, each time that it is plugged in", async () => {
  await using desk = await studio();
  await desk.map({ controller: 103, target: "sub.level", min: 1, max: 0 }, fader(104, "pll.mix", { feedback: false }));
  await desk.api.ok("PATCH /api/settings", { feedback: ["Desk"], channel: 5 });
  await desk.api.ok("PATCH /api/knobs", { fm1: 1, fm2: 0, ratio2: 0, attack: 1, release: 0, ctl1: 1, ctl2: 0 });
  const expected = [[103, 127], [102, 127], [105, 0], [106, 127], [107, 0], [108, 127], [109, 0]];
  for (const _ of [1, 2]) {
    await desk.rest();
    desk.plug("Desk");
    await becomes(() => desk.to("Desk"), expected.map((control) => [0xb4, ...control]));
    desk.plug();
    desk.sent.length = 0;
  }
});

Deno.test("forty ramps at once stay within what a cable carries, and each ends on its goal", async () => {
  await using desk = await studio("Desk");
  const rows = PARAMETERS.filter((row) => row.kind === "range" && row.step === 0 && !row.player && !row.multi).slice(
    0,
    40,
  );
  await desk.map(...rows.map(({ id }, index) => fader(10 + index % 20, id, { channel: 2 + Math.floor(index / 20) })));
  await desk.api.ok("PATCH /api/settings", { send_knobs: true, output: "Desk" });
  await desk.set(Object.fromEntries(rows.map((row) => [row.id, fromTravel(row, 0.6)])), { ramp: 0.5 });
  await until(() => {
    const synth = new Synth({ rate: 8000 });
    synth.send(desk.to(DAW).map((bytes) => ({ type: "midi", bytes })));
    const faders = new Map(
      desk.to("Desk").filter(([status]) => status > 0xb0).map((bytes) => [`${bytes.slice(0, 2)}`, bytes[2]]),
    );
    return faders.size === 40 && faders.values().every((value) => value === 76) &&
      rows.every((row) => Math.abs(toTravel(row, synth.get(row.id) as number) - 0.6) < 1 / 16383);
  });
  // A tick is 10 ms, in which a cable carries 31 bytes. The 20 are the round that may straddle a window's edge.
  const ticks = desk.sent.filter(({ port }) => port === "Desk").map(({ tick }) => tick);
  const busiest = Math.max(...ticks.map((first) => ticks.filter((tick) => tick >= first && tick < first + 20).length));
  assert.ok(busiest <= 20 * 31.25 / 3 + 20, `${busiest} messages in 20 ticks`);
});

Deno.test("every parameter's NRPN gives it its value again, and every ratio's CC its step", () => {
  const synth = new Synth();
  for (const row of PARAMETERS) {
    const stored = row.kind === "range"
      ? [0, 0.3, 0.5, 1].map((travel) => fromTravel(row, travel))
      : [...row.choices.keys()];
    for (const value of row.kind === "target" ? [0, 1, stored.at(-1)!] : stored) {
      synth.send(nrpn(row, value).map((control) => ({ type: "midi", bytes: controlChange(1, control) })));
      if (row.kind !== "range" || row.step > 0) assert.equal(synth.get(row.id), fromStored(row, value), row.id);
      else assertNear(toTravel(row, synth.get(row.id) as number), toTravel(row, value), 0.51 / 16383, row.id);
    }
  }
  synth.send({ type: "load", params: {} });
  for (let step = 0; step <= 17; step++) {
    synth.send({ type: "midi", bytes: [0xb0, 104, knobValue(2, step / 17)] });
    assert.equal(synth.get("op2.ratio"), 0.5 + step / 2);
  }
});

Deno.test("send_knobs sends a script's and a device's edits on the part's channel, and nothing else", async () => {
  await using desk = await studio("Desk");
  await desk.api.ok("PUT /api/multi", { parts: [{ channel: 1 }, { channel: 4 }] });
  await desk.map({ controller: 20, port: "Desk", target: "fm2", part: 2, max: 0.25 });
  await desk.set({ "sub.level": 0.5 });
  await desk.api.ok("PATCH /api/settings", { send_knobs: true });
  await desk.from(DAW, [0xb0, 102, 90], ...nrpn(PARAMETERS[1], fromTravel(PARAMETERS[1], 1)).map((c) => [0xb0, ...c]));
  await desk.api.ok("POST /api/patches/Brass/load");
  await desk.api.ok("POST /api/patches/Clav/load", { ramp: 0.1, part: 2 });
  await desk.rest();
  await desk.set((await desk.api.ok("GET /api/patch")).params);
  await desk.rest();
  assert.deepEqual(desk.sent, []);

  await desk.api.ok("PATCH /api/knobs", { attack: 1 });
  await desk.from("Desk", [0xb0, 20, 127]);
  await desk.set({ "noise.level": 1 }, { part: 2 });
  const { number } = PARAMETERS.find(({ id }) => id === "noise.level")!;
  const entry = [[99, number >> 7], [98, number & 127], [6, 127], [38, 127]].map((control) => [0xb3, ...control]);
  await becomes(() => desk.to(DAW), [[0xb0, 106, 127], [0xb3, 103, 32], ...entry]);
  assert.deepEqual(desk.to("Desk"), []);
});

Deno.test("the output device gets every edit but its own, and a knob whose CC is mapped goes as an NRPN", async () => {
  await using desk = await studio("Desk");
  await desk.api.ok("PATCH /api/settings", { send_knobs: true, output: "Desk" });
  await desk.map({ controller: 103, target: "sub.level" });
  await desk.from("Desk", [0xb0, 102, 1]);
  await desk.api.ok("PATCH /api/knobs", { fm2: 1 });
  const controllers = (port: string) => desk.to(port).map(([, controller]) => controller);
  await becomes(() => [controllers(DAW), controllers("Desk")], [[102, 99, 98, 6, 38], [99, 98, 6, 38]]);
});

Deno.test("a DAW that takes over a ramping parameter does not get its own value back", async () => {
  await using desk = await studio();
  await desk.api.ok("PATCH /api/settings", { send_knobs: true });
  await desk.set({ "op2.level": 0.01 }, { ramp: 600 });
  await until(() => desk.sent.length > 0);
  await desk.from(DAW, [0xb0, 102, 127]);
  await desk.rest();
  assert.deepEqual(desk.to(DAW).filter(([, controller, value]) => controller === 6 && value > 10), []);
});

Deno.test("nothing goes out during an export, and the latest values do after it", async () => {
  await using desk = await studio("Desk");
  await desk.set({ "sub.level": 0 });
  await desk.map(fader(21, "sub.level"));
  await desk.api.ok("PATCH /api/settings", { send_knobs: true });
  await becomes(() => desk.to("Desk"), [[0xb0, 21, 0]]);
  desk.sent.length = 0;
  const { link } = desk.api.instrument.live;
  link.set(Flag.FREEWHEELING, 1);
  for (const level of [0.5, 1]) {
    await desk.set({ "sub.level": level });
    await desk.rest();
  }
  assert.deepEqual(desk.sent, []);
  link.set(Flag.FREEWHEELING, 0);
  await becomes(() => [desk.to("Desk"), desk.to(DAW).length], [[[0xb0, 21, 127]], 4]);
});
