/** The distance between two sounds, in dB, over a grid of tenths of a second and half octaves. */

/** In tens of hertz. */
const EDGES = [5, 7, 10, 14, 20, 28, 40, 57, 80, 113, 160, 226, 320, 453, 640, 905, 1280, 1810];
const FLOOR_DECIBELS = 40;

const turns = new Map<number, Float64Array>();

/** Cosines and then sines, of a whole turn in `size` steps. */
function turnOf(size: number): Float64Array {
  if (!turns.has(size)) {
    const table = Float64Array.from({ length: 2 * size }, (_, at) => {
      return (at < size ? Math.cos : Math.sin)(-2 * Math.PI * (at % size) / size);
    });
    turns.set(size, table);
  }
  return turns.get(size)!;
}

/** The first `bins` of a Fourier transform of any length, as one split into `rows` by columns. */
function powers(samples: Float64Array, bins: number): Float64Array {
  const size = samples.length, turn = turnOf(size);
  let rows = Math.floor(Math.sqrt(size));
  while (size % rows !== 0) rows--;
  const columns = size / rows;
  const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
  for (let row = 0; row < rows; row++) {
    for (let bin = 0; bin < columns; bin++) {
      let re = 0, im = 0;
      for (let at = row, angle = 0; at < size; at += rows, angle += bin * rows) {
        if (angle >= size) angle -= size;
        re += samples[at] * turn[angle], im += samples[at] * turn[size + angle];
      }
      real[bin * rows + row] = re, imaginary[bin * rows + row] = im;
    }
  }
  return Float64Array.from({ length: bins }, (_, bin) => {
    let re = 0, im = 0;
    for (let row = 0, at = bin % columns * rows, angle = 0; row < rows; row++, at++, angle += bin) {
      if (angle >= size) angle -= size;
      re += real[at] * turn[angle] - imaginary[at] * turn[size + angle];
      im += real[at] * turn[size + angle] + imaginary[at] * turn[angle];
    }
    return re * re + im * im;
  });
}

/** By tenth of a second and by band: dB, where a sine of amplitude 1 has 0. */
export function bandsOf(samples: Float32Array, rate: number): number[][] {
  const size = rate / 10, turn = turnOf(size - 1);
  return Array.from({ length: Math.floor(samples.length / size) }, (_, frame) => {
    const windowed = new Float64Array(size);
    for (let at = 0; at < size - 1; at++) windowed[at] = samples[frame * size + at] * (0.5 - 0.5 * turn[at]);
    const power = powers(windowed, EDGES.at(-1)!);
    return EDGES.slice(1).map((end, band) => {
      const sum = power.subarray(EDGES[band], end).reduce((total, bin) => total + bin, 1e-20);
      return 10 * Math.log10(sum / (size * size * 3 / 32));
    });
  });
}

/** The mean difference, over the cells where either is within 40 dB of the reference's loudest. */
export function bandDistance(bands: number[][], reference: number[][]): number {
  const [ours, theirs] = [bands.flat(), reference.flat()];
  const floor = Math.max(...theirs) - FLOOR_DECIBELS;
  const differences = theirs.flatMap((cell, at) =>
    Math.max(cell, ours[at]) > floor + 1e-6 ? [Math.abs(Math.max(cell, floor) - Math.max(ours[at], floor))] : []
  );
  return differences.reduce((sum, difference) => sum + difference) / differences.length;
}
