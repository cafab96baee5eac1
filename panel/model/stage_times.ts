/** How long the stages of a rate and level envelope take. Stages count from 0 here, and the last is the release. */
import { HOLD_SECONDS, PITCH_LEVELS, PITCH_RATES } from "../../engine/dx7/measurements.ts";
import { stepsOfLevel } from "./key_scaling.ts";

export const STAGES: readonly number[] = [0, 1, 2, 3];
export const RELEASE = 3;

/** A stage's seconds at a rate, given all four levels. */
export type StageTime = (stage: number, rate: number, levels: readonly number[]) => number;

/** Heights count 256ths of an octave. A rise starts no lower than this. */
const RISE_FROM = 1716;
const SIXTY_DECIBELS = 256 * Math.log2(1000);

function heightOf(level: number): number {
  return Math.max(16, 64 * Math.floor(stepsOfLevel(level) / 2) - 192);
}

/** What rate scaling adds on middle C. */
function quickening(rateScaling: number): number {
  return Math.floor(rateScaling * 13 / 8);
}

function speedOf(rate: number, rateScaling: number): number {
  const step = Math.min(63, Math.floor(41 * rate / 64) + quickening(rateScaling));
  return 2.6917 * (4 + step % 4) * 2 ** Math.floor(step / 4);
}

/** The height that a fall would cover in the time of this rise, which slows with each octave. */
function riseAsFall(from: number, to: number): number {
  let total = 0;
  for (let height = Math.max(from, RISE_FROM); height < to;) {
    const octave = Math.floor(height / 256);
    const next = Math.min(to, 256 * (octave + 1));
    total += (next - height) / (16 - octave);
    height = next;
  }
  return total;
}

/** For an operator at full level, on middle C. */
export function operatorStageTime(rateScaling: number): StageTime {
  return (stage, rate, levels) => {
    const [from, to] = [stage === 0 ? 0 : heightOf(levels[stage - 1]), heightOf(levels[stage])];
    const index = Math.min(99, rate + quickening(rateScaling));
    const hold = HOLD_SECONDS[index];
    if (stage === 0 && levels[0] === 0) return index < 77 ? hold / 20 : hold;
    if (from === to) return hold;
    return (to > from ? riseAsFall(from, to) : from - to) / speedOf(rate, rateScaling);
  };
}

/** The time in which a rate falls 60 dB on middle C, which is how the amp's release is given. */
export function fallSeconds(rate: number, rateScaling: number): number {
  return SIXTY_DECIBELS / speedOf(rate, rateScaling);
}

export function pitchSemitones(level: number): number {
  return 12 * PITCH_LEVELS[level] / 32;
}

export const pitchStageTime: StageTime = (stage, rate, levels) => {
  const octaves = Math.abs(pitchSemitones(levels[stage]) - pitchSemitones(levels.at(stage - 1)!)) / 12;
  return octaves * 21.3 / PITCH_RATES[rate];
};
