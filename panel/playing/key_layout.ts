/** Where the piano's keys and the parts' ranges lie, along the top of the keys. */
import { clamp } from "../../engine/parameters/values.ts";
import { isBlackKey } from "../model/pitch.ts";

/** The lowest key and the highest. */
export type Span = readonly [number, number];

/** A place along the piano: a share of its width, and then so many halves of a black key. */
export interface Edge {
  readonly share: number;
  readonly halves: number;
}

function whiteKeys(from: number, below: number): number {
  return Array.from({ length: below - from }, (_, index) => from + index).filter((note) => !isBlackKey(note)).length;
}

/** Where a key begins and the one below it ends. The piano begins and ends with a white key. */
export function edgeBelow(note: number, [lowest, highest]: Span): Edge {
  if (note <= lowest || note > highest) return { share: note <= lowest ? 0 : 1, halves: 0 };
  const share = whiteKeys(lowest, note) / whiteKeys(lowest, highest + 1);
  return { share, halves: isBlackKey(note) ? -1 : isBlackKey(note - 1) ? 1 : 0 };
}

export function overlap(a: Span, b: Span): boolean {
  return a[0] <= b[1] && b[0] <= a[1];
}

/** A range that is out of sight is drawn on the key at that end. */
export function visible([low, high]: Span, piano: Span): Span {
  return [clamp(low, ...piano), clamp(high, ...piano)];
}

/** For each range, the first lane, from 0, in which it covers no earlier one. */
export function lanesOf(ranges: readonly Span[]): number[] {
  const lanes: number[] = [];
  for (const range of ranges) {
    const taken = lanes.filter((_, earlier) => overlap(ranges[earlier], range));
    lanes.push(ranges.findIndex((_, lane) => !taken.includes(lane)));
  }
  return lanes;
}

/** A range as stretches of keys in a row, which are all played or all skipped. */
export function stretchesOf([low, high]: Span, skip: readonly number[]): { span: Span; skipped: boolean }[] {
  const stretches: { span: Span; skipped: boolean }[] = [];
  for (let key = low; key <= high; key++) {
    const skipped = skip.includes(key);
    const start = stretches.at(-1)?.skipped === skipped ? stretches.pop()!.span[0] : key;
    stretches.push({ span: [start, key], skipped });
  }
  return stretches;
}
