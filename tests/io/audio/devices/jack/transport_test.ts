/** The engine under JACK's transport, given positions as a DAW fills them in. */
import assert from "node:assert/strict";
import { SynthCore } from "../../../../../engine/core.ts";
import { encodeEvents } from "../../../../../engine/events/encode.ts";
import { RECORD_SIZE } from "../../../../../engine/events/records.ts";
import { TEMPO_SOURCES } from "../../../../../engine/state/state.ts";
import { PositionAt, PositionHas } from "../../../../../io/audio/devices/jack/library.ts";
import { JackTransport } from "../../../../../io/audio/devices/jack/transport.ts";
import { assertNear } from "../../../../support/playing.ts";

const [RATE, BLOCK, TICKS] = [48_000, 256, 1920];
const [STOPPED, ROLLING, STARTING] = [0, 1, 3];
const DAW = 7;

/** The bar, beat and tick of a frame, at a steady tempo in quarter notes. */
const steady = (bpm, beats = 4, type = 4, given = bpm * type / 4) => (frame) => {
  const count = frame / RATE * bpm / 60 * type / 4;
  return { bar: Math.floor(count / beats) + 1, inBar: count % beats, beats, type, bpm: given };
};

class Session {
  core = new SynthCore({ rate: RATE });
  jack = new JackTransport(RATE);
  frame = 0;
  /** The transport's frame and the key of each step. */
  steps = [];
  /** The status of each clock message. */
  clock = [];

  constructor(public counter, ...events) {
    this.send({ type: "send_notes", on: true }, { type: "set", id: "arp.on", value: true }, ...events);
    this.jack.position.source = DAW;
  }

  get source() {
    return TEMPO_SOURCES[this.core.transport.tempoSource];
  }

  send(...events) {
    const records = encodeEvents(events, RATE);
    this.core.admit(records, 0, records.length / RECORD_SIZE);
  }

  press(...notes) {
    this.send(...notes.map((note) => ({ type: "midi", bytes: [0x90, note, 100], source: DAW })));
  }

  run(state, frames) {
    const samples = new Float32Array(BLOCK);
    for (let done = 0; done < frames; done += BLOCK) {
      this.fill(this.counter?.(this.frame));
      this.jack.read(state, BLOCK);
      this.core.followHost(this.jack.position);
      this.core.render(samples, samples);
      const { count, offsets, bytes } = this.core.transmitter.outgoing;
      for (let index = 0; index < count; index++) {
        if (bytes[3 * index] === 0x90) this.steps.push([this.frame + offsets[index], bytes[3 * index + 1]]);
        if (bytes[3 * index] >= 0xf0) this.clock.push(bytes[3 * index]);
      }
      if (state === ROLLING) this.frame += BLOCK;
    }
    return this.steps.splice(0);
  }

  fill(position) {
    const fields = new DataView(this.jack.bytes.buffer);
    fields.setUint32(PositionAt.frame, this.frame, true);
    fields.setInt32(PositionAt.valid, position ? PositionHas.BEATS : 0, true);
    if (!position) return;
    fields.setInt32(PositionAt.bar, position.bar, true);
    fields.setInt32(PositionAt.beat, Math.floor(position.inBar) + 1, true);
    fields.setInt32(PositionAt.tick, position.inBar % 1 * TICKS, true);
    fields.setFloat32(PositionAt.beats_per_bar, position.beats, true);
    fields.setFloat32(PositionAt.beat_type, position.type, true);
    fields.setFloat64(PositionAt.ticks_per_beat, TICKS, true);
    fields.setFloat64(PositionAt.beats_per_minute, position.bpm, true);
  }
}

/** One step on each sixteenth from `first`, within a tick. */
function assertSteps(steps, bpm, first, count, lead = 0) {
  assert.equal(steps.length, count);
  const beat = 60 * RATE / bpm;
  steps.forEach(([frame], index) =>
    assertNear(frame, (first + index) * beat / 4 - lead, beat / TICKS + 1, `step ${index}`)
  );
}

