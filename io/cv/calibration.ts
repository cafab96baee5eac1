/** Guides the user through calibrating an interface, against a multimeter or by loop-back. */
import type { CvInput, CvOutput } from "../../engine/cv/jacks.ts";
import type { InputCalibration, OutputCalibration } from "../../engine/cv/mapping.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import { fitInput, fitOutput, parseVolts, rawReading, sentFor } from "./calibration_fit.ts";
import type { Assignment } from "./patchbay.ts";
import { type Bench, VoltageProbe } from "./probe.ts";
import type { DeviceCalibration } from "./settings.ts";

export const METHODS = ["loopback", "meter"] as const;

export interface Dialogue {
  tell(text: string): void;
  /** Gives the line that was typed. */
  ask(question: string): Promise<string>;
}

interface Socket<Jack> {
  readonly jack: Jack;
  readonly channel: number;
  readonly label: string;
}

type Input = Socket<CvInput>;
type Output = Socket<CvOutput>;

const SKIP = /^s(kip)?$/i;

/** One for each channel, those that carry a pitch first. */
function sockets<Jack extends string>(kind: string, jacks: Partial<Record<Jack, number>> = {}): Socket<Jack>[] {
  return (Object.entries(jacks) as [Jack, number][])
    .sort(([a, first], [b, second]) => +b.startsWith("pitch") - +a.startsWith("pitch") || first - second)
    .filter(([, channel], index, all) => all.findIndex(([, other]) => other === channel) === index)
    .map(([jack, channel]) => ({ jack, channel, label: `${kind} ${channel} (${jack})` }));
}

/** Everything is measured through the calibration in force, which is then worked back out of the readings. */
export class Calibrator {
  private readonly inputs: readonly Input[];
  private readonly outputs: readonly Output[];
  private readonly probe: VoltageProbe;
  /** A voltage for each octave. */
  private readonly steps: readonly number[];

  constructor(
    private readonly bench: Bench,
    private readonly dialogue: Dialogue,
    assignment: Assignment,
    private calibration: DeviceCalibration,
    octaves: number,
  ) {
    this.inputs = sockets("input", assignment.inputs);
    this.outputs = sockets("output", assignment.outputs);
    this.probe = new VoltageProbe(bench);
    this.steps = Array.from({ length: 2 * octaves + 1 }, (_, index) => index - octaves);
  }

  /** Each channel is stored as soon as it is done. */
  async run(method: typeof METHODS[number]): Promise<void> {
    const [reference, ...others] = this.outputs;
    const { tell } = this.dialogue;
    tell(
      `Unplug the interface from the case and turn the sound down: its outputs will give up to ±${
        this.steps.at(-1)
      } V.`,
    );
    tell(`Answer "s" to skip a channel and leave it as it is. Ctrl-C keeps what is done.`);
    await this.dialogue.ask("Press Enter to begin.");
    for (const { jack } of this.outputs) await this.bench.hold(jack, 0);

    if (method === "meter" || !reference || this.inputs.length === 0) {
      for (const output of this.outputs) await this.attempt(output, () => this.meterOutput(output));
      for (const input of this.inputs) await this.attempt(input, () => this.meterInput(input));
      return;
    }
    tell(`\nEvery channel is measured against ${reference.label}. If you skip that, they will all share its error.`);
    await this.attempt(reference, () => this.meterOutput(reference));
    for (const input of this.inputs) await this.attempt(input, () => this.loopInput(reference, input));
    const gauge = this.inputs.find(({ channel }) => this.calibration.inputs?.[channel]);
    for (const output of others) {
      await this.attempt(output, () => gauge ? this.loopOutput(output, gauge) : this.meterOutput(output));
    }
  }

  /** Readings that cannot be right are explained, and taken again. */
  private async attempt({ label }: Input | Output, calibrate: () => Promise<string | undefined>): Promise<void> {
    this.dialogue.tell(`\nCalibrating ${label}.`);
    while (true) {
      try {
        return this.dialogue.tell(await calibrate() ?? "Skipped.");
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        this.dialogue.tell(`Not stored: ${error.message}.`);
      }
    }
  }

  private async meterOutput(output: Output): Promise<string | undefined> {
    this.dialogue.tell("Put the multimeter across it, tip to sleeve, and type each reading in volts.");
    const measured = [];
    for (const volts of this.steps) {
      await this.bench.hold(output.jack, volts);
      const reading = await this.askVolts(`It should read about ${volts} V:`);
      if (reading === undefined) break;
      measured.push(reading);
    }
    await this.bench.hold(output.jack, 0);
    return measured.length < this.steps.length ? undefined : this.storeOutput(output, measured);
  }

  private async meterInput(input: Input): Promise<string | undefined> {
    const readings: [actual: number, read: number][] = [];
    for (const level of ["low voltage, such as 0 V or -3 V,", "high voltage, such as 3 V,"]) {
      const actual = await this.askVolts(`Feed it a steady ${level} and type what the multimeter reads there:`);
      if (actual === undefined) return;
      readings.push([actual, await this.probe.read(input.jack)]);
    }
    return this.storeInput(input, readings);
  }

  private async loopInput(source: Output, input: Input): Promise<string | undefined> {
    if (!await this.askForCable(source, input)) return;
    const read = await this.probe.sweep(source.jack, input.jack, this.steps);
    return this.storeInput(input, this.steps.map((volts, index) => [volts, read[index]]));
  }

  private async loopOutput(output: Output, gauge: Input): Promise<string | undefined> {
    if (!await this.askForCable(output, gauge)) return;
    return this.storeOutput(output, await this.probe.sweep(output.jack, gauge.jack, this.steps));
  }

  private async storeInput({ channel }: Input, readings: readonly (readonly [number, number])[]): Promise<string> {
    const old: InputCalibration | undefined = this.calibration.inputs?.[channel];
    const fit = fitInput(readings.map(([actual, read]) => [actual, rawReading(read, old)]));
    await this.store({ inputs: { ...this.calibration.inputs, [channel]: fit } });
    return describe(fit);
  }

  private async storeOutput({ channel }: Output, measured: readonly number[]): Promise<string> {
    const old: OutputCalibration | undefined = this.calibration.outputs?.[channel];
    const points = this.steps.map((volts, index) => [sentFor(volts, old), measured[index]] as const);
    const fit = fitOutput(points);
    await this.store({ outputs: { ...this.calibration.outputs, [channel]: fit.points } });
    return describe(fit);
  }

  private async store(change: DeviceCalibration): Promise<void> {
    await this.bench.store({ ...this.calibration, ...change });
    this.calibration = { ...this.calibration, ...change };
  }

  private async askForCable(from: Output, to: Input): Promise<boolean> {
    return !SKIP.test((await this.dialogue.ask(`Patch ${from.label} into ${to.label}, and press Enter.`)).trim());
  }

  private async askVolts(question: string): Promise<number | undefined> {
    while (true) {
      const answer = (await this.dialogue.ask(question)).trim();
      if (SKIP.test(answer)) return;
      const volts = parseVolts(answer);
      if (volts !== undefined) return volts;
      this.dialogue.tell(`Type a voltage such as -3.982 or 41 mV, or "s" to skip this channel.`);
    }
  }
}

function describe({ gain, offset }: InputCalibration): string {
  return `Stored: gain ${gain.toFixed(4)}, offset ${(offset * 1000).toFixed(1)} mV.`;
}
