/** How the menu sorts the parameters of a six-operator voice, and what it calls their values. */
import { type Algorithm, ALGORITHMS, targetsOf } from "../../../engine/dx7/algorithms.ts";
import { operatorFrequency, operatorTuning } from "../../../engine/dx7/frequency.ts";
import { LOWEST_BREAK_POINT } from "../../../engine/dx7/voice.ts";
import { noteName } from "../../../engine/midi/note_name.ts";
import { type Parameter, slotOf } from "../../../engine/parameters/table.ts";

/** By slot. */
export type Values = ArrayLike<number>;

/** The lists within the voice's own group, which is too long for one. */
const SECTIONS: readonly (readonly [title: string, ids: RegExp])[] = [
  ["Knobs", /^dx\.(brightness|edge|ratio\d|attack|release)$/],
  ["Pitch envelope", /^dx\.pitch_(rate|level)/],
  ["LFO", /^dx\.(lfo_|pitch_sensitivity)/],
  ["Wheel", /^dx\.wheel_/],
  ["Breath", /^dx\.breath_/],
  ["Foot", /^dx\.foot_/],
  ["Pressure", /^dx\.pressure_/],
];

export const SECTION_TITLES: readonly string[] = SECTIONS.map(([title]) => title);

/** What each of the first six knobs reaches. */
const KNOB_CAPTIONS: Readonly<Record<string, string>> = {
  "dx.brightness": "depth of all modulators",
  "dx.edge": "depth of even modulators",
  "dx.ratio1": "pitch of odd modulators",
  "dx.ratio2": "pitch of even modulators",
  "dx.attack": "time of every attack",
  "dx.release": "time of every release",
};

/** As a DX7 writes them. */
const CURVES = ["-lin", "-exp", "+exp", "+lin"];

export function playsSixOperators(values: Values): boolean {
  return values[slotOf("dx.on")] > 0;
}

export function sectionOf({ id }: Parameter): string | undefined {
  return SECTIONS.find(([, ids]) => ids.test(id))?.[0];
}

/** The number of the operator that a group belongs to, if it is one of the six. */
export function operatorOf(group: string): number | undefined {
  return /^dx\d$/.test(group) ? Number(group.at(-1)) : undefined;
}

export function algorithmIn(values: Values): Algorithm {
  return ALGORITHMS[values[slotOf("dx.algorithm")] - 1];
}

/** Such as "carrier" or "into 4, 5". */
export function roleText(operator: number, values: Values): string {
  const targets = targetsOf(operator, algorithmIn(values).links);
  return targets.length === 0 ? "carrier" : `into ${targets.join(", ")}`;
}

/** A ratio to two places, or hertz to four figures, as a DX7 shows them. */
function frequencyText(group: string, values: Values): string {
  const { fixed, coarse, fine } = operatorTuning(group, values);
  const frequency = operatorFrequency(fixed, coarse, fine);
  if (fixed) return `${frequency.toPrecision(4)} Hz`;
  return `×${frequency.toFixed(coarse === 0 && fine % 2 === 1 ? 3 : 2)}`;
}

/** An operator's frequency and level. */
export function operatorSummary(group: string, values: Values): string {
  const isOn = values[slotOf(`${group}.on`)] > 0;
  return isOn ? `${frequencyText(group, values)}, ${values[slotOf(`${group}.level`)]}` : "off";
}

function isFrequency({ id }: Parameter): boolean {
  return /^dx\d\.(coarse|fine)$/.test(id);
}

/** What a value means, where its number would not say. */
export function meaningOf(row: Parameter, values: Values): string | undefined {
  const stored = values[row.slot];
  if (isFrequency(row)) return frequencyText(row.group, values);
  if (row.id.endsWith(".break_point")) return noteName(LOWEST_BREAK_POINT + stored);
  if (/^dx\d\.\w+_curve$/.test(row.id)) return CURVES[stored];
  if (/^dx\.ratio\d$/.test(row.id)) return `${stored < 0 ? "/" : "×"}${1 + Math.abs(stored) / 2}`;
}

/** A line to go under a value in large letters. */
export function captionOf(row: Parameter, values: Values): string | undefined {
  const number = (key: string): number => values[slotOf(`${row.group}.${key}`)];
  if (isFrequency(row)) return `coarse ${number("coarse")}, fine ${number("fine")}`;
  if (row.id.endsWith(".break_point")) return `break point ${number("break_point")}`;
  return KNOB_CAPTIONS[row.id];
}
