import assert from "node:assert/strict";
import { takeNotices } from "../../../engine/events/notices.ts";
import { RecordRing } from "../../../engine/events/ring.ts";
import { describeParameters, Synth, type SynthEvent } from "../../../engine/mod.ts";
import { KNOB_NAMES, knobPositions } from "../../../engine/parameters/knobs.ts";
import { Desk, mapped } from "../../support/desk.ts";
import {
  type Action,
  assertNear,
  assertPitches,
  control,
  from,
  midi,
  nrpn,
  play,
  press,
  send,
} from "../../support/playing.ts";
import { peak } from "../../support/spectrum.ts";

const numberOf = (id: string) => describeParameters().find((row) => row.id === id)!.number;

Deno.test("CC 102-109 turn the eight knobs through the module's curves", () => {
  const desk = new Desk().do(KNOB_NAMES.map((_, knob) => control(0, 102 + knob, 100)));
  const x = 100 / 127;
  const expected = {
    "op2.level": x * x,
    "op3.level": x * x,
    "op2.ratio": 7,
    "op3.ratio": 7,
    "amp.attack": x,
    "op2.attack": x,
    "op3.release": 3 * x,
    "amp.release": 3 * x,
    "sub.width": 0.05 + 0.9 * x,
    "voices.spread": x,
  };
  for (const [id, value] of Object.entries(expected)) assertNear(desk.get(id), value, 1e-12, id);
  const positions = knobPositions(desk.synth.state.values);
  for (const knob of KNOB_NAMES) assertNear(positions[knob], knob.startsWith("ratio") ? 13 / 17 : x, 1e-12, knob);
});

Deno.test("a knob reads back clamped, and each ratio reads back onto its own step", () => {
  const desk = new Desk({ type: "set", id: "op2.level", value: 3 });
  assert.equal(knobPositions(desk.synth.state.values).fm1, 1);
  for (let ratio = 0.5; ratio <= 9; ratio += 0.5) {
    desk.synth.send({ type: "set", id: "op2.ratio", value: ratio });
    desk.synth.send({ type: "knob", knob: "ratio2", position: knobPositions(desk.synth.state.values).ratio1 });
    assert.equal(desk.get("op3.ratio"), ratio);
  }
});

Deno.test("no other controller changes the patch", () => {
  const desk = new Desk();
  const others = Array.from({ length: 128 }, (_, number) => number).filter((number) => number < 102 || number > 109);
  for (const controller of others) desk.turn(controller, 0, 127, 90);
  assert.equal(desk.synth.state.revision, 0);
});

Deno.test("every parameter has an NRPN that spans its range", () => {
  const desk = new Desk();
  for (const row of describeParameters().filter(({ kind }) => kind !== "target")) {
    const [lowest, highest] = row.kind === "range"
      ? [row.min, row.max]
      : [row.choices[0], row.choices.slice(0, row.span).at(-1)];
    assert.equal(desk.do(nrpn(0, row.number, 0, 0)).get(row.id), lowest, row.id);
    const top = desk.do(nrpn(0, row.number, 127, 127)).get(row.id);
    if (row.kind === "range") assertNear(top, highest as number, 1e-9, row.id);
    else assert.equal(top, highest, row.id);
  }
});

Deno.test("an NRPN has 14 bits and an exact centre, steps, and aims a target by number", () => {
  const desk = new Desk();
  assert.equal(desk.do(nrpn(0, numberOf("pll.mix"), 10, 3)).get("pll.mix"), 1283 / 16383);
  assert.equal(
    desk.do(nrpn(0, numberOf("op1.detune"), 0), nrpn(0, numberOf("op1.detune"), 64, 0)).get("op1.detune"),
    0,
  );
  assert.equal(desk.do(nrpn(0, numberOf("pll.multiplier"), 0)).turn(96, 0, 0, 0).turn(97, 0).get("pll.multiplier"), 3);
  const cutoff = numberOf("filter.cutoff");
  assert.equal(
    desk.do(nrpn(0, numberOf("mod1.target"), cutoff >> 7, cutoff & 127)).get("mod1.target"),
    "filter.cutoff",
  );
});

const PROGRAMS: SynthEvent[] = [
  { type: "program", program: 5, params: { "op1.ratio": 2 }, token: 50 },
  { type: "program", program: 130, params: { "op1.ratio": 4 }, token: 51 },
];

