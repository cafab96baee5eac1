/** Measures sound for the tests: level, spectrum, pitch and clicks. Decibels are relative to an amplitude of 1. */

export type Samples = ArrayLike<number>;

/** A sinusoid found in a signal. `phase` is in radians, that of a sine at the first sample. */
export interface Tone {
  hertz: number;
  amplitude: number;
  decibels: number;
  phase: number;
}

/** Where to look, in hertz. */
export interface Band {
  from?: number;
  to?: number;
}

export const decibels = (amplitude: number): number => 20 * Math.log10(Math.abs(amplitude));
export const cents = (hertz: number, reference: number): number => 1200 * Math.log2(hertz / reference);

export function rms(samples: Samples): number {
  let sum = 0;
  for (let index = 0; index < samples.length; index++) sum += samples[index] ** 2;
  return Math.sqrt(sum / samples.length);
}

/** The largest magnitude, or NaN if any sample is. */
export function peak(samples: Samples): number {
  let largest = 0;
  for (let index = 0; index < samples.length; index++) largest = Math.max(largest, Math.abs(samples[index]));
  return largest;
}

export const rmsDecibels = (samples: Samples): number => decibels(rms(samples));
export const peakDecibels = (samples: Samples): number => decibels(peak(samples));

/** A test signal. */
export function sineWave(hertz: number, amplitude: number, seconds: number, rate: number): Float32Array<ArrayBuffer> {
  const samples = new Float32Array(Math.round(seconds * rate));
  for (let index = 0; index < samples.length; index++) {
    samples[index] = amplitude * Math.sin(2 * Math.PI * hertz * index / rate);
  }
  return samples;
}

/** The seven-term Blackman-Harris window. Nothing leaks past its main lobe at more than −180 dB. */
const WINDOW_TERMS = [
  0.27105140069342,
  -0.43329793923448,
  0.21812299954311,
  -0.06592544638803,
  0.01081174209837,
  -0.00077658482522,
  0.00001388721735,
];

/** Half the main lobe's width: two tones are told apart when they are this many cycles a take from each other. */
export const LOBE_BINS = 7;

const windows = new Map<number, Float64Array>();

/** Windows the samples, scaled so that a transform gives a sine's own amplitude. */
function windowed(samples: Samples): Float64Array {
  const { length } = samples;
  if (!windows.has(length)) {
    const weight = (index: number) =>
      WINDOW_TERMS.reduce((sum, term, order) => sum + term * Math.cos(2 * Math.PI * order * index / length), 0);
    windows.set(length, new Float64Array(length).map((_, index) => 2 * weight(index) / (WINDOW_TERMS[0] * length)));
  }
  return windows.get(length)!.map((weight, index) => weight * samples[index]);
}

/** The discrete Fourier transform, in place. The length is a power of two. */
function fft(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  for (let index = 1, mirror = 0; index < size; index++) {
    let bit = size >> 1;
    for (; mirror & bit; bit >>= 1) mirror ^= bit;
    mirror ^= bit;
    if (index >= mirror) continue;
    [real[index], real[mirror]] = [real[mirror], real[index]];
    [imaginary[index], imaginary[mirror]] = [imaginary[mirror], imaginary[index]];
  }
  for (let half = 1; half < size; half *= 2) {
    for (let offset = 0; offset < half; offset++) {
      const cos = Math.cos(Math.PI * offset / half);
      const sin = -Math.sin(Math.PI * offset / half);
      for (let even = offset; even < size; even += 2 * half) {
        const odd = even + half;
        const turnedReal = real[odd] * cos - imaginary[odd] * sin;
        const turnedImaginary = real[odd] * sin + imaginary[odd] * cos;
        real[odd] = real[even] - turnedReal;
        imaginary[odd] = imaginary[even] - turnedImaginary;
        real[even] += turnedReal;
        imaginary[even] += turnedImaginary;
      }
    }
  }
}

/** The windowed spectrum: bin `k` is at `k * binHertz`, and a sine of amplitude 1 peaks within 0.5 dB of 0. */
export function spectrum(samples: Samples, rate: number): { binHertz: number; decibels: Float64Array } {
  const size = 2 ** Math.ceil(Math.log2(samples.length));
  const real = new Float64Array(size);
  const imaginary = new Float64Array(size);
  real.set(windowed(samples));
  fft(real, imaginary);
  const levels = real.slice(0, size / 2 + 1).map((part, bin) => 10 * Math.log10(part ** 2 + imaginary[bin] ** 2));
  return { binHertz: rate / size, decibels: levels };
}

