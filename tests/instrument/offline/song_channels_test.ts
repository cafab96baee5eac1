/** Files that say which of their channels are drums, and files for several ports. */
import assert from "node:assert/strict";
import { factoryMulti } from "../../../engine/multi/factory.ts";
import { performSong, type SongOptions } from "../../../instrument/offline/song_events.ts";
import { parseMidiFile, readMidiFile, type Song } from "../../../io/files/midi_file.ts";
import { Api } from "../../support/api.ts";
import { corpusPath, corpusTest } from "../../support/corpus.ts";
import { midiFile, type TrackEvent } from "../../support/midi_files.ts";
import { assertNear } from "../../support/playing.ts";
import { hearSong } from "../../support/songs.ts";
import { spectralPeaks } from "../../support/spectrum.ts";
import { until } from "../../support/until.ts";

const sysex = (...body: number[]): TrackEvent => [0, 0xf0, body.length + 1, ...body, 0xf7];
const gs = (...data: number[]) => sysex(0x41, 0x10, 0x42, 0x12, ...data, -data.reduce((sum, byte) => sum + byte) & 127);
const xg = (...data: number[]) => sysex(0x43, 0x10, 0x4c, ...data);
const [GS_RESET, XG_ON, GM2_ON] = [gs(0x40, 0, 0x7f, 0), xg(0, 0, 0x7e, 0), sysex(0x7e, 0x7f, 9, 3)];
const bank = (channel: number, high: number): TrackEvent[] => [[0, 0xaf + channel, 0, high], [0, 0xbf + channel, 0]];
const port = (number: number): TrackEvent => [0, 0xff, 0x21, 1, number];
const device = (name: string): TrackEvent => [0, 0xff, 0x09, name.length, ...new TextEncoder().encode(name)];
/** Unless it is given another, a note has the key 50 + its channel. */
const note = (channel: number, key = 50 + channel, ticks = 500): TrackEvent[] => [
  [0, 0x8f + channel, key, 100],
  [ticks, 0x7f + channel, key, 0],
];
const songOf = (...tracks: TrackEvent[][]) => parseMidiFile(midiFile(tracks));

const GS_SWAP = [GS_RESET, gs(0x40, 0x1a, 0x15, 1), gs(0x40, 0x10, 0x15, 0)];
const SWAPPED = songOf(GS_SWAP, note(10), note(11));
const BAND = factoryMulti("Organ trio").parts;

/** Each note that is played, as its key and its channel. */
function played(song: Song, options?: SongOptions): number[][] {
  return [...performSong(song, options).events()].flatMap((event) =>
    event.type === "midi" && event.bytes[0] >> 4 === 9 ? [[event.bytes[1], event.bytes[0] - 0x8f]] : []
  );
}

function assertKeys(song: Song, from: number, expected: number[]) {
  const { between, rate } = hearSong(song);
  const keys = spectralPeaks(between(from, from + 0.3), rate, { floor: -60 })
    .map(({ hertz }) => 69 + 12 * Math.log2(hertz / 440)).sort((a, b) => a - b);
  assert.equal(keys.length, expected.length, `heard ${keys}`);
  keys.forEach((key, index) => assertNear(key, expected[index], 0.01));
}

Deno.test("where GS, XG or General MIDI 2 makes channel 11 drums and 10 melodic, 10 plays and 11 is skipped", () => {
  const setups = [
    GS_SWAP,
    [gs(0x40, 0x10, 0x02, 10), gs(0x40, 0x1a, 0x02, 9)],
    [gs(0x40, 0x1a, 0x13, 1, 0, 2), gs(0x40, 0x10, 0x15, 0)],
    [XG_ON, xg(8, 10, 7, 1), xg(8, 9, 7, 0)],
    [XG_ON, xg(8, 9, 4, 10), xg(8, 10, 4, 9)],
    [XG_ON, ...bank(11, 127), ...bank(10, 0)],
    [GM2_ON, ...bank(11, 120), ...bank(10, 121)],
  ];
  for (const setup of setups) {
    const song = songOf(setup, note(10), note(11));
    assertKeys(song, 0.1, [60]);
    assert.match(performSong(song).warnings[0], /skipping .* drums on channel 11; --drums or --channel 11/);
  }
});

Deno.test("a reset, a bank that no program change follows, and GS's melodic bank 127 leave the drums on 10", () => {
  const setups = [[...GS_SWAP, GS_RESET], [XG_ON, bank(11, 127)[0]], [GS_RESET, ...bank(11, 127), ...bank(10, 0)]];
  for (const setup of setups) assert.deepEqual(played(songOf(setup, note(10), note(11))), [[61, 11]]);
});

