import assert from "node:assert/strict";
import { parseMulti } from "../../../engine/multi/parse_multi.ts";
import { renderEvents } from "../../../instrument/offline/render.ts";
import { Take } from "../../../instrument/offline/take.ts";
import { joinBlocks } from "../../../io/files/blocks.ts";
import {
  type Audio,
  type MultiInput,
  type Note,
  parseMidiFile,
  processRecording,
  renderNotes,
  renderNoteStems,
  renderSong,
  type SongRenderOptions,
  Synth,
} from "../../../mod.ts";
import { midiFile, type TrackEvent } from "../../support/midi_files.ts";
import { hertzOf } from "../../support/playing.ts";
import { cents, peak, pitch, sineWave } from "../../support/spectrum.ts";
import { assertSumsTo } from "../../support/stems.ts";

const RATE = 48_000;
/** Low enough for the limiter to rest. */
const QUIET = { "master.volume": -12 };

const TRIO = {
  parts: [
    { patch: "Solid bass", channel: 1 },
    { patch: "Warm pad", channel: 2, output: "direct" },
    { patch: "Unison lead", channel: 3 },
  ],
} as const satisfies MultiInput;

const NOTES: Note[] = [
  { note: 36, channel: 1 },
  { note: 60, channel: 2, at: 0.1 },
  { note: 64, channel: 2, at: 0.1 },
  { note: 76, channel: 3, at: 0.3 },
];

const note = (channel: number, key = 60, velocity = 100): TrackEvent[] => [
  [0, 0x8f + channel, key, velocity],
  [300, 0x7f + channel, key, 0],
];
const render = (track: TrackEvent[], options: SongRenderOptions) =>
  renderSong(parseMidiFile(midiFile([track])), options);

function assertPitch({ channels: [left] }: Audio, key: number): void {
  assert.ok(Math.abs(cents(pitch(left.subarray(0.05 * RATE, 0.3 * RATE), RATE), hertzOf(key))) < 1);
}

Deno.test("the stems sum to the mix, which has every part whatever its output", () => {
  const parts = TRIO.parts.map((part, index) => ({ ...part, level: -2 * index, pan: (index - 1) / 2 }));
  const options = { multi: { parts }, params: QUIET };
  const { mix, stems } = renderNoteStems(NOTES, options);
  assert.deepEqual(stems.map(({ channels }) => channels[0].length), parts.map(() => mix.channels[0].length));
  for (const { channels } of stems) assert.ok(peak(channels[0]) > 0.001);
  assertSumsTo(stems, mix);
  assertSumsTo(stems, renderNotes(NOTES, options));
});

Deno.test("a part's stem is its patch rendered alone", () => {
  const { stems } = renderNoteStems(NOTES, { multi: TRIO, params: QUIET, tail: 2 });
  TRIO.parts.forEach(({ patch, channel }, index) => {
    // A silent last note makes the take as long as the trio's.
    const own = [...NOTES.filter((note) => note.channel === channel), { note: 0, at: 0.3, channel: 16 }];
    assertSumsTo([stems[index]], renderNotes(own, { patch, channel, params: QUIET, tail: 2 }));
  });
});

Deno.test("a stem that outlasts the mix is whole", () => {
  // A part with a direct output is left out of a synth's mix, which is therefore silent.
  const synth = new Synth({ multi: parseMulti({ parts: [{ patch: "Tubular bell", output: "direct" }] }) });
  const events = [{ type: "note", note: 60, duration: 0.5, time: 0 }] as const;
  const blocks = [...renderEvents(events, 0.5, new Take(synth, { tail: 10, stems: 1 }))];
  const channels = joinBlocks(blocks.map(({ stems }) => stems[0]), 2);
  const alone = renderNotes([{ note: 60 }], { patch: "Tubular bell" });
  assert.equal(peak(joinBlocks(blocks.map(({ mix }) => mix), 1)[0]), 0);
  assert.ok(alone.channels[0].length > 2 * RATE);
  assertSumsTo([{ rate: RATE, channels }], alone);
});

