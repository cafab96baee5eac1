import assert from "node:assert/strict";
import fc from "fast-check";
import { describeParameters, FACTORY_PATCHES, InputError, type Params, Synth } from "../../engine/mod.ts";
import { everyKindOfEvent } from "../support/performances.ts";
import {
  type Action,
  assertNear,
  assertPitches,
  assertSilent,
  bend,
  control,
  from,
  hertzOf,
  lift,
  midi,
  nrpn,
  onsets,
  pedalDown,
  pedalUp,
  play,
  press,
  rpn,
  send,
  set,
} from "../support/playing.ts";
import { cents, peak, pitch } from "../support/spectrum.ts";

const NEW_RATE = 44_100;
const QUICK = { "amp.release": 0.01 };
const sysex = (...body: number[]) => midi(0, 0xf0, ...body, 0xf7);
const volts = (at: number, input: string, volts: number, timeout?: number) =>
  send(at, { type: "cv", input, volts, timeout });
const OCTAVE_UP = sysex(0x7f, 0x7f, 4, 4, 0, 0x40 + 12);

/** One synth plays for 0.1 s. At 1 s another takes over, at another rate. */
function handOver(params: Params, actions: (Action | Action[])[]): Synth {
  const snapshot = play(params, actions, { seconds: 0.1 }).synth.snapshot();
  return new Synth({ rate: NEW_RATE, frame: NEW_RATE, snapshot });
}

const playOn = (synth: Synth, seconds: number, actions: (Action | Action[])[] = []) =>
  play({}, actions, { synth, seconds });

function hertzOfA4(synth: Synth, channel = 1, bent = 8192): number {
  return pitch(
    playOn(synth, 0.3, [bend(0, bent, channel), press(0, "A4", 127, channel)]).between(0.1, 0.3).left,
    NEW_RATE,
  );
}

Deno.test("a held key, the bend and the pedal outlast a snapshot, and end when they are let go", () => {
  const synth = handOver(QUICK, [pedalDown(0), press(0, "C4"), lift(0.05, "C4"), press(0, "G4"), bend(0, 16383)]);
  const take = playOn(synth, 1.6, [bend(0.4, 8192), pedalUp(0.8), lift(1.2, "G4")]);
  assertPitches(take.between(0.1, 0.4), ["D4", "A4"]);
  assertPitches(take.between(0.5, 0.8), ["C4", "G4"]);
  assertPitches(take.between(0.9, 1.2), ["G4"]);
  assertSilent(take.between(1.3, 1.6));
});

Deno.test("the wheel, pressure and the foot still move the voices and the effects, and are still their sender's", () => {
  const controls = { wheel: control(0, 1, 127), pressure: midi(0, 0xd0, 127), foot: control(0, 4, 127) };
  for (const [source, moved] of Object.entries(controls)) {
    for (const target of ["amp.level", "master.trim"]) {
      const params = { ...QUICK, "mod1.source": source, "mod1.target": target, "mod1.amount": -1 };
      const synth = handOver(params, [press(0, "A4"), from(3, moved)]);
      const take = playOn(synth, 0.6, [from(3, send(0.3, { type: "release", controllers: true }))]);
      const [before, after] = [take.between(0.1, 0.3), take.between(0.5, 0.6)].map(({ left }) => peak(left));
      assert.ok(before < after / 4, `${source} on ${target}: ${before}, and then ${after}`);
    }
  }
});

Deno.test("notes that have died away under the pedal are not struck again", () => {
  const synth = handOver({ "amp.sustain": 0, "amp.decay": 0.02 }, [pedalDown(0), press(0, "C4"), lift(0.01, "C4")]);
  assertSilent(playOn(synth, 0.2));
});

Deno.test("notes that were missed sound if a key still holds them, or a pedal and the patch's sustain", () => {
  const missed = [pedalDown(0), press(0.3, "C4"), lift(0.4, "C4"), press(0.5, "G4")];
  assertPitches(playOn(handOver({}, missed), 0.3).between(0.05, 0.3), ["C4", "G4"]);
  assertPitches(playOn(handOver({ "amp.sustain": 0, "amp.decay": 9 }, missed), 0.3).between(0.05, 0.3), ["G4"]);
});

Deno.test("held keys come back on their own pitches, and the next one glides", () => {
  for (const [mode, notes] of [["poly", ["C3", "C6"]], ["mono", ["C6"]]] as const) {
    const synth = handOver({ "voices.glide": 2, "voices.mode": mode }, [press(0, "C3"), press(0, "C6")]);
    assertPitches(playOn(synth, 0.3).between(0.02, 0.3), [...notes]);
    playOn(synth, 0.1, [press(0, "C4")]);
    assert.ok(synth.state.voices.find(({ note }) => note === 60)!.hz > hertzOf("C5"));
  }
});

