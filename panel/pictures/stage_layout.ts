/** Where the corners of a rate and level envelope go across its picture. */
import { nearestBy } from "../model/nearest_by.ts";
import { RELEASE } from "../model/stage_times.ts";

/** Every stage is at least this many pixels wide, so that no two corners ever coincide. */
export const LEAST_STAGE_PIXELS = 8;

/** In spans: the least that is shown of the held note, and where the key is lifted and the picture ends if all fits. */
const [LEAST_HOLD, USUAL_LIFT, USUAL_END] = [1.5, 15, 22];

const RATES = Array.from({ length: 100 }, (_, rate) => rate);

/** A stage's length on a scale that shows both milliseconds and minutes: 1 s is 4.6, and 5 minutes 10.3. */
function spanOf(seconds: number): number {
  return Math.log1p(seconds / 0.01);
}

export interface StageLayout {
  /** The end of each stage, in pixels from the start. */
  readonly ends: readonly number[];
  readonly lift: number;
  readonly pixelsASpan: number;
}

/** Envelopes share one scale, so that they can be compared. One that would not fit is squeezed. */
export function layOutStages(seconds: readonly number[], width: number): StageLayout {
  const spans = seconds.map(spanOf);
  const liftSpans = Math.max(USUAL_LIFT, spans[0] + spans[1] + spans[2] + LEAST_HOLD);
  const pixelsASpan = (width - 4 * LEAST_STAGE_PIXELS) / Math.max(USUAL_END, liftSpans + spans[RELEASE]);
  const lift = 3 * LEAST_STAGE_PIXELS + liftSpans * pixelsASpan;
  let x = 0;
  const ends = spans.map((span, stage) => x = (stage === RELEASE ? lift : x) + LEAST_STAGE_PIXELS + span * pixelsASpan);
  return { ends, lift, pixelsASpan };
}

/** The rate that makes a stage longer by `spans`. Neighbours often take the same time; the nearer one wins. */
export function rateAfterDrag(rate: number, spans: number, secondsAt: (rate: number) => number): number {
  // A stage that has no way to go takes no time at any rate, but its rate still matters once it has.
  const spanAt = secondsAt(0) > 0 ? (other: number) => spanOf(secondsAt(other)) : (other: number) => -other / 10;
  const wanted = spanAt(rate) + spans;
  if (spans < 0 && wanted < spanAt(99)) return 99;
  if (spans > 0 && wanted > spanAt(0)) return 0;
  const outwards = RATES.toSorted((a, b) => Math.abs(a - rate) - Math.abs(b - rate));
  return nearestBy(outwards, (other) => spanAt(other) - wanted);
}
