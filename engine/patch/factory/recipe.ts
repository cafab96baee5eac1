/** How the factory patches are written down: by group, with the matrix as a list. */
import type { ParameterValue } from "../../parameters/row.ts";
import { type Patch, PATCH_FORMAT } from "../patch.ts";

/** A row of the modulation matrix. */
export interface MatrixRow {
  readonly source: string;
  readonly via?: string;
  readonly target: string;
  readonly amount: number;
}

/** Values by group and then by row, so that `op2: { level: 1 }` is `op2.level`. */
export type Groups = Readonly<Record<string, Readonly<Record<string, ParameterValue>>>>;

export interface Recipe {
  readonly name: string;
  readonly description: string;
  /** The first is its family. */
  readonly tags: readonly string[];
  /** In dB. It brings the patch to the loudness that all share. */
  readonly trim: number;
  readonly sound: Groups;
  readonly routes: readonly MatrixRow[];
  /** What CTL 1 and CTL 2 sweep. */
  readonly knobs: readonly [string, string];
}

export function patchOf({ name, description, tags, trim, sound, routes, knobs }: Recipe): Patch {
  const groups = {
    ...sound,
    master: { trim },
    ...Object.fromEntries(routes.map((route, index) => [`mod${index + 1}`, route])),
    ctl1: { target: knobs[0] },
    ctl2: { target: knobs[1] },
  };
  const params = Object.entries(groups).flatMap(([group, rows]) =>
    Object.entries(rows).map(([row, value]) => [`${group}.${row}`, value])
  );
  return { format: PATCH_FORMAT, name, description, tags, params: Object.fromEntries(params) };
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