Deno.test("held keys come back under what CV adds, and a gate that is still on starts no new chord", () => {
  const route = (target: string, level: number) => [
    send(0, { type: "cv_mapping", routes: [{ input: "aux1", target }] }),
    volts(0, "aux1", level),
  ];
  const chord = [press(0.01, "C4"), press(0.01, "E4"), lift(0.02, "C4"), lift(0.02, "E4")];
  const gates = [volts(0, "gate1", 5), volts(0, "pitch2", 1), volts(0, "gate2", 5), volts(0.05, "gate2", 0)];
  const cases: [Params, Action[], number[]][] = [
    [{}, [...route("voices.transpose", 0.625), press(0.01, "C4")], [72]],
    [{}, [...route("voices.mode", 5), press(0.01, "C4")], [60]],
    [{ "arp.on": true }, [...route("arp.latch", 5), ...chord], [60, 64]],
    [{ "arp.on": true, "arp.latch": true }, gates, [60, 72]],
  ];
  for (const [params, actions, pitches] of cases) {
    const synth = handOver(params, actions);
    const heard = Array.from({ length: 40 }, () => playOn(synth, 0.02).synth.state.voices).flat()
      .filter(({ state }) => state === "held").map(({ hz }) => Math.round(69 + cents(hz, 440) / 100));
    assert.deepEqual([...new Set(heard)].sort(), pitches);
  }
});

Deno.test("clock pulses that were missed, by CV or by MIDI, do not race the tempo", () => {
  const times = (count: number, apart: number) => Array.from({ length: count }, (_, pulse) => pulse * apart);
  const clocks = [
    times(20, 0.15).flatMap((at) => [volts(at, "clock", 5), volts(at + 0.1, "clock", 0)]),
    times(120, 0.025).map((at) => midi(at, 0xf8)),
  ];
  for (const clock of clocks) {
    const synth = handOver({ "master.tempo": 100 }, clock);
    for (let look = 0; look < 100; look++) assertNear(playOn(synth, 0.01).synth.state.tempo, 100, 0.1);
    assert.equal(synth.state.tempoSource, "clock");
  }
});

Deno.test("a latched arpeggio goes on, on the beat of the song", () => {
  const params = { ...QUICK, "arp.on": true, "arp.latch": true, "arp.division": "1/4", "arp.gate": 0.25 };
  const synth = handOver(params, [send(0, { type: "tempo", bpm: 100, beat: 0 }), press(0, "C4"), lift(0.01, "C4")]);
  const times = onsets(playOn(synth, 1.5));
  assert.equal(times.length, 3);
  times.forEach((time, step) => assertNear(1 + time, 0.6 * (step + 2), 0.001));
});

Deno.test("ramps arrive on time, and changes that were missed keep their order", () => {
  const synth = handOver({}, [
    set(0, "op2.level", 1, 0.5),
    set(0, "master.volume", -20, 1.2),
    set(0.5, "op3.level", 2, 0.7),
    set(0.8, "sub.level", 0.8),
    set(0.4, "sub.level", 0.4),
  ]);
  const values = () => ["op2.level", "sub.level", "master.volume", "op3.level"].map((id) => Number(synth.get(id)));
  playOn(synth, 0.1);
  const [ended, missed, falling, rising] = values();
  assert.deepEqual([ended, missed], [1, 0.8]);
  assert.ok(falling < -2 && falling > -20 && rising > 0 && rising < 2, `${values()}`);
  playOn(synth, 0.101);
  assert.deepEqual(values(), [1, 0.8, -20, 2]);
});

Deno.test("scheduled notes keep their times and lengths, and those that were missed are left out", () => {
  const note = (at: number, note: number, duration: number) => send(at, { type: "note", note, duration });
  const missed = [note(0, 40, 0.5), note(0.3, 41, 0.1), press(0.5, 42), lift(0.6, 42)];
  const take = playOn(handOver(QUICK, [missed, note(0, 60, 1.3), note(0.5, 64, 0.8), note(1.5, 69, 0.3)]), 1);
  assertPitches(take.between(0.05, 0.3), ["C4", "E4"]);
  assertSilent(take.between(0.33, 0.499));
  assertNear(onsets(take).at(-1)!, 0.5, 0.0001);
  assertPitches(take.between(0.55, 0.8), ["A4"]);
  assertSilent(take.between(0.83, 1));
});

