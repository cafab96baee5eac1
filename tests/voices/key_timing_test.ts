/** Keys that miss an arpeggio's step by a few milliseconds give what exact timing gives. */
import assert from "node:assert/strict";
import fc from "fast-check";
import { parseMidiFile } from "../../io/files/midi_file.ts";
import { midiFile, setTempo } from "../support/midi_files.ts";
import { playMulti } from "../support/multis.ts";
import {
  type Action,
  assertNear,
  assertSilent,
  clock,
  control,
  lift,
  midi,
  onsets,
  pedalDown,
  pedalUp,
  play,
  playUnannounced,
  press,
  send,
  type Take,
} from "../support/playing.ts";
import { hearSong } from "../support/songs.ts";
import { peak, peakDecibels, pitch } from "../support/spectrum.ts";

/** At 120 bpm a step is a quarter of a second, and a bar two seconds. */
const EIGHTHS = { "arp.on": true, "arp.division": "1/8", "amp.release": 0 };
const STEP = 0.25;
const [C, F, A_MINOR] = [[72, 76, 79], [77, 81, 84], [72, 76, 81]];

/** Each has a beat at `START`. */
const START = 0.5;
const TEMPOS = {
  "master.tempo": [],
  "a file's tempo": [send(0, { type: "tempo", bpm: 120, beat: 0 })],
  "MIDI clock": [midi(0, 0xfa), ...clock(0, 120, 3)],
};

const down = (at: number, keys: number[]) => keys.map((key) => press(at, key));
const up = (at: number, keys: number[]) => keys.map((key) => lift(at, key));

/** The key that sounds in each step from `START`, or 0 for silence. */
function steps(take: Take, count: number): number[] {
  return Array.from({ length: count }, (_, step) => {
    const { left } = take.between(START + step * STEP + 0.03, START + step * STEP + 0.1);
    return peak(left) < 1e-5 ? 0 : Math.round(69 + 12 * Math.log2(pitch(left, take.rate) / 440));
  });
}

for (const [name, tempo] of Object.entries(TEMPOS)) {
  Deno.test(`under ${name}, a bar whose keys end 1 ms late has eight steps, each on its sample`, () => {
    const endings = [
      up(2.501, C),
      [pedalDown(1), ...up(1.1, C), pedalUp(2.501)],
      [control(2.501, 123, 0)],
      [midi(2.501, 0xfc)],
      [send(2.501, { type: "release" })],
    ];
    const timed = C.map((note) => send(START, { type: "note", note, duration: 2.001 }));
    for (const keys of [...endings.map((ending) => [...down(START, C), ...ending]), timed]) {
      const take = play(EIGHTHS, [tempo, keys], { seconds: 2.8 });
      assert.equal(onsets(take).length, 8);
      onsets(take).forEach((at, step) => assertNear(at, START + step * STEP, 1.01 / take.rate));
      assertSilent(take.between(2.4, 2.8));
    }
  });

  for (const latch of [false, true]) {
    Deno.test(`under ${name}${latch ? ", latched" : ""}, chords change alike however their keys straddle the step`, () => {
      const errors = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 12, maxLength: 12 });
      const property = fc.property(errors, (milliseconds) => {
        const exact = [...down(START, C), ...down(1.5, F), ...up(1.5, C), ...up(2.5, F)];
        // With no grid, the first key sets the time.
        const least = tempo.length > 0 ? 0 : Math.min(...milliseconds.slice(0, 3));
        const keys = exact.map(({ at, event }, index) => ({
          at: at + (milliseconds[index] - (index < 3 ? least : 0)) / 1000,
          event,
        }));
        const params = { ...EIGHTHS, "arp.latch": latch };
        const expected = [...C, C[0], ...F, F[0], latch ? F[1] : 0];
        const announced = play(params, [tempo, keys], { seconds: 2.7 });
        assert.deepEqual(steps(announced, 9), expected);
        assert.equal(onsets(announced).length, latch ? 9 : 8);
        assert.deepEqual(steps(playUnannounced(params, [tempo.filter(({ at }) => at < 2.7), keys], 2.7), 9), expected);
      });
      fc.assert(property, { seed: 1, numRuns: 25 });
    });
  }

  Deno.test(`under ${name}, a key that joins or leaves just after a step counts for it`, () => {
    const cases: [Action, number[]][] = [
      [lift(0.752, 76), [72, 79, 72, 79]],
      [press(0.752, 74), [72, 74, 76, 79]],
      [press(0.752, 84), [72, 76, 79, 84]],
    ];
    for (const [late, expected] of cases) {
      const actions = [tempo.filter(({ at }) => at < 1.5), down(START, C), late];
      assert.deepEqual(steps(play(EIGHTHS, actions, { seconds: 1.5 }), 4), expected);
      assert.deepEqual(steps(playUnannounced(EIGHTHS, actions, 1.5), 4), expected);
    }
  });
}

