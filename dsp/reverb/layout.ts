/** The lengths and gains of the reverb's delays, for a size and a decay. */
import { BLOCK_SAMPLES } from "../block";
import { SHORTEST_MOVING_DELAY } from "../block_delay";
import { exp2 } from "../fast_math";
import { HADAMARD_GAIN } from "../hadamard";
import { splat } from "../lanes";
import { leftOf } from "../stereo";

export const CHANNELS: i32 = 16;

/** Each is a delay for every channel. The taps read the input, and the loop's delays feed themselves. */
export const TAPS: i32 = 0;
export const FIRST_DIFFUSER: i32 = 1;
export const SECOND_DIFFUSER: i32 = 2;
export const LOOP: i32 = 3;
export const DELAYS: i32 = 4 * CHANNELS;

/**
 * By stage: where its delays start and how far they spread, as parts of the loop's mean. The taps fill the time until
 * the loop's first echoes, so the sound is even from its start.
 */
const STARTS: StaticArray<f32> = [0, 0, 0, 0.6];
const SPREADS: StaticArray<f32> = [0.85, 0.09, 0.23, 0.8];
/** By stage: an odd number that shuffles its channels, and a bit for each that is inverted. */
const SHUFFLES: StaticArray<i32> = [1, 7, 11, 5];
const INVERTED: StaticArray<i32> = [0x4e93, 0xb1c6, 0x69d2, 0x2d75];

/** How far the loop's delays waver when their mean is a second. As a square root, it detunes every size alike. */
const WAVER_SECONDS: f32 = 0.0009;
/** Below this, reading between samples would lose enough at 1 kHz to shorten a long decay. */
const LOWEST_WAVERING_RATE: f32 = 12000;
/** 60 dB. A loss is the natural logarithm of a ratio of powers. */
const FALL: f32 = 13.8155;

/** As a part of the loop's mean. Each channel has a 16th of its stage's spread, and an uneven place in that. */
export function shareOf(delay: i32): f32 {
  const stage = delay / CHANNELS, rank = delay * SHUFFLES[stage] % CHANNELS;
  const uneven = <f32> ((delay * delay * 37 + delay * 53) % 101) / 101;
  return STARTS[stage] + SPREADS[stage] * (<f32> rank + 0.8 * uneven) / <f32> CHANNELS;
}

function gainAfter(loss: f32): f32 {
  return leftOf(exp2(splat(loss * <f32> (-0.5 / Math.LN2))));
}

export function waverOf(meanSeconds: f32): f32 {
  return WAVER_SECONDS * sqrt(meanSeconds);
}

/** One set of lengths. The reverb has two, and changes its size by fading from one to the other. */
export class Layout {
  /** The mean length of the loop's delays, and the predelay, in seconds. */
  mean: f32 = 0;
  predelay: f32 = 0;
  /** In samples. */
  waver: f32 = 0;
  private lengths: StaticArray<i32> = new StaticArray<i32>(DELAYS);
  readonly gains: StaticArray<f32> = new StaticArray<f32>(DELAYS);
  /** Of the low-pass after each of the loop's delays. */
  readonly poles: StaticArray<f32> = new StaticArray<f32>(CHANNELS);
  /** At which each is read. A tap or a diffuser is read after its block has been written. */
  readonly delays: StaticArray<i32> = new StaticArray<i32>(DELAYS);

  constructor(private rate: f32) {}

  /** Call `setDecay` after. */
  setSize(mean: f32, predelay: f32): void {
    this.mean = mean;
    this.predelay = predelay;
    this.waver = this.rate < LOWEST_WAVERING_RATE ? 0 : waverOf(mean) * this.rate;
    // The block in which the input waits counts towards the predelay.
    const waiting = max(<i32> (predelay * this.rate) - BLOCK_SAMPLES, 0);
    for (let delay = 0; delay < DELAYS; delay++) {
      const stage = delay / CHANNELS, shortest = stage == LOOP ? SHORTEST_MOVING_DELAY + <i32> this.waver : 0;
      const length = max(<i32> (shareOf(delay) * mean * this.rate), shortest);
      this.lengths[delay] = length;
      this.delays[delay] = length + (stage == LOOP ? 0 : BLOCK_SAMPLES) + (stage == TAPS ? waiting : 0);
    }
  }

  /**
   * Every delay loses in proportion to its length, so all paths and modes die at one rate. `filtered` is the part of the
   * loss at 1 kHz that is left to the low-passes.
   */
  setDecay(seconds: f32, filtered: f32): void {
    const lossASample: f32 = FALL / (seconds * this.rate);
    // Noise comes out as loud as it goes in, whatever the size and the decay.
    const level = sqrt(FALL * this.mean / seconds);
    for (let delay = 0; delay < DELAYS; delay++) {
      const stage = delay / CHANNELS, channel = delay % CHANNELS, loss = lossASample * <f32> this.lengths[delay];
      const gain = gainAfter(stage == LOOP ? (1 - filtered) * loss : loss) * (stage == TAPS ? level : 1);
      this.gains[delay] = (INVERTED[stage] >> channel & 1 ? -gain : gain) / HADAMARD_GAIN;
      if (stage == LOOP) this.poles[channel] = this.poleFor(filtered * loss);
    }
  }

  /** Of the one-pole low-pass that has this loss at 1 kHz. */
  private poleFor(loss: f32): f32 {
    const sine = Mathf.sin(Mathf.PI * 1000 / this.rate);
    const steepness = Mathf.expm1(loss) / (sine * sine);
    const root: f32 = sqrt(steepness + 1) + 1;
    return steepness / (root * root);
  }
}
