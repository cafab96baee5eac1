import { systemBackend } from "../io/audio/backends.ts";
import { type DeviceListing, missingDevice } from "../io/audio/devices/device.ts";
import { listJack } from "../io/audio/devices/jack/device.ts";
import { listMidi } from "../io/midi/driver.ts";
import { defineCommand } from "./command.ts";
import { formatColumns } from "./terminal.ts";

/** Where nothing can be listed, the lists are empty and `problems` says why. */
type Found = DeviceListing & { readonly problems: readonly string[]; readonly rate?: number; readonly buffer?: number };

async function attempt(list: () => Promise<DeviceListing>): Promise<Found> {
  try {
    return { ...await list(), problems: [] };
  } catch (error) {
    return { outputs: [], inputs: [], problems: [(error as Error).message] };
  }
}

async function listSystem(): Promise<DeviceListing> {
  const listing = await (await systemBackend()).listSystem();
  if (listing.outputs.length + listing.inputs.length === 0) throw new Error(missingDevice("output", "default"));
  return listing;
}

function section(title: string, { outputs, inputs, problems }: Found): string {
  const rows = [
    ...outputs.map(({ name, description }) => ["output", name, description]),
    ...inputs.map(({ name, description }) => ["input", name, description]),
  ];
  return `${title}\n${rows.length > 0 ? formatColumns(rows, "  ") : `  ${problems[0] ?? "none"}`}`;
}

export const command = defineCommand({
  options: { json: { help: "print the lists as JSON" } },
  async run({ json }): Promise<void> {
    const [jack, system, midi] = await Promise.all([attempt(listJack), attempt(listSystem), attempt(listMidi)]);
    if (json) return console.log(JSON.stringify({ audio: { jack, system }, midi }, null, 2));
    const server = jack.rate ? `, ${jack.rate} Hz, ${jack.buffer} frames` : "";
    console.log([
      section("System audio (--device, --input)", system),
      section(`JACK (--device, --input)${server}`, jack),
      section("MIDI (--midi)", midi),
    ].join("\n\n"));
  },
});
