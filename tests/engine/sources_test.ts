/** The later rows and sources of the matrix, the velocity curve and note priority. */
import assert from "node:assert/strict";
import { describeParameters, Synth } from "../../engine/mod.ts";
import { playMulti } from "../support/multis.ts";
import {
  assertNear,
  assertPitches,
  control,
  from,
  lift,
  midi,
  nrpn,
  pedalDown,
  pedalUp,
  play,
  press,
  send,
  set,
  type Take,
} from "../support/playing.ts";
import { rmsDecibels } from "../support/spectrum.ts";

const row = (number: number, source: string, target: string, amount: number) => ({
  [`mod${number}.source`]: source,
  [`mod${number}.target`]: target,
  [`mod${number}.amount`]: amount,
});
/** The source moves the pitch by an octave, or the level after the effects by 15 dB. */
const onPitch = (source: string) => ({ ...row(16, source, "voices.pitch", 0.5), "amp.release": 20 });
const onBus = (source: string) => ({ ...row(9, source, "master.trim", -0.25), "amp.release": 20 });
const level = (take: Take, at = 0.5) => rmsDecibels(take.between(at, at + 0.4).left);

Deno.test("all 16 rows add up, and one macro moves several targets", () => {
  const rows = Array.from(
    { length: 16 },
    (_, index) => row(index + 1, `macro${index % 4 + 1}`, "voices.pitch", 1 / 48),
  );
  const turns = [1, 2, 3, 4].map((macro) => set(macro / 2, `macro${macro}.value`, 1));
  const take = play(Object.assign({}, ...rows), [press(0, 60), turns]);
  for (let macros = 0; macros <= 4; macros++) {
    assertPitches(take.between(macros / 2 + 0.1, macros / 2 + 0.5), [60 + 2 * macros]);
  }

  const both = play({ ...onPitch("macro3"), ...onBus("macro3") }, [press(0, 60), set(0.2, "macro3.value", 1)]);
  assertPitches(both.between(0.5, 1), [72]);
  assertNear(level(both), level(play({}, [press(0, 72)])) - 15, 0.05);
});

Deno.test("breath and the free envelopes reach voices and effects, and breath rests when its sender goes", () => {
  const plain = level(play({}, [press(0, 60)]));
  const blown = [press(0, 60), from(3, control(0.1, 2, 127))];
  for (
    const [source, params] of [["breath", {}], ["env1", { "env1.sustain": 1 }], ["env2", {
      "env2.sustain": 1,
    }]] as const
  ) {
    assertPitches(play({ ...onPitch(source), ...params }, blown).between(0.5, 1), [72]);
    assertNear(level(play({ ...onBus(source), ...params }, blown)), plain - 15, 0.05, source);
  }
  for (const rest of [control(0.2, 121, 0), from(3, send(0.2, { type: "leave" }))]) {
    assertNear(level(play(onBus("breath"), [blown, rest])), plain, 0.05);
  }
});

Deno.test("release velocity is 0 until the note is released, and 64 from a key that does not send one", () => {
  const after = (...actions) => play(onPitch("release_velocity"), [press(0, 60), actions], { seconds: 1 });
  const usual = 60 + 12 * 64 / 127;
  assertPitches(after(midi(0.5, 0x80, 60, 127)).between(0.1, 0.5), [60]);
  assertPitches(after(midi(0.2, 0x80, 60, 127)).between(0.5, 1), [72]);
  assertPitches(after(midi(0.2, 0x90, 60, 0)).between(0.5, 1), [usual]);
  assertPitches(after(midi(0.1, 0x80, 60, 127), press(0.2, 60)).between(0.5, 1), [60]);
  assertPitches(after(midi(0.1, 0x80, 60, 127), press(0.2, 60), control(0.3, 123, 0)).between(0.5, 1), [usual]);
  const pedalled = after(pedalDown(0), midi(0.1, 0x80, 60, 127), pedalUp(0.5));
  assertPitches(pedalled.between(0.15, 0.5), [60]);
  assertPitches(pedalled.between(0.55, 1), [72]);

  const lifted = (params: object, speed: number) => level(play(params, [press(0, 60), midi(0.2, 0x80, 60, speed)]));
  assertNear(lifted(onBus("release_velocity"), 127), lifted(onBus("release_velocity"), 0) - 15, 0.05);
});

