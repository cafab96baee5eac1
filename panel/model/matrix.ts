/** What the modulation matrix does to a parameter, read from the stored values. */
import { GROUPS, parameter } from "../../engine/parameters/table.ts";
import { fromStored } from "../../engine/parameters/values.ts";
import type { Params } from "../../engine/patch/patch.ts";

export const MATRIX_GROUPS: readonly string[] = GROUPS.map(({ id }) => id).filter((id) => /^mod\d+$/.test(id));

/** These swing from −1 to 1, and the others from 0 to 1. */
const BIPOLAR = ["lfo1", "lfo2", "key", "random"];

export interface Route {
  readonly group: string;
  readonly source: string;
  readonly via: string;
  readonly target: string;
  readonly amount: number;
}

export function routesOf(values: ArrayLike<number>): Route[] {
  return MATRIX_GROUPS.map((group) => {
    const [source, via, target, amount] = ["source", "via", "target", "amount"].map((key) => {
      const row = parameter(`${group}.${key}`);
      return fromStored(row, values[row.slot]);
    });
    return { group, source: String(source), via: String(via), target: String(target), amount: Number(amount) };
  });
}

/** Whether nothing in the row has been set. */
export function isEmpty({ source, via, target, amount }: Route): boolean {
  return source === "none" && via === "none" && target === "none" && amount === 0;
}

/** The values that make a row this route, or with only its group an empty one. */
export function routing(group: string, source = "none", target = "none", amount = 0, via = "none"): Params {
  return {
    [`${group}.source`]: source,
    [`${group}.via`]: via,
    [`${group}.target`]: target,
    [`${group}.amount`]: amount,
  };
}

/** How far below and above its own position the routes can take a control, as travel. */
export interface Reach {
  readonly below: number;
  readonly above: number;
}

export function reachOf(id: string, routes: readonly Route[]): Reach {
  const reach = { below: 0, above: 0 };
  for (const { source, via, target, amount } of routes) {
    if (target !== id || source === "none") continue;
    const swings = BIPOLAR.includes(source) || BIPOLAR.includes(via);
    if (swings || amount < 0) reach.below += Math.abs(amount);
    if (swings || amount > 0) reach.above += Math.abs(amount);
  }
  return reach;
}
