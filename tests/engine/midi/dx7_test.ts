import assert from "node:assert/strict";
import fc from "fast-check";
import { readDx7Message } from "../../../engine/dx7/messages.ts";
import { type EventPart, type Params, Synth } from "../../../engine/mod.ts";
import { paramsFromValues, withoutInitValues } from "../../../engine/patch/patch.ts";
import {
  bankMessage,
  Byte,
  change,
  distinctVoice,
  functionChange,
  packedBank,
  voice,
  voiceMessage,
  voiceRequest,
} from "../../support/dx7_messages.ts";
import { assertPitches, assertSilent, lift, midi, play, press } from "../../support/playing.ts";

const DX7 = { "dx.on": true, "voices.count": 16, "amp.attack": 0, "amp.release": 20, "amp.velocity": 0 };
const sysex = (at: number, bytes: number[]) => midi(at, ...bytes);

/** One synth does for all, since each takes long to build. */
const synth = new Synth({ rate: 8000 });

/** What differs from `init` in each part, after some messages. */
function partsAfter(parts: EventPart[], ...messages: number[][]): Params[] {
  synth.send([{ type: "multi", parts }, ...messages.map((bytes) => ({ type: "midi" as const, bytes }))]);
  return synth.state.parts.map(({ values }) => withoutInitValues(paramsFromValues(values)));
}

const after = (params: Params, ...messages: number[][]) => partsAfter([{ patch: { params } }], ...messages)[0];

Deno.test("a voice and a change act at their time, ahead of a note on the same frame", () => {
  const take = play({}, [
    [press(0, "A3"), lift(0.4, "A3")],
    [sysex(0.6, voiceMessage(voice("OCTAVE", { [Byte.OP1_COARSE]: 2 }))), press(0.6, "A3")],
    sysex(1.1, change(Byte.OP1_COARSE, 4)),
    sysex(1.6, change(155, 0b011111)),
  ]);
  assertPitches(take.between(0.1, 0.4), ["A3"]);
  assertPitches(take.between(0.7, 1.1), ["A4"]);
  assertPitches(take.between(1.2, 1.6), ["A5"]);
  assertSilent(take.between(1.8, 2));
});

Deno.test("a dump plays the very samples of the same voice loaded as a patch", () => {
  const bytes = { [Byte.ALGORITHM]: 4, [Byte.FEEDBACK]: 6, [Byte.TRANSPOSE]: 12, 100: 80 };
  const params = { ...DX7, "dx.algorithm": 5, "dx.feedback": 6, "dx.transpose": -12, "dx2.level": 80 };
  const notes = [60, 64, 67, 70, 74].map((note) => press(0, note, 90));
  const dumped = play({ "pll.on": true }, [sysex(0, voiceMessage(voice("A", bytes), 11)), notes], { seconds: 0.3 });
  const loaded = play({ "pll.on": true }, [{ at: 0, event: { type: "load", params } }, notes], { seconds: 0.3 });
  assert.deepEqual(dumped.left, loaded.left);
});

Deno.test("each of the 145 numbers sets one parameter, the same as its byte in a dump", () => {
  const plain = voice("PLAIN");
  const ids = plain.slice(0, 145).map((byte, number) => {
    const other = byte === 0 ? 1 : byte - 1;
    const changed = after({}, change(number, other));
    assert.equal(Object.keys(changed).length, 1, `number ${number}`);
    assert.deepEqual(after({}, voiceMessage(plain.with(number, other))), { ...DX7, ...changed });
    return Object.keys(changed)[0];
  });
  assert.equal(new Set(ids).size, 145);
  assert.deepEqual(
    [0, 20, 105, 121, 126, 134, 142, 144].map((number) => ids[number]),
    [
      "dx6.rate1",
      "dx6.detune",
      "dx1.rate1",
      "dx1.level",
      "dx.pitch_rate1",
      "dx.algorithm",
      "dx.lfo_wave",
      "dx.transpose",
    ],
  );
});

Deno.test("number 155 has operator 1 in bit 5, and operator 6 in bit 0", () => {
  assert.deepEqual(after({}, change(155, 0b111110)), { "dx6.on": false });
  assert.deepEqual(after({ "dx6.on": false }, change(155, 0b001111)), { "dx1.on": false, "dx2.on": false });
});

Deno.test("function parameters set the mode, bend range, glide and where the four controllers go", () => {
  const sent = { 64: 1, 65: 12, 69: 99, 70: 10, 71: 0b010, 72: 20, 73: 0b100, 74: 30, 75: 0b001, 76: 40, 77: 0b110 };
  assert.deepEqual(after({}, ...Object.entries(sent).map(([number, value]) => functionChange(+number, value))), {
    "voices.mode": "legato",
    "voices.bend_range": 12,
    "voices.glide": 5,
    ...{ "dx.wheel_range": 10, "dx.wheel_pitch": false, "dx.wheel_amp": true },
    ...{ "dx.foot_range": 20, "dx.foot_bias": true },
    ...{ "dx.breath_range": 30, "dx.breath_pitch": true },
    ...{ "dx.pressure_range": 40, "dx.pressure_amp": true, "dx.pressure_bias": true },
  });
  assert.deepEqual(
    after({ "voices.mode": "mono", "voices.glide": 1 }, functionChange(64, 0), functionChange(69, 0)),
    {},
  );
});

Deno.test("a three-operator sound gives way whole, but for the controllers' settings", () => {
  const before = { "op2.level": 1, "pll.on": true, "echo.on": true };
  assert.deepEqual(after(before, functionChange(75, 4), voiceMessage(voice("A"))), { ...DX7, "dx.breath_bias": true });
});

