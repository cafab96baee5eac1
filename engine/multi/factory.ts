/** The factory multis. */
import { InputError } from "../errors/input_error.ts";
import { didYouMean, likelyMeant } from "../errors/nearest.ts";
import { factoryPatch } from "../factory/mod.ts";
import { type Multi, MULTI_FORMAT, type MultiPart } from "./multi.ts";
import { type PartSettings, playedKeys } from "./part_settings.ts";

type Settings = Partial<PartSettings>;

const DRUM_CHANNEL = 10;

function part(patch: string, settings: Settings = {}): MultiPart {
  return { patch: factoryPatch(patch), ...settings };
}

/** `played` is in rising order. */
function drum(patch: string, played: readonly number[], settings: Settings): MultiPart {
  const keys = [played[0], played[played.length - 1]] as const;
  return part(patch, { keys, skip: playedKeys({ keys, skip: played }), ...settings });
}

/** `hall` is its decay, size and damping. */
function multi(name: string, tag: string, description: string, hall: number[], parts: readonly MultiPart[]): Multi {
  const params = { "hall.decay": hall[0], "hall.size": hall[1], "hall.damping": hall[2] };
  return { format: MULTI_FORMAT, name, description, tags: [tag], params, parts };
}

/** Every drum has its own pitch on key 60. With `transpose` in place of `note`, its higher keys tune it up. */
const DRUM_SET: readonly MultiPart[] = [
  drum("Kick", [35, 36], { transpose: 24, level: 2 }),
  drum("Side stick", [37], { note: 60, send: 0.25 }),
  drum("Snare", [38, 40], { transpose: 22, level: -2, send: 0.2 }),
  drum("Closed hat", [42, 44], { note: 60, level: 2, choke: 1, pan: 0.3, send: 0.08 }),
  drum("Open hat", [46], { note: 60, level: 2, choke: 1, pan: 0.3, send: 0.08 }),
  drum("Crash", [49, 52, 55, 57], { transpose: 9, pan: -0.3, send: 0.15 }),
  drum("Tom", [41, 43, 45, 47, 48, 50], { transpose: 15, send: 0.2 }),
  drum("Ride", [51, 53, 59], { transpose: 8, pan: 0.4, send: 0.12 }),
];
/** What a small band needs of it. */
const BASIC_DRUMS = DRUM_SET.slice(0, 6);

/** General MIDI's high drums lie below its low ones, so the congas take two parts. */
const PERCUSSION: readonly MultiPart[] = [
  drum("Clap", [39], { note: 60, pan: -0.15, send: 0.25 }),
  drum("Tambourine", [54], { note: 60, pan: -0.4, send: 0.15 }),
  drum("Cowbell", [56, 67, 68], { transpose: 4, pan: 0.25, send: 0.15 }),
  drum("Conga", [60, 62, 63, 65, 78], { note: 65, pan: -0.35, send: 0.15 }),
  drum("Conga", [61, 64, 66, 79], { note: 58, pan: -0.15, send: 0.15 }),
  drum("Shaker", [58, 69, 70, 73, 74, 82], { note: 60, pan: 0.5, send: 0.1 }),
  drum("Wood block", [75, 76, 77], { note: 60, pan: -0.5, send: 0.2 }),
  drum("Triangle", [80, 81], { note: 60, choke: 2, pan: 0.45, send: 0.2 }),
];

function onDrumChannel(drums: readonly MultiPart[], level: number): MultiPart[] {
  return drums.map((each) => ({ ...each, channel: DRUM_CHANNEL, level: (each.level ?? 0) + level }));
}

export const DEMO_MULTI: Multi = multi(
  "Lock and chase",
  "band",
  "The demo's band: PLL keys, bass, lead, choir, harp and organ on channels 1 to 6, and drums on 10.",
  [3, 0.65, 0.45],
  [
    part("Chasing keys", { channel: 1, level: -6, pan: -0.15, send: 0.3 }),
    part("Undertone bass", { channel: 2, level: -2 }),
    part("Swooping lead", { channel: 3, level: 1, pan: 0.1, send: 0.35 }),
    part("Lock choir", { channel: 4, level: -7, send: 0.4 }),
    part("Harmonic harp", { channel: 5, level: -5, pan: 0.35, send: 0.4 }),
    part("Ratio organ", { channel: 6, level: -5, pan: -0.3, send: 0.4 }),
    ...onDrumChannel(BASIC_DRUMS, 0),
  ],
);

