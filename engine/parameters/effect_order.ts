/** The order of the effects, which their `place` parameters give. The kernel's `chain.ts` sorts them by the same rule. */
import { EFFECT_GROUPS } from "./effect_rows.ts";
import { parameter } from "./table.ts";

/** Their groups, in the order of `init`. */
export const EFFECTS: readonly string[] = EFFECT_GROUPS.filter(({ rows }) => "place" in rows).map(({ id }) => id);

/** The effects as the sound passes them, given the stored values. */
export function effectOrder(values: ArrayLike<number>): string[] {
  const [place, usual] = [
    (effect: string): number => values[parameter(`${effect}.place`).slot],
    (effect: string): number => Number(parameter(`${effect}.place`).init),
  ];
  // Of two in one place, the one that came from later in the chain goes first.
  return EFFECTS.toSorted((a, b) => place(a) - place(b) || usual(b) - usual(a));
}

/** The values that move one effect to a position, counted from 0, and keep the others in their order. */
export function movingEffect(effect: string, position: number, values: ArrayLike<number>): Record<string, number> {
  const order = effectOrder(values).filter((other) => other !== effect).toSpliced(Math.max(position, 0), 0, effect);
  return Object.fromEntries(order.map((group, index) => [`${group}.place`, index + 1]));
}