Deno.test("a note right after a program change plays the new sound, from either half of bank select", () => {
  const heard = (...actions: Action[]) =>
    play({}, [PROGRAMS.map((event) => send(0, event)), actions, press(0.1, "A3")]);
  assertPitches(heard(midi(0.1, 0xc0, 5)).between(0.11, 1), ["A4"]);
  assertPitches(heard(control(0.1, 0, 1), midi(0.1, 0xc0, 2)).between(0.11, 1), ["A5"]);
  assertPitches(heard(control(0.1, 32, 1), midi(0.1, 0xc0, 2)).between(0.11, 1), ["A5"]);
  assertPitches(heard(midi(0.1, 0xc0, 6)).between(0.11, 1), ["A3"]);
});

Deno.test("a program change hands back the unsaved sound that it displaces", () => {
  const desk = new Desk(...PROGRAMS).do(midi(0, 0xc0, 5), midi(0, 0xc0, 5));
  assert.deepEqual(desk.notices("displaced"), []);
  const [displaced] = desk.turn(102, 127).do(midi(0, 0xc0, 5)).notices("displaced");
  assert.deepEqual([displaced.token, displaced.params["op2.level"], displaced.params["op1.ratio"]], [50, 1, 2]);
});

Deno.test("the monitor says why a message was ignored", () => {
  const desk = new Desk({ type: "channel", channel: 1 });
  const notices = desk.do(press(0, 60), press(0, 60, 1, 2), midi(0, 0xc0, 9), control(0, 20, 1), midi(0, 0xf8)).notices(
    "midi",
  );
  assert.deepEqual(notices.map(({ bytes }) => bytes), [[0x90, 60, 127], [0x91, 60, 1], [0xc0, 9], [0xb0, 20, 1]]);
  assert.equal(notices[0].ignored, undefined);
  [/channel/, /program/, /learn/].forEach((reason, index) => assert.match(notices[index + 1].ignored!, reason));
});

Deno.test("one pass learns all eight knobs, however long each is turned", () => {
  const desk = new Desk({ type: "learn", targets: KNOB_NAMES });
  for (let knob = 0; knob < 8; knob++) desk.turn(70 + knob, 1, 2, 3).turn(70, 4);
  assert.deepEqual(
    desk.notices("learned").map(({ mapping }) => [mapping.controller, mapping.target]),
    KNOB_NAMES.map((name, knob) => [70 + knob, name]),
  );
  assert.equal(desk.synth.state.learning, 0);
  assert.equal(desk.turn(71, 127).get("op3.level"), 1);
});

Deno.test("a knob that is still turning is not learned again when the mappings are replaced in the pass", () => {
  const desk = new Desk({ type: "learn", targets: KNOB_NAMES }).turn(21, 1).turn(53, 0);
  // The service does this after each controller that a socket teaches.
  desk.synth.send({ type: "mappings", mappings: [{ controller: 21, target: "fm1", mode: "14bit" }] });
  desk.turn(21, 127).turn(53, 127).turn(22, 0);
  assert.deepEqual(
    desk.notices("learned").map(({ mapping }) => [mapping.controller, mapping.target]),
    [[21, "fm1"], [21, "fm1"], [22, "fm2"]],
  );
  assert.equal(desk.get("op2.level"), 1);
});

Deno.test("learn refuses the pedals, bank select, RPN, NRPN and mode messages", () => {
  const desk = new Desk({ type: "learn", targets: ["pll.mix"] });
  const reserved = [0, 32, 6, 38, 64, 65, 66, 67, 96, 97, 98, 99, 100, 101, 120, 121, 122, 123, 124, 125, 126, 127];
  for (const controller of reserved) {
    assert.match(desk.turn(controller, 127).notices("midi")[0].ignored!, /cannot be learned/);
    assert.throws(() => mapped({ controller, target: "pll.mix", mode: "absolute" }), /is kept for/);
  }
  assert.equal(desk.synth.state.learning, 1);
});

Deno.test("learn finds a 14-bit pair by itself", () => {
  const desk = new Desk({ type: "learn", targets: ["pll.mix", "pll.lag"] }).turn(16, 10).turn(48, 3);
  assert.equal(desk.notices("learned").at(-1)!.mapping.mode, "14bit");
  assert.deepEqual([desk.get("pll.mix"), desk.synth.state.learning], [1283 / 16383, 1]);
});