export const FACTORY_MULTIS: readonly Multi[] = [
  DEMO_MULTI,
  multi("Drum kit", "kit", "Drums and percussion on General MIDI's keys, on any channel. The hats choke each other.", [
    0.9,
    0.3,
    0.5,
  ], [...DRUM_SET, ...PERCUSSION]),
  multi("Beat and bass", "kit", "A drum machine from C2 to B2, and a PLL bass from C3 up.", [1.4, 0.4, 0.3], [
    drum("Boom kick", [35, 36], { transpose: 24 }),
    ...DRUM_SET.slice(1, 5),
    PERCUSSION[0],
    drum("Tom", [41, 43, 45], { transpose: 17, send: 0.3 }),
    drum("Whistle", [47], { note: 60, send: 0.4 }),
    part("Undertone bass", { keys: [48, 127], transpose: -12 }),
  ]),
  multi("Bass and piano", "split", "An upright bass up to F#3, and an electric piano from G3.", [1.6, 0.45, 0.5], [
    part("Upright bass", { keys: [0, 54], send: 0.08 }),
    part("Ballad piano", { keys: [55, 127], level: -2, send: 0.25 }),
  ]),
  multi("Funk split", "split", "A slap bass up to F#3 and a clav from G3, with horns on the hardest notes.", [
    0.8,
    0.3,
    0.4,
  ], [
    part("Slap bass", { keys: [0, 54] }),
    part("Clav", { keys: [55, 127], level: -2, pan: -0.2, send: 0.15 }),
    part("Horn section", { keys: [55, 127], velocities: [112, 127], level: -5, pan: 0.2, send: 0.3 }),
  ]),
  multi("Choir and lead", "split", "PLL chords for the left hand, and a gliding lead from C4.", [4, 0.7, 0.4], [
    part("Lock choir", { keys: [0, 59], transpose: 12, level: -5, send: 0.35 }),
    part("Swooping lead", { keys: [60, 127], send: 0.35 }),
  ]),
  multi("Night shore", "split", "A drone and the sea below C3, and a koto in a shimmer above.", [9, 0.9, 0.5], [
    part("Night drone", { keys: [0, 47], level: -3, send: 0.2 }),
    part("Sea wash", { keys: [0, 47], transpose: 24, level: -8 }),
    part("Koto", { keys: [48, 127], level: -2, send: 0.4 }),
    part("Shimmer", { keys: [48, 127], level: -12, send: 0.2 }),
  ]),
  multi("Piano and pad", "layer", "An electric piano with a soft pad under it, for ballads.", [2.6, 0.6, 0.45], [
    part("Ballad piano", { level: -1, send: 0.25 }),
    part("Velvet pad", { level: -9, send: 0.3 }),
  ]),
  multi("Cathedral", "layer", "A pipe organ and a choir in a very large hall, with pedals below C3.", [6.5, 1, 0.55], [
    part("Pipe organ", { level: -4, send: 0.55 }),
    part("Pipe organ", { keys: [24, 47], transpose: -12, level: -6, send: 0.3 }),
    part("Air choir", { keys: [48, 127], level: -8, send: 0.6 }),
  ]),
  multi("Strings to brass", "layer", "Strings in octaves, which horns join when you play hard.", [2.2, 0.7, 0.4], [
    part("Bowed strings", { level: -3, pan: -0.25, send: 0.4 }),
    part("Bowed strings", { keys: [36, 127], transpose: -12, level: -9, pan: 0.35, send: 0.4 }),
    part("Horn section", { velocities: [96, 127], level: -5, pan: 0.1, send: 0.45 }),
  ]),
  multi("Organ trio", "band", "Organ, upright bass and guitar on channels 1 to 3, and drums on 10.", [1.1, 0.35, 0.5], [
    part("Jazz organ", { channel: 1, level: -4, pan: -0.25, send: 0.2 }),
    part("Upright bass", { channel: 2, send: 0.06 }),
    part("Nylon guitar", { channel: 3, level: -2, pan: 0.35, send: 0.25 }),
    ...onDrumChannel(DRUM_SET, -3),
  ]),
  multi("Chamber group", "band", "Harpsichord, low strings, high strings and pan flute on channels 1 to 4.", [
    1.9,
    0.55,
    0.4,
  ], [
    part("Harpsichord", { channel: 1, level: -4, pan: -0.1, send: 0.3 }),
    part("Bowed strings", { channel: 2, level: -4, pan: 0.45, send: 0.35 }),
    part("Bowed strings", { channel: 3, level: -4, pan: -0.45, send: 0.35 }),
    part("Pan flute", { channel: 4, level: -2, pan: 0.2, send: 0.4 }),
  ]),
];

/** The factory's multi with a name, in any case, or an `InputError` that suggests the nearest. */
export function factoryMulti(name: string): Multi {
  const found = FACTORY_MULTIS.find((multi) => multi.name.toLowerCase() === name.toLowerCase());
  if (found) return found;
  const suggestion = likelyMeant(name, FACTORY_MULTIS.map((multi) => multi.name));
  const message = `no factory multi is called ${JSON.stringify(name.slice(0, 80))}${didYouMean(suggestion)}`;
  throw new InputError(message, { field: "multi", suggestion });
}
