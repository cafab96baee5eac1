import process from "node:process";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import type { CvInput } from "../engine/cv/jacks.ts";
import { InputError } from "../engine/errors/input_error.ts";
import { Calibrator, type Dialogue, METHODS } from "../io/cv/calibration.ts";
import type { Bench } from "../io/cv/probe.ts";
import { Client } from "../routes/client/client.ts";
import { choiceOption, defineCommand, numberOption } from "./command.ts";
import { readServiceOptions, SERVICE_OPTIONS } from "./service_options.ts";

/** No divisor of the mains' period, so that hum averages out. */
const SAMPLE_MILLISECONDS = 7;

function terminalDialogue(): Dialogue {
  const lines = createInterface({ input: process.stdin })[Symbol.asyncIterator]();
  return {
    tell: console.log,
    async ask(question: string): Promise<string> {
      process.stdout.write(`${question} `);
      const { done, value } = await lines.next();
      if (done || !Deno.stdin.isTerminal()) console.log(value ?? "");
      if (done) throw new Error("the answers ended early; the channels that were finished are stored");
      return value;
    },
  };
}

/** The service lets go of the outputs when this client leaves, however it ends. */
function benchOf(client: Client, device: string): Bench {
  const { buffer, rate } = client.state.status.audio;
  return {
    hold: async (output, volts) => void await client.call("set_cv", { hold: { [output]: volts } }),
    async sample(input: CvInput): Promise<number> {
      await sleep(Math.max(SAMPLE_MILLISECONDS, 1000 * buffer / rate));
      return (await client.call("get_cv")).inputs[input];
    },
    store: async (calibration) => void await client.call("set_cv_settings", { devices: { [device]: { calibration } } }),
  };
}

export const command = defineCommand({
  options: {
    by: {
      value: METHODS.join("|"),
      default: "loopback",
      help: "measure one output with a multimeter and the rest by cable, or every channel with the multimeter",
    },
    octaves: { value: "N", default: "4", help: "how many volts to go above and below 0" },
    ...SERVICE_OPTIONS,
  },
  async run(options): Promise<void> {
    const method = choiceOption("by", options.by, METHODS);
    const octaves = numberOption("octaves", options.octaves, { min: 1, max: 9, whole: true });
    const { url, token } = readServiceOptions(options);
    using client = await Client.connect(url, { token });
    const { settings, wiring } = client.state.cv;
    const { device, inputs, outputs, problems } = wiring;
    if (device === null || Object.keys({ ...inputs, ...outputs }).length === 0) {
      const remedy = problems[0] ?? "start it on your interface, with --device and --cv";
      throw new InputError(`the service has no CV channels to calibrate: ${remedy}`);
    }
    const calibration = settings.devices[device]?.calibration ?? {};
    await new Calibrator(benchOf(client, device), terminalDialogue(), wiring, calibration, octaves).run(method);
    console.log(`\nDone. The calibration of "${device}" is in force, and stored with the settings.`);
  },
});