Deno.test("learn finds a pair that sends its low half first, and takes both halves from what had them", () => {
  for (const mode of [undefined, "14bit"] as const) {
    const desk = new Desk({ type: "learn", targets: ["sub.level"], mode: "absolute" }).turn(16, 0);
    desk.do(send(0, { type: "learn", targets: ["pll.mix", "pll.lag"], mode })).turn(48, 2, 3).turn(16, 10);
    const { mapping } = desk.notices("learned").at(-1)!;
    assert.deepEqual([mapping.controller, mapping.mode, mapping.target], [16, "14bit", "pll.mix"]);
    assert.deepEqual([desk.get("pll.mix"), desk.synth.state.learning], [1283 / 16383, 1]);
    assert.deepEqual([desk.turn(48, 5).turn(16, 100).get("pll.mix"), desk.get("sub.level")], [12805 / 16383, 0]);
  }
});

Deno.test("two knobs 32 apart that are turned one after the other are no pair", () => {
  for (const [first, second] of [[16, 48], [48, 16]]) {
    const learn = send(0, { type: "learn", targets: ["pll.mix", "sub.level"] });
    const { synth } = play({}, [learn, control(0, first, 10), control(0.5, second, 20)]);
    assert.deepEqual([synth.get("pll.mix"), synth.get("sub.level")], [10 / 127, 20 / 127]);
  }
});

Deno.test("a mapped pair has 14 bits in either order, and a high half by itself drops the low one", () => {
  const after = (...messages: [at: number, controller: number, value: number][]) => {
    const { synth } = mapped({ controller: 16, target: "sub.level", mode: "14bit" });
    play({}, messages.map((message) => control(...message)), { synth, seconds: 0.3 });
    return Math.round(synth.get("sub.level") as number * 16383);
  };
  assert.equal(after([0, 48, 3], [0.001, 16, 10], [0.002, 48, 5], [0.003, 16, 11]), 11 * 128 + 5);
  assert.equal(after([0, 16, 10], [0.001, 48, 3], [0.002, 16, 11], [0.003, 48, 5]), 11 * 128 + 5);
  assert.equal(after([0, 16, 10], [0.001, 48, 3], [0.002, 16, 11]), 11 * 128);
  assert.equal(after([0, 16, 10], [0.1, 48, 3], [0.2, 16, 11]), 11 * 128);
  assert.equal(after([0, 48, 100]), 0, "a low half means nothing until a high one has come");
});

Deno.test("a learned CC loses its standard meaning on that port alone", () => {
  const loudness = (source: number) => {
    const learn = [send(0, { type: "learn", targets: ["pll.mix"] }), from(1, control(0, 7, 100))];
    return peak(play({}, [learn, press(0, "A4"), from(source, control(0.1, 7, 0))]).between(0.5, 1).left);
  };
  assertNear(loudness(1), 0.25 * 0.5946, 1e-3);
  assert.equal(loudness(2), 0);
});

Deno.test("what a controller did before it was learned is undone, unless another port has moved it since", () => {
  const routes = ["wheel", "timbre"].flatMap((source, row) => [
    [`mod${row + 1}.source`, source],
    [`mod${row + 1}.target`, "voices.pitch"],
    [`mod${row + 1}.amount`, 0.5],
  ]);
  const params = { ...Object.fromEntries(routes), "wah.on": true };
  const heard = (...before: Action[]) =>
    play(params, [before, control(0.3, 65, 127), press(0.3, "A3"), press(0.35, "A4")], { seconds: 0.5, rate: 8000 })
      .left;
  const untouched = heard();
  const change = (...before: Action[]) => peak(heard(...before).map((sample, frame) => sample - untouched[frame]));
  for (const controller of [1, 4, 5, 7, 10, 11, 74, 84]) {
    const moved = (source: number) => from(source, control(0, controller, 20));
    const learn = send(0, { type: "learn", targets: ["echo.mix"] });
    assertNear(change(moved(1), learn, moved(1)), 0, 1e-4, `CC ${controller}`);
    assert.ok(change(moved(1), moved(2), learn, moved(1)) > 0.01, `CC ${controller}`);
  }
});

