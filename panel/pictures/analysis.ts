/** What the scope and the spectrum work out from the output. */

/** The transform of every `stride`th sample from `first`, as real and imaginary parts in turn. */
function transform(samples: readonly number[], first: number, stride: number, into: Float64Array, at: number): void {
  const half = samples.length / stride / 2;
  if (half < 1) return void into.fill(0, at, at + 2).fill(samples[first], at, at + 1);
  transform(samples, first, 2 * stride, into, at);
  transform(samples, first + stride, 2 * stride, into, at + 2 * half);
  for (let bin = 0; bin < half; bin++) {
    const even = at + 2 * bin;
    const odd = even + 2 * half;
    const cos = Math.cos(Math.PI * bin / half);
    const sin = Math.sin(Math.PI * bin / half);
    const real = into[odd] * cos + into[odd + 1] * sin;
    const imaginary = into[odd + 1] * cos - into[odd] * sin;
    into[odd] = into[even] - real;
    into[odd + 1] = into[even + 1] - imaginary;
    into[even] += real;
    into[even + 1] += imaginary;
  }
}

/** The level of each bin up to half the rate, where a full-scale sine is 0 dB. The length must be a power of two. */
export function spectrumDecibels(samples: readonly number[]): number[] {
  const { length } = samples;
  // A Hann window, scaled to make up for what it takes off.
  const windowed = samples.map((sample, at) => sample * (1 - Math.cos(2 * Math.PI * at / length)) * 2 / length);
  const bins = new Float64Array(2 * length);
  if (length > 0) transform(windowed, 0, 1, bins, 0);
  return Array.from({ length: length / 2 }, (_, bin) => 20 * Math.log10(Math.hypot(bins[2 * bin], bins[2 * bin + 1])));
}

/** Where to start drawing so that a steady wave stands still: the rise through zero that leads to the largest swing. */
export function triggerPoint(samples: readonly number[], latest: number): number {
  let [best, largest, start, area] = [0, 0, -1, 0];
  for (let at = 1; at < samples.length; at++) {
    if (samples[at] > 0 && samples[at - 1] <= 0) {
      if (at > latest) break;
      [start, area] = [at, 0];
    }
    area += Math.max(samples[at], 0);
    if (start >= 0 && area > largest) [best, largest] = [start, area];
  }
  return best;
}