Deno.test("NRPN values and learned controllers span the first sources as released, and increment goes on", () => {
  const { number } = describeParameters().find(({ id }) => id === "mod1.source")!;
  const after = (...actions) => play({}, actions, { seconds: 0.01 }).synth.get("mod1.source");
  const mappings = [{ controller: 20, target: "mod1.source", mode: "absolute" }] as const;
  assert.equal(after(nrpn(0, number, 127, 127)), "random");
  assert.equal(after(send(0, { type: "mappings", mappings }), control(0, 20, 127)), "random");
  assert.equal(after(nrpn(0, number, 127, 127), control(0, 96, 0)), "env1");
});

Deno.test("a learned knob spans the release's targets, and an encoder steps on past its sources", () => {
  const synth = new Synth();
  const mappings = [
    { controller: 20, target: "mod1.target", mode: "absolute" },
    { controller: 21, target: "mod1.source", mode: "relative" },
  ] as const;
  const actions = [
    send(0, { type: "mappings", mappings }),
    control(0, 20, 64),
    set(0, "mod1.source", "macro2"),
    control(0, 21, 1),
  ];
  synth.send(actions.map(({ event }) => event));
  // The first is what the release chooses.
  assert.deepEqual([synth.get("mod1.target"), synth.get("mod1.source")], ["filter.cutoff", "macro3"]);
});

Deno.test("an increment moves what the parts share by one click, however many hear it, and a fader moves a send", () => {
  const { number } = describeParameters("multi").find(({ id }) => id === "hall.size")!;
  const mappings = [{ controller: 20, target: "part.send", part: 2, mode: "absolute" }] as const;
  const actions = [
    nrpn(0, number, 0, 0),
    control(0, 96, 0),
    send(0, { type: "mappings", mappings }),
    control(0, 20, 127),
  ];
  const { synth } = playMulti([{ channel: 2 }, {}, {}, {}], actions, { seconds: 0.01 });
  assertNear(Number(synth.get("hall.size")), 1 / 127, 1e-9);
  assert.equal(synth.state.parts[1].settings.send, 1);
});

Deno.test("the velocity curve is a power from 3 to a third, which outlasts a patch and decides the layer", () => {
  for (const [curve, power] of [[-1, 3], [0, 1], [0.5, 3 ** -0.5], [1, 1 / 3]]) {
    const synth = new Synth();
    synth.send([{ type: "set", id: "voices.velocity_curve", value: curve }, { type: "load", params: {} }]);
    for (let velocity = 1; velocity <= 127; velocity++) {
      synth.send(velocity % 2 ? press(0, 60, velocity).event : { type: "note", note: 60, velocity });
      assert.equal(synth.state.voices[0].velocity, Math.max(1, Math.round(127 * (velocity / 127) ** power)));
    }
  }
  const layers = [{ velocities: [1, 89] }, { velocities: [90, 127], transpose: 12 }];
  assertPitches(playMulti(layers, [set(0, "voices.velocity_curve", 1), press(0, 60, 64)]).between(0.2, 1), [72]);
});

Deno.test("a mono voice plays the last, the lowest or the highest key that is down", () => {
  const actions = [
    press(0, 60),
    press(0.4, 67),
    press(0.8, 55),
    press(1.2, 64),
    lift(1.6, 55),
    lift(2, 67),
    lift(2.4, 64),
  ];
  const expected = {
    last: [60, 67, 55, 64, 64, 64, 60],
    low: [60, 60, 55, 55, 60, 60, 60],
    high: [60, 67, 67, 67, 67, 64, 60],
  };
  for (const [priority, notes] of Object.entries(expected)) {
    for (const mode of ["mono", "legato", "unison", "poly"]) {
      const monoChannel = mode === "poly" ? [control(0, 126, 1)] : [];
      const take = play({ "voices.mode": mode, "voices.priority": priority }, [monoChannel, actions]);
      notes.forEach((note, step) => assertPitches(take.between(0.4 * step + 0.05, 0.4 * step + 0.4), [note]));
    }
  }
});

Deno.test("a key that loses restarts nothing, one that only the pedal holds cannot win, and poly ignores priority", () => {
  const params = { "voices.mode": "mono", "voices.priority": "low", "amp.sustain": 0.2 };
  const alone = play(params, [press(0, 60)]);
  assertNear(level(play(params, [press(0, 60), press(0.5, 72)])), level(alone), 0.01);
  assertPitches(play(params, [pedalDown(0), press(0, 60), lift(0.1, 60), press(0.2, 72)]).between(0.7, 1.2), [72]);
  assertPitches(play({ "voices.priority": "low" }, [press(0, 60), press(0, 72)]).between(0.2, 1), [60, 72]);
});
