import assert from "node:assert/strict";
import { performSong, type SongOptions } from "../../../instrument/offline/song_events.ts";
import { parseMidiFile } from "../../../io/files/midi_file.ts";
import { midiFile, setTempo, type TrackEvent } from "../../support/midi_files.ts";

const note = (channel: number): TrackEvent[] => [[0, 0x8f + channel, 60, 100], [100, 0x7f + channel, 60, 0]];
const zone = (members: number): TrackEvent[] => [[0, 0xb0, 101, 0], [0, 0xb0, 100, 6], [0, 0xb0, 6, members]];

function perform(track: TrackEvent[], options?: SongOptions) {
  const { events, ...rest } = performSong(parseMidiFile(midiFile([track])), options);
  const statuses = [...events()].flatMap((event) => event.type === "midi" ? [event.bytes[0]] : []);
  return { ...rest, events: [...events()], statuses };
}

Deno.test("drums are skipped, and the player is told", () => {
  const { statuses, warnings } = perform([...note(1), ...note(10)]);
  assert.deepEqual(statuses, [0x90, 0x80]);
  assert.match(warnings[0], /skipping the General MIDI drums/);
});

Deno.test("channel 10 plays when it is asked for, is the only one, or lies in an MPE zone", () => {
  const both = [...note(2), ...note(10)];
  for (
    const { statuses, warnings } of [
      perform(both, { channel: 10 }),
      perform(both, { drums: true }),
      perform([[0, 0xb0, 7, 100], ...note(10)]),
      perform([...zone(9), ...both]),
    ]
  ) {
    assert.ok(statuses.includes(0x99));
    assert.deepEqual(warnings, []);
  }
  assert.ok(!perform([...zone(8), ...both]).statuses.includes(0x99));
});

Deno.test("program changes pass only when asked for", () => {
  const track: TrackEvent[] = [[0, 0xc0, 5], ...note(1)];
  assert.deepEqual(perform(track).statuses, [0x90, 0x80]);
  assert.deepEqual(perform(track, { programs: true }).statuses, [0xc0, 0x90, 0x80]);
});

Deno.test("a tempo comes before the notes of its moment, and a file with none leaves the tempo alone", () => {
  const { events } = perform([...note(1), [400, 0x90, 62, 1], [0, ...setTempo(60)], [500, 0x80, 62, 0]]);
  assert.deepEqual(events.map(({ type }) => type), ["tempo", "midi", "midi", "tempo", "midi", "midi", "release"]);
  assert.deepEqual(events[3], { time: 0.5, type: "tempo", bpm: 60, beat: 1 });
  assert.ok(perform(note(1)).events.every(({ type }) => type !== "tempo"));
});

Deno.test("a note that never ends is heard for a second and then released", () => {
  assert.deepEqual(perform([...note(1), [400, 0x90, 62, 1]]).events.at(-1), { time: 1.5, type: "release" });
  assert.equal(perform([[0, 0x90, 62, 1], [200, 0xb0, 123, 0]]).duration, 0.2);
});

Deno.test("a song that will be silent says why", () => {
  assert.deepEqual(perform([]).warnings, ["the song has no notes"]);
  assert.match(perform([...note(2), ...note(11)], { channel: 1 }).warnings[0], /no notes on channel 1, only on 2, 11/);
});

Deno.test("the reset after a song reaches only as far as the song did", () => {
  const after = (...track: TrackEvent[]) => performSong(parseMidiFile(midiFile([[...track, ...note(1)]]))).reset;
  assert.equal(after([0, 0xc0, 5], [0, 0xf0, 3, 0x43, 0x10, 0xf7]), undefined);
  assert.deepEqual(after([0, 0xb1, 7, 0], [0, 0xe4, 0, 0]), { type: "reset", channels: [2, 5] });
  assert.deepEqual(after(...zone(3)), { type: "reset" });
  assert.deepEqual(after([0, 0xf0, 7, 0x7f, 0x7f, 4, 1, 0, 0, 0xf7]), { type: "reset" });
});
