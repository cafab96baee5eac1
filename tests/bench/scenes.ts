/** Ways to play the live instrument, each as the events of every 128-frame block. */
import type { CvInput } from "../../engine/cv/jacks.ts";
import { DEFAULT_PATCH, describeParameters, type Params } from "../../engine/mod.ts";
import type { LiveEvent } from "../../io/audio/link/event_writer.ts";
import { type CvWiring, UNWIRED } from "../../io/cv/patchbay.ts";
import { Byte, change, voice, voiceMessage } from "../support/dx7_messages.ts";

export const RATE = 48_000;
export const FRAMES = 128;
export const BLOCKS_A_SECOND = RATE / FRAMES;

export interface Scene {
  readonly setUp?: LiveEvent[];
  readonly events?: (block: number) => LiveEvent[];
  /** Whether notes also come straight to the synth, as JACK's do. */
  readonly direct?: boolean;
  /** CV on the device's channels, whose inputs carry slow triangle waves. */
  readonly wiring?: CvWiring;
  /** Frames that have gone by before it begins. */
  readonly skip?: number;
}

const midi = (...bytes: number[]): LiveEvent => ({ type: "midi", bytes, source: 1 });
const volts = (input: CvInput, volts: number): LiveEvent => ({ type: "cv", input, volts });
const every = (period: number, block: number, ...events: LiveEvent[]) => block % period === 0 ? events : [];
/** Up and down through 0-127. */
const sweep = (block: number) => Math.abs(block % 254 - 127);
const keyAt = (block: number) => 36 + block * 7 % 53;

const CHORD = [48, 55, 60, 64].map((note) => midi(0x90, note, 100));
const NRPN = describeParameters().find(({ id }) => id === "phaser.center")!.number;

const notes: Scene = {
  events: (block) => [
    midi(0x90, keyAt(block + 5), 1 + block % 127),
    midi(0x80, keyAt(block), 64),
    ...every(50, block, midi(0xb0, 64, block % 100 === 0 ? 127 : 0)),
    ...every(20, block, { type: "note", note: keyAt(block + 20), duration: 0.1, after: 0.2 }),
  ],
};

const expression: Scene = {
  setUp: CHORD,
  events: (block) => [
    midi(0xe0, block % 128, sweep(block)),
    block % 2 === 0 ? midi(0xd0, sweep(block)) : midi(0xa0, 60, sweep(block)),
    midi(0xb0, [1, 4, 7, 10, 11, 74][block % 6], sweep(block)),
  ],
};

const controllers: Scene = {
  setUp: [...CHORD, { type: "port", hardware: true, source: 1 }, {
    type: "mappings",
    mappings: [
      { controller: 20, target: "filter.cutoff", mode: "absolute" },
      { controller: 21, target: "amp.decay", mode: "relative" },
    ],
  }],
  events: (block) => [
    midi(0xb0, 102 + block % 8, sweep(block)),
    block % 2 === 0 ? midi(0xb0, 20, sweep(block)) : midi(0xb0, 21, block % 200 < 100 ? 1 : 127),
    midi(0xb0, ...[[99, NRPN >> 7], [98, NRPN & 127], [6, sweep(block)], [38, block % 128]][block % 4]),
  ],
};

const ramps: Scene = {
  setUp: CHORD,
  events: (block) => [
    { type: "set", id: "pll.mix", value: sweep(block) / 127 },
    ...every(40, block, { type: "set", id: "wah.position", value: sweep(block) / 127, ramp: 0.1 }),
    ...every(90, block, { type: "set", id: "phaser.rate", value: 0.1 + sweep(block) / 127, ramp: 0.3 }),
  ],
};

const programs: Scene = {
  setUp: [
    ...CHORD,
    { type: "program", program: 0, params: DEFAULT_PATCH.params, token: 1 },
    { type: "program", program: 1, params: { "op2.level": 0.7, "op2.ratio": 3.5, "amp.decay": 1.2 }, token: 2 },
  ],
  events: (block) => [
    ...every(75, block, midi(0xc0, block / 75 % 2)),
    ...every(375, block + 30, { type: "load", params: DEFAULT_PATCH.params, token: 1 }),
  ],
};

/** An editor that sends changes, and one that sends the whole voice at every edit. */
const dx7: Scene = {
  setUp: [midi(...voiceMessage(voice("A"))), ...CHORD],
  events: (block) => [
    ...every(4, block, midi(...change(Byte.OP1_LEVEL, sweep(block) >> 1))),
    ...every(20, block + 2, midi(...voiceMessage(voice("A", { [Byte.FEEDBACK]: block % 7 })))),
  ],
};

