import assert from "node:assert/strict";
import fc from "fast-check";
import { InputError, Synth, type SynthEvent } from "../../engine/mod.ts";
import { renderNotes } from "../../mod.ts";
import { factory } from "../support/multis.ts";
import { assertNear, clock, midi, play, send } from "../support/playing.ts";

const RATE = 48_000;
const CLICK = { "amp.attack": 0, "amp.release": 0.005 };
const tempo = (bpm: number, frame: number): SynthEvent => ({ type: "set", id: "master.tempo", value: bpm, frame });
const position = (beat: number, frame: number): SynthEvent => ({ type: "tempo", bpm: 120, beat, frame });

function synthWith(...events: SynthEvent[]): Synth {
  const synth = new Synth({ patch: { params: CLICK } });
  synth.send(events);
  return synth;
}

function run(synth: Synth, frames: number, block = 4096): Float32Array {
  const [left, right] = [new Float32Array(frames), new Float32Array(frames)];
  for (let at = 0; at < frames; at += block) {
    synth.render(left.subarray(at, at + block), right.subarray(at, at + block));
  }
  return left;
}

/** Runs on until a frame has been played, and gives the number of keys that were down just before it and on it. */
function keysAround(synth: Synth, frame: number): number[] {
  run(synth, frame - synth.frame);
  const before = synth.state.keysHeld;
  run(synth, 1);
  return [before, synth.state.keysHeld];
}

function assertHeld(synth: Synth, from: number, to: number): void {
  assert.deepEqual([keysAround(synth, from), keysAround(synth, to)], [[0, 1], [1, 0]]);
}

function assertSame(actual: Float32Array, expected: Float32Array): void {
  assert.ok(expected.some((sample) => sample !== 0));
  assert.equal(actual.findIndex((sample, at) => sample !== expected[at]), -1);
}

Deno.test("a note in beats gives the samples of one on the frames that a later change of tempo leads to", () => {
  // Two beats at 120, then 90, where a beat is 32,000 frames; and from beat 4.5 on 150, where it is 19,200.
  const changes = [tempo(90, 48_000), tempo(150, 128_000)];
  const expected = run(synthWith(...changes, { type: "note", note: 69, frame: 112_000, duration: 25_600 / RATE }), 2e5);
  for (const block of [17, 128, 5000]) {
    const synth = synthWith({ type: "note", note: 69, beat: 4, duration_beats: 1 });
    const first = run(synth, 1000, block);
    synth.send(changes);
    assertSame(Float32Array.from([...first, ...run(synth, 2e5 - 1000, block)]), expected);
  }
});

Deno.test("beats land on their samples through any tempo map, from a file or from master.tempo", () => {
  const span = fc.record({
    bpm: fc.double({ min: 40, max: 400, noNaN: true }),
    frames: fc.integer({ min: 1, max: 9000 }),
  });
  const beat = fc.integer({ min: 1, max: 1000 }).map((step) => step / 997);
  fc.assert(
    fc.property(
      fc.array(span, { minLength: 1, maxLength: 6 }),
      beat,
      beat,
      fc.boolean(),
      (spans, start, length, file) => {
        let [frame, beats] = [0, 0];
        const map = spans.map(({ bpm, frames }) => {
          const change = { frame, beats, bpm };
          [frame, beats] = [frame + frames, beats + frames * bpm / 60 / RATE];
          return change;
        });
        const frameOf = (beat: number) => {
          const { frame, beats, bpm } = map.findLast(({ beats }) => beats <= beat)!;
          return Math.round(frame + (beat - beats) * 60 * RATE / bpm);
        };
        const synth = synthWith({ type: "note", note: 60, beat: start, duration_beats: length });
        synth.send(map.map(({ frame, bpm }) => file ? { type: "tempo", bpm, frame } : tempo(bpm, frame)));
        assertHeld(synth, frameOf(start), frameOf(start + length));
      },
    ),
    { numRuns: 25, seed: 1 },
  );
});

Deno.test("a beat keeps to a MIDI clock that starts after it was sent, and that changes its tempo", () => {
  const synth = synthWith({ type: "note", note: 60, beat: 3, duration_beats: 6 });
  // At 100 a pulse is 1,200 frames, and at 125 it is 960.
  const pulses = [midi(0.09, 0xfa), ...clock(0.1, 100, 2.4), ...clock(2.5, 125, 3)];
  synth.send(pulses.map(({ at, event }) => ({ ...event, frame: Math.round(at * RATE) })));
  assertHeld(synth, 4800 + 72 * 1200, 120_000 + 120 * 960);
});

