import assert from "node:assert/strict";
import { InputError, Synth, type SynthEvent } from "../../engine/mod.ts";
import { renderNotes } from "../../mod.ts";
import { loadPatch, playMulti, playStems } from "../support/multis.ts";
import {
  assertNear,
  assertPitches,
  assertSilent,
  bend,
  from,
  pedalDown,
  pedalUp,
  play,
  send,
  set,
} from "../support/playing.ts";
import { cents, pitch } from "../support/spectrum.ts";

const SHORT = { "amp.release": 0.005 };
/** The kernel's pitch is a 32-bit float. */
const CENTS = 0.01;

const noteAt = (hz: number) => 69 + 12 * Math.log2(hz / 440);
const note = (at: number, fields: object) => send(at, { type: "note", duration: 1, velocity: 60, ...fields });
const key = (at: number, fields: object) => send(at, { type: "key", velocity: 60, ...fields });
/** Each key is a whole tone above the last, and key 69 is 440 Hz. */
const wholeTones = (silent?: number) =>
  send(0, {
    type: "tuning",
    frequencies: Array.from({ length: 128 }, (_, key) => key === silent ? 0 : 440 * 2 ** ((key - 69) / 6)),
  });

Deno.test("a fractional note and a frequency sound at exactly their pitch, from three operators or six", () => {
  const pitches = [{ note: 60.5 }, { note: 59.01 }, { note: 100.499 }, { hz: 432 }, { hz: 55.5 }, { hz: 12_900 }];
  for (const params of [{}, { "dx.on": true }] as const) {
    for (const given of pitches) {
      const { left, rate } = play(params, [note(0, { ...given, duration: 2 })], { seconds: 2 }).between(0.5, 2);
      const expected = given.hz ?? 440 * 2 ** ((given.note - 69) / 12);
      assertNear(cents(pitch(left, rate), expected), 0, CENTS, JSON.stringify(given));
    }
  }
  const { channels: [left], rate } = renderNotes([{ hz: 432, duration: 1 }], { patch: "init" });
  assertNear(cents(pitch(left.subarray(rate / 4, rate), rate), 432), 0, CENTS);
});

Deno.test("notes near one key sound together and end apart", () => {
  const notes = [[83.6, 1], [84, 3], [84.4, 2]].map(([pitch, duration]) => note(0, { note: pitch, duration }));
  const take = play(SHORT, notes, { seconds: 3.5 });
  assertPitches(take.between(0.1, 1), [83.6, 84, 84.4]);
  assertPitches(take.between(1.1, 2), [84, 84.4]);
  assertPitches(take.between(2.1, 3), [84]);
  assertSilent(take.between(3.1, 3.5));
});

Deno.test("one note on two channels is two notes, each with its own bend and its own end", () => {
  const notes = [note(0, { note: 72, channel: 1, duration: 2 }), note(0, { note: 72, channel: 2 })];
  const take = play(SHORT, [bend(0, 0x3fff, 2), notes], { seconds: 2 });
  assertPitches(take.between(0.1, 1), [72, 74]);
  assertPitches(take.between(1.1, 2), [72]);
});

Deno.test("a held key stays until its own pitch is lifted, or its sender is released", () => {
  const take = play(SHORT, [
    [key(0, { note: 84.3 }), key(0, { hz: 1030 }), from(2, key(0, { note: 84 }))],
    key(1, { note: 84.3, velocity: 0 }),
    send(2, { type: "release" }),
    key(3, { note: 84, velocity: 0 }),
  ]);
  assertPitches(take.between(0.1, 1), [84.3, noteAt(1030), 84]);
  assertPitches(take.between(1.1, 2), [noteAt(1030), 84]);
  assertPitches(take.between(2.1, 3), [84]);
  assertSilent(take.between(3.1, 4));
});

Deno.test("a held key is lifted though its part has changed its place, its channel or its sound, or has gone", () => {
  const changes = [
    send(0.2, { type: "remove_part", part: 1 }),
    send(0.2, { type: "remove_part", part: 2 }),
    send(0.2, { type: "set_part", part: 2, settings: { channel: "all" } }),
    loadPatch(0.2, "Flute", 2),
  ];
  for (const change of changes) {
    const parts = [{}, { channel: 3, params: SHORT }];
    const actions = [key(0, { note: 70.5, part: 2 }), change, key(1, { note: 70.5, part: 2, velocity: 0 })];
    const take = playMulti(parts, actions, { heldNotes: "keep" });
    assertPitches(take.between(0.5, 1), [70.5]);
    assertSilent(take.between(1.5, 2));
  }
});

Deno.test("lifting a key in one part leaves the same key down in another", () => {
  const actions = [key(0, { hz: 500 }), key(0, { hz: 500, part: 2 }), key(0.2, { hz: 500, velocity: 0 })];
  const { stems } = playStems([{ params: SHORT }, {}], actions);
  assertSilent(stems[0].between(0.5, 1));
  assertPitches(stems[1].between(0.5, 1), [noteAt(500)]);
});

Deno.test("a lift that is cancelled acts at once, and counts as a waiting event until then", () => {
  const synth = new Synth();
  synth.send([{ type: "key", hz: 432 }, { type: "key", hz: 432, velocity: 0, frame: 1e6, tag: 1 }]);
  assert.deepEqual([synth.state.keysHeld, synth.state.waiting], [1, 1]);
  synth.send({ type: "cancel", cancelTag: 1 });
  assert.deepEqual([synth.state.keysHeld, synth.state.waiting], [0, 0]);
});

