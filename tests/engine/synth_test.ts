import assert from "node:assert/strict";
import fc from "fast-check";
import { encodeEvents } from "../../engine/events/encode.ts";
import { takeNotices } from "../../engine/events/notices.ts";
import { RECORD_SIZE } from "../../engine/events/records.ts";
import { RecordRing } from "../../engine/events/ring.ts";
import { DEFAULT_PATCH, describeParameters, InputError, Synth, type SynthEvent } from "../../engine/mod.ts";
import { randomPatch, randomPerformance } from "../support/arbitraries.ts";
import {
  assertNear,
  assertPitches,
  assertSilent,
  control,
  from,
  hertzOf,
  lift,
  onsets,
  pedalDown,
  pedalUp,
  play,
  press,
  send,
  set,
} from "../support/playing.ts";
import { cents, clickDecibels, peak, pitch } from "../support/spectrum.ts";

const note = (at: number, number: number, duration: number, more = {}) =>
  send(at, { type: "note", note: number, velocity: 127, duration, ...more });

Deno.test("a note sounds on its own sample, wherever in a block or tick that is", () => {
  for (const frame of [0, 1, 31, 32, 33, 127, 1000]) {
    const take = play({}, [press(frame / 48000, "A4")], { seconds: 0.05, block: 128 });
    assert.deepEqual(onsets(take).map((at) => Math.round(at * 48000)), [frame]);
  }
});

Deno.test("a change takes effect on its own sample", () => {
  const plain = play({}, [press(0, "A4")], { seconds: 0.1 }).left;
  for (const frame of [1001, 1024, 1055]) {
    const at = frame / 48000;
    for (const change of [set(at, "op1.level", 0), lift(at, "A4"), control(at, 7, 0), press(at, "E5")]) {
      const changed = play({ "amp.release": 0.001 }, [press(0, "A4"), change], { seconds: 0.1 }).left;
      const first = changed.findIndex((sample, index) => sample !== plain[index]);
      assert.equal(first, frame, JSON.stringify(change));
    }
  }
});