Deno.test("each channel is set up as it was, whatever is mapped or listened to", () => {
  const synth = handOver({ "voices.bend_range": 5 }, [
    rpn(0, 6, 5),
    rpn(0, 0, 24, 0, 2),
    nrpn(0, 16_000, 1, 1, 9),
    send(0, { type: "channel", channel: 1 }),
    send(0, { type: "mappings", mappings: [{ controller: 7, target: "op3.ratio", mode: "absolute" }] }),
  ]);
  assertNear(cents(hertzOfA4(synth, 3, 4096), hertzOf("A3")), 0, 0.01);
  playOn(synth, 0.01, [press(0, "C4", 99, 9), control(0, 7, 0)]);
  assert.equal(synth.state.keysHeld, 1);
  assert.notEqual(synth.get("op3.ratio"), new Synth().get("op3.ratio"));
});

Deno.test("a tuning sent as sysex is carried over whatever follows it, until it is reset", () => {
  const volumes = Array.from({ length: 300 }, (_, step) => sysex(0x7f, 0x7f, 4, 1, step % 128, 100));
  const rolandAFiftyCentsUp = sysex(0x41, 0x10, 0x42, 0x12, 0x40, 0x11, 0x49, 114, 0);
  const gsReset = sysex(0x41, 0x10, 0x42, 0x12, 0x40, 0x00, 0x7f, 0x00, 0x41);
  const cases: [Action[], number][] = [
    [[OCTAVE_UP, ...volumes], 880],
    [[OCTAVE_UP, send(0, { type: "tuning", frequencies: null })], 880],
    [[rolandAFiftyCentsUp], hertzOf(69.5)],
    [[OCTAVE_UP, gsReset], 440],
    [[OCTAVE_UP, midi(0, 0xff)], 440],
  ];
  for (const [actions, hertz] of cases) assertNear(hertzOfA4(handOver({}, actions)), hertz, 0.01);
});

Deno.test("voltages stand until their senders go or their time is up, and a gate that is on plays again", () => {
  const synth = handOver(QUICK, [
    [
      volts(0, "pitch1", 0.75),
      volts(0, "gate1", 5, 1.4),
      volts(0, "aux1", 2),
      volts(0, "aux2", 4, 0.5),
      volts(0, "clock", 5),
    ],
    [volts(0, "aux3", 3), send(0, { type: "release" })].map((action) => from(7, action)),
  ]);
  const take = playOn(synth, 0.6);
  assertPitches(take.between(0.1, 0.4), ["A4"]);
  assertSilent(take.between(0.43, 0.6));
  const standing = Object.entries(synth.state.cv.inputs).filter(([, volts]) => volts !== 0);
  assert.deepEqual(standing, [["pitch1", 0.75], ["clock", 5], ["aux1", 2]]);
  assertNear(synth.state.beat, 3.2, 0.01);
});

Deno.test("after any playing, a synth made from a snapshot answers the rest of the events as the first does", () => {
  const [rate, frames] = [8000, 4000];
  // A followed clock must be found anew, so it and the jacks are tested by themselves.
  const isCompared = (event) => event.type !== "cv" && !(event.type === "midi" && event.bytes[0] === 0xf8);
  const view = (synth: Synth) => {
    const published = new Float64Array(951);
    synth.publish(published);
    const { token, edited, waiting, learning, keysHeld, tempo, values } = synth.state;
    return { token, edited, waiting, learning, keysHeld, tempo, values, channels: published.slice(727) };
  };
  const render = (synth: Synth, count: number) => synth.render(new Float32Array(count), new Float32Array(count));
  const performance = everyKindOfEvent(describeParameters(), FACTORY_PATCHES, frames);
  const property = fc.property(performance, fc.integer({ min: 1, max: frames }), (events, split) => {
    const first = new Synth({ rate });
    first.send(events.filter(isCompared).map((event) => ({ ...event, ramp: 0 })));
    render(first, split);
    const both = [first, new Synth({ rate, snapshot: first.snapshot() })];
    for (const synth of both) render(synth, frames - split + 1);
    const [was, is] = both.map(view);
    assert.deepEqual(is, was);
    assertNear(both[1].state.beat, first.state.beat, 1e-6);
    for (const source of [0, 1, 2]) both[1].send({ type: "release", source });
    assert.ok(both[1].state.voices.every(({ state }) => state === "idle" || state === "releasing"));
  });
  fc.assert(property, { seed: 1, numRuns: 100, endOnFailure: true });
});

Deno.test("what is not a snapshot is refused", () => {
  const real = new Synth().snapshot();
  for (const snapshot of [new Uint8Array(10), real.subarray(8), new Uint8Array(real.length), "text"]) {
    assert.throws(() => new Synth({ snapshot }), InputError);
  }
});