Deno.test("an arpeggio keeps to JACK's grid for ten minutes, though its key came early", () => {
  const session = new Session(steady(97.3), { type: "set", id: "voices.count", value: 1 });
  session.run(ROLLING, 6400);
  session.press(60);
  assertSteps(session.run(ROLLING, 600 * RATE), 97.3, 1, Math.floor((600 * RATE + 6400) / (15 * RATE / 97.3)));
  assert.equal(session.source, "jack");
});

Deno.test("a locate moves the grid, and each pass of a loop plays the same", () => {
  const session = new Session(steady(100));
  session.press(60, 64, 67);
  const passes = [1, 2, 3].map(() => {
    session.frame = 0;
    return session.run(ROLLING, 4 * 28_800);
  });
  assertSteps(passes[0], 100, 0, 16);
  assert.deepEqual(passes.slice(1), [passes[0], passes[0]]);
  session.run(ROLLING, 10 * BLOCK);
  session.frame = 1_000_000;
  session.run(STARTING, 3 * BLOCK);
  assert.equal(session.core.transport.bpm, 100);
  assertSteps(session.run(ROLLING, 28_672), 100, 139, 4);
});

Deno.test("a new tempo or metre moves no step off the grid", () => {
  // Two bars of 4/4 at 120, and then 7/8 at 90.
  const later = steady(90, 7, 8);
  const session = new Session((frame) => {
    if (frame < 192_000) return steady(120)(frame);
    return { ...later(frame - 192_000), bar: later(frame - 192_000).bar + 2 };
  });
  session.press(60);
  assertSteps(session.run(ROLLING, 192_000), 120, 0, 32);
  assertSteps(session.run(ROLLING, 320_000), 90, 24, 40);
  assertNear(session.core.transport.beat, 18, 0.001, "the beat");
});

Deno.test("in 6/8 the tempo is found whether it is given in eighths or in quarters", () => {
  for (const given of [200, 100]) {
    const session = new Session(steady(100, 6, 8, given));
    session.run(ROLLING, 6400);
    session.press(60);
    assertSteps(session.run(ROLLING, 115_200), 100, 1, 16);
  }
});

Deno.test("the steps are ahead by the way to the loudspeakers, and by the setting", () => {
  const session = new Session(steady(100), { type: "clock_lead", seconds: 0.01 });
  session.jack.lead = 536;
  session.run(ROLLING, 5120);
  session.press(60);
  assertSteps(session.run(ROLLING, 28_672), 100, 1, 4, 536 + 480);
});

Deno.test("a step that was played ahead of a loop's end is not played again at its start", () => {
  for (const lead of [536, 2072, 3500]) {
    const session = new Session(steady(100));
    session.jack.lead = lead;
    session.press(60, 64, 67);
    session.run(ROLLING, 4 * 28_800);
    session.frame = 0;
    const steps = session.run(ROLLING, 4 * 28_800);
    assertSteps(steps, 100, 1, 16, lead);
    assert.equal(steps[0][1], 64);
  }
});

Deno.test("though the beat is ahead, a receiver of the clock starts with the song's first pulse", () => {
  const [CLOCK, START, CONTINUE, POSITION] = [0xf8, 0xfa, 0xfb, 0xf2];
  for (const [frame, ...cue] of [[0, START], [4 * 28_800, POSITION, CONTINUE]]) {
    const session = new Session(steady(100), { type: "send_clock", on: true });
    session.jack.lead = 2072;
    session.frame = frame;
    session.run(STOPPED, RATE);
    session.clock = [];
    session.run(ROLLING, 4 * 28_800);
    // Four beats, and the two pulses that the lead reaches beyond them.
    assert.deepEqual(session.clock, [...cue, ...Array(98).fill(CLOCK)]);
  }
});

