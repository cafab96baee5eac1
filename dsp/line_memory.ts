/** The memory of delay lines. Whoever copies an object can leave its lines out, which are most of it, and clear them. */
import { allocateLanes, STRIDE } from "./lanes";

const MOST_LINES: i32 = 64;
/** The start and end of every line that has been allocated, in order. */
const lines = new StaticArray<usize>(2 * MOST_LINES);
export let delayLineCount: i32 = 0;

export function delayLineStart(line: i32): usize {
  return lines[2 * line];
}

export function delayLineEnd(line: i32): usize {
  return lines[2 * line + 1];
}

export function allocateLine(vectors: i32): usize {
  if (delayLineCount == MOST_LINES) unreachable();
  const start = allocateLanes(vectors);
  lines[2 * delayLineCount] = start;
  lines[2 * delayLineCount++ + 1] = start + <usize> vectors * STRIDE;
  return start;
}