function correlate(weighted: Float64Array, rate: number, hertz: number): Tone {
  const turnCos = Math.cos(2 * Math.PI * hertz / rate);
  const turnSin = Math.sin(2 * Math.PI * hertz / rate);
  let cos = 1, sin = 0, withCos = 0, withSin = 0;
  for (let index = 0; index < weighted.length; index++) {
    withCos += weighted[index] * cos;
    withSin += weighted[index] * sin;
    const nextCos = cos * turnCos - sin * turnSin;
    sin = sin * turnCos + cos * turnSin;
    cos = nextCos;
  }
  const amplitude = Math.hypot(withCos, withSin);
  return { hertz, amplitude, decibels: decibels(amplitude), phase: Math.atan2(withCos, withSin) };
}

/** The amplitude and phase at exactly this frequency, which need not fit the take a whole number of times. */
export function toneAt(samples: Samples, rate: number, hertz: number): Tone {
  return correlate(windowed(samples), rate, hertz);
}

/** How far the top of the parabola through three evenly spaced levels is from the middle one, and how high. */
function vertex(before: number, middle: number, after: number): { offset: number; level: number } {
  const offset = 0.5 * (before - after) / (before - 2 * middle + after) || 0;
  return { offset, level: middle - 0.25 * (before - after) * offset };
}

/**
 * The spectrum's peaks above `floor` dB, strongest first. Each is good to about 0.01 dB and a hundredth of a bin;
 * `strongestTone` and `toneAt` do better.
 */
export function spectralPeaks(
  samples: Samples,
  rate: number,
  { floor = -100, from = 0, to = Infinity }: Band & { floor?: number } = {},
): { hertz: number; decibels: number }[] {
  const { binHertz, decibels: levels } = spectrum(samples, rate);
  const peaks = [];
  for (let bin = 1; bin < levels.length - 1; bin++) {
    if (!(levels[bin] > levels[bin - 1] && levels[bin] >= levels[bin + 1])) continue;
    const { offset, level } = vertex(levels[bin - 1], levels[bin], levels[bin + 1]);
    const hertz = (bin + offset) * binHertz;
    if (level > floor && hertz >= from && hertz <= to) peaks.push({ hertz, decibels: level });
  }
  return peaks.sort((a, b) => b.decibels - a.decibels);
}

/** The strongest sinusoid in the band, to within 0.001 cent given ten cycles or more. Throws on silence. */
export function strongestTone(samples: Samples, rate: number, band: Band = {}): Tone {
  const [rough] = spectralPeaks(samples, rate, { floor: -200, ...band });
  if (!rough) throw new Error(`no tone from ${band.from ?? 0} to ${band.to ?? rate / 2} Hz`);
  const weighted = windowed(samples);
  const step = 0.02 * rate / samples.length;
  const [before, middle, after] = [-step, 0, step].map((by) => correlate(weighted, rate, rough.hertz + by).decibels);
  return correlate(weighted, rate, rough.hertz + step * vertex(before, middle, after).offset);
}

/** The frequency of the strongest sinusoid in the band. */
export const pitch = (samples: Samples, rate: number, band: Band = {}): number =>
  strongestTone(samples, rate, band).hertz;

/**
 * The peak, in dB, of what lies above `hertz`: a click, in a sound that has nothing of its own up there. A step of
 * height h reads about 9 dB under h. The eighth-order high-pass falls 48 dB an octave, and its first 5 ms are ignored,
 * so the take may start in mid-sound.
 */
export function clickDecibels(samples: Samples, rate: number, hertz = 6000): number {
  const ORDER = 8;
  const signal = Float64Array.from(samples);
  const g = Math.tan(Math.PI * hertz / rate);
  for (let pole = 1; pole < ORDER; pole += 2) {
    const damping = 2 * Math.sin(Math.PI * pole / (2 * ORDER));
    let band = 0, low = 0;
    for (let index = 0; index < signal.length; index++) {
      const high = (signal[index] - (damping + g) * band - low) / (1 + g * (damping + g));
      low += 2 * g * (band + g * high);
      band += 2 * g * high;
      signal[index] = high;
    }
  }
  return peakDecibels(signal.subarray(Math.round(Math.max(0.005, 30 / hertz) * rate)));
}

/** The frames at which sound follows at least 1,000 frames of silence. */
export function onsetFrames(samples: Samples): number[] {
  const found = [];
  for (let frame = 0, last = 0; frame < samples.length; frame++) {
    if (Math.abs(samples[frame]) < 1e-4) continue;
    if (frame - last > 1000) found.push(frame);
    last = frame;
  }
  return found;
}