Deno.test("a new voice keeps the PLL and effects of six operators, and an edit keeps the mutes and knobs too", () => {
  const around = { ...DX7, "pll.on": true, "echo.on": true };
  const adjusted = { ...around, "dx3.on": false, "dx.brightness": 0.5 };
  const edit = voiceMessage(voice("A", { [Byte.FEEDBACK]: 3 }));
  assert.deepEqual(after(adjusted, edit), { ...adjusted, "dx.feedback": 3 });
  const others = Object.entries(after(adjusted, voiceMessage(distinctVoice("B", 50))));
  assert.deepEqual(Object.fromEntries(others.filter(([id]) => !/rate[12]$/.test(id))), around);
});

Deno.test("an editor that sends the whole voice at every edit sounds like one that sends the change", () => {
  const heard = (edit: (level: number) => number[]) => {
    const edits = Array.from({ length: 20 }, (_, step) => sysex(0.2 + step / 50, edit(98 - step)));
    const synth = new Synth({ rate: 16_000, heldNotes: "keep" });
    return play({ ...DX7, "echo.on": true }, [press(0, "C4"), press(0, "G4"), lift(0.1, "G4"), edits], { synth }).left;
  };
  assert.deepEqual(
    heard((level) => voiceMessage(voice("A", { [Byte.OP1_LEVEL]: level }))),
    heard((level) => change(Byte.OP1_LEVEL, level)),
  );
});

Deno.test("in a multi, the part on the message's channel takes it, and six operators come before three", () => {
  const on = (channel: number | "all", params = {}) => ({ channel, patch: { params } });
  const taker = (parts: EventPart[], channel: number) =>
    [change(Byte.FEEDBACK, 5, channel), voiceMessage(voice("A", { [Byte.FEEDBACK]: 5 }), channel)].map((message) =>
      partsAfter(parts, message).flatMap((params, index) => params["dx.feedback"] === 5 ? [index + 1] : []).join()
    );
  assert.deepEqual(taker([on("all", DX7), on(2), on(16)], 16), ["3", "3"]);
  assert.deepEqual(taker([on(1), on(1, DX7), on(1, DX7)], 1), ["2", "2"]);
  assert.deepEqual(taker([on(1, DX7), on("all")], 5), ["2", "2"]);
  assert.deepEqual(taker([on(2), on(3, DX7)], 1), ["2", "2"]);
  assert.deepEqual(taker([on(2), on(3)], 1), ["1", "1"]);
});

Deno.test("a wrong checksum and values out of range are mended, and a voice that is cut off is not used", () => {
  const damaged = voiceMessage(voice("A", { [Byte.ALGORITHM]: 99, [Byte.TRANSPOSE]: 127 })).with(-2, 0);
  assert.deepEqual(after({}, damaged), { ...DX7, "dx.algorithm": 32, "dx.transpose": 24 });
  assert.equal(readDx7Message(damaged)!.mended, "its checksum is wrong, and 2 values were brought into range");
  assert.equal(readDx7Message(voiceMessage(voice("A")))!.mended, undefined);
  assert.deepEqual(after({}, change(Byte.FEEDBACK, 8), functionChange(65, 127)), {
    "dx.feedback": 7,
    "voices.bend_range": 12,
  });
  assert.deepEqual(after({}, voiceMessage(voice("A")).with(4, 0)), DX7, "a wrong byte count");
  assert.deepEqual(after({}, voiceMessage(voice("A")).toSpliced(50, 2)), {});
  assert.deepEqual(after({}, voiceMessage(voice("A")).toSpliced(50, 1)), {}, "the checksum is no part of the voice");
  assert.deepEqual(after({}, voiceMessage(voice("A")).toSpliced(50, 0, 5)), {}, "a byte gained");
  assert.deepEqual(after({}, voiceMessage(voice("A")).toSpliced(-2, 1)), DX7, "no checksum");
});

Deno.test("banks, requests and other Yamaha instruments' messages leave the sound alone", () => {
  const tx81zChange = [0xf0, 0x43, 0x10, 0x12, 0x34, 0x05, 0xf7];
  const xgReverb = [0xf0, 0x43, 0x10, 0x4c, 0x02, 0x01, 0x00, 0x01, 0x00, 0xf7];
  const dx21Voice = [0xf0, 0x43, 0x00, 0x03, 0x00, 0x5d, ...new Array(94).fill(0), 0xf7];
  const messages = [bankMessage(packedBank("A")), voiceRequest(), change(156, 1), functionChange(66, 1)];
  assert.deepEqual(after({ "op2.level": 1 }, ...messages, tx81zChange, xgReverb, dx21Voice), { "op2.level": 1 });
});

Deno.test("no damaged message throws, or makes a sound that is not finite", () => {
  const starts = fc.constantFrom([0x00, 0x00, 0x01, 0x1b], [0x10, 0x00], [0x1f, 0x01], [0x10, 0x08], [0x20], [0x00]);
  const bytes = (minLength: number, maxLength: number) => fc.uint8Array({ minLength, maxLength });
  const block = new Float32Array(256);
  fc.assert(
    fc.property(starts, fc.oneof(bytes(2, 2), bytes(0, 4), bytes(153, 158)), (start, rest) => {
      synth.send([{ type: "midi", bytes: [0xf0, 0x43, ...start, ...rest, 0xf7] }, { type: "note", note: 60 }]);
      synth.render(block, block);
      assert.ok(block.every(Number.isFinite));
    }),
    { seed: 1, numRuns: 400 },
  );
});
