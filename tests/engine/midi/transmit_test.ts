import assert from "node:assert/strict";
import { Synth } from "../../../engine/mod.ts";
import { Random } from "../../../voices/random.ts";
import { clock, lift, midi, onsets, play, press, send, set } from "../../support/playing.ts";

const RATE = 48_000;
const [CLOCK, START, CONTINUE, STOP, POSITION] = [0xf8, 0xfa, 0xfb, 0xfc, 0xf2];
const NOTES_ON = send(0, { type: "send_notes", on: true });
const CLOCK_ON = send(0, { type: "send_clock", on: true });

/** Each message as its frame and its bytes. */
function transmitted(actions, seconds, block = 1000) {
  const synth = new Synth();
  synth.send(actions.flat().map(({ at, event }) => ({ ...event, frame: Math.round(at * RATE) })));
  const [samples, messages] = [new Float32Array(block), []];
  while (synth.frame < seconds * RATE) {
    const { frame } = synth;
    synth.render(samples, samples);
    messages.push(...synth.transmitted.map(({ offset, bytes }) => [frame + offset, ...bytes]));
  }
  return messages.filter(([frame]) => frame < seconds * RATE);
}

const EIGHTHS = [set(0, "arp.on", true), set(0, "arp.division", "1/8"), set(0, "arp.gate", 0.5)];

Deno.test("the arpeggio goes out on its keys' channel, each note on its own frame at any block size", () => {
  const actions = [NOTES_ON, EIGHTHS, press(0, 60, 90, 3), press(0, 64, 70, 3), lift(0.55, 60, 3), lift(0.55, 64, 3)];
  for (const block of [1, 128, 5000]) {
    assert.deepEqual(transmitted(actions, 1, block), [
      [0, 0x92, 60, 90],
      [6000, 0x82, 60, 64],
      [12_000, 0x92, 64, 70],
      [18_000, 0x82, 64, 64],
      [24_000, 0x92, 60, 90],
      [26_400, 0x82, 60, 64],
    ]);
  }
});

Deno.test("what was transmitted plays the arpeggio again with the arpeggiator off", () => {
  const params = { "amp.release": 0.005 };
  const played = [EIGHTHS, set(0, "arp.octaves", 2), press(0.1, 57), press(0.1, 64), lift(2, 57), lift(2, 64)].flat();
  const recorded = transmitted([NOTES_ON, played], 2.5).map(([frame, ...bytes]) => midi(frame / RATE, ...bytes));
  const [first, again] = [played, recorded].map((actions) => play(params, actions, { seconds: 2.5 }));
  assert.equal(onsets(first).length, 8);
  assert.deepEqual(again.left, first.left);
});

Deno.test("plain keys are not transmitted, and nothing is until it is asked for", () => {
  assert.deepEqual(transmitted([NOTES_ON, press(0, 60), lift(0.1, 60)], 0.5), []);
  assert.deepEqual(transmitted([EIGHTHS, press(0, 60)], 0.5), []);
});

Deno.test("whatever ends a step, its note is lifted and never struck twice", () => {
  const arpeggio = { params: { "arp.on": true, "arp.gate": 1 } };
  const endings = [
    { type: "panic" },
    { type: "send_notes", on: false },
    { type: "load", params: {} },
    { type: "load", params: { ...arpeggio.params, "op2.level": 1 } },
    { type: "remove_part" },
    { type: "multi", parts: [{ patch: { params: {} } }] },
    { type: "set", id: "arp.on", value: false },
  ];
  for (const mode of ["follow", "keep"]) {
    for (const ending of endings) {
      const layers = send(0, { type: "multi", parts: [{ patch: arpeggio }, { patch: arpeggio }] });
      const actions = [
        NOTES_ON,
        send(0, { type: "held_notes", mode }),
        layers,
        press(0, 60),
        send(0.3, ending),
        lift(0.7, 60),
      ];
      const statuses = transmitted(actions, 1).map(([, status]) => status);
      assert.ok(statuses.length >= 6 && statuses.length % 2 === 0, `${ending.type}: ${statuses}`);
      assert.deepEqual(statuses, statuses.map((_, index) => index % 2 ? 0x80 : 0x90), ending.type);
    }
  }
});

Deno.test("the clock has 24 pulses a beat at the instrument's tempo, and keeps its count through a change", () => {
  const messages = transmitted([CLOCK_ON, set(0.5, "master.tempo", 60)], 1.5);
  const frames = Array.from({ length: 48 }, (_, pulse) => pulse <= 24 ? 1000 * pulse : 24_000 + 2000 * (pulse - 24));
  assert.deepEqual(messages, frames.map((frame) => [frame, CLOCK]));
});

Deno.test("a song starts the receiver, tells it of a jump by the next sixteenth, and stops it", () => {
  const tempo = (at, bpm, beat) => send(at, { type: "tempo", bpm, beat });
  const messages = transmitted([CLOCK_ON, tempo(0.26, 100, 0), tempo(1, 100, 40.125), tempo(2, null)], 2.2);
  assert.deepEqual(messages.filter(([, status]) => status !== CLOCK), [
    [12_480, START],
    [48_000, STOP],
    [48_000, POSITION, 161 & 127, 161 >> 7],
    // An eighth of a beat on, at 28,800 frames a beat.
    [51_600, CONTINUE],
    [96_000, STOP],
  ]);
  for (const cue of [START, CONTINUE]) {
    const at = messages.findIndex(([, status]) => status === cue);
    assert.deepEqual(messages.slice(at + 1, at + 3), [[messages[at][0], CLOCK], [messages[at][0] + 1200, CLOCK]]);
  }
});