Deno.test("under a clock, a key that two chords share outlasts the late note-off of the first", () => {
  const keys = [down(START, C), down(1.5, A_MINOR), up(1.501, C), up(2.5, A_MINOR)];
  const take = play(EIGHTHS, [TEMPOS["MIDI clock"], ...keys], { seconds: 2.7 });
  assert.deepEqual(steps(take, 9), [...C, C[0], ...A_MINOR, A_MINOR[0], 0]);
});

Deno.test("a pedal that changes just after the next chord has come lets that chord begin", () => {
  const keys = [pedalDown(0), down(START, C), up(1, C), down(1.5, F), pedalUp(1.502)];
  const take = play({ ...EIGHTHS, "arp.order": "down" }, [TEMPOS["MIDI clock"], ...keys], { seconds: 2.3 });
  assert.deepEqual(steps(take, 7), [79, 76, 72, 79, 84, 81, 77]);
});

Deno.test("a step that began before its late note-offs were known is taken back, and leaves no tail", () => {
  const params = { ...EIGHTHS, "amp.attack": 0.005, "amp.release": 0.05 };
  const take = playUnannounced(params, [down(START, C), up(2.501, C)], 2.7);
  // A fifth of the 5 ms attack has passed, which is −14 dB.
  assert.ok(peakDecibels(take.between(2.49, 2.7).left) < peakDecibels(take.left) - 13.9);
  assertSilent(take.between(2.508, 2.7));
});

Deno.test("a step does not wait for keys that cannot change it", () => {
  const spread = [press(START, 72), press(0.502, 76), press(0.504, 79), pedalDown(0.6), ...up(0.752, C)];
  const take = play(EIGHTHS, spread, { seconds: 1.2 });
  assert.equal(onsets(take).length, 3);
  onsets(take).forEach((at, step) => assertNear(at, START + step * STEP, 1.01 / take.rate));
});

Deno.test("a step does not wait for another part's keys", () => {
  const parts = [{ params: EIGHTHS, channel: 1 }, { channel: 2, mute: true }];
  const take = playMulti(parts, [down(START, C), press(0.753, 60, 100, 2), lift(1.003, 60, 2)], { seconds: 1.2 });
  assert.deepEqual(onsets(take).map((at) => Math.round(at * take.rate / 4) * 4), [24_000, 36_000, 48_000]);
});

Deno.test("a file whose note-offs are a tick late renders as the exact one does", () => {
  const heard = (ticks: number) => {
    const offs = C.map((key, index) => [index === 0 ? ticks : 0, 0x80, key, 0] as const);
    const track = [[0, ...setTempo(120)] as const, ...C.map((key) => [0, 0x90, key, 100] as const), ...offs];
    return hearSong(parseMidiFile(midiFile([track, [[2500, 0xb0, 3, 0]]])), { params: EIGHTHS }).samples;
  };
  assert.ok(peak(heard(2000)) > 0.05);
  assert.deepEqual(heard(2001), heard(2000));
});
