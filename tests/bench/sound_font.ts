/**
 * The envelope and brightness of each factory patch that imitates an instrument, beside a General MIDI sound font's.
 * Needs `fluidsynth`. Names after the font choose the patches:
 *
 *     deno run -A tests/bench/sound_font.ts FluidR3_GM.sf2 [NAME...]
 */
import { FACTORY_PATCHES, type Patch } from "../../engine/mod.ts";
import { readWav } from "../../io/files/wav_reader.ts";
import { perform, RATE, type Stereo } from "../engine/factory/audition.ts";
import { succeed } from "../support/cli.ts";
import { midiFile } from "../support/midi_files.ts";
import { type Note, noteNumber, press } from "../support/playing.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { peak, rms, spectrum } from "../support/spectrum.ts";
import { DRUM_KEYS } from "./sound_font_drums.ts";

/** By patch name: General MIDI's program, counted from 1, and a key in the middle of the instrument's range. */
const PROGRAMS: Readonly<Record<string, readonly [program: number, note: Note]>> = {
  "Tine piano": [5, "C4"],
  "Clav": [8, "C3"],
  "Tubular bell": [15, "C5"],
  "Vibraphone": [12, "C5"],
  "Marimba": [13, "C4"],
  "Music box": [11, "C5"],
  "Flute": [74, "C5"],
  "Ballad piano": [6, "C4"],
  "Stage piano": [5, "C4"],
  "Grand piano": [1, "C4"],
  "Harpsichord": [7, "C4"],
  "Pipe organ": [20, "C4"],
  "Jazz organ": [18, "C4"],
  "Slap bass": [37, "A1"],
  "Upright bass": [33, "A1"],
  "Nylon guitar": [25, "G3"],
  "Koto": [108, "C4"],
  "Harp": [47, "C4"],
  "Steel drum": [115, "C4"],
  "Kalimba": [109, "C4"],
  "Glockenspiel": [10, "C6"],
  "Church bell": [15, "C4"],
  "Bowed strings": [49, "C4"],
  "Horn section": [62, "C4"],
  "Trumpet": [57, "G4"],
  "Harmonica": [23, "C5"],
  "Clarinet": [72, "G3"],
  "Oboe": [69, "C5"],
  "Pan flute": [76, "C5"],
};

const VELOCITY = 100;
/** How long the key is held. */
const SECONDS = 8;
const DRUM_CHANNEL = 9;
/** Longer than a cycle of the lowest note compared. */
const LEVEL_FRAMES = 0.02 * RATE;
const SPECTRUM_FRAMES = 2048;
const CENTROID_SECONDS = 0.5;
/** Leaves out the hiss of a font's recordings. */
const CENTROID_DECIBELS = 60;

interface Pairing {
  readonly name: string;
  readonly note: Note;
  readonly label: string;
  readonly channel: number;
  readonly program: number;
  readonly key: number;
}

const PAIRINGS: readonly Pairing[] = [
  ...Object.entries(PROGRAMS).map(([name, [program, note]]) => (
    { name, note, label: `program ${program}`, channel: 0, program, key: noteNumber(note) }
  )),
  ...Object.entries(DRUM_KEYS).map(([name, [key, note]]) => (
    { name, note, label: `drum ${key}`, channel: DRUM_CHANNEL, program: 1, key }
  )),
];

/** In mono, from the first sample within 60 dB of the peak, so that neither side's latency counts. */
function fromOnset({ left, right }: Stereo): Float32Array {
  const mono = left.subarray(0, SECONDS * RATE).map((sample, at) => sample + right[at]);
  const threshold = peak(mono) / 1000;
  if (threshold === 0) throw new Error("a note was silent; is the file a General MIDI sound font?");
  return mono.subarray(mono.findIndex((sample) => Math.abs(sample) > threshold));
}

