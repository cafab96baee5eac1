/** How many figures to show of a value whose last ones can be heard. */
import type { Parameter } from "./table.ts";

const MOST_FIGURES = 6;

/** A ratio of 2.005 beats against 2, and a tempo of 120.4 drifts from 120, so neither may be shown rounded to that. */
export function needsFineFigures({ id }: Parameter): boolean {
  return /\.(ratio|hertz|tempo)$/.test(id);
}

/** The whole value if six figures hold it. Otherwise four, or as many more as tell it from a rounder one. */
export function fineFigures(value: number): number {
  const at = (figures: number): number => Number(value.toPrecision(figures));
  if (Math.abs(at(MOST_FIGURES) - value) <= 1e-9 * Math.abs(value)) return at(MOST_FIGURES);
  return [at(4), at(5)].find((rounded) => rounded !== at(3)) ?? at(MOST_FIGURES);
}
