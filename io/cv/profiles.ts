/** Ready CV settings for an interface, and files of the user's own. */
import { InputError } from "../../engine/errors/input_error.ts";
import { exists, readSmallFile } from "../files/disk.ts";
import { parseJson } from "../files/json.ts";
import { validate } from "../validation.ts";
import { type Assignment, findDevice, isSameAssignment, isSameDevice, JACK_DEVICE } from "./patchbay.ts";
import {
  CvChangeSchema,
  type CvSettings,
  type CvSettingsChange,
  INITIAL_CV_SETTINGS,
  mergeCvSettings,
} from "./settings.ts";

export interface CvProfile {
  readonly name: string;
  readonly description: string;
  readonly settings: CvSettingsChange;
}

const ES_8: Assignment = {
  inputs: { pitch1: 1, gate1: 2, fm1: 3, ctl1: 4 },
  outputs: { pitch1: 3, gate1: 4, pitch2: 5, gate2: 6, velocity1: 7, gate: 8 },
};

export const CV_PROFILES: readonly CvProfile[] = [{
  name: "es-8",
  description: "Expert Sleepers ES-8. In: pitch, gate, FM1, CTL1. Out: stereo, two voices, velocity and the key gate.",
  settings: { devices: { "ES-8": ES_8, [JACK_DEVICE]: ES_8 } },
}];

/** The stored devices whose channels are just as a profile gives them. */
export function devicesUsing({ settings }: CvProfile, { devices }: CvSettings): string[] {
  return Object.entries(settings.devices ?? {}).flatMap(([name, assignment]) => {
    const key = findDevice(devices, name);
    return key !== undefined && assignment && isSameAssignment(devices[key], assignment) ? [key] : [];
  });
}

/** The change that takes these devices' channels away. A calibration took measuring, so it stays. */
export function withoutChannels(keys: readonly string[], { devices }: CvSettings): CvSettingsChange {
  const emptied = keys.map((key) => [key, devices[key].calibration ? { inputs: {}, outputs: {} } : null]);
  return { devices: Object.fromEntries(emptied) };
}

/** A ready profile by its name, or a JSON file with any fields of the CV settings. Throws an `InputError`. */
export async function readCvProfile(nameOrPath: string): Promise<CvSettingsChange> {
  const ready = CV_PROFILES.find(({ name }) => isSameDevice(name, nameOrPath));
  if (ready) return ready.settings;
  if (!/[\\/.]/.test(nameOrPath) && !exists(nameOrPath)) {
    const names = CV_PROFILES.map(({ name }) => name).join(", ");
    throw new InputError(`there is no CV profile "${nameOrPath}"; give a JSON file or one of: ${names}`);
  }
  const json = parseJson(await readSmallFile(nameOrPath), nameOrPath);
  try {
    const change = validate(CvChangeSchema, json);
    mergeCvSettings(INITIAL_CV_SETTINGS, change);
    return change;
  } catch (error) {
    throw new InputError(`${nameOrPath}: ${(error as Error).message}`);
  }
}
