import assert from "node:assert/strict";
import { HALL_STEM, InputError, parseMulti, Synth } from "../../../engine/mod.ts";
import { differenceDecibels, loadMulti, partsOf, playMulti } from "../../support/multis.ts";
import { assertNear, assertSilent, control, lift, play, press, send, set, Take } from "../../support/playing.ts";
import { decaySeconds } from "../../support/reverb.ts";
import { clickDecibels, peakDecibels, rmsDecibels } from "../../support/spectrum.ts";

const BURST = { "op1.level": 0, "noise.level": 0.5, "amp.release": 0.005 };
const burst = (at = 0) => [press(at, 60), lift(at + 0.02, 60)];
const tailLevel = (take: Take) => rmsDecibels(take.between(0.3, 0.8).left);

Deno.test("the hall of a multi is the reverb of a patch, beside the dry sound", () => {
  const hall = { "hall.decay": 1.2, "hall.size": 0.7, "hall.damping": 0.2, "hall.predelay": 0.03 };
  const reverb = Object.fromEntries(Object.entries(hall).map(([id, value]) => [id.replace("hall", "reverb"), value]));
  const synth = new Synth({ multi: parseMulti({ params: hall, parts: [{ params: BURST, send: 1 }] }) });
  const sent = play({}, burst(), { synth });
  const wet = play({ ...BURST, ...reverb, "reverb.on": true, "reverb.mix": 1 }, burst());
  assert.ok(differenceDecibels(sent, wet, play(BURST, burst())) < -120);
  assertNear(decaySeconds({ ...sent.between(0.1, 1), rate: 48000 }), 1.2, 0.12);
});

Deno.test("what reaches the hall follows a part's send, level, trim and mute, and its own mix and switch", () => {
  const level = (part: object, ...actions) =>
    tailLevel(playMulti([{ params: BURST, send: 1, ...part }], [actions, burst()]));
  const [full, half] = [level({}), 20 * Math.log10(0.5)];
  assertNear(level({ send: 0.5 }), full + half, 0.01);
  assertNear(level({ level: -6 }), full - 6, 0.01);
  assertNear(level({}, set(0, "master.trim", -6)), full - 6, 0.01);
  assertNear(level({}, set(0, "hall.mix", 0.5)), full + half, 0.01);
  assert.deepEqual(
    [level({ send: 0 }), level({ mute: true }), level({}, set(0, "hall.on", false))],
    Array(3).fill(-Infinity),
  );
});

Deno.test("the player's volume reaches what already rings in the hall, and counts once", () => {
  const level = (...actions) => tailLevel(playMulti([{ params: BURST, send: 1 }], [actions, burst()], { seconds: 1 }));
  assertNear(level(set(0.2, "master.volume", -20)), level() - 20, 0.01);
  assertNear(level(set(0, "master.volume", -96), set(0.2, "master.volume", 0)), level(), 0.01);
});

Deno.test("the hall is the same for any block size, through sleeping, switching and changes of send", () => {
  const actions = [
    set(0, "hall.decay", 0.2),
    burst(0.0113),
    burst(1.0071),
    [set(1.01, "hall.on", false), set(1.0533, "hall.on", true), burst(1.0533), control(1.1, 120, 0), burst(1.1)],
    [0, 1, 0, 0.5].map((level, step) => send(1.2 + 0.0217 * step, { type: "set_part", settings: { send: level } })),
    [press(1.19, 50), set(1.21, "master.trim", -9), set(1.3, "hall.size", 0.1)],
  ];
  const [whole, ...others] = [4096, 1, 37].map((block) =>
    playMulti([{ params: BURST, send: 1 }], actions.flat(), { block, seconds: 1.5 })
  );
  assertSilent(whole.between(0.9, 1));
  for (const other of others) assert.equal(differenceDecibels(other, whole), -Infinity);
});

Deno.test("moving a send or switching the hall does not click, and a panic empties it", () => {
  const moves = [1, 0, 0.7].map((level, step) =>
    send(0.2 + 0.1 * step, { type: "set_part", settings: { send: level } })
  );
  const switches = [set(0.5, "hall.on", false), set(0.6, "hall.on", true)];
  const take = playMulti([{}], [press(0, 57), moves, switches, send(1, { type: "panic" })]);
  const { left } = take.between(0.1, 0.9);
  assert.ok(clickDecibels(left, 48000) < peakDecibels(left) - 60);
  assertSilent(take.between(1.015, 2));
});

Deno.test("a hall rings on through a change of multi, which brings its own values", () => {
  const synth = new Synth({ multi: { parts: partsOf({ params: BURST, send: 1 }), params: { "hall.size": 0.9 } } });
  const take = play({}, [burst(), loadMulti(0.2, { patch: "Clav" }, { patch: "Flute" })], { synth });
  assert.ok(tailLevel(take) > -70);
  assert.deepEqual([synth.get("hall.size"), synth.get("hall.size", 2)], [0.5, 0.5]);
  synth.send([{ type: "set", id: "hall.decay", value: 7, part: 2 }, { type: "load", params: { "hall.decay": 1 } }]);
  synth.send({ type: "remove_part", part: 2 });
  assert.equal(new Synth({ snapshot: synth.snapshot() }).get("hall.decay"), 7);
});

Deno.test("the stems and the hall's sum to the mix", () => {
  const synth = new Synth({ multi: { parts: partsOf({ params: BURST, send: 0.5 }, { send: 0.2, pan: 1 }) } });
  synth.send({ type: "note", note: 60, channel: 1, duration: 0.1 });
  const [mix, first, second, hall] = [0, 1, 2, 3].map(() =>
    [new Float32Array(24000), new Float32Array(24000)] as const
  );
  synth.render(...mix, undefined, undefined, Object.assign([first, second], { [HALL_STEM]: hall }));
  const [whole, ...stems] = [mix, first, second, hall].map((sides) => new Take(...sides, synth));
  assert.ok(peakDecibels(hall[0]) > -50 && differenceDecibels(whole, ...stems) < -120);
});

Deno.test("a wrong value for the hall, or one in a part, is refused with the remedy", () => {
  const refuses = (json: object, message: RegExp) =>
    assert.throws(() => parseMulti(json), (error) => error instanceof InputError && message.test(error.message));
  refuses({ params: { "hall.decay": 50 }, parts: [{}] }, /hall.decay cannot be 50: it takes a number from 0.2 to 20 s/);
  refuses({ params: { "reverb.decay": 2 }, parts: [{}] }, /no field "reverb.decay"/);
  refuses({ parts: [{ params: { "hall.decay": 2 } }] }, /part 1: hall.decay is shared by all parts/);
});