function ours({ params, ...patch }: Patch, note: Note): Float32Array {
  const dry = { ...patch, params: { ...params, "reverb.on": false, "bbd.on": false, "echo.on": false } };
  return fromOnset(perform(dry, [press(0, note, VELOCITY)], SECONDS));
}

async function theirs(font: string, { channel, program, key }: Pairing): Promise<Float32Array> {
  using folder = new ScratchFolder();
  const song = midiFile([[
    [0, 0xc0 + channel, program - 1],
    [0, 0x90 + channel, key, VELOCITY],
    [1000 * SECONDS, 0x80 + channel, key, 64],
  ]]);
  const [input, output] = [folder.file("note.mid", song), folder.file("note.wav")];
  const options = `-niq -R 0 -C 0 -r ${RATE} -O float -o synth.dynamic-sample-loading=1`.split(" ");
  await succeed(".", "fluidsynth", ...options, "-F", output, font, input);
  const { channels: [left, right] } = await readWav(output);
  return fromOnset({ left, right });
}

/** Milliseconds until the wave reaches half of its peak. */
function attack(sound: Float32Array): string {
  const half = peak(sound) / 2;
  return (1000 * sound.findIndex((sample) => Math.abs(sample) >= half) / RATE).toFixed(0);
}

/** Seconds until it stays 20 dB under its loudest. */
function fall(sound: Float32Array): string {
  const levels = Array.from(
    { length: Math.floor(sound.length / LEVEL_FRAMES) },
    (_, index) => rms(sound.subarray(index * LEVEL_FRAMES, (index + 1) * LEVEL_FRAMES)),
  );
  const threshold = Math.max(...levels) / 10;
  const seconds = (levels.findLastIndex((level) => level > threshold) + 1) * LEVEL_FRAMES / RATE;
  return seconds > SECONDS - 0.5 ? "held" : seconds.toFixed(2);
}

/** In hertz: the mean frequency of the start's spectrum, weighted by amplitude. */
function centroid(sound: Float32Array): string {
  // The first window is centred on the onset, or it would hide a drum's attack.
  const padded = new Float32Array(CENTROID_SECONDS * RATE + SPECTRUM_FRAMES);
  padded.set(sound.subarray(0, padded.length - SPECTRUM_FRAMES / 2), SPECTRUM_FRAMES / 2);
  const powers = new Float64Array(SPECTRUM_FRAMES / 2);
  for (let at = 0; at < CENTROID_SECONDS * RATE; at += SPECTRUM_FRAMES / 8) {
    const { decibels } = spectrum(padded.subarray(at, at + SPECTRUM_FRAMES), RATE);
    for (let bin = 0; bin < powers.length; bin++) powers[bin] += 10 ** (decibels[bin] / 10);
  }
  const floor = Math.max(...powers) / 10 ** (CENTROID_DECIBELS / 10);
  const amplitudes = powers.map((power) => power > floor ? Math.sqrt(power) : 0);
  const moment = amplitudes.reduce((sum, amplitude, bin) => sum + amplitude * bin, 0);
  return (moment / amplitudes.reduce((sum, amplitude) => sum + amplitude) * RATE / SPECTRUM_FRAMES).toFixed(0);
}

function printRow(cells: readonly Note[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

const [font, ...chosen] = Deno.args;
if (!font) {
  console.error("give the path of a General MIDI sound font, such as FluidR3_GM.sf2");
  Deno.exit(2);
}

const headings = ["Patch", "Note", "Font's", "Attack, ms", "Font", "Fall of 20 dB, s", "Font", "Centroid, Hz", "Font"];
printRow(headings);
printRow(headings.map(() => "---"));
for (const pairing of PAIRINGS) {
  const { name, note, label } = pairing, patch = FACTORY_PATCHES.find((patch) => patch.name === name);
  if (!patch || chosen.length > 0 && !chosen.includes(name)) continue;
  const sounds = [ours(patch, note), await theirs(font, pairing)];
  printRow([name, note, label, ...[attack, fall, centroid].flatMap((measure) => sounds.map(measure))]);
}
