/** The eight knobs of the module's front panel, and their curves. */
import { parameter, slotOf } from "./table.ts";
import { clamp, CONTROL_SCALES, TravelConverter } from "./values.ts";

/** In the order of their MIDI controllers. */
export const KNOB_NAMES = ["fm1", "fm2", "ratio1", "ratio2", "attack", "release", "ctl1", "ctl2"] as const;
export type KnobName = typeof KNOB_NAMES[number];
export type KnobPositions = Readonly<Record<KnobName, number>>;

export const FIRST_KNOB_CONTROLLER = 102;

/** A ratio knob has 18 steps, from 0.5 to 9. */
const RATIO_STEPS = 17;

interface KnobLaw {
  /** `travel` is the parameter's own curve, for a knob whose target the patch chooses. */
  readonly curve: "square" | "ratio" | "linear" | "travel";
  /** The value at the top of a linear curve. */
  readonly top: number;
  /** The slot of the parameter that chooses among `slots`, or −1 if there is no choice. */
  readonly chooser: number;
  readonly slots: readonly (readonly number[])[];
}

function fixed(curve: KnobLaw["curve"], ids: readonly string[], top = 1): KnobLaw {
  return { curve, top, chooser: -1, slots: [ids.map(slotOf)] };
}

function time(stage: string, longest: number): KnobLaw {
  return fixed("linear", ["amp", "op2", "op3"].map((envelope) => `${envelope}.${stage}`), longest);
}

function assignable(id: string): KnobLaw {
  const target = parameter(id);
  const slots = (target.kind === "target" && target.amounts || []).map((slot) => slot < 0 ? [] : [slot]);
  return { curve: "travel", top: 1, chooser: target.slot, slots };
}

const KNOBS: readonly KnobLaw[] = [
  fixed("square", ["op2.level"]),
  fixed("square", ["op3.level"]),
  fixed("ratio", ["op2.ratio"]),
  fixed("ratio", ["op3.ratio"]),
  time("attack", 1),
  time("release", 3),
  assignable("ctl1.target"),
  assignable("ctl2.target"),
];

/** By knob: what it sets in a six-operator voice, where its middle leaves the patch as it is. */
export const RELATIVE_KEYS: readonly string[] = ["brightness", "edge", "ratio1", "ratio2", "attack", "release"];
const RELATIVE_SLOTS = RELATIVE_KEYS.map((key) => [slotOf(`dx.${key}`)]);
const SIX_OPERATORS = slotOf("dx.on");
/** A 7-bit controller has no middle, so the two values beside it both count as that. */
const MIDDLE_WIDTH = 0.51 / 127;

/** The slots that a knob sets, given the synth's values; none for a CTL knob with no target. It reads back the first. */
export function knobSlots(knob: number, values: ArrayLike<number>): readonly number[] {
  if (values[SIX_OPERATORS] > 0 && knob < RELATIVE_SLOTS.length) return RELATIVE_SLOTS[knob];
  const { chooser, slots } = KNOBS[knob];
  return slots[chooser < 0 ? 0 : values[chooser] | 0];
}

function isRelative(knob: number, slot: number): boolean {
  return knob < RELATIVE_SLOTS.length && RELATIVE_SLOTS[knob][0] === slot;
}

/** The curve of a knob while it sets this slot. */
function knobLaw(knob: number, slot: number): KnobLaw["curve"] {
  return isRelative(knob, slot) ? "travel" : KNOBS[knob].curve;
}

/** A converter whose travel is a knob's position. */
export class KnobConverter extends TravelConverter {
  /** The stored value that the knob gives one of its slots. The position is clamped to 0..1. */
  findKnobValue(knob: number, slot: number): this {
    const { top } = KNOBS[knob];
    const curve = knobLaw(knob, slot);
    if (isRelative(knob, slot) && Math.abs(this.travel - 0.5) < MIDDLE_WIDTH) this.travel = 0.5;
    if (curve === "travel") return this.findValue(CONTROL_SCALES[slot]);
    const position = clamp(this.travel, 0, 1);
    if (curve === "square") this.value = position * position;
    // The small lift keeps a position that was read back on its own step.
    else if (curve === "ratio") this.value = 0.5 * (1 + Math.floor(RATIO_STEPS * position + 1e-9));
    else this.value = position * top;
    return this;
  }

  /** Where the knob would stand to give the synth's values. */
  findKnobTravel(knob: number, values: ArrayLike<number>): this {
    const { top } = KNOBS[knob];
    const slots = knobSlots(knob, values);
    const curve = slots.length === 0 ? "travel" : knobLaw(knob, slots[0]);
    this.value = slots.length === 0 ? 0 : values[slots[0]];
    if (slots.length === 0) this.travel = 0;
    else if (curve === "square") this.travel = Math.sqrt(this.value);
    else if (curve === "ratio") this.travel = (2 * this.value - 1) / RATIO_STEPS;
    else if (curve === "linear") this.travel = this.value / top;
    else this.findTravel(CONTROL_SCALES[slots[0]]);
    this.travel = clamp(this.travel, 0, 1);
    return this;
  }

  findKnobClick(knob: number, values: ArrayLike<number>): this {
    const slots = knobSlots(knob, values);
    if (slots.length === 0) this.click = 0;
    else if (knobLaw(knob, slots[0]) === "ratio") this.click = 1 / RATIO_STEPS;
    else this.findClick(CONTROL_SCALES[slots[0]]);
    return this;
  }
}

const converter = new KnobConverter();

export function knobCurve(knob: number, position: number, slot: number): number {
  converter.travel = position;
  return converter.findKnobValue(knob, slot).value;
}

export function knobPosition(knob: number, values: ArrayLike<number>): number {
  return converter.findKnobTravel(knob, values).travel;
}

/** Where each knob would stand to give the synth's values. */
export function knobPositions(values: ArrayLike<number>): KnobPositions {
  return Object.fromEntries(KNOB_NAMES.map((name, knob) => [name, knobPosition(knob, values)])) as KnobPositions;
}
