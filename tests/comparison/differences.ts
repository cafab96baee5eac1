/** How far today's samples may be from the release's: not at all, but for what is listed here. */
import assert from "node:assert/strict";

interface Difference {
  /** The comparisons that it reaches, by their titles. */
  readonly titles: RegExp;
  /** Only rounding that a speed-up changes, or a wrong result that has been corrected. */
  readonly reason: string;
  /** The largest difference between two samples, against full scale. */
  readonly decibels: number;
}

const ALLOWED: readonly Difference[] = [];

export function assertSameSamples(title: string, today: Float32Array, released: Float32Array): void {
  assert.equal(today.length, released.length, `${title}: the length`);
  const limits = ALLOWED.filter(({ titles }) => titles.test(title)).map(({ decibels }) => 10 ** (decibels / 20));
  const limit = Math.max(0, ...limits);
  const at = today.findIndex((sample, index) =>
    limit === 0 ? !Object.is(sample, released[index]) : !(Math.abs(sample - released[index]) <= limit)
  );
  assert.ok(at < 0, `${title}: sample ${at} is ${today[at]}, and was ${released[at]}`);
}
