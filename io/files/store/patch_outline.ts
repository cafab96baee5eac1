/** As much of a patch as the library keeps in memory. */
import { hasSixOperators } from "../../../engine/dx7/patches.ts";
import { parameter, SHARED } from "../../../engine/parameters/table.ts";
import { toStored } from "../../../engine/parameters/values.ts";
import type { Label, Params, Patch } from "../../../engine/patch/patch.ts";

export interface PatchOutline extends Label {
  /** From `soundHash`. */
  readonly sound: number;
  readonly sixOperators: boolean;
}

const value = new Float64Array(1);
const halves = new Int32Array(value.buffer);

function mixed(bits: number): number {
  const once = Math.imul(bits ^ bits >>> 16, 0x85ebca6b);
  const twice = Math.imul(once ^ once >>> 13, 0xc2b2ae35);
  return twice ^ twice >>> 16;
}

/** The same for any two sets of values that `soundAlike` would match, and seldom for others. */
export function soundHash(params: Params): number {
  let hash = 0;
  for (const id in params) {
    const row = parameter(id);
    if (SHARED[row.slot] || params[id] === row.init) continue;
    // Adding 0 turns −0 into 0.
    value[0] = toStored(row, params[id]) + 0;
    hash = hash + mixed(mixed(mixed(row.slot + 1) ^ halves[1]) ^ halves[0]) | 0;
  }
  return hash;
}

export function outlineOfPatch({ name, description, tags, params }: Patch): PatchOutline {
  return { name, description, tags, sound: soundHash(params), sixOperators: hasSixOperators({ params }) };
}
