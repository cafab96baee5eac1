/** How far today's samples may be from the release's: not at all, but for what is listed here. */
import assert from "node:assert/strict";
import { KernelVoices } from "../../engine/part/kernel_voices.ts";
import { ShortNotes } from "../../engine/part/short_notes.ts";
import { SoftRepeats } from "../../engine/part/soft_repeats.ts";
import type { SynthEvent } from "../../mod.ts";
import { KeyTiming } from "../../voices/key_timing.ts";
import { Tuning } from "../../voices/tuning.ts";

interface Difference {
  /** The comparisons that it reaches, by their titles. */
  readonly titles: RegExp;
  /** Only rounding that a speed-up changes, or a wrong result that has been corrected. */
  readonly reason: string;
  /** The largest difference between two samples, against full scale. */
  readonly decibels: number;
}

const ALLOWED: readonly Difference[] = [];

interface Correction {
  /** The wrong result that the release gave. */
  readonly reason: string;
  /** The one decision that corrects it, and how the release decided. */
  readonly owner: { readonly prototype: object };
  readonly member: string;
  readonly released: PropertyDescriptor;
}

/** Random events meet these faults in nearly every run, and no bound on the samples could excuse them alone. */
const CORRECTIONS: readonly Correction[] = [
  {
    reason: "An arpeggio took no account of keys that were a few milliseconds from a step, or from each other.",
    owner: KeyTiming,
    member: "slack",
    released: { get: () => 0 },
  },
  {
    reason: "A note that was shorter than its attack was faint or silent.",
    owner: ShortNotes,
    member: "shortestFrames",
    released: { get: () => 0 },
  },
  {
    reason: "A soft repeat cut a loud note.",
    owner: SoftRepeats,
    member: "ringsOn",
    released: { value: () => false },
  },
  {
    reason: "A note glided from another channel's.",
    owner: KernelVoices,
    member: "glidesWith",
    released: {
      value(this: { channels: { all: unknown[] } }) {
        return this.channels.all[0];
      },
    },
  },
  {
    reason: "A reset of one channel undid what another's controllers did to the effects.",
    owner: KernelVoices,
    member: "movedBus",
    released: { value: () => true },
  },
  {
    reason: "An octave was twelve keys in every tuning.",
    owner: Tuning,
    member: "keysInOctaves",
    released: { value: (_key: number, _transpose: number, octaves: number) => 12 * octaves },
  },
];

/** Until it is disposed of, today's engine makes those decisions as the release did. All else must then be the same. */
export function undoCorrections(): Disposable {
  const todays = CORRECTIONS.map(({ owner: { prototype }, member, released, reason }) => {
    const today = Object.getOwnPropertyDescriptor(prototype, member);
    assert.ok(today, `${member} no longer corrects this: ${reason}`);
    Object.defineProperty(prototype, member, released);
    return () => Object.defineProperty(prototype, member, today);
  });
  return { [Symbol.dispose]: () => todays.forEach((putBack) => putBack()) };
}

export function assertSameSamples(title: string, today: Float32Array, released: Float32Array): void {
  assert.equal(today.length, released.length, `${title}: the length`);
  const limits = ALLOWED.filter(({ titles }) => titles.test(title)).map(({ decibels }) => 10 ** (decibels / 20));
  const limit = Math.max(0, ...limits);
  const at = today.findIndex((sample, index) =>
    limit === 0 ? !Object.is(sample, released[index]) : !(Math.abs(sample - released[index]) <= limit)
  );
  assert.ok(at < 0, `${title}: sample ${at} is ${today[at]}, and was ${released[at]}`);
}

/** The release took several mappings for one controller and obeyed only the last, which was wrong. */
export function withOneTargetEach(event: SynthEvent): SynthEvent {
  if (event.type !== "mappings") return event;
  return { ...event, mappings: [...new Map(event.mappings.map((mapping) => [mapping.controller, mapping])).values()] };
}

/** A new tempo retuned what rang in a synced echo, which was wrong. The phrase compares that echo at a steady tempo. */
export function withEchoOutOfSync(event: SynthEvent): SynthEvent {
  if (event.type === "set" && event.id === "echo.sync") return { ...event, value: "off" };
  return "params" in event && event.params ? { ...event, params: { ...event.params, "echo.sync": "off" } } : event;
}

type Sides = Record<"left" | "right", number>;
type State = { meters: Sides & { input: number }; values: Float64Array; published: Float64Array; peaks: Sides };

const PUBLISHED_METERS = { left: 10, right: 11 };
/**
 * The output's meters now move once a block, and not once a tick, which in silence was 1,024 frames. So they show a
 * block's last frames sooner, and their fall of 0.3 s may be that many frames ahead or behind, at 44.1 kHz.
 */
const METER_RATIO = 1 / (1 - 1024 / 44_100 / 0.3);

/** Later releases add fields, and values after the old ones. `peaks` are those of the last block. */
export function assertSameState(today: State, released: State, title: string): void {
  const exact = (state: State) => ({
    ...Object.fromEntries(Object.keys(released).map((field) => [field, state[field as keyof State]])),
    meters: state.meters.input,
    values: state.values.slice(0, released.values.length),
    published: state.published.filter((_, at) => !Object.values(PUBLISHED_METERS).includes(at)),
  });
  assert.deepEqual(exact(today), exact(released), title);
  for (const side of ["left", "right"] as const) {
    const [now, expected] = [today.meters[side], Math.max(released.meters[side], released.peaks[side])];
    assert.equal(today.published[PUBLISHED_METERS[side]], now);
    const isNear = now <= expected * METER_RATIO + 1e-9 && expected <= now * METER_RATIO + 1e-9;
    assert.ok(isNear, `${title}: the ${side} meter is ${now}, and was ${expected}`);
  }
}