Deno.test("a jittery clock is passed on pulse for pulse", () => {
  let count = 0;
  const jitter = () => (count++ * 7 % 5 - 2) / 2000;
  const pulses = clock(0.01, 130, 8, jitter);
  const stop = pulses[400].at + 0.008;
  const messages = transmitted([CLOCK_ON, pulses, midi(pulses[48].at - 0.002, START), midi(stop, STOP)], 8);
  const song = messages.slice(
    messages.findIndex(([, status]) => status === START),
    messages.findIndex(([, status]) => status === STOP),
  );
  assert.deepEqual(song.map(([, status]) => status), [START, ...Array(401 - 48).fill(CLOCK)]);
});

Deno.test("with a lead, the steps come that much before the clock's pulses", () => {
  const actions = [
    EIGHTHS,
    send(0, { type: "clock_lead", seconds: 0.01 }),
    NOTES_ON,
    clock(0, 120, 4),
    midi(0.999, START),
    press(1.2, 60),
  ];
  const struck = transmitted(actions, 2).filter(([, status]) => status === 0x90).map(([frame]) => frame);
  assert.deepEqual(struck, [1.25, 1.5, 1.75, 2].map((seconds) => seconds * RATE - 480));
});

Deno.test("a key that is only tapped gets its step, with its velocity, alone or beside a held one", () => {
  const tap = (at) => [press(at, 64, 70), lift(at, 64)];
  assert.deepEqual(transmitted([NOTES_ON, EIGHTHS, tap(0.1)], 1), [[4800, 0x90, 64, 70], [4800, 0x80, 64, 64]]);
  const struck = transmitted([NOTES_ON, EIGHTHS, press(0, 60, 90), tap(0.249)], 0.6).filter(([, status]) =>
    status === 0x90
  );
  assert.deepEqual(struck, [[0, 0x90, 60, 90], [12_000, 0x90, 64, 70], [24_000, 0x90, 60, 90]]);
});

Deno.test("with a lead, a clock's Start is passed on as Start, and no pulse is lost", () => {
  const lead = send(0, { type: "clock_lead", seconds: 0.03 });
  const messages = transmitted([CLOCK_ON, lead, clock(0, 120, 4), midi(0.999, START)], 2);
  const song = messages.slice(messages.findIndex(([, status]) => status !== CLOCK));
  // Pulse 49 of the song is due 1,440 frames before frame 97,000.
  assert.deepEqual(song.map(([, status]) => status), [START, ...Array(50).fill(CLOCK)]);
});

Deno.test("whatever happens to keys, pedals, parts and the song, each note that goes out is lifted", () => {
  for (let seed = 1; seed <= 30; seed++) {
    const random = new Random(seed);
    const pick = (...options) => options[random.below(options.length)];
    const arpeggio = () => ({ params: { "arp.on": true, "arp.gate": pick(0.1, 1), "arp.latch": pick(false, true) } });
    const note = () => pick(60, 60.3, 59.6, 64, 127);
    const events = [
      () => ({ type: "key", note: note(), velocity: pick(0, 100) }),
      () => ({ type: "midi", bytes: [pick(0x90, 0x91), pick(60, 64), pick(0, 100)] }),
      () => ({ type: "note", note: note(), duration: pick(0.001, 0.2) }),
      () => ({ type: "note", hz: 432, duration_beats: 0.25 }),
      () =>
        pick(
          { type: "midi", bytes: [0xb0, 64, pick(0, 127)] },
          { type: "load", ...arpeggio() },
          { type: "multi", parts: [{ patch: arpeggio() }, { patch: arpeggio() }] },
          { type: "tempo", bpm: pick(null, 150), beat: pick(0, 3.3) },
          { type: "held_notes", mode: pick("keep", "follow") },
        ),
    ];
    let at = 0;
    const actions = Array.from({ length: 80 }, () => send(at += pick(0, 0, 0.002, 0.06, 0.125), pick(...events)()));
    const down = new Set();
    const messages = transmitted([NOTES_ON, EIGHTHS, actions, send(at, { type: "panic" })], at + 0.1);
    for (const [frame, status, key, velocity] of messages) {
      const [name, strikes] = [`${status & 15} ${key}`, status >= 0x90];
      assert.ok(velocity > 0 && key < 128 && down.has(name) !== strikes, `seed ${seed}, frame ${frame}`);
      down[strikes ? "add" : "delete"](name);
    }
    assert.ok(messages.length > 0 && down.size === 0, `seed ${seed}`);
  }
});

Deno.test("a snapshot at another rate goes on sending, and tells the receiver where the song is", () => {
  const first = new Synth();
  const tempo = send(0, { type: "tempo", bpm: 120, beat: 0 });
  first.send([NOTES_ON, CLOCK_ON, EIGHTHS, tempo, press(0, 60, 100)].flat().map(({ event }) => event));
  first.render(new Float32Array(0.45 * RATE), new Float32Array(0.45 * RATE));
  const second = new Synth({ rate: 96_000, snapshot: first.snapshot() });
  second.render(new Float32Array(4801), new Float32Array(4801));
  assert.deepEqual(second.transmitted.map(({ offset, bytes }) => [offset, ...bytes]), [
    [0, POSITION, 4, 0],
    [4800, CONTINUE],
    [4800, CLOCK],
    [4800, 0x90, 60, 100],
  ]);
});
