/**
 * A program for fuzz_test.ts, which runs it under a limit on memory. It feeds each parser inputs that claim gigabytes,
 * never end, or are as dense as their size allows, and prints its peak memory. Its argument names one of the
 * `PARSERS`, or one of the `GREEDY` ones, which the limits must catch.
 */
import { Buffer } from "node:buffer";
import { MidiParser } from "../../engine/midi/parser.ts";
import { patchFromSysex } from "../../engine/midi/sysex.ts";
import { parameter } from "../../engine/parameters/table.ts";
import { parseValue } from "../../engine/parameters/values.ts";
import { CvChangeSchema } from "../../io/cv/settings.ts";
import { MEBIBYTE } from "../../io/files/disk.ts";
import { parseJson } from "../../io/files/json.ts";
import { readScalaFiles } from "../../io/files/scala.ts";
import { parseSetup } from "../../instrument/setup/parse_setup.ts";
import { decodeText } from "../../io/files/text.ts";
import { wavHeader } from "../../io/files/wav_encoding.ts";
import { openAudio } from "../../io/files/audio/formats.ts";
import { validate } from "../../io/validation.ts";
import {
  InputError,
  parseMidiFile,
  parsePatch,
  readMidiFile,
  readPatchFile,
  readSetupFile,
  readWav,
  scalaTuning,
  Synth,
} from "../../mod.ts";
import { midiFile, variableLength } from "./midi_files.ts";
import { ScratchFolder } from "./scratch_folder.ts";

const CLAIMS = [0x7000_0000, 0xc000_0000, 0xffff_ffff];
const KBM = [1, 0, 127, 60, 69, 440, 1, 0];
const LONGEST_VARIABLE_LENGTH = 0x0fff_ffff;

const GREEDY: Record<string, () => unknown> = {
  believes: () => new Uint8Array(CLAIMS[0]),
  hoards_objects: () => Array.from({ length: 2e7 }, (_, time) => ({ time })),
  hoards_bytes: () => Array.from({ length: 400 }, () => new Uint8Array(MEBIBYTE).fill(1)),
};

async function attempt(parse: () => unknown): Promise<void> {
  try {
    await parse();
  } catch (error) {
    // A reader words whatever goes wrong as a refusal, a failed allocation too.
    if (!(error instanceof InputError) || /alloc|invalid.*length/i.test(error.message)) throw error;
  }
}

/** The file with a claim written at each place in turn, in both byte orders, which reaches every length field. */
function* withClaims(file: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at + 4 <= file.length; at++) {
    for (const claim of CLAIMS) {
      for (const write of ["writeUInt32LE", "writeUInt32BE"] as const) {
        const copy = Buffer.from(file);
        copy[write](claim, at);
        yield copy;
      }
    }
  }
}

/** Text of nearly the largest size that is read, whose middle repeats. */
function filled(start: string, unit: string, end: string): string {
  return start + unit.repeat((MEBIBYTE - start.length - end.length) / unit.length) + end;
}

async function midi(): Promise<void> {
  for (const file of withClaims(midiFile([[[0, 0x90, 60, 100]], [[0, 0xf0, 2, 1, 0xf7]]]))) {
    await attempt(() => parseMidiFile(file));
  }
  for (const start of [[0xf0], [0xf7], [0xff, 0x01], [0xff, 0x51]]) {
    const track = [[0, ...start, ...variableLength(LONGEST_VARIABLE_LENGTH), 1]] as const;
    await attempt(() => parseMidiFile(midiFile(Array(64).fill(track))));
  }
  const parser = new MidiParser();
  parser.push([0xf0]);
  for (let count = 0; count < 24; count++) parser.push(new Uint8Array(MEBIBYTE));

  const synth = new Synth({ rate: 8000 });
  for (const start of [[0x7f, 0, 8, 2], [0x7f, 0, 8, 7], [0x7e, 0, 8, 1], [0x7d, 0x51, 2]]) {
    const bytes = Buffer.concat([Uint8Array.of(0xf0, ...start), Buffer.alloc(MEBIBYTE - 8, 127), Uint8Array.of(0xf7)]);
    await attempt(() => synth.send([{ type: "midi", bytes }]));
  }
  await attempt(() => patchFromSysex(Buffer.from(filled("\xf0}Q\x02", "[", "\xf7"), "latin1")));
}

