import assert from "node:assert/strict";
import fc from "fast-check";
import { answerSysex, patchFromSysex, patchToSysex } from "../../../engine/midi/sysex.ts";
import { InputError, MidiParser, type Patch, Synth } from "../../../engine/mod.ts";
import { type Action, assertNear, assertPitches, midi, play, press, send } from "../../support/playing.ts";
import { decibels, peak, toneAt } from "../../support/spectrum.ts";

const sysex = (at: number, ...body: number[]) => midi(at, 0xf0, ...body, 0xf7);
const parse = (...packets: (readonly number[])[]) => {
  const parser = new MidiParser();
  return packets.flatMap((packet) => parser.push(packet)).map((message) => [...message]);
};

Deno.test("running status is followed, across packets too", () => {
  assert.deepEqual(parse([0x90, 60, 100, 62], [100, 0xc1, 5, 6]), [[0x90, 60, 100], [0x90, 62, 100], [0xc1, 5], [
    0xc1,
    6,
  ]]);
});

Deno.test("a clock byte may fall inside any message, and leaves running status alone", () => {
  assert.deepEqual(parse([0x90, 0xf8, 60, 0xf8, 100, 61, 0xfe, 1, 0xf0, 1, 0xf8, 2, 0xf7]), [
    [0xf8],
    [0xf8],
    [0x90, 60, 100],
    [0xfe],
    [0x90, 61, 1],
    [0xf8],
    [0xf0, 1, 2, 0xf7],
  ]);
});

Deno.test("a sysex split over packets is joined, and one that is cut off is dropped", () => {
  assert.deepEqual(parse([0xf0, 1], [2], [3, 0xf7, 9, 9], [0xf0, 4, 0x80, 60, 0]), [[0xf0, 1, 2, 3, 0xf7], [
    0x80,
    60,
    0,
  ]]);
});

Deno.test("a sysex of 1 MiB is taken, and a longer one is dropped without harming what follows", () => {
  const lengths = (bytes: number) =>
    parse([0xf0], new Array(bytes - 2).fill(1), [0xf7, 0x90, 60, 1]).map((message) => message.length);
  assert.deepEqual(lengths(1 << 20), [1 << 20, 3]);
  assert.deepEqual(lengths((1 << 20) + 1), [3]);
});

