/** Mappings with a range, and controllers with several targets. */
import assert from "node:assert/strict";
import { type Mapping, Synth, type SynthEvent } from "../../../engine/mod.ts";
import { parameter } from "../../../engine/parameters/table.ts";
import { Desk, mapped } from "../../support/desk.ts";
import { assertNear, control, nrpn, play, send, set } from "../../support/playing.ts";

const on = (target: string, fields: Partial<Mapping> = {}): Mapping => ({
  controller: 20,
  target,
  mode: "absolute",
  ...fields,
});
const HARDWARE = send(0, { type: "port", hardware: true });

Deno.test("a range has exact ends and follows its target's curve, either way up", () => {
  for (const [min, max] of [[200, 3200], [3200, 200]]) {
    const desk = mapped(on("filter.cutoff", { min, max }));
    assert.deepEqual([0, 127].map((value) => desk.turn(20, value).get("filter.cutoff")), [min, max]);
    assertNear(desk.turn(20, 40).get("filter.cutoff"), min * (max / min) ** (40 / 127), 1e-9);
  }
  const cubic = mapped(on("amp.decay", { min: 1, max: 8 }));
  assertNear(cubic.turn(20, 40).get("amp.decay"), (1 + 40 / 127) ** 3, 1e-9);
});

Deno.test("an end that is left out is the usual one, and a symmetrical range has an exact centre", () => {
  const desk = mapped(
    on("sub.level", { min: 0.25 }),
    on("op1.detune", { min: 30, max: -30 }),
    on("part.level", { max: 0 }),
  );
  const read = (value: number) => [
    desk.turn(20, value).get("sub.level"),
    desk.get("op1.detune"),
    desk.synth.state.parts[0].settings.level,
  ];
  assert.deepEqual([read(0), read(127), read(64)[1]], [[0.25, 30, -57.5], [1, -30, 0], 0]);
});

Deno.test("choices, switches, knobs and the mixer each take a range in their own units", () => {
  const desk = mapped(
    on("arp.division", { min: "1/16", max: "1/4" }),
    on("pll.on", { min: true, max: false }),
    on("fm1", { min: 0.5, max: 0.25 }),
    on("part.level", { min: -96, max: 12 }),
    on("part.mute", { min: true, max: false }),
  );
  const read = (value: number) => {
    const { level, mute } = desk.turn(20, value).synth.state.parts[0].settings;
    return [desk.get("arp.division"), desk.get("pll.on"), desk.get("op2.level"), level, mute];
  };
  assert.deepEqual([read(0), read(127)], [["1/16", true, 0.25, -96, true], ["1/4", false, 0.0625, 12, false]]);
  assert.equal(read(64)[0], "1/8");
});

Deno.test("a pair moves each of its targets in 14 bits, and an absolute target beside it by the high half", () => {
  const desk = mapped(
    on("sub.level", { mode: "14bit", min: 1, max: 0 }),
    on("noise.level", { mode: "14bit", max: 0.5 }),
    on("pll.mix"),
  ).turn(20, 10).turn(52, 3);
  assertNear(desk.get("sub.level"), 1 - 1283 / 16383, 1e-12);
  assert.deepEqual([desk.get("noise.level"), desk.get("pll.mix")], [0.5 * 1283 / 16383, 10 / 127]);
});

Deno.test("an encoder clicks through a range in 127 steps, or a step or a choice at a time, and stops at its ends", () => {
  const desk = mapped(
    on("sub.level", { mode: "relative", min: 0.25, max: 0.5 }),
    on("pll.multiplier", { mode: "relative", min: 6, max: 2 }),
    on("arp.division", { mode: "relative", min: "1/4", max: "1/16" }),
    on("ratio1", { mode: "relative", min: 1 / 17, max: 5 / 17 }),
  );
  const read = () => ["pll.multiplier", "arp.division", "op2.ratio"].map((id) => desk.get(id));
  desk.turn(20, 65);
  assert.deepEqual([desk.get("sub.level"), ...read()], [0.25, 6, "1/4", 1]);
  desk.turn(20, 1, 1);
  assert.deepEqual(read(), [4, "1/8.", 2]);
  assertNear(desk.get("sub.level"), 0.25 + 2 * 0.25 / 127, 1e-12);
  desk.turn(20, 63, 63, 63);
  assert.deepEqual([desk.get("sub.level"), ...read()], [0.5, 2, "1/16", 3]);
});

Deno.test("a toggle's targets flip together between the ends of their ranges, wherever each stood", () => {
  const desk = mapped(
    on("echo.on", { mode: "toggle" }),
    on("phaser.on", { mode: "toggle", min: true, max: false }),
    on("filter.cutoff", { mode: "toggle", min: 500, max: 4000 }),
  );
  const press = () => ["echo.on", "phaser.on", "filter.cutoff"].map(desk.get, desk.turn(20, 127, 0));
  assert.deepEqual([press(), press(), press()], [[true, false, 4000], [false, true, 500], [true, false, 4000]]);
});

Deno.test("each target is picked up by itself, where the knob passes it within its own range", () => {
  const desk = mapped(on("sub.level"), on("noise.level", { min: 0.8, max: 0.4 }), on("pll.mix", { max: 0.5 }))
    .do(HARDWARE, set(0, "sub.level", 0.25), set(0, "noise.level", 0.5), set(0, "pll.mix", 0.9));
  const read = (value: number) => ["sub.level", "noise.level", "pll.mix"].map(desk.get, desk.turn(20, value));
  assert.deepEqual([read(10), read(60), read(90)], [[0.25, 0.5, 0.9], [60 / 127, 0.5, 0.9], [90 / 127, 0.5, 0.9]]);
  assertNear(read(100)[1], 0.8 - 0.4 * 100 / 127, 1e-12);
  assert.deepEqual(read(127), [1, 0.4, 0.5], "a value beyond the range is picked up at the nearer end");
});