Deno.test("notes that follow on in beats end on the very sample on which the next begins", () => {
  const synth = synthWith(tempo(133.7, 0));
  const step = 1 / 3;
  synth.send(
    Array.from(
      { length: 9 },
      (_, at) => ({ type: "note", note: 60 + at, beat: (at + 1) * step, duration_beats: step }),
    ),
  );
  for (let at = 2; at <= 9; at++) {
    assert.deepEqual(keysAround(synth, Math.round(at * step * 60 / 133.7 * RATE)), [1, 1]);
  }
});

Deno.test("events on one beat act in the order sent, on one sample, even if one of them changes the tempo", () => {
  const beat = 1 + 0.45 / 7200;
  const synth = synthWith(
    tempo(400, 0),
    { type: "set", id: "master.tempo", value: 20, beat },
    { type: "load", params: factory("Flute").params, beat },
    { type: "set", id: "op2.level", value: 0.123, frame: 7200 },
    { type: "key", note: 60, beat },
  );
  assert.deepEqual(keysAround(synth, 7200), [0, 1]);
  assert.deepEqual([synth.get("op2.level"), synth.state.tempo], [0.123, 20]);
});

Deno.test("a ramp in beats moves by the beat, and arrives on its beat", () => {
  const synth = synthWith(
    { type: "set", id: "pll.mix", value: 0 },
    { type: "set", id: "pll.mix", value: 1, beat: 1, ramp_beats: 4 },
    tempo(60, 48_000),
  );
  for (const [frame, mix] of [[48_000, 0.25], [96_000, 0.5], [168_000, 0.875]]) {
    run(synth, frame + 1 - synth.frame);
    assertNear(synth.get("pll.mix") as number, mix, 0.001);
  }
  run(synth, 192_000 - synth.frame);
  assert.ok(synth.get("pll.mix") as number < 1);
  run(synth, 1);
  assert.equal(synth.get("pll.mix"), 1);
});

Deno.test("when the position jumps, what waits and what sounds move with it by whole beats", () => {
  // On frame 36,000 the position is 11.5. It goes back, ahead, and to places off the beat.
  for (const [to, late] of [[0.5, 0], [400.5, 0], [0.75, -6000], [20.25, 6000]]) {
    const synth = synthWith(position(10, 0));
    synth.send([
      { type: "note", note: 60, beat: 11, duration_beats: 2 },
      { type: "midi", bytes: [0x90, 64, 100], beat: 14 },
      { type: "midi", bytes: [0x80, 64, 0], beat: 15 },
      position(to, 36_000),
    ]);
    assertHeld(synth, 24_000, 72_000 + late);
    assertHeld(synth, 96_000 + late, 120_000 + late);
  }
});

Deno.test("a note ends even in a loop of a sixteenth note", () => {
  const synth = synthWith(position(0, 0), { type: "note", note: 60, duration_beats: 2 });
  synth.send(Array.from({ length: 20 }, (_, pass) => position(0, (pass + 1) * 6000)));
  // The first jump is rounded away, as any single one would be.
  assert.deepEqual(keysAround(synth, 54_000), [1, 0]);
});

Deno.test("a beat at the end of a MIDI clock's loop is played at the start of the next pass", () => {
  const synth = synthWith({ type: "note", note: 60, beat: 4.5, duration_beats: 1 });
  const pulses = [midi(0, 0xfa), ...clock(0, 120, 4), midi(1.99, 0xf2, 0, 0)];
  synth.send(pulses.map(({ at, event }) => ({ ...event, frame: Math.round(at * RATE) })));
  assertHeld(synth, 108_000, 132_000);
  assertNear(synth.state.beat, 1.5, 0.001);
});

Deno.test("a beat that has passed means now, and the note keeps its length", () => {
  const synth = synthWith();
  run(synth, 50_000);
  synth.send({ type: "note", note: 60, beat: 1, duration_beats: 0.5 });
  assert.deepEqual([synth.state.keysHeld, keysAround(synth, 62_000)], [1, [1, 0]]);
});

