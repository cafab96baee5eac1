/** How well a signal repeats at every lag: McLeod and Wyvill's normalised square difference, kept up as it arrives. */
import { add, allocateLanes, div, LANES, mul, mulAdd, read, splat, STRIDE, sub, write } from "../../../../dsp/lanes";

/**
 * Each lag remembers for as long as itself, so a high note is found sooner than a low one; but for no less than this.
 */
const SHORTEST_MEMORY_SECONDS: f32 = 0.006;
/** Keeps the sums clear of denormals, and makes silence resemble nothing. */
const FLOOR: f32 = 1e-20;

export class Periodicity {
  /** Lags run from 0 to one less than this. */
  readonly lags: i32;
  /** The last `lags` samples, newest first, and twice over so that they can be read in one run from `newest`. */
  private history: usize;
  private newest: i32 = 0;
  /** By lag. */
  private retention: usize;
  private differences: usize;
  private energies: usize;
  private scores: usize;

  constructor(rate: f32, lowestHz: f32) {
    const vectors = <i32> (rate / lowestHz) / LANES + 2;
    this.lags = vectors * LANES;
    this.history = allocateLanes(2 * vectors);
    this.retention = allocateLanes(vectors);
    this.differences = allocateLanes(vectors);
    this.energies = allocateLanes(vectors);
    this.scores = allocateLanes(vectors);
    for (let lag = 0; lag < vectors * LANES; lag++) {
      store<f32>(this.retention + <usize> lag * 4, 1 - 1 / max(<f32> lag, SHORTEST_MEMORY_SECONDS * rate));
    }
  }

  push(sample: f32): void {
    const lags = this.lags, retention = this.retention, differences = this.differences, energies = this.energies;
    this.newest = (this.newest ? this.newest : lags) - 1;
    const past = this.history + <usize> this.newest * 4;
    store<f32>(past, sample);
    store<f32>(past + <usize> lags * 4, sample);
    const now = splat(sample), power = splat(sample * sample + FLOOR);
    for (let index = 0; index < lags / LANES; index++) {
      const then = read(past, index), kept = read(retention, index);
      const energy = mulAdd(then, then, power);
      const product = mul(now, then);
      write(energies, index, mulAdd(read(energies, index), kept, energy));
      write(differences, index, mulAdd(read(differences, index), kept, sub(energy, add(product, product))));
    }
  }

  /** Brings `score` up to date. */
  measure(): void {
    for (let index = 0; index < this.lags / LANES; index++) {
      const mismatch = div(
        add(read(this.differences, index), splat(FLOOR)),
        add(read(this.energies, index), splat(FLOOR)),
      );
      write(this.scores, index, sub(splat(1), mismatch));
    }
  }

  /** 1 where the signal repeats exactly, 0 where it does not at all, and −1 where it repeats upside down. */
  score(lag: i32): f32 {
    return load<f32>(this.scores + <usize> lag * 4);
  }

  clear(): void {
    const bytes = <usize> (this.lags / LANES) * STRIDE;
    memory.fill(this.history, 0, 2 * bytes);
    memory.fill(this.differences, 0, bytes);
    memory.fill(this.energies, 0, bytes);
  }
}
