/** How the factory patches are written down: by group, with the matrix as a list. */
import type { ParameterValue } from "../parameters/row.ts";
import { type Patch, PATCH_FORMAT } from "./patch.ts";

/** A row of the modulation matrix. */
export interface MatrixRow {
  readonly source: string;
  readonly via?: string;
  readonly target: string;
  readonly amount: number;
}

/** Values by group and then by row, so that `op2: { level: 1 }` is `op2.level`. */
export type Groups = Readonly<Record<string, Readonly<Record<string, ParameterValue>>>>;

/** A macro's name, and how far it moves each target as it goes from 0, where a patch has it, to 1. */
export type Macro = readonly [name: string, amounts: Readonly<Record<string, number>>];

export interface Recipe {
  readonly name: string;
  readonly description: string;
  /** The first is its family. */
  readonly tags: readonly string[];
  /** In dB. It brings the patch to the loudness that all share. */
  readonly trim: number;
  readonly sound: Groups;
  readonly routes: readonly MatrixRow[];
  /** They take the rows of the matrix after `routes`. */
  readonly macros?: readonly Macro[];
  /** What CTL 1 and CTL 2 sweep. */
  readonly knobs: readonly [string, string];
}

export function patchOf({ name, description, tags, trim, sound, routes, macros = [], knobs }: Recipe): Patch {
  const moves = macros.flatMap(([, amounts], index) =>
    Object.entries(amounts).map(([target, amount]) => route(`macro${index + 1}`, target, amount))
  );
  const groups = {
    ...sound,
    master: { trim },
    ...Object.fromEntries([...routes, ...moves].map((route, index) => [`mod${index + 1}`, route])),
    ctl1: { target: knobs[0] },
    ctl2: { target: knobs[1] },
  };
  const params = Object.entries(groups).flatMap(([group, rows]) =>
    Object.entries(rows).map(([row, value]) => [`${group}.${row}`, value])
  );
  const names = macros.length > 0 && { macros: macros.map(([name]) => name) };
  return { format: PATCH_FORMAT, name, description, tags, ...names, params: Object.fromEntries(params) };
}

export function adsr(attack: number, decay: number, sustain: number, release: number): Groups[string] {
  return { attack, decay, sustain, release };
}

export function route(source: string, target: string, amount: number, via?: string): MatrixRow {
  return { source, target, amount, ...(via && { via }) };
}

/** LFO 1 on the pitch, by 36 cents either way with the wheel at the top. */
export const WHEEL_VIBRATO: MatrixRow = route("lfo1", "voices.pitch", 0.015, "wheel");

/** High notes die sooner, as short strings and bars do. */
export const SHORTER_UP_HIGH: MatrixRow = route("key", "amp.decay", -0.4);

/** A 256-stage chorus swept in opposite directions on the two sides, as in a Juno. */
export const WIDE_CHORUS = {
  on: true,
  stages: 256,
  delay: 0.00345,
  depth: 0.63,
  rate: 0.5,
  wave: "triangle",
  stereo: 1,
};
