import assert from "node:assert/strict";
import { CV_OUTPUTS } from "../../engine/cv/jacks.ts";
import { Synth } from "../../engine/mod.ts";
import { factoryMulti } from "../../engine/multi/factory.ts";
import { parseMidiFile } from "../../io/files/midi_file.ts";
import { midiFile, type TrackEvent } from "../support/midi_files.ts";
import { differenceDecibels, factory, loadPatch } from "../support/multis.ts";
import {
  type Action,
  assertNear,
  assertPitches,
  assertSilent,
  control,
  lift,
  onsets,
  play,
  press,
  send,
  set,
} from "../support/playing.ts";
import { hearSong } from "../support/songs.ts";
import { peak, peakDecibels } from "../support/spectrum.ts";

const tap = (at: number, note = 60) => [press(at, note, 100), lift(at, note)];
const held = (at: number, note = 60) => [press(at, note, 100), lift(at + 0.1, note)];

Deno.test("a note of no length strikes as hard as a held one, with three operators or six", () => {
  for (const name of ["Marimba", "Vibraphone", "Kick", "Koto", "Clav", "Ballad piano"]) {
    const level = (keys: Action[]) => peakDecibels(play(factory(name).params, keys, { seconds: 0.3 }).left);
    const timed = [send(0, { type: "note", note: 60, duration: 0 })];
    for (const keys of [tap(0), timed, [press(0, 60, 100), lift(0.001, 60)]]) {
      assertNear(level(keys), level(held(0)), 1.5, name);
    }
  }
});

Deno.test("it lasts 10 ms, and a longer note is left alone", () => {
  const heard = (seconds: number) => play({}, [press(0, 60), lift(seconds, 60)], { seconds: 0.1 }).left;
  assert.deepEqual(heard(0), heard(0.01));
  assert.notDeepEqual(heard(0.0101), heard(0.01));
});

Deno.test("every drum of a kit is struck, by messages on one frame of a block", () => {
  const level = (key: number, frames: number) => {
    const synth = new Synth({ multi: factoryMulti("Drum kit") });
    const block = new Float32Array(9600);
    synth.midi(7, 0x99, key, 100, 1);
    synth.midi(7 + frames, 0x89, key, 0, 1);
    synth.render(block, new Float32Array(block.length));
    return peakDecibels(block);
  };
  for (const key of [36, 37, 38, 39, 41, 42, 46, 49, 51, 54, 56, 60, 61, 70, 75, 81]) {
    assertNear(level(key, 0), level(key, 4800), 1.5, `key ${key}`);
  }
});

Deno.test("it ends through a change of patch, spares the next note of its key, and does not outlast All Sound Off", () => {
  assertSilent(play({}, [tap(0), loadPatch(0.002, "Marimba")]).between(0.5, 1));
  assertPitches(play({}, [tap(0), press(0.002, 60)]).between(0.5, 1), [60]);
  assertSilent(play({}, [tap(0), control(0, 120, 0)]));
});

Deno.test("through the arpeggiator it is one step, on a grid or off it", () => {
  const params = { "arp.on": true, "amp.release": 0 };
  for (const grid of [[], [send(0, { type: "tempo", bpm: 120, beat: 0 })]]) {
    const take = play(params, [grid, tap(0.25), tap(0.48), tap(0.76)]);
    assert.deepEqual(onsets(take).map((at) => Math.round(at * 1000)), [250, 480, 760]);
    assertNear(peak(take.left), peak(play({}, held(0)).left), 0.002);
  }
  const latched = play({ ...params, "arp.latch": true }, [tap(0, 72), tap(0, 76)]);
  assertPitches(latched.between(0.01, 0.06), [72], 5);
  assertPitches(latched.between(0.135, 0.185), [76], 5);
});

Deno.test("keys that the arpeggiator takes over as they come down are not struck as a chord", () => {
  const take = play({}, [press(0, 72), press(0, 79), set(0, "arp.on", true)]);
  assert.ok(differenceDecibels(take, play({ "arp.on": true }, [press(0, 72), press(0, 79)])) < -120);
});

Deno.test("it gives a trigger of 10 ms at its gate output", () => {
  const synth = new Synth();
  const outputs = CV_OUTPUTS.map(() => new Float32Array(2000));
  synth.send(tap(0).map(({ event }) => event));
  synth.render(new Float32Array(2000), new Float32Array(2000), undefined, { inputs: [], outputs });
  assert.equal(outputs[CV_OUTPUTS.indexOf("gate1")].filter((sample) => sample > 0).length, 480);
});

Deno.test("in a file it is a strike whichever of its two messages comes first", () => {
  const heard = (...track: TrackEvent[]) => hearSong(parseMidiFile(midiFile([track, [[900, 0xb0, 3, 0]]]))).samples;
  const [on, off] = [[0x90, 60, 100], [0x80, 60, 0]];
  const inOrder = heard([0, ...on], [0, ...off], [400, ...on], [0, ...off]);
  assert.ok(peak(inOrder) > 0.05);
  assert.deepEqual(heard([0, ...off], [0, ...on], [400, ...off], [0, ...on]), inOrder);
  // A note-off that only makes sure of silence is no part of the note after it.
  assert.deepEqual(heard([0, ...off], [0, ...on], [400, ...off]), heard([0, ...on], [400, ...off]));
});