async function wav(): Promise<void> {
  using folder = new ScratchFolder();
  const plain = Buffer.concat([wavHeader({ rate: 48_000, channels: 2, bits: 16 }, 2), new Uint8Array(8)]);
  const long = Buffer.concat([
    Buffer.from("RF64\xff\xff\xff\xffWAVEds64\x1c\0\0\0", "latin1"),
    Buffer.alloc(28),
    plain.subarray(12),
  ]);
  long.writeUInt32LE(0xffff_ffff, long.indexOf("data") + 4);
  for (const file of [...withClaims(plain), ...withClaims(long)]) {
    await attempt(() => readWav(folder.file("a.wav", file)));
  }

  // As floats, these samples are more than the limit.
  const path = folder.file("long.wav", wavHeader({ rate: 48_000, channels: 2, bits: 16 }));
  Deno.truncateSync(path, 160 * MEBIBYTE);
  using reader = await openAudio(path);
  let frames = 0;
  for await (const [left] of reader.blocks()) frames += left.length;
  if (frames < 39 * MEBIBYTE) throw new Error(`only ${frames} frames were read`);
}

async function text(): Promise<void> {
  for (const claim of CLAIMS) {
    await attempt(() => scalaTuning({ scl: `Many\n${claim}\n2/1\n` }));
    for (const at of KBM.keys()) await attempt(() => scalaTuning({ kbm: KBM.with(at, claim).join("\n") }));
  }
  await attempt(() => scalaTuning({ scl: filled(`Many\n${CLAIMS[0]}\n`, "2\n", "") }));
  await attempt(() => parseValue(parameter("op2.level"), filled("", "9", "")));
  const documents = [
    filled("", "[", ""),
    filled('{"params": {}, "tags": [', "[],", "0]}"),
    filled('{"format": 1, "patch": {"params": {}}, "mappings": [', "{},", "{}]}"),
    filled('{"routes": [', "{},", "{}]}"),
    filled('{"params": {"', "a", '": 1}}'),
    `{"params": {}, "tags": {"length": ${CLAIMS[0]}}}`,
    `{"devices": {"a": {"outputs": {"gate": ${CLAIMS[0]}}}}}`,
  ];
  for (const document of documents) {
    for (const parse of [parsePatch, parseSetup, (json: unknown) => validate(CvChangeSchema, json)]) {
      await attempt(() => parse(parseJson(document, "a.json")));
    }
  }
}

/** A pattern that backtracks over one of these would take an hour. */
async function longRuns(): Promise<void> {
  for (const unit of ["9", " ", "\r", ".", "a"]) {
    const run = filled("1", unit, "x");
    decodeText(Buffer.from(run));
    await attempt(() => parseJson(run, "a.json"));
    await attempt(() => parseValue(parameter("op2.level"), run));
    await attempt(() => parsePatch({ name: run, params: { [run]: 1 } }));
    for (const scl of [`Run\n${run}\n2/1`, `Run\n1\n${run}`]) await attempt(() => scalaTuning({ scl }));
    for (const at of [0, 5, 7]) await attempt(() => scalaTuning({ kbm: [...KBM.slice(0, at), run].join("\n") }));
  }
}

async function endlessFiles(): Promise<void> {
  for (const read of [readMidiFile, readPatchFile, readSetupFile, readWav, (scl: string) => readScalaFiles({ scl })]) {
    await attempt(() => read("/dev/zero"));
  }
}

const PARSERS = { midi, wav, text, longRuns, endlessFiles };
await { ...PARSERS, ...GREEDY }[Deno.args[0]]();
console.log(Number(Deno.readTextFileSync("/proc/self/status").match(/VmHWM:\s+(\d+)/)![1]) / 1024);