Deno.test("encoders count up and down in each of the three codes", () => {
  for (
    const [mode, up, down] of [["relative", 3, 127], ["relative_offset", 67, 63], ["relative_signed", 3, 65]] as const
  ) {
    const desk = mapped(
      { controller: 20, target: "pll.multiplier", mode },
      { controller: 21, target: "ratio1", mode },
      {
        controller: 22,
        target: "sub.level",
        mode,
      },
    );
    for (const controller of [20, 21, 22]) desk.turn(controller, up, down);
    assert.deepEqual([desk.get("pll.multiplier"), desk.get("op2.ratio")], [6, 2], mode);
    assertNear(desk.get("sub.level"), 2 / 127, 1e-12);
  }
});

Deno.test("a footswitch toggles at each press, and another steps through the patches", () => {
  const desk = mapped({ controller: 80, target: "pll.on", mode: "toggle" }, {
    controller: 81,
    target: "patch.next",
    mode: "absolute",
  }, { controller: 82, target: "patch.previous", mode: "absolute" });
  assert.deepEqual([127, 0, 127, 0, 127, 127].map((value) => desk.turn(80, value).get("pll.on")), [
    true,
    true,
    false,
    false,
    true,
    false,
  ]);
  desk.synth.send(PROGRAMS);
  assert.deepEqual([81, 81, 81, 82].map((controller) => desk.turn(controller, 127, 0).synth.state.token), [
    50,
    51,
    50,
    51,
  ]);
});

Deno.test("stepping goes on from a patch that has been saved over", () => {
  const desk = mapped({ controller: 81, target: "patch.next", mode: "absolute" });
  const store = (program: number, token: number): SynthEvent => ({ type: "program", program, params: {}, token });
  desk.synth.send([store(0, 10), store(1, 11), store(2, 12), { type: "load", params: {}, token: 11 }, store(1, 21)]);
  assert.equal(desk.turn(81, 127, 0).synth.state.token, 12);
});

Deno.test("a hardware knob waits until it passes the value, and a DAW's automation never waits", () => {
  for (const controller of [20, 109]) {
    const desk = mapped({ controller: 20, target: "voices.spread", mode: "absolute" });
    desk.synth.send({ type: "set", id: "voices.spread", value: 0.5 });
    assert.equal(desk.turn(controller, 10).get("voices.spread"), 10 / 127);
    desk.synth.send([{ type: "port", hardware: true }, { type: "load", params: { "voices.spread": 0.5 } }]);
    assert.equal(desk.turn(controller, 20, 40, 55).get("voices.spread"), 0.5);
    assert.equal(desk.turn(controller, 80, 120).get("voices.spread"), 120 / 127);
    desk.synth.send({ type: "load", params: {} });
    assert.equal(desk.turn(controller, 110).get("voices.spread"), 0);
  }
});

Deno.test("notes that keep arriving from two ports at once raise one warning, and two players raise none", () => {
  const warnings = (interval: number) => {
    const ring = RecordRing.create(4096);
    const notes = [60, 62, 64, 65, 67].flatMap((note, step) => [
      from(1, press(step / 5, note)),
      from(2, press(step / 5 + 0.01, note + interval)),
    ]);
    play({}, notes, { synth: new Synth({ notices: ring }) });
    return takeNotices(ring).flatMap((notice) => notice.type === "doubled" ? [notice.sources] : []);
  };
  assert.deepEqual(warnings(0), [[1, 2]]);
  assert.deepEqual(warnings(12), []);
});

Deno.test("a mapping for one port wins over one for all, whichever was made first", () => {
  const mappings = [
    { source: 0, channel: 1, controller: 20, target: "sub.level", mode: "absolute" },
    { controller: 20, target: "op1.level", mode: "absolute" },
  ] as const;
  const desk = new Desk({ type: "mappings", mappings }).turn(20, 127, 0, 127);
  assert.equal(desk.get("sub.level"), 1);
  desk.do(send(0, { type: "learn", targets: ["op2.level", "op3.level"] })).turn(20, 1, 2, 127);
  assert.deepEqual([desk.get("op2.level"), desk.get("op3.level"), desk.get("op1.level")], [4, 0, 1]);
});

Deno.test("an encoder that reports no movement changes nothing", () => {
  const desk = mapped({ controller: 20, target: "fm1", mode: "relative_offset" });
  assert.equal(desk.do(send(0, { type: "set", id: "op2.level", value: 3 })).turn(20, 64).get("op2.level"), 3);
});