Deno.test("a note goes to its part, or by its channel and key, and params go to part 1", () => {
  const multi = { parts: [{ channel: 1 }, { channel: 2, keys: [0, 59] }, { channel: 2, keys: [60, 127] }] } as const;
  const sounding = (played: Note) =>
    renderNoteStems([played], { multi }).stems.map(({ channels }) => peak(channels[0]) > 0);
  assert.deepEqual(sounding({ note: 60 }), [true, false, false]);
  assert.deepEqual(sounding({ note: 59, part: 2 }), [false, true, false]);
  assert.deepEqual(sounding({ note: 60, channel: 2 }), [false, false, true]);
  assert.throws(() => sounding({ note: 60, part: 4 }), { name: "InputError", message: /part 4/ });

  const params = { "voices.transpose": 12 };
  const { stems } = renderNoteStems([{ note: 57 }, { note: 57, part: 2 }], { multi, params });
  assertPitch(stems[0], 69);
  assertPitch(stems[1], 57);
});

Deno.test("a bad multi is refused, naming the part and the field", () => {
  assert.throws(() => renderNotes([], { multi: { parts: [{}, { level: 99 }] } }), /part 2: "level" cannot be 99/);
});

Deno.test("a part on channel 10 plays the drums, with no warning", () => {
  const multi = { parts: [{ channel: 1 }, { channel: 10, keys: [38, 38], note: 69 }] } as const;
  const { warnings, stems } = render([...note(10, 38), ...note(1)], { multi });
  assert.deepEqual(warnings, []);
  assertPitch({ rate: RATE, channels: joinBlocks([...stems()].map((block) => block.stems[1]), 2) }, 69);
  assert.match(render([...note(10), ...note(1)], { multi: { parts: [{}, {}] } }).warnings.join(), /--drums/);
});

Deno.test("a part that no key can reach, or that no note of the song does, gets one warning", () => {
  const parts = [{}, { channel: 2 }, { channel: 1, keys: [0, 40] }, { velocities: [101, 127] }, {
    cv_in: [1],
    keys: [0, 0],
  }] as const;
  const [unreachable, ...others] = render(note(1), { multi: { parts }, channel: 1 }).warnings;
  assert.match(unreachable, /^no key can reach part 2/);
  assert.deepEqual(others, [
    "no note of the song reaches part 3, which hears channel 1, keys 0 to 40",
    "no note of the song reaches part 4, which hears all channels, velocities 101 to 127",
  ]);
});

Deno.test("notes that no part plays get a warning, but not those in the MPE zone of a part's channel", () => {
  const zone: TrackEvent[] = [[0, 0xb0, 101, 0], [0, 0xb0, 100, 6], [0, 0xb0, 6, 3]];
  const { warnings, blocks } = render([...zone, ...note(4, 69), ...note(7), ...note(5)], {
    multi: { parts: [{ channel: 1 }] },
  });
  assert.deepEqual(warnings, ["no part plays the song's notes on channel 5, 7"]);
  assertPitch({ rate: RATE, channels: joinBlocks([...blocks()], 2) }, 69);
});

Deno.test("held_notes says whether a key that is down follows a program change", () => {
  const programs = [{ program: 5, patch: { format: 1, name: "High", params: { "op1.ratio": 2 } } }] as const;
  const track: TrackEvent[] = [[0, 0x90, 69, 100], [100, 0xc0, 5], [500, 0x80, 69, 0]];
  const [followed, kept] = (["follow", "keep"] as const).map((held_notes) => {
    const channels = joinBlocks([...render(track, { patch: "init", programs, held_notes }).blocks()], 2);
    return { rate: RATE, channels: channels.map((samples) => samples.subarray(0.2 * RATE)) };
  });
  assertPitch(followed, 81);
  assertPitch(kept, 69);
});

Deno.test("a recording goes through the part that has the input", async () => {
  const through = async (options: SongRenderOptions): Promise<Audio> => {
    const blocks = await Array.fromAsync(processRecording([sineWave(220, 0.1, 0.5, RATE)], options));
    return { rate: RATE, channels: joinBlocks(blocks, 2) };
  };
  const multi = { parts: [{ patch: "Guitar distortion" }, { patch: "Guitar phaser", input: true }] };
  assertSumsTo([await through({ multi })], await through({ patch: "Guitar phaser" }));
});