/** Eight blocks between pulses is 117 bpm. */
const clock: Scene = {
  setUp: [{ type: "set", id: "arp.on", value: true }, { type: "set", id: "arp.octaves", value: 2 }, ...CHORD],
  events: (block) => [...every(768, block, midi(0xfa)), ...every(8, block, midi(0xf8))],
};

/** A script's notes and ramps, in beats and in Hz, under that clock. */
const beats: Scene = {
  events: (block) => [
    ...clock.events!(block),
    ...every(12, block, { type: "note", hz: 200 + sweep(block), duration_beats: 0.25, afterBeats: 4 }),
    ...every(96, block, { type: "set", id: "pll.mix", value: sweep(block) / 127, ramp_beats: 0.5 }),
  ],
};

const cv: Scene = {
  events: (block) => [
    ...(["fm1", "ratio1", "pitch1"] as const).map((input) => volts(input, sweep(block) / 50)),
    ...every(24, block, volts("gate1", block % 48 === 0 ? 5 : 0), volts("clock", block % 48 === 0 ? 5 : 0)),
  ],
};

const cvSamples: Scene = {
  setUp: [{ type: "cv_mapping", routes: [{ input: "ctl1", target: "filter.cutoff", depth: 0.5 }] }],
  wiring: { ...UNWIRED, inputs: { fm1: 2, ratio1: 3, ctl1: 4, pitch1: 5, gate1: 6 }, outputs: { pitch1: 3, gate1: 4 } },
};

const multiOf = (params: Params) =>
  ([1, 2, "all", 10] as const).map((channel, index) => ({
    patch: { params },
    channel,
    level: -0.5 * index,
    choke: index >> 1,
  }));

/** Notes on four parts, with a fader moving and a set list stepping to and fro. */
const parts: Scene = {
  setUp: [
    { type: "entry", entry: 1, parts: multiOf(DEFAULT_PATCH.params), token: 1 },
    { type: "entry", entry: 2, parts: multiOf({ "op2.level": 0.7, "echo.on": true }).slice(1), token: 2 },
    { type: "set_list", length: 2, channel: 16 },
    { type: "mappings", mappings: [{ controller: 22, target: "part.level", part: 2, mode: "absolute" }] },
  ],
  events: (block) => [
    ...every(375, block, midi(0xcf, block / 375 % 2)),
    midi(0x90 + block % 2, keyAt(block + 6), 1 + block % 127),
    midi(0x80 + block % 2, keyAt(block), 64),
    midi(0xb0, 22, sweep(block)),
  ],
};

/** One knob with three ranged targets and an encoder with one, while every edit is reported and feedback goes out. */
const ranges: Scene = {
  setUp: [
    { type: "port", hardware: true },
    { type: "report_edits", on: true },
    {
      type: "mappings",
      mappings: [
        { controller: 20, target: "filter.cutoff", mode: "absolute", min: 3200, max: 200 },
        { controller: 20, target: "fm1", mode: "absolute", max: 0.5 },
        { controller: 20, target: "part.level", mode: "absolute", min: -20.5 },
        { controller: 21, target: "sub.level", mode: "relative", min: 0.25, max: 0.75 },
      ],
    },
  ],
  events: (block) => [
    midi(0xb0, 20, sweep(block)),
    midi(0xb0, 21, block & 64 ? 1 : 127),
    ...every(8, block, { type: "sent", bytes: [0xb0, 102, sweep(block)], feedback: true }),
  ],
};

const busy = [notes, expression, controllers, ramps, programs, clock, cv];
const everything: Scene = {
  direct: true,
  setUp: busy.flatMap(({ setUp }) => setUp ?? []),
  events: (block) => busy.flatMap(({ events }) => events!(block)),
};

export const SCENES: Readonly<Record<string, Scene>> = {
  idle: {},
  held: { setUp: CHORD },
  notes,
  jack_notes: { direct: true },
  expression,
  controllers,
  ranges,
  ramps,
  programs,
  dx7_editor: dx7,
  clock,
  beats,
  parts,
  cv_events: cv,
  cv_samples: cvSamples,
  everything,
  // V8's small integers end at 2^31, which the clock passes 5 s into these.
  held_late: { setUp: CHORD, skip: 2 ** 31 - 5 * RATE },
  all_late: { ...everything, skip: 2 ** 31 - 5 * RATE },
};
