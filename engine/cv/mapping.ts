/** What the jacks do, whichever way their voltages come and go, and how an interface's errors are described. */
import type { CvInput, CvOutput } from "./jacks.ts";

/** The most that each may be. `points` are those of one output's calibration. */
export const CV_LIMITS = { routes: 32, depth: 4, slew: 10, settle: 0.02, gap: 0.1, ppqn: 96, points: 21 } as const;

/** One input moving one parameter, on top of the patch's value. */
export interface CvRoute {
  readonly input: CvInput;
  /** A parameter id. */
  readonly target: string;
  /** How much of the parameter's travel 5 V covers (1). */
  readonly depth?: number;
  /** Travel that is added whatever the voltage (0). */
  readonly offset?: number;
  /** The time constant of a lag on the voltage, in seconds (0). */
  readonly slew?: number;
}

export interface CvMapping {
  readonly routes: readonly CvRoute[];
  /** Seconds from a gate's edge to its note, for the pitch to settle in. */
  readonly settle: number;
  /** The shortest time that a voice's gate output stays low, in seconds. */
  readonly gap: number;
  /** The clock input's pulses a beat. */
  readonly ppqn: number;
}

export const DEFAULT_CV_MAPPING: CvMapping = { routes: [], settle: 0.0012, gap: 0.003, ppqn: 4 };

/** The converter reads `gain` × the true voltage + `offset`. */
export interface InputCalibration {
  readonly offset: number;
  readonly gain: number;
}

/** Pairs of the voltage that was sent and the one that came out, rising in both. */
export type OutputCalibration = readonly (readonly [sent: number, measured: number])[];

export interface CvCalibration {
  readonly inputs?: Readonly<Partial<Record<CvInput, InputCalibration>>>;
  readonly outputs?: Readonly<Partial<Record<CvOutput, OutputCalibration>>>;
}

export type CvCommand =
  /**
   * Puts a voltage on an input, clamped to ±10 V and added to any that comes as samples. It goes back to 0 V when the
   * event's `source` is released, or after `timeout` seconds.
   */
  | { readonly type: "cv"; readonly input: CvInput; readonly volts: number; readonly timeout?: number }
  /** Holds an output at a voltage, until `null`, a panic or the release of the event's `source`. */
  | { readonly type: "cv_hold"; readonly output: CvOutput; readonly volts: number | null }
  /** Replaces the mapping. What is left out takes its default. */
  | ({ readonly type: "cv_mapping" } & Partial<CvMapping>)
  /** Replaces the calibration, which acts on samples only. */
  | ({ readonly type: "cv_calibration" } & CvCalibration);
