/** The DX7's 32 ways to connect six operators, which are counted from 1. */

export const OPERATORS = 6;
export const OPERATOR_NUMBERS: readonly number[] = Array.from({ length: OPERATORS }, (_, index) => index + 1);

export interface Algorithm {
  /** The operators that are heard. */
  readonly carriers: readonly number[];
  /** A higher number always modulates a lower one. */
  readonly links: readonly (readonly [from: number, to: number])[];
  readonly feedback: readonly [from: number, to: number];
  /** How much of the usual depth the feedback has. */
  readonly feedbackShare: number;
}

const QUARTERED_FEEDBACK = [4, 6, 32];

/** Who modulates whom, and the two ends of the feedback loop. */
const WIRING: readonly (readonly [links: string, from: number, to: number])[] = [
  ["2>1 4>3 5>4 6>5", 6, 6],
  ["2>1 4>3 5>4 6>5", 2, 2],
  ["2>1 3>2 5>4 6>5", 6, 6],
  ["2>1 3>2 5>4 6>5", 4, 6],
  ["2>1 4>3 6>5", 6, 6],
  ["2>1 4>3 6>5", 5, 6],
  ["2>1 4>3 5>3 6>5", 6, 6],
  ["2>1 4>3 5>3 6>5", 4, 4],
  ["2>1 4>3 5>3 6>5", 2, 2],
  ["2>1 3>2 5>4 6>4", 3, 3],
  ["2>1 3>2 5>4 6>4", 6, 6],
  ["2>1 4>3 5>3 6>3", 2, 2],
  ["2>1 4>3 5>3 6>3", 6, 6],
  ["2>1 4>3 5>4 6>4", 6, 6],
  ["2>1 4>3 5>4 6>4", 2, 2],
  ["2>1 3>1 4>3 5>1 6>5", 6, 6],
  ["2>1 3>1 4>3 5>1 6>5", 2, 2],
  ["2>1 3>1 4>1 5>4 6>5", 3, 3],
  ["2>1 3>2 6>4 6>5", 6, 6],
  ["3>1 3>2 5>4 6>4", 3, 3],
  ["3>1 3>2 6>4 6>5", 3, 3],
  ["2>1 6>3 6>4 6>5", 6, 6],
  ["3>2 6>4 6>5", 6, 6],
  ["6>3 6>4 6>5", 6, 6],
  ["6>4 6>5", 6, 6],
  ["3>2 5>4 6>4", 6, 6],
  ["3>2 5>4 6>4", 3, 3],
  ["2>1 4>3 5>4", 5, 5],
  ["4>3 6>5", 6, 6],
  ["4>3 5>4", 5, 5],
  ["6>5", 6, 6],
  ["", 6, 6],
];

/** The operators that one modulates. A carrier has none. */
export function targetsOf(operator: number, links: Algorithm["links"]): number[] {
  return links.filter(([from]) => from === operator).map(([, to]) => to);
}

/** Algorithm 1 comes first. */
export const ALGORITHMS: readonly Algorithm[] = WIRING.map(([text, ...feedback], at) => {
  const links = Array.from(text.matchAll(/(\d)>(\d)/g), ([, from, to]) => [Number(from), Number(to)] as const);
  const carriers = OPERATOR_NUMBERS.filter((operator) => targetsOf(operator, links).length === 0);
  return { carriers, links, feedback, feedbackShare: QUARTERED_FEEDBACK.includes(at + 1) ? 0.25 : 1 };
});