Deno.test("a range of one value sets it from any position", () => {
  for (const mode of ["absolute", "relative", "toggle"] as const) {
    const desk = mapped(on("pll.multiplier", { mode, min: 7, max: 7 })).do(HARDWARE);
    assert.equal(desk.turn(20, 100).get("pll.multiplier"), 7, mode);
  }
});

Deno.test("one controller moves several parts, passes over one that is missing, and moves no target twice", () => {
  const part = { patch: { params: {} } };
  const mappings = [1, 2, 2, 3].map((part) => on("pll.multiplier", { mode: "relative", part }));
  const desk = new Desk({ type: "multi", parts: [part, part] }, { type: "mappings", mappings }).turn(20, 1);
  const expected = Number(parameter("pll.multiplier").init) + 1;
  assert.deepEqual([1, 2].map((part) => desk.synth.get("pll.multiplier", part)), [expected, expected]);
  assert.equal(desk.notices("midi")[0].ignored, undefined);
});

Deno.test("learning replaces all of a controller's targets, unless it is to keep them", () => {
  const after = (keep: boolean) => {
    const mappings = ["sub.level", "noise.level"].map((id) => ({ ...on(id, { channel: 1 }), source: 0 }));
    const desk = new Desk({ type: "mappings", mappings }, { type: "learn", targets: ["extra.level"], keep });
    return ["sub.level", "noise.level", "extra.level"].map(desk.get, desk.turn(20, 127));
  };
  assert.deepEqual([after(false), after(true)], [[0, 0, 1], [1, 1, 1]]);
});

Deno.test("a target that is learned beside others takes their mode, by either half of a pair", () => {
  const desk = mapped(on("sub.level", { mode: "14bit" }));
  desk.do(send(0, { type: "learn", targets: ["noise.level", "fm1"], keep: true })).turn(52, 0).turn(20, 10).turn(52, 3);
  assert.deepEqual(desk.notices("learned").map(({ mapping }) => mapping), [
    { controller: 20, channel: 0, target: "noise.level", mode: "14bit" },
  ]);
  assert.deepEqual([desk.get("sub.level"), desk.get("noise.level")], [1283 / 16383, 1283 / 16383]);
});

Deno.test("ranges outlast a snapshot", () => {
  const { synth } = mapped(on("sub.level", { max: 0.5 }), on("pll.mix", { min: 1, max: 0.25 }));
  const heir = new Synth({ snapshot: synth.snapshot() });
  heir.send({ type: "midi", bytes: [0xb0, 20, 127] });
  assert.deepEqual([heir.get("sub.level"), heir.get("pll.mix")], [0.5, 0.25]);
});

Deno.test("a range that its target cannot take is refused with the cause", () => {
  const cases: [Mapping, RegExp][] = [
    [on("fm1", { max: 127 }), /"max": fm1 cannot be 127: it takes a number from 0 to 1/],
    [on("part.level", { min: -200 }), /"min": part.level cannot be -200: it takes a number from -96 to 12 dB/],
    [on("voices.mode", { min: 1 }), /voices.mode cannot be 1: it takes poly/],
    [on("patch.next", { min: 0 }), /patch.next is a step, which has no range/],
  ];
  for (const [mapping, message] of cases) assert.throws(() => mapped(mapping), { name: "InputError", message });
});

const sent = (controller: number, value: number, feedback = true): SynthEvent => ({
  type: "sent",
  bytes: [0xb0, controller, value],
  feedback,
});

Deno.test("an echo of what was sent is ignored once, from that port, for 0.3 s", () => {
  const presses = (...times: [at: number, source?: number][]) => {
    const { synth } = mapped(on("pll.multiplier", { mode: "relative" }));
    const clicks = times.map(([at, source]) => send(at, { type: "midi", bytes: [0xb0, 20, 1], source }));
    play({ "pll.multiplier": 1 }, [send(0, sent(20, 1)), clicks], { synth, seconds: 0.4 });
    return Number(synth.get("pll.multiplier")) - 1;
  };
  assert.deepEqual([presses([0.29]), presses([0.31]), presses([0.1], [0.2]), presses([0.1, 5])], [0, 1, 1, 1]);
});

Deno.test("an NRPN's echo is ignored, and the same data for another parameter is not", () => {
  const [sub, noise] = ["sub.level", "noise.level"].map((id) => nrpn(0, parameter(id).number, 127, 127));
  const desk = new Desk(...sub.map(({ event }) => ({ ...event, type: "sent" } as SynthEvent))).do(noise, sub);
  assert.deepEqual([desk.get("sub.level"), desk.get("noise.level")], [0, 1]);
});

Deno.test("a motor fader that feedback has moved takes effect at once, however fast it is then pushed", () => {
  for (const controller of [20, 109]) {
    const after = (feedback: boolean) => {
      const desk = mapped(on("voices.spread")).do(HARDWARE, set(0, "voices.spread", 1), control(0, controller, 127));
      desk.do(set(0, "voices.spread", 0.5), send(0, sent(controller, 64, feedback)));
      return desk.turn(controller, 80).get("voices.spread");
    };
    assert.deepEqual([after(true), after(false)], [80 / 127, 0.5]);
  }
});
