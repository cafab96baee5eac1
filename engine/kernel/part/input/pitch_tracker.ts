/** Names the note that a string is playing, even when a harmonic is louder than its fundamental. */
import { PI } from "../../../../dsp/fast_math";
import { leftOf, readFrame } from "../../../../dsp/stereo";
import { Periodicity } from "./periodicity";

const ANALYSIS_RATE: f32 = 12000;
/** Just under a five-string bass's B0. */
const LOWEST_HZ: f32 = 29;
/** Two gentle low-passes, which favour a fundamental over its harmonics, and a high-pass against DC. */
const TILT_HZ: f32 = 400;
const TOP_HZ: f32 = 2000;
const BOTTOM_HZ: f32 = 20;
const DECISION_SECONDS: f32 = 0.001;

/** The score that a period needs to be believed. */
const CLEAR_SCORE: f32 = 0.8;
/**
 * A wave repeats at every multiple of its period, so the shortest period that is nearly the best one wins. The note in
 * hand needs to be less near than a rival, since a string's fundamental can fade for a moment as its modes beat.
 */
const RIVAL_SHARE: f32 = 0.93;
const HOLDER_SHARE: f32 = 0.85;
/** Periods that differ by less than this are one note, being bent. A semitone is 0.06. */
const SAME_NOTE: f32 = 0.04;
/** A new note must stand this long, which the scrape of a pick does not. */
const CONFIRM_SECONDS: f32 = 0.003;
/** Long lags are the last to forget a note that has been stopped, and for a moment they pass for a lower one. */
const CONFIRM_LOWER_CYCLES: f32 = 0.6;
/** The time constant of following a bend, in cycles of the note. */
const BEND_CYCLES: f32 = 3;
/** Three cents of play, so that the ripple of the estimate does not modulate a steady note. */
const BACKLASH: f32 = 0.0017;

function sameNote(period: f32, other: f32): bool {
  return abs(period - other) < SAME_NOTE * other;
}

export class PitchTracker {
  private decimation: i32;
  /** The rate after decimation, whose samples are the unit of time here. */
  private rate: f32;
  private periodicity: Periodicity;
  private sum: f32 = 0;
  private summed: i32 = 0;
  private tilted: f32 = 0;
  private smoothed: f32 = 0;
  private offset: f32 = 0;

  private sinceDecision: f32 = 0;
  /** 0 until a note is found. */
  private period: f32 = 0;
  private candidate: f32 = 0;
  private candidateAge: f32 = 0;
  /** The peaks of the score, shortest period first. */
  private peakPeriods: StaticArray<f32>;
  private peakScores: StaticArray<f32>;

  constructor(inputRate: f32) {
    const decimation = <i32> Mathf.round(inputRate / ANALYSIS_RATE);
    const rate = inputRate / <f32> decimation;
    const periodicity = new Periodicity(rate, LOWEST_HZ);
    this.decimation = decimation;
    this.rate = rate;
    this.periodicity = periodicity;
    this.peakPeriods = new StaticArray<f32>(periodicity.lags / 2);
    this.peakScores = new StaticArray<f32>(periodicity.lags / 2);
  }

  /** The last note found, or 0. */
  get hz(): f32 {
    return this.period ? this.rate / this.period : 0;
  }

  /** Takes the left side of stereo frames. */
  listen(buffer: usize, frames: i32): void {
    let sum = this.sum, summed = this.summed;
    for (let frame = 0; frame < frames; frame++) {
      sum += leftOf(readFrame(buffer, frame));
      if (++summed < this.decimation) continue;
      this.analyse(sum);
      sum = 0, summed = 0;
    }
    this.sum = sum, this.summed = summed;
  }

  /** Call at every tick. True when a new note has begun. */
  decide(): bool {
    const elapsed = this.sinceDecision;
    if (elapsed < DECISION_SECONDS * this.rate) return false;
    this.sinceDecision = 0;
    const heard = this.choosePeriod(this.findPeaks());
    this.candidateAge = sameNote(heard, this.candidate) ? this.candidateAge + elapsed : 0;
    this.candidate = heard;
    if (sameNote(heard, this.period)) {
      const slack = BACKLASH * heard, nearest = min(max(this.period, heard - slack), heard + slack);
      this.period += (nearest - this.period) * elapsed / (elapsed + BEND_CYCLES * heard);
      return false;
    }
    const lower = this.period > 0 && heard > this.period;
    if (this.candidateAge < max(CONFIRM_SECONDS * this.rate, lower ? CONFIRM_LOWER_CYCLES * heard : 0)) return false;
    this.period = heard;
    return true;
  }

  clear(): void {
    this.periodicity.clear();
    this.sum =
      this.tilted =
      this.smoothed =
      this.offset =
        0;
    this.period = this.candidate = this.sinceDecision = 0;
    this.summed = 0;
  }

  private analyse(sample: f32): void {
    const radians: f32 = 2 * PI / this.rate;
    // The constant keeps these filters out of the denormals, and the high-pass takes it off again.
    this.tilted += (sample + 1e-9 - this.tilted) * TILT_HZ * radians;
    this.smoothed += (this.tilted - this.smoothed) * TOP_HZ * radians / (1 + TOP_HZ * radians);
    this.offset += (this.smoothed - this.offset) * BOTTOM_HZ * radians;
    this.periodicity.push(this.smoothed - this.offset);
    this.sinceDecision++;
  }

  /**
   * Lists the peaks that follow the score's first fall below zero, each placed by a parabola, and gives their number.
   */
  private findPeaks(): i32 {
    const periodicity = this.periodicity, last = periodicity.lags - 1;
    periodicity.measure();
    let lag = 1, count = 0;
    while (lag < last && periodicity.score(lag) > 0) lag++;
    for (; lag < last; lag++) {
      const middle = periodicity.score(lag);
      if (middle < CLEAR_SCORE / 2) continue;
      const before = periodicity.score(lag - 1), after = periodicity.score(lag + 1);
      if (middle <= before || middle < after) continue;
      const shift: f32 = 0.5 * (after - before) / ((middle - before) + (middle - after));
      this.peakPeriods[count] = <f32> lag + shift;
      this.peakScores[count++] = middle + 0.25 * (after - before) * shift;
    }
    return count;
  }

  /** 0 if no period is clear. */
  private choosePeriod(peaks: i32): f32 {
    let best: f32 = 0;
    for (let peak = 0; peak < peaks; peak++) best = max(best, this.peakScores[peak]);
    if (best < CLEAR_SCORE) return 0;
    for (let peak = 0; peak < peaks; peak++) {
      const period = this.peakPeriods[peak];
      if (this.peakScores[peak] >= best * (sameNote(period, this.period) ? HOLDER_SHARE : RIVAL_SHARE)) return period;
    }
    return 0;
  }
}