Deno.test("any bytes, cut anywhere, give the same whole messages, which the synth takes", () => {
  const synth = new Synth();
  const block = new Float32Array(64);
  const opening = fc.constantFrom([0xf0, 0x7e, 0, 8], [0xf0, 0x7f, 0, 8], [0xf0, 0x7f, 0, 4], [0xf0, 0x7d, 0x51, 2], [
    0xf7,
  ]);
  const piece = fc.oneof(opening, fc.array(fc.nat(255)), fc.array(fc.nat(9)), fc.array(fc.nat(127), { maxLength: 40 }));
  const property = fc.property(fc.array(piece, { maxLength: 30, size: "max" }), (packets) => {
    const messages = parse(...packets);
    assert.deepEqual(messages, parse(packets.flat()));
    for (const bytes of messages) {
      try {
        synth.send({ type: "midi", bytes });
      } catch (error) {
        assert.ok(error instanceof InputError && bytes[1] === 0x7d, String(error));
      }
    }
    synth.render(block, block);
    assert.ok(peak(block) <= 1);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

const GLASS: Patch = { format: 1, name: "Glær 🎹", tags: ["bell"], params: { "op1.ratio": 2 } };

Deno.test("a dump is seven-bit, carries the whole patch, and loads it", () => {
  const dump = answerSysex([0xf0, 0x7d, 0x51, 0x01, 0xf7], () => GLASS)!;
  assert.ok(dump.subarray(1, -1).every((byte) => byte < 128));
  assert.deepEqual(patchFromSysex(dump), GLASS);
  assertPitches(play({}, [midi(0, ...dump), press(0, "A3")]).between(0.1, 1), ["A4"]);
});

Deno.test("a damaged dump is refused", () => {
  assert.throws(() => patchFromSysex([...patchToSysex(GLASS).subarray(0, 30), 0xf7]), /damaged/);
});

Deno.test("an identity request gets the 15-byte reply, and other sysex gets none", () => {
  const reply = answerSysex([0xf0, 0x7e, 0x7f, 0x06, 0x01, 0xf7], () => GLASS)!;
  assert.deepEqual([reply.length, ...reply.subarray(0, 2), ...reply.subarray(3, 6)], [
    15,
    0xf0,
    0x7e,
    0x06,
    0x02,
    0x7d,
  ]);
  assert.equal(answerSysex(reply, () => GLASS), undefined);
});

Deno.test("master tuning moves a held note, and a General MIDI reset undoes it", () => {
  const take = play({}, [press(0, "A4"), sysex(0, 0x7f, 0x7f, 4, 3, 0, 96), sysex(0, 0x7f, 0x7f, 4, 4, 0, 62), [
    sysex(0.5, 0x7e, 0x7f, 9, 1),
    press(0.5, "A4"),
  ]]);
  assertPitches(take.between(0.1, 0.5), [67.5], 0.01);
  assertPitches(take.between(0.6, 1), ["A4"], 0.01);
});

Deno.test("master volume follows the square law", () => {
  const level = peak(play({}, [sysex(0, 0x7f, 0x7f, 4, 1, 0, 64), press(0, "A4")]).between(0.1, 1).left);
  assertNear(decibels(level / (0.25 * 0.5946)), -12.04, 0.02);
});

Deno.test("scale tuning reaches its pitch classes on its channels, in one byte, two bytes and Roland's form", () => {
  const oneByte = sysex(0, 0x7e, 0x7f, 8, 8, 0, 0, 1, 64 + 25, ...new Array(11).fill(64));
  const twoBytes = sysex(0, 0x7f, 0x7f, 8, 9, 0, 0, 1, 80, 0, ...new Array(11).fill([64, 0]).flat());
  const roland = sysex(0, 0x41, 0x10, 0x42, 0x12, 0x40, 0x11, 0x40, 64 + 25, 0x16);
  for (const message of [oneByte, twoBytes, roland]) {
    const take = play({}, [message, press(0, "C3"), press(0, "C5"), press(0, "G4"), press(0, "C6", 127, 2)]);
    assertPitches(take.between(0.1, 1), [48.25, 72.25, "G4", "C6"], 0.05);
  }
});

Deno.test("a scale dump, in one byte or two, tunes every channel", () => {
  const name = new Array(16).fill(32);
  const oneByte = sysex(0, 0x7e, 0x7f, 8, 5, 0, 0, ...name, 64 + 25, ...new Array(11).fill(64), 0);
  const twoBytes = sysex(0, 0x7e, 0x7f, 8, 6, 0, 0, ...name, 80, 0, ...new Array(11).fill([64, 0]).flat(), 0);
  for (const message of [oneByte, twoBytes]) {
    const take = play({}, [message, press(0, "C3"), press(0, "G4"), press(0, "C6", 127, 16)]);
    assertPitches(take.between(0.1, 1), [48.25, "G4", 84.25], 0.05);
  }
});

Deno.test("the GS reset, the SC-88's mode set and XG on each undo master tuning", () => {
  const resets = [
    [0x41, 0x10, 0x42, 0x12, 0x40, 0x00, 0x7f, 0x00, 0x41],
    [0x41, 0x10, 0x42, 0x12, 0x00, 0x00, 0x7f, 0x00, 0x01],
    [0x43, 0x10, 0x4c, 0x00, 0x00, 0x7e, 0x00],
  ];
  for (const reset of resets) {
    const take = play({}, [sysex(0, 0x7f, 0x7f, 4, 4, 0, 62), sysex(0, ...reset), press(0, "A4")]);
    assertPitches(take.between(0.1, 1), ["A4"], 0.05);
  }
});

Deno.test("single-note and bulk tuning give a key any pitch", () => {
  const single = sysex(0, 0x7f, 0x7f, 8, 2, 0, 2, 60, 70, 64, 0, 62, 127, 127, 127);
  assertPitches(play({}, [single, press(0, 60), press(0, 62)]).between(0.1, 1), [70.5, 62], 0.05);
  const mirrored = Array.from({ length: 128 }, (_, note) => [127 - note, 0, 0]).flat();
  const bulk = sysex(0, 0x7e, 0x7f, 8, 1, 0, ...new Array(16).fill(32), ...mirrored, 0);
  assertPitches(play({}, [bulk, press(0, 50)]).between(0.1, 1), [77], 0.05);
});

Deno.test("the player's own scale outlasts a reset, and its silent keys steal no voice", () => {
  const frequencies = Array.from({ length: 128 }, (_, note) => note === 61 ? 0 : 440);
  const take = play({ "voices.count": 1 }, [send(0, { type: "tuning", frequencies }), sysex(0, 0x7e, 0x7f, 9, 1), [
    press(0, 60),
    press(0.1, 61),
  ]]);
  assertPitches(take.between(0.2, 1), ["A4"], 0.01);
});

Deno.test("a key that a wide scale puts absurdly high does no harm to the next note", () => {
  const frequencies = Array.from({ length: 128 }, (_, note) => 440 * 3 ** (note - 69));
  const params = { "voices.count": 1, "pll.on": true, "pll.start": "carry", "pll.mix": 0.5, "voices.glide": 0.01 };
  const take = play(params, [send(0, { type: "tuning", frequencies }), press(0, 127), press(0.1, 69)], {
    seconds: 0.5,
  });
  assert.ok(toneAt(take.between(0.3, 0.5).left, take.rate, 440).amplitude > 0.03);
});

Deno.test("a sysex with an eight-bit byte, which only a file can hold, changes nothing", () => {
  const heard = (...damaged: Action[]) => play({}, [damaged, press(0, "A4")], { seconds: 0.05 }).left;
  assert.deepEqual(heard(sysex(0, 0x7f, 0x7f, 4, 1, 0xff, 0xff), sysex(0, 0x7f, 0x7f, 4, 4, 0, 0xff)), heard());
});

/** Every form of tuning message, from its command on. Each puts middle C a quarter of a semitone up. */
const NAME = new Array(16).fill(32);
const EVERY_KEY = Array.from({ length: 128 }, (_, note) => [note, note === 60 ? 32 : 0, 0]).flat();
const ONE_BYTE = [64 + 25, ...new Array(11).fill(64)];
const TWO_BYTES = [80, 0, ...new Array(11).fill([64, 0]).flat()];
const DUMPS = [
  [1, 0, ...NAME, ...EVERY_KEY, 0],
  [4, 0, 0, ...NAME, ...EVERY_KEY, 0],
  [5, 0, 0, ...NAME, ...ONE_BYTE, 0],
  [6, 0, 0, ...NAME, ...TWO_BYTES, 0],
];
const CHANGES = [[7, 0, 0, 1, 60, 60, 32, 0], [8, 3, 127, 127, ...ONE_BYTE], [9, 3, 127, 127, ...TWO_BYTES]];

Deno.test("a non-real-time tuning message moves only new notes, even once a controller has moved", () => {
  for (const form of [...DUMPS, ...CHANGES]) {
    const tuning = [press(0, 60), sysex(0.1, 0x7e, 0x7f, 8, ...form), midi(0.15, 0xb0, 7, 120)];
    const take = play({}, [tuning, midi(0.6, 0x80, 60, 0), press(0.9, 60)]);
    assertPitches(take.between(0.2, 0.6), [60], 0.05);
    assertPitches(take.between(1, 1.5), [60.25], 0.05);
  }
});

Deno.test("a real-time one retunes the notes that sound", () => {
  for (const form of [[2, 0, 1, 60, 60, 32, 0], ...CHANGES]) {
    assertPitches(play({}, [press(0, 60), sysex(0.1, 0x7f, 0x7f, 8, ...form)]).between(0.2, 1), [60.25], 0.05);
  }
});

Deno.test("a note that a non-real-time message left alone follows master tuning, and no other key's retuning", () => {
  const others = [sysex(0.2, 0x7f, 0x7f, 8, 2, 0, 1, 61, 70, 0, 0), sysex(0.2, 0x7f, 0x7f, 4, 4, 0, 66)];
  const take = play({}, [press(0, 60), sysex(0.1, 0x7e, 0x7f, 8, ...CHANGES[0]), others]);
  assertPitches(take.between(0.3, 1), [62], 0.05);
});
