/** What an operator's coarse, fine and fixed come to. */
import { slotOf } from "../parameters/table.ts";

export interface OperatorTuning {
  readonly fixed: boolean;
  readonly coarse: number;
  readonly fine: number;
}

/** `values` are the stored ones, by slot. */
export function operatorTuning(group: string, values: ArrayLike<number>): OperatorTuning {
  const [fixed, coarse, fine] = ["fixed", "coarse", "fine"].map((key) => values[slotOf(`${group}.${key}`)]);
  return { fixed: fixed > 0, coarse, fine };
}

/** An operator's ratio to the note, or, if it is fixed, its frequency in Hz. Detune is left out. */
export function operatorFrequency(fixed: boolean, coarse: number, fine: number): number {
  if (fixed) return 10 ** (coarse % 4 + fine / 100);
  return (coarse === 0 ? 0.5 : coarse) * (100 + fine) / 100;
}
