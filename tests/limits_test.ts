/** Each limit on a file, at it and one past it. Those on messages, events and clients are with the routes' tests. */
import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { MEBIBYTE } from "../io/files/disk.ts";
import { readScalaFiles } from "../io/files/scala.ts";
import { wavHeader } from "../io/files/wav_encoding.ts";
import { openAudio } from "../io/files/audio/formats.ts";
import { parseMidiFile, readMidiFile, readPatchFile, readSetupFile } from "../mod.ts";
import { Api } from "./support/api.ts";
import { midiFile, variableLength } from "./support/midi_files.ts";
import { ScratchFolder } from "./support/scratch_folder.ts";

async function assertLimit(limit: number, refusal: RegExp, attempt: (amount: number) => unknown, past = limit + 1) {
  await attempt(limit);
  await assert.rejects(async () => await attempt(past), refusal);
}

const songOf = (milliseconds: number) => midiFile([[[0, 0x90, 60, 100], [milliseconds, 0x80, 60, 0]]]);
const songOfSize = (bytes: number) => Buffer.concat([songOf(1)], bytes);

Deno.test("a patch, setup or Scala file may have 1 MiB", async () => {
  using folder = new ScratchFolder();
  const kinds: [string, (path: string) => unknown][] = [
    ['{"params": {}}', readPatchFile],
    ['{"format": 1, "patch": {"params": {}}}', readSetupFile],
    ["Octaves\n1\n2/1\n", (scl) => readScalaFiles({ scl })],
    ["0\n0\n127\n60\n69\n440.0\n0\n", (kbm) => readScalaFiles({ kbm })],
  ];
  for (const [text, read] of kinds) {
    await assertLimit(MEBIBYTE, /larger than 1 MiB/, (size) => read(folder.file("file", text.padEnd(size))));
  }
});

Deno.test("a MIDI file may have 16 MiB, six hours, and a sysex of 1 MiB", async () => {
  using folder = new ScratchFolder();
  await assertLimit(16 * MEBIBYTE, /16 MiB/, (size) => readMidiFile(folder.file("a.mid", songOfSize(size))));
  await assertLimit(6 * 3600_000, /limit is 6 hours/, (length) => parseMidiFile(songOf(length)));
  await assertLimit(MEBIBYTE, /1 MiB/, (size) => {
    const rest = [...new Uint8Array(size - 2), 0xf7];
    parseMidiFile(midiFile([[[0, 0xf0, ...variableLength(rest.length), ...rest]]]));
  });
});

Deno.test("a WAV file may have 8 to 192 kHz, 32 channels and 4 GiB", async () => {
  using folder = new ScratchFolder();
  const open = async ({ rate = 48_000, channels = 1, size = 1000 }) => {
    const path = folder.file("a.wav", wavHeader({ rate, channels, bits: 16 }, 1));
    Deno.truncateSync(path, size);
    (await openAudio(path))[Symbol.dispose]();
  };
  await assertLimit(8000, /7999 Hz/, (rate) => open({ rate }), 7999);
  await assertLimit(192_000, /192001 Hz/, (rate) => open({ rate }));
  await assertLimit(32, /33 channels/, (channels) => open({ channels }));
  await assertLimit(2 ** 32, /4 GiB/, (size) => open({ size }));
});

Deno.test("over HTTP a song may have 16 MiB and ten minutes, a scale 1 MiB, and an event an hour to wait", async () => {
  await using api = await Api.start();
  await assertLimit(16 * MEBIBYTE, /16 MiB/, (size) => api.ok("POST /api/render", songOfSize(size)));
  await assertLimit(600_000, /10 minutes/, (length) => api.ok("POST /api/play", songOf(length)));
  await assertLimit(MEBIBYTE, /1 MiB/, (size) => api.ok("PUT /api/tuning/scl", "Octaves\n1\n2/1\n".padEnd(size)));
  await assertLimit(3600, /3600|hour/, (at) => api.ok("POST /api/notes", { notes: [{ note: 60, at }] }), 3600.1);
});