Deno.test("events in beats count towards the limit, and go with a cancel or a panic, leaving no key down", () => {
  const notes = (count: number, tag?: number): SynthEvent[] =>
    Array.from({ length: count }, (_, at) => ({ type: "note", note: 60, beat: 8 + at, tag }));
  const synth = synthWith(...notes(5000, 1), ...notes(4998, 2), { type: "note", note: 60, frame: 1e6 });
  synth.send([{ type: "midi", bytes: [0x90, 64, 100] }, { type: "midi", bytes: [0x80, 64, 0], beat: 99, tag: 1 }]);
  assert.throws(() => synth.send(notes(1)), /at most 10000/);
  assert.deepEqual([synth.state.waiting, synth.state.keysHeld], [10_000, 1]);
  synth.send({ type: "cancel", cancelTag: 1 });
  assert.deepEqual([synth.state.waiting, synth.state.keysHeld], [4999, 0]);
  synth.send({ type: "panic" });
  assert.equal(synth.state.waiting, 0);
  assert.ok(run(synth, 9 * 24_000).every((sample) => sample === 0));
});

Deno.test("a sender that has left plays out its beats at any tempo, and is then released", () => {
  for (const bpm of [60, 240]) {
    const beat = 60 * RATE / bpm;
    const synth = synthWith(
      { type: "note", note: 60, beat: 1, duration_beats: 2, source: 3 },
      { type: "key", note: 64, beat: 2, source: 3 },
      { type: "leave", source: 3 },
      tempo(bpm, 0),
    );
    assert.deepEqual([1, 2, 3].map((at) => keysAround(synth, at * beat)), [[0, 1], [1, 2], [2, 0]]);
    assert.equal(synth.state.waiting, 0);
  }
});

Deno.test("beats outlast a snapshot, at another rate and a later tempo", () => {
  const synth = synthWith(
    { type: "note", note: 60, beat: 0, duration_beats: 2 },
    { type: "note", note: 64, beat: 3, duration_beats: 1 },
    { type: "set", id: "pll.mix", value: 0 },
    { type: "set", id: "pll.mix", value: 1, ramp_beats: 4 },
  );
  run(synth, 24_000);
  const next = new Synth({ rate: 44_100, snapshot: synth.snapshot() });
  next.send(tempo(60, 0));
  assert.deepEqual(keysAround(next, 22_050 + 44_100), [1, 0]);
  assertNear(next.get("pll.mix") as number, 0.5, 0.001);
  assertHeld(next, 22_050 + 2 * 44_100, 22_050 + 3 * 44_100);
});

Deno.test("after a dropout, a note in beats loses what was missed of it", () => {
  const synth = synthWith(
    ...[1, 2, 3].map((beat): SynthEvent => ({ type: "note", note: 60 + beat, beat, duration_beats: 0.9 })),
  );
  synth.skip(3.5 * 24_000);
  assert.deepEqual(keysAround(synth, 3.9 * 24_000), [1, 0]);
});

Deno.test("a length in beats goes on in the tail of a sound that was replaced", () => {
  const synth = new Synth({ heldNotes: "keep", patch: { params: CLICK } });
  const load = send(0.1, { type: "load", params: factory("Flute").params });
  const actions = [send(0, { type: "note", note: 60, duration_beats: 2 }), load, send(0.5, tempo(60, 0))];
  const { left } = play({}, actions, { synth, seconds: 2 });
  assertNear(left.findLastIndex((sample) => Math.abs(sample) > 0.01) / RATE, 1.5, 0.01);
});

Deno.test("a list of notes takes beats at master.tempo", () => {
  const options = { patch: "init", params: { "master.tempo": 75 } };
  assertSame(
    renderNotes([{ note: 60, at_beats: 1, duration_beats: 0.5 }], options).channels[0],
    renderNotes([{ note: 60, at: 0.8, duration: 0.4 }], options).channels[0],
  );
});

Deno.test("a moment or a length is given one way only", () => {
  const refusals: [SynthEvent, string][] = [
    [{ type: "note", note: 60, beat: 1, frame: 1 }, "beat"],
    [{ type: "note", note: 60, beat: NaN }, "beat"],
    [{ type: "note", note: 60, duration: 1, duration_beats: 1 }, "duration_beats"],
    [{ type: "set", id: "pll.mix", value: 1, ramp_beats: -1 }, "ramp_beats"],
  ];
  for (const [event, field] of refusals) {
    assert.throws(
      () => new Synth().send(event),
      (error) => error instanceof InputError && error.details.field === field,
    );
  }
});