Deno.test("a new lead moves the steps at once, though nobody counts beats", () => {
  const session = new Session(undefined);
  session.press(60);
  session.run(ROLLING, 25_600);
  session.send({ type: "clock_lead", seconds: 0.01 });
  assertSteps(session.run(ROLLING, 24_064), 120, 5, 4, 480);
});

Deno.test("a note for a beat past a loop's end plays in the next pass, and one that spans the end keeps its length", () => {
  const session = new Session(steady(100), { type: "clock_lead", seconds: 0.01 });
  session.run(ROLLING, 28_672);
  session.send(
    { type: "note", note: 60, beat: 3.5, duration_beats: 1 },
    { type: "note", note: 64, beat: 5, duration_beats: 0.25 },
  );
  assertSteps(session.run(ROLLING, 4 * 28_800 - 28_672), 100, 14, 3, 480);
  session.frame = 0;
  const [last, later, ...more] = session.run(ROLLING, 4 * 28_800);
  assertSteps([last], 100, 1, 1, 480);
  assertSteps([later, ...more], 100, 4, 1, 480);
});

Deno.test("with nobody counting beats, or nonsense, the grid is master.tempo's from frame 0", () => {
  const nonsense = [{ bpm: NaN }, { type: 0 }, { bar: -3 }].map((wrong) => (frame) => ({
    ...steady(50)(frame),
    ...wrong,
  }));
  for (const counter of [undefined, ...nonsense]) {
    const session = new Session(counter);
    session.frame = 59_000;
    session.run(ROLLING, BLOCK);
    session.press(60);
    assertSteps(session.run(ROLLING, 24_064), 120, 10, 4);
    assert.equal(session.source, "internal");
  }
});

Deno.test("auto follows JACK only while it rolls and no MIDI clock does, jack always, and none never", () => {
  const sources = (follow) => {
    const session = new Session(steady(100), { type: "clock", follow });
    const pulses = (...first) => {
      for (const status of [...first, ...Array(8).fill(0xf8)]) {
        session.send({ type: "midi", bytes: [status] });
        session.run(ROLLING, 1024);
      }
    };
    const moves = [
      () => session.run(STOPPED, BLOCK),
      () => session.run(ROLLING, BLOCK),
      pulses,
      () => pulses(0xfa),
      () => pulses(0xfc),
    ];
    return moves.map((move) => (move(), session.source)).join(" ");
  };
  assert.equal(sources("auto"), "internal jack jack clock jack");
  assert.equal(sources("jack"), "jack jack jack jack jack");
  assert.equal(sources("none"), "internal internal internal internal internal");
});

Deno.test("a file has the beat while it plays, and JACK takes it back", () => {
  const session = new Session(steady(100), { type: "tempo", bpm: 60, beat: 0 });
  session.run(ROLLING, 96_000);
  assertNear(session.core.transport.beat, 2, 1e-6, "the beat");
  session.send({ type: "tempo", bpm: null });
  session.run(ROLLING, 19_200);
  assertNear(session.core.transport.beat, 4, 0.001, "the beat");
});

Deno.test("Stop ends a latch that the DAW's keys left, and not a keyboard's", () => {
  for (const source of [DAW, 1]) {
    const session = new Session(steady(100), { type: "set", id: "arp.latch", value: true });
    session.send(...[0x90, 0x80].map((status) => ({ type: "midi", bytes: [status, 60, 100], source })));
    assert.equal(session.run(ROLLING, 28_672).length, 4);
    assert.equal(session.run(STOPPED, RATE).length > 0, source !== DAW);
  }
});

Deno.test("Stop ends that latch too when it comes during a locate", () => {
  const session = new Session(steady(100), { type: "set", id: "arp.latch", value: true });
  session.send(...[0x90, 0x80].map((status) => ({ type: "midi", bytes: [status, 60, 100], source: DAW })));
  session.run(ROLLING, 25_600);
  session.run(STARTING, BLOCK);
  assert.deepEqual(session.run(STOPPED, RATE), []);
});