Deno.test("a note ends on the channel where it began, though that has become drums meanwhile", () => {
  const [on, off] = note(11);
  assertKeys(songOf([on, gs(0x40, 0x1a, 0x15, 1), off, ...note(11, 40)], note(1, 51, 1000)), 0.7, [51]);
});

Deno.test("--drums and --channel take the channels as the file numbers them", () => {
  assert.deepEqual(played(SWAPPED, { drums: true }), [[60, 10], [61, 11]]);
  assert.deepEqual(played(SWAPPED, { channel: 11, parts: BAND }), [[60, 10], [61, 11]]);
});

Deno.test("a multi's kit on channel 10 gets the drums, and no melody", () => {
  for (const drums of [false, true]) assert.deepEqual(played(SWAPPED, { parts: BAND, drums }), [[60, 11], [61, 10]]);
  const { warnings } = performSong(SWAPPED, { parts: BAND });
  assert.equal(warnings[0], "playing the drums of channel 11 on 10, channel 10 on 11");
  const heard = (song: Song) => hearSong(song, { multi: "Organ trio" }).samples;
  assert.deepEqual(heard(songOf(GS_SWAP, note(11, 38), note(10, 36))), heard(songOf([GS_RESET], note(10, 38))));
});

Deno.test("a multi that was made for the file gets its channels as they are", () => {
  assert.deepEqual(played(SWAPPED, { parts: [{ channel: 10 }, { channel: 11, note: 60 }] }), [[60, 10], [61, 11]]);
});

Deno.test("the same channel of two ports, by number or by name, shares no bend, volume or key", () => {
  for (const [first, second] of [[port(0), port(1)], [device("Piano"), device("Strings")]]) {
    const bent: TrackEvent[] = [second, [0, 0xe0, 0, 0], [0, 0xb1, 7, 0], ...note(1, 60)];
    const song = songOf([first, ...note(1, 60, 1000)], [first, ...note(2, 72, 1000)], bent);
    assertKeys(song, 0.1, [58, 60, 72]);
    assertKeys(song, 0.7, [60, 72]);
    assert.deepEqual([performSong(song).warnings, performSong(song).reset], [[], { type: "reset" }]);
  }
});

Deno.test("each port has its own drums and its own reset", () => {
  const first: TrackEvent[] = [port(0), GS_RESET, [0, 0xe0, 0, 0], ...note(1, 60)];
  const song = songOf(first, [port(1), ...GS_SWAP, ...note(10, 72)], [port(1), ...note(11)], [
    port(0),
    ...note(10, 40),
  ]);
  assertKeys(song, 0.1, [58, 72]);
  assert.match(performSong(song).warnings[0], /drums on channel 10 of port 1, 11 of port 2;/);
  assert.deepEqual(played(song, { parts: BAND }), [[60, 1], [72, 11], [61, 10], [40, 10]]);
});

Deno.test("ports share a channel, with a warning, if a part is on it or none is left", () => {
  const both = songOf([port(0), ...note(1)], [port(1), ...note(1, 70)]);
  assert.deepEqual(played(both, { parts: BAND }), [[51, 1], [70, 1]]);
  const full = Array.from({ length: 16 }, (_, index) => note(index + 1));
  const crowded = songOf(...full, [port(1), ...note(1, 70)]);
  assert.equal(played(crowded, { drums: true }).length, 17);
  for (const { warnings } of [performSong(both, { parts: BAND }), performSong(crowded, { drums: true })]) {
    assert.match(warnings[0], /share their controllers with another: 1 of port 1, 1 of port 2$/);
  }
});

Deno.test("a file whose notes are all on one port is taken as having no other", () => {
  assertKeys(songOf([[0, 0xe0, 0, 0]], [port(3), ...note(1, 60)]), 0.1, [58]);
});

Deno.test("POST /api/play follows a file's drums and ports too", async () => {
  await using api = await Api.start();
  const long = (channel: number, key: number) => note(channel, key, 500_000);
  const file = midiFile([GS_SWAP, long(11, 40), long(10, 60), [port(1), GS_RESET, ...long(11, 72)]]);
  for (const [query, keys] of [["", "60,72"], ["?drums=true", "40,60,72"]]) {
    await api.ok(`POST /api/play${query}`, file);
    await until(async () => `${(await api.held()).toSorted()}` === keys);
  }
});

corpusTest("the files that promise drums on channel 1 and then a melody on 10 give them", async () => {
  for (const name of ["sysex-gs-40-1x-15-drum-part-change", "control-00-20-bank-select"]) {
    const song = await readMidiFile(corpusPath("midi", `test-${name}.mid`));
    const channels = (options?: SongOptions) => played(song, options).map(([, channel]) => channel);
    assert.deepEqual(channels(), [10, 10, 10, 10], name);
    assert.deepEqual(channels({ parts: BAND }), [10, 10, 10, 10, 1, 1, 1, 1], name);
  }
});
