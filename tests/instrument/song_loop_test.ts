import assert from "node:assert/strict";
import { Synth } from "../../engine/mod.ts";
import { performSong } from "../../instrument/offline/song_events.ts";
import { looped, loopOf, type LoopOptions } from "../../instrument/playing/song_loop.ts";
import { parseMidiFile } from "../../io/files/midi_file.ts";
import { midiFile, setTempo, type TrackEvent } from "../support/midi_files.ts";
import { assertNear, assertPitches, assertSilent, from, onsets, play, press, send } from "../support/playing.ts";
import { rmsDecibels } from "../support/spectrum.ts";

const CLICK = { "amp.attack": 0, "amp.release": 0.005 };
/** A beat is 500 ticks. */
const songOf = (...events: TrackEvent[]) => parseMidiFile(midiFile([events]));
const note = (delay: number, ticks: number, key = 69): TrackEvent[] => [[delay, 0x90, key, 100], [ticks, 0x80, key, 0]];
const meter = (
  delay: number,
  count: number,
  unit: number,
): TrackEvent => [delay, 0xff, 0x58, 4, count, Math.log2(unit), 24, 8];

function eventsOf(track: TrackEvent[], options: LoopOptions = { loop: true }) {
  const song = songOf(...track);
  return looped(performSong(song).events, loopOf(song, options)!);
}

function actionsOf(track: TrackEvent[], seconds: number, options?: LoopOptions) {
  const actions = [];
  for (const { time, ...event } of eventsOf(track, options)) {
    if (time >= seconds) break;
    actions.push(from(1, send(time, event)));
  }
  return actions;
}

Deno.test("a loop lasts to the end of the song's last bar", () => {
  const lengths: [TrackEvent[], number][] = [
    [[], 4],
    [note(0, 100), 4],
    [note(0, 2000), 4],
    [note(0, 2010), 4],
    [note(0, 2100), 8],
    [note(2000, 0), 8],
    [[meter(0, 3, 4), ...note(0, 1600)], 6],
    [[meter(0, 7, 8), [0, ...setTempo(75)], ...note(0, 3400)], 7],
    [[meter(0, 1, 4), meter(500, 6, 8), ...note(0, 1600)], 7],
    [[...note(0, 2000), meter(0, 3, 4)], 4],
    [[meter(0, 0, 4), ...note(0, 100)], 4],
  ];
  for (const [track, beats] of lengths) {
    assert.equal(loopOf(songOf(...track), { loop: true })!.beats, beats, `${track}`);
  }
});

Deno.test("a given length is measured through the tempo map, and one that cannot be played is refused", () => {
  const song = songOf([0, ...setTempo(60)], [1000, ...setTempo(240)], ...note(0, 500));
  assert.deepEqual([1, 6].map((loop_beats) => loopOf(song, { loop_beats })!.seconds), [1, 3]);
  assert.equal(loopOf(song, {}), null);
  assert.throws(() => loopOf(song, { loop: false, loop_beats: 4 }), /"loop" is false/);
  assert.throws(() => loopOf(songOf([0, ...setTempo(60_000)]), { loop: true }), /too short/);
});

Deno.test("the ten-thousandth pass is as near to the grid as the first, and the beat counts on", () => {
  const microseconds = 437_123;
  const track: TrackEvent[] = [[0, 0xff, 0x51, 3, 0x06, 0xab, 0x83], ...note(750, 100)];
  const passes = eventsOf(track).filter((event) =>
    event.type === "tempo" || event.type === "midi" && event.bytes[0] === 0x90
  );
  const [tempo, strike] = passes.drop(2 * 10_000).take(2).toArray();
  assert.equal(tempo.type === "tempo" && tempo.beat, 40_000);
  assertNear(strike.time, 40_001.5 * microseconds / 1e6, 1e-9);
});

Deno.test("each pass strikes on its sample, through changes of tempo", () => {
  const track: TrackEvent[] = [[0, ...setTempo(200)], ...note(0, 100), [900, ...setTempo(300)], ...note(500, 100)];
  const take = play(CLICK, actionsOf(track, 5), { seconds: 5, rate: 44_100 });
  const heard = onsets(take).map((time) => Math.round(time * 44_100));
  const expected = [0, 1, 2, 3, 4].flatMap((pass) => [pass * 44_100, pass * 44_100 + 35_280]);
  assert.deepEqual(heard.map((frame) => frame - heard[0]), expected);
  assertNear(take.synth.state.beat, 20, 0.01);
});

Deno.test("a note that fills the loop leaves no gap at the seam", () => {
  const { left } = play({}, actionsOf(note(0, 2000), 5), { seconds: 5 });
  const steady = rmsDecibels(left.subarray(48_000, 48_480));
  for (let at = 95_040; at < 97_000; at += 240) assertNear(rmsDecibels(left.subarray(at, at + 480)), steady, 1);
});

Deno.test("the seam lifts the song's keys and pedals and rests its wheels, but leaves a player's key down", () => {
  const track: TrackEvent[] = [[500, 0xb0, 64, 127], ...note(0, 100, 60), [0, 0xe0, 127, 127], ...note(0, 9000, 72)];
  const actions = actionsOf(track, 3, { loop_beats: 2 });
  const take = play(CLICK, [actions, from(2, press(0, 84, 100, 2))], { seconds: 3 });
  for (const pass of [0, 1, 2]) {
    assertPitches(take.between(pass + 0.05, pass + 0.5), [84]);
    assertPitches(take.between(pass + 0.65, pass + 1), [62, 74, 84]);
  }
  const [first, second] = [0.51, 1.51].map((at) => take.between(at, at + 0.085));
  for (const beforeBend of [first, second]) assertPitches(beforeBend, [60, 84], 10);
});

Deno.test("a fade-out does not silence the next pass", () => {
  const synth = new Synth({ patch: { params: CLICK } });
  const take = play({}, actionsOf([...note(0, 500), [0, 0xb0, 7, 0], ...note(0, 500)], 4), { synth, seconds: 4 });
  assertSilent(take.between(0.8, 1));
  assertNear(rmsDecibels(take.between(2.2, 2.45).left), rmsDecibels(take.between(0.2, 0.45).left), 0.1);
});

Deno.test("the clock that goes out, and the arpeggio, run through the seam with nothing doubled or lost", () => {
  const synth = new Synth();
  synth.send([{ type: "send_clock", on: true }, { type: "send_notes", on: true }]);
  synth.send({ type: "set", id: "arp.on", value: true });
  // Ten passes of two beats, none of them a whole number of frames.
  const seconds = 20 * 60 / 97;
  const actions = actionsOf([[0, ...setTempo(97)], ...note(0, 1000)], seconds, { loop_beats: 2 });
  synth.send(actions.map(({ at, event }) => ({ ...event, frame: Math.round(at * 48_000) })));
  const counts = {};
  const samples = new Float32Array(100);
  while (synth.frame < (seconds - 0.01) * 48_000) {
    synth.render(samples, samples);
    for (const { bytes: [status] } of synth.transmitted) counts[status] = (counts[status] ?? 0) + 1;
  }
  assert.deepEqual(counts, { 0xfa: 1, 0xf8: 20 * 24, 0x90: 80, 0x80: 80 });
});