Deno.test("under a scale a fraction is a share of the step, and a frequency stays", () => {
  const take = play({}, [wholeTones(), note(0, { note: 70.25 }), note(0, { note: 73.75 }), note(0, { hz: 1000 })]);
  assertPitches(take.between(0.1, 1), [69 + 2 * 1.25, 69 + 2 * 4.75, noteAt(1000)], CENTS);
  const beside = play({}, [wholeTones(71), note(0, { note: 70.25 }), note(0, { hz: 440 * 2 ** (2 / 12) })]);
  assertPitches(beside.between(0.1, 1), [71], CENTS);
});

Deno.test("transposition moves a fractional note by keys or the scale's octaves, and a frequency by semitones", () => {
  for (const [transpose, semitones] of [[5, 10], [12, 12]]) {
    const take = play({ "voices.transpose": transpose }, [wholeTones(), note(0, { note: 69.5 }), note(0, { hz: 300 })]);
    assertPitches(take.between(0.1, 1), [70 + semitones, noteAt(300) + transpose], CENTS);
  }
});

Deno.test("a fractional note that sounds follows a new scale", () => {
  const take = play({}, [key(0, { note: 70.25 }), { ...wholeTones(), at: 0.2 }]);
  assertPitches(take.between(0.5, 1.2), [71.5], CENTS);
});

Deno.test("a split goes by the nearest key, and a part with one note plays just that", () => {
  const parts = [{ keys: [0, 71] }, { keys: [72, 127] }, { keys: [72, 127], note: 50 }];
  const { stems } = playStems(parts, [note(0, { note: 71.4, channel: 1 }), note(0, { hz: 520, channel: 1 })]);
  [71.4, noteAt(520), 50].forEach((heard, part) => assertPitches(stems[part].between(0.1, 1), [heard]));
});

Deno.test("an arpeggio climbs through fine pitches in their order, and their octaves", () => {
  const arpeggio = { ...SHORT, "arp.on": true, "arp.division": "1/4", "arp.octaves": 2, "arp.gate": 1 };
  const chord = [{ note: 72.3 }, { hz: 520 }, { note: 72 }].map((pitch) => key(0, pitch));
  const take = play(arpeggio, chord, { seconds: 3 });
  [noteAt(520), 72, 72.3, noteAt(1040), 84, 84.3].forEach((heard, step) =>
    assertPitches(take.between(step / 2 + 0.05, step / 2 + 0.45), [heard])
  );
});

Deno.test("a mono voice gives priority by the exact pitch, and a glide runs between the exact pitches", () => {
  const mono = { "voices.mode": "mono", "voices.priority": "high" };
  assertPitches(play(mono, [key(0, { note: 72.3 }), key(0, { note: 72.1 })]).between(0.1, 1), [72.3]);
  const glide = [key(0, { note: 80.6 }), set(0.4, "voices.glide", 0.5), key(0.5, { note: 81.4 })];
  const take = play(mono, glide, { seconds: 4 });
  const early = noteAt(pitch(take.between(0.5, 0.55).left, take.rate));
  assert.ok(early > 80.6 && early < 80.9, `${early}`);
  assertPitches(take.between(3, 4), [81.4]);
});

Deno.test("the pitch output carries the fraction, at a volt an octave", () => {
  const volts = (event: SynthEvent) => {
    const synth = new Synth();
    synth.send(event);
    return synth.state.cv.outputs.pitch1;
  };
  assertNear(volts({ type: "note", note: 60.5 }) - volts({ type: "note", note: 60 }), 0.5 / 12, 1e-6);
  assertNear(volts({ type: "key", hz: 432 }) - volts({ type: "note", note: 69 }), Math.log2(432 / 440), 1e-6);
});

Deno.test("fine keys outlast a snapshot, with their ends", () => {
  const { synth } = play(SHORT, [key(0, { hz: 1030 }), note(0, { note: 84.3, duration: 1.5 })], { seconds: 0.5 });
  const next = new Synth({ rate: 44_100, snapshot: synth.snapshot() });
  const take = play({}, [key(2, { hz: 1030, velocity: 0 })], { synth: next });
  assertPitches(take.between(0.1, 0.9), [noteAt(1030), 84.3]);
  assertPitches(take.between(1.1, 2), [noteAt(1030)]);
  assertSilent(take.between(2.1, 3));
});

Deno.test("hundreds of pitches, held, pedalled or latched, leave nothing hanging", () => {
  const pitches = Array.from({ length: 700 }, (_, index) => ({ hz: 200 + index, channel: 1 + index % 2 }));
  const latch = { "arp.on": true, "arp.latch": true };
  for (const params of [{}, latch, { "voices.mode": "mono" }] as const) {
    const take = play({ ...SHORT, ...params }, [
      [pedalDown(0), pedalDown(0, 2)],
      pitches.map((pitch, index) => (index % 3 ? key : note)(index / 2000, pitch)),
      pitches.map((pitch) => key(1, { ...pitch, velocity: 0 })),
      [pedalUp(1.5), pedalUp(1.5, 2)],
      set(1.5, "arp.latch", false),
    ]);
    assert.ok(take.between(1.2, 1.5).left.some((sample) => Math.abs(sample) > 0.01), JSON.stringify(params));
    assertSilent(take.between(1.7, 2.5));
    assert.equal(take.synth.state.keysHeld, 0);
  }
});

Deno.test("a note needs one pitch that is in range", () => {
  const refusals = [[{}, /note is missing/], [{ note: 60, hz: 440 }, /hz cannot be 440/], [{ hz: 0 }, /8 to 12900/], [
    { note: 127.1 },
    /0 to 127/,
  ], [{ note: NaN }, /NaN/]] as const;
  for (const type of ["note", "key"] as const) {
    for (const [pitch, message] of refusals) {
      const isRight = (error: Error) => error instanceof InputError && message.test(error.message);
      assert.throws(() => new Synth().send({ type, ...pitch }), isRight);
    }
  }
});
