import type { CvInput, CvOutput } from "../../engine/cv/jacks.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import type { DeviceCalibration } from "./settings.ts";

/** What calibration needs of a running instrument. */
export interface Bench {
  hold(output: CvOutput, volts: number): Promise<void>;
  /** An input's voltage, from a later block than the last call's. */
  sample(input: CvInput): Promise<number>;
  store(calibration: DeviceCalibration): Promise<void>;
}

const SAMPLES_A_READING = 6;
/** How many readings a voltage gets to arrive and come to rest in. */
const PATIENCE = 25;
/** Two readings in a row that are this close show a voltage at rest. */
const REST_VOLTS = 0.001;
/** A step of 1 V moves the far end of a cable by more than this. */
const MOVED_VOLTS = 0.1;

/** Reads inputs. It watches for each voltage to arrive and settle, since the delay round a loop is not known. */
export class VoltageProbe {
  constructor(private readonly bench: Bench) {}

  /** The mean voltage once it is at rest, and away from `before`. Throws an `InputError` if it never is. */
  async read(input: CvInput, before = Infinity): Promise<number> {
    let last = Infinity;
    for (let count = 0; count < PATIENCE; count++) {
      let mean = 0;
      for (let taken = 0; taken < SAMPLES_A_READING; taken++) {
        mean += await this.bench.sample(input) / SAMPLES_A_READING;
      }
      if (Math.abs(mean - before) > MOVED_VOLTS && Math.abs(mean - last) < REST_VOLTS) return (mean + last) / 2;
      last = mean;
    }
    throw new InputError(
      Math.abs(last - before) > MOVED_VOLTS
        ? `the voltage at ${input} does not come to rest; check the cable, and that nothing else drives it`
        : `${input} does not follow the output; check the cable, that both ends pass DC, and try fewer --octaves`,
    );
  }

  /** What arrives at an input for each voltage of an output, which is at 0 V before and after. */
  async sweep(output: CvOutput, input: CvInput, steps: readonly number[]): Promise<number[]> {
    const readings = [await this.read(input)];
    try {
      for (const volts of [...steps, 0]) {
        await this.bench.hold(output, volts);
        readings.push(await this.read(input, readings.at(-1)));
      }
    } finally {
      await this.bench.hold(output, 0);
    }
    return readings.slice(1, -1);
  }
}