Deno.test("blocks of 1, 37, 128 or 4,096 frames give identical output", () => {
  const patch = fc.oneof(fc.constant(DEFAULT_PATCH.params), randomPatch);
  const property = fc.property(patch, randomPerformance(0.25), (params, actions) => {
    const [first, ...others] = [1, 37, 128, 4096].map((block) => play(params, actions, { block, seconds: 0.3 }));
    for (const other of others) {
      const differs = (side: "left" | "right") => first[side].findIndex((sample, at) => sample !== other[side][at]);
      assert.deepEqual([differs("left"), differs("right")], [-1, -1]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 25, endOnFailure: true });
});

Deno.test("an event sent at its moment gives the same samples as one scheduled for it", () => {
  const property = fc.property(randomPatch, randomPerformance(0.2), (params, actions) => {
    const scheduled = play(params, actions, { seconds: 0.25 });
    const synth = new Synth();
    synth.send(Object.entries(params).map(([id, value]) => ({ type: "set", id, value })));
    const left = new Float32Array(scheduled.left.length + synth.latency);
    const renderTo = (end: number) =>
      synth.render(left.subarray(synth.frame, end), new Float32Array(end - synth.frame));
    for (const { at, event } of actions) {
      renderTo(Math.round(at * 48000));
      synth.send(event);
    }
    renderTo(left.length);
    assert.equal(scheduled.left.findIndex((sample, at) => sample !== left[at + synth.latency]), -1);
  });
  fc.assert(property, { seed: 2, numRuns: 15, endOnFailure: true });
});

Deno.test("any patch, played any way at any rate, stays within full scale and falls silent", () => {
  const rate = fc.constantFrom(8000, 22050, 44100, 48000, 96000, 192000);
  const property = fc.property(randomPatch, randomPerformance(0.3), rate, (params, actions, rate) => {
    const short = ["amp.release", "echo.feedback", "bbd.feedback", "phaser.feedback", "mod1.amount", "mod2.amount"];
    const ending = [...short.map((id) => set(0.3, id, 0)), set(0.3, "echo.sync", "off"), set(0.3, "echo.time", 0.02)];
    ending.push(set(0.3, "reverb.decay", 0.2));
    const stop = [0, 1].flatMap((channel) => [control(0.3, 121, 0, channel + 1), control(0.3, 123, 0, channel + 1)]);
    const take = play(params, [actions, ending, stop], { rate, seconds: 3 });
    assert.ok(peak(take.left) <= 1 && peak(take.right) <= 1);
    assertSilent(take.between(2.9, 3));
  });
  fc.assert(property, { seed: 3, numRuns: 40, endOnFailure: true });
});

Deno.test("a timed note ends itself, and repeats without a gap in the schedule", () => {
  const take = play({ "amp.release": 0 }, [note(0, 69, 0.3), note(0.3, 69, 0.3), note(0.35, 69, 0.05)]);
  assertPitches(take.between(0.42, 0.6), ["A4"]);
  assertSilent(take.between(0.61, 1));
});

Deno.test("a ramp moves evenly along the travel, and ends exactly on its value", () => {
  const take = play({}, [press(0, "A5"), set(0.1, "op1.ratio", 4, 0.8)], { seconds: 1.2 });
  assertNear(cents(pitch(take.between(0.49, 0.51).left, 48000), 2 * hertzOf("A5")), 0, 3);
  assert.equal(take.synth.get("op1.ratio"), 4);
});

Deno.test("a ramp to the value that is held leaves it exact, and ends an earlier ramp", () => {
  const ramps = [set(0, "lfo1.rate", 5), set(0, "lfo1.rate", 9, 1), set(0, "lfo1.rate", 5, 1)];
  assert.equal(play({}, ramps, { seconds: 0.1 }).synth.get("lfo1.rate"), 5);
});

Deno.test("setting a value, loading a patch or a panic ends its ramp", () => {
  const after = (event: SynthEvent) => play({}, [set(0, "op2.level", 4, 1), send(0.5, event)]).synth.get("op2.level");
  assert.equal(after({ type: "set", id: "op2.level", value: 0.1 }), 0.1);
  assert.equal(after({ type: "load", params: {} }), 0);
  assertNear(after({ type: "panic" }) as number, 2, 0.01);
});

Deno.test("cancelling drops the waiting events of one tag, and lets no note hang", () => {
  const tagged = (action: ReturnType<typeof send>) => send(action.at, { ...action.event, tag: 7 });
  const take = play({}, [tagged(press(0, "C4")), tagged(lift(0.9, "C4")), tagged(note(0.4, 67, 1)), note(0.4, 76, 1), [
    send(0.2, { type: "cancel", cancelTag: 7 }),
  ]]);
  assertPitches(take.between(0.5, 1), ["E5"]);
});

Deno.test("a panic clears what was scheduled before it, and not what was sent after", () => {
  const take = play({ "amp.release": 5 }, [pedalDown(0), press(0, "C4"), note(0.5, 64, 1), [
    send(0.2, { type: "panic" }),
    note(0.3, 67, 1),
  ]]);
  assertSilent(take.between(0.21, 0.3));
  assertPitches(take.between(0.6, 1), ["G4"]);
});

Deno.test("releasing a source lifts its keys and its pedal, and nobody else's", () => {
  const take = play({}, [from(1, pedalDown(0)), from(1, press(0, "C4")), from(2, press(0, "G4")), [
    from(1, send(0.1, { type: "release" })),
  ]]);
  assertPitches(take.between(0.3, 1), ["G4"]);
});

Deno.test("a change of patch with keys down does not click, and the keys play the new sound until they lift", () => {
  const params = { "op1.ratio": 2, "filter.on": true, "voices.transpose": 5, "voices.spread": 1 };
  const take = play({}, [press(0, "A2"), send(0.1013, { type: "load", params }), lift(0.6, "A2")]);
  assert.ok(clickDecibels(take.between(0.05, 0.2).left, 48000) < -70);
  assertNear(cents(pitch(take.between(0.2, 0.6).right, 48000), 220), 0, 0.1);
  assertSilent(take.between(0.8, 1));
});

Deno.test("loading a patch leaves the player's parameters alone, and values read back as they were set", () => {
  const synth = new Synth();
  synth.send([{ type: "set", id: "master.volume", value: -6.1 }, { type: "set", id: "op3.level", value: 1 }]);
  assert.equal(synth.state.edited, true);
  synth.send({ type: "load", params: { "op2.level": 0.1, "master.volume": 3 }, token: 9 });
  assert.deepEqual(["master.volume", "op2.level", "op3.level"].map((id) => synth.get(id)), [-6.1, 0.1, 0]);
  assert.deepEqual([synth.state.token, synth.state.edited], [9, false]);
});

Deno.test("a batch with one bad event changes nothing, and the error names the field", () => {
  const synth = new Synth();
  const bad: [unknown, RegExp][] = [
    [{ type: "set", id: "pll.multipler", value: 2 }, /did you mean "pll.multiplier"/],
    [{ type: "set", id: "pll.multiplier", value: 2.5 }, /whole number from 1 to 9/],
    [{ type: "set", id: "op1.wave", value: "noise" }, /sine, triangle, saw, square/],
    [{ type: "set", id: "op1.level", value: NaN }, /op1.level cannot be NaN/],
    [{ type: "note", note: 128 }, /note cannot be 128/],
    [{ type: "note", note: 60, frame: NaN }, /frame/],
    [{ type: "midi", bytes: [0x90, 60] }, /3 bytes/],
    [{ type: "tuning", frequencies: [440] }, /128 numbers/],
    [{ type: "bang" }, /type cannot be bang/],
  ];
  for (const [event, message] of bad) {
    const batch = [{ type: "set", id: "op2.level", value: 1 }, event] as SynthEvent[];
    assert.throws(() => synth.send(batch), (error) => error instanceof InputError && message.test(error.message));
    assert.equal(synth.get("op2.level"), 0);
  }
});

Deno.test("10,000 events can wait, and then only what is due soon is taken", () => {
  const synth = new Synth();
  synth.send(Array.from({ length: 10_000 }, (_, index) => ({ type: "note", note: 60, frame: 48000 + index })));
  assert.throws(() => synth.send({ type: "note", note: 61, frame: 48000 }), /at most 10000/);
  synth.send({ type: "midi", bytes: [0x80, 60, 0], frame: 256 });
  assert.equal(synth.state.waiting, 10_001);
  synth.send({ type: "cancel" });
  assert.equal(synth.state.waiting, 0);
});

Deno.test("a batch that goes round the end of a ring arrives whole", () => {
  const synth = new Synth();
  const ring = RecordRing.create(8);
  for (let round = 1; round <= 20; round++) {
    const records = encodeEvents([{ type: "load", params: { "op2.ratio": round, "op3.level": 1 } }], 48000);
    assert.ok(ring.write(records));
    assert.ok(!ring.write(new Float64Array((9 - records.length / RECORD_SIZE) * RECORD_SIZE)));
    assert.ok(synth.schedule(ring, ring.length));
    ring.consume(ring.length);
    assert.equal(synth.get("op2.ratio"), round);
  }
});

Deno.test("time stays exact after days of running, and after a dropout", () => {
  const synth = new Synth({ frame: 2 ** 36 });
  synth.skip(1000);
  const take = play({}, [note(0.1, 69, 0.2)], { synth });
  assert.deepEqual(onsets(take), [0.1]);
});

Deno.test("the notes that a long dropout missed do not all sound after it, and one that outlasts it ends on time", () => {
  const heldAfter = (dropout: number, ...waits: number[]) => {
    const synth = new Synth();
    synth.send([0.01, 2, 0.5].map((duration, index) => ({ type: "note", note: 60 + index, duration, frame: 48 })));
    synth.skip(dropout * 48_000);
    return waits.map((seconds) => {
      synth.render(new Float32Array(seconds * 48_000), new Float32Array(seconds * 48_000));
      return synth.state.voices.filter(({ state }) => state === "held").map(({ note }) => note);
    });
  };
  assert.deepEqual(heldAfter(1.75, 0.005, 0.24, 0.01), [[61], [61], []]);
  assert.deepEqual(heldAfter(0.05, 0.005), [[60, 61, 62]]);
});

Deno.test("no patch can move what belongs to the player, by a matrix row or a CTL knob", () => {
  const table = describeParameters();
  const players = table.filter((row) => row.player).map((row) => row.id);
  assert.ok(players.includes("master.volume"));
  for (const id of ["mod1.target", "ctl1.target"]) {
    assert.deepEqual(table.find((row) => row.id === id)!.choices.filter((target) => players.includes(target)), []);
  }
});

Deno.test("parameter numbers are distinct NRPNs, and names fit the display", () => {
  const table = describeParameters();
  assert.equal(new Set(table.map((row) => row.number)).size, table.length);
  assert.deepEqual(table.filter((row) => row.number < 128 || row.number >= 16383 || row.name.length > 10), []);
});

Deno.test("a ramp has arrived before anything else happens on its last frame", () => {
  const take = play({}, [set(0, "voices.transpose", 48, 0.001), press(0.001, "A2")], { seconds: 0.5 });
  assertPitches(take.between(0.1, 0.5), ["A6"]);
});

Deno.test("cancelling lets nothing hang that was to be ended in another way, and lifts nobody else's pedal", () => {
  const tagged = ({ at, event }: ReturnType<typeof send>) => send(at, { ...event, tag: 7, source: 1 });
  const cancel = send(0.1, { type: "cancel", cancelTag: 7 });
  const stop = send(0.9, { type: "midi", bytes: [0xfc] });
  for (const end of [control(0.9, 123, 0), control(0.9, 120, 0), stop, send(0.9, { type: "release" })]) {
    const others = [from(2, press(0, "G4")), from(2, pedalDown(0, 2)), from(2, press(0, "C5", 127, 2))];
    const song = [press(0, "C4"), pedalUp(0.8, 2), end].map(tagged);
    const take = play({}, [others, from(2, lift(0.05, "C5", 2)), song, cancel], { seconds: 0.7 });
    assertPitches(take.between(0.3, 0.7), ["G4", "C5"]);
  }
});

Deno.test("with the schedule full, events come early but whole and in order", () => {
  const filler = (count: number) => Array.from({ length: count }, () => control(0.09, 3, 0));
  const load = send(0.05, { type: "load", params: { "voices.transpose": 12 } });
  for (const room of [1, 3]) {
    const events = [filler(65_536 - room), press(0.01, "C4"), lift(0.02, "C4"), load, press(0.06, "A4")];
    const synth = new Synth();
    for (const batch of events) synth.send([batch].flat().map(({ at, event }) => ({ ...event, frame: at * 48000 })));
    assertPitches(play({}, [], { synth, seconds: 0.6 }).between(0.3, 0.6), ["A5"]);
  }
});

Deno.test("a sender that leaves is released again after its last note, even past a cancel, and the synth says when", () => {
  for (const [cancelTag, lifted] of [[1, 0.5], [2, 0.3]]) {
    const notices = RecordRing.create(64);
    const played = [press(0, "C4"), press(0.2, "E4"), send(0.2, { type: "note", note: 67, duration: 0.1 })];
    const late = send(0.5, { type: "midi", bytes: [0xb0, 1, 1], tag: 2 });
    const cancels = [send(0.05, { type: "cancel", cancelTag }), send(0.15, { type: "cancel", cancelTag: 1 })];
    const actions = [...played, late, set(0.9, "op3.ratio", 2), send(0.1, { type: "leave" })].map((each) =>
      from(5, each)
    );
    const take = play({ "amp.release": 0 }, [actions, cancels], { synth: new Synth({ notices }), seconds: 0.7 });
    assertSilent(take.between(0.11, 0.199));
    assertPitches(take.between(0.21, 0.3), ["E4", "G4"]);
    assertSilent(take.between(lifted + 0.01, 0.7));
    const left = takeNotices(notices).filter(({ type }) => type === "left");
    assert.deepEqual(left, [{ type: "left", source: 5, frame: lifted * 48_000 }]);
    assert.equal(take.synth.state.waiting, 1);
  }
  const notices = RecordRing.create(64);
  const synth = new Synth({ notices });
  play({}, [from(5, press(0.2, "C4")), from(5, send(0, { type: "leave" })), send(0.1, { type: "panic" })], { synth });
  assert.equal(takeNotices(notices).at(-1).type, "left");
});

Deno.test("a morph tells of the sound that it began from, on its own frame, unless it is cancelled", () => {
  const notices = RecordRing.create(1024);
  const morph = (at: number, token: number) =>
    send(at, { type: "morph", params: { "op3.level": 2, "master.volume": -9 }, ramp: 0.1, token, tag: token });
  const actions = [
    set(0.2, "op2.level", 1),
    morph(0.2, 7),
    morph(0.1, 8),
    send(0.05, { type: "cancel", cancelTag: 8 }),
  ];
  const { synth } = play({}, actions, { synth: new Synth({ notices }), seconds: 0.4 });
  const told = takeNotices(notices).map(({ type, frame, token, params }) => [type, frame, token, params["op2.level"]]);
  assert.deepEqual(told, [["morphed", 9600, 7, 1]]);
  assert.deepEqual(["op2.level", "op3.level", "master.volume"].map((id) => synth.get(id)), [0, 2, 0]);
});
