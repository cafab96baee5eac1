/** The CV settings, as they are stored, sent and written in a profile. */
import { z } from "zod";
import { CV_INPUTS, CV_OUTPUTS, FULL_SCALE_VOLTS } from "../../engine/cv/jacks.ts";
import { CV_LIMITS, DEFAULT_CV_MAPPING } from "../../engine/cv/mapping.ts";
import type { CvCalibration, CvMapping, InputCalibration, OutputCalibration } from "../../engine/cv/mapping.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import { checkOutputCalibration, cvInstructions } from "../../engine/events/encode_cv.ts";
import { type Assignment, findDevice, lastingName } from "./patchbay.ts";

export const MAX_CHANNEL = 64;
const MAX_DEVICES = 32;

/** By channel, since the errors are the converter's, whichever jack it serves. */
export interface DeviceCalibration {
  readonly inputs?: Readonly<Record<string, InputCalibration>>;
  readonly outputs?: Readonly<Record<string, OutputCalibration>>;
}

export interface DeviceSettings extends Assignment {
  readonly calibration?: DeviceCalibration;
}

export interface CvSettings extends CvMapping {
  readonly devices: Readonly<Record<string, DeviceSettings>>;
}

export interface CvSettingsChange extends Partial<CvMapping> {
  readonly devices?: Readonly<Record<string, DeviceSettings | null>>;
}

export const INITIAL_CV_SETTINGS: CvSettings = { ...DEFAULT_CV_MAPPING, devices: {} };

/** An object with one field for each name, so that a mistyped one is answered with the nearest. */
export function byJack<Name extends string, Value extends z.ZodType>(
  names: readonly Name[],
  value: Value,
): z.ZodObject<Record<Name, Value>, z.core.$strict> {
  return z.strictObject(Object.fromEntries(names.map((name) => [name, value])) as Record<Name, Value>);
}

export const Channel = z.int().min(1).max(MAX_CHANNEL);
type Point = OutputCalibration[number];
const Point = z.array(z.number()).length(2) as z.ZodType as z.ZodType<Point, Point>;

export const ASSIGNMENT_FIELDS = {
  inputs: byJack(CV_INPUTS, Channel).partial().describe("The device's channel for each input, counted from 1."),
  outputs: byJack(CV_OUTPUTS, Channel).partial().describe("The same for outputs. They carry DC: never a loudspeaker."),
};

const CalibrationSchema = z.strictObject({
  inputs: z.record(
    z.string(),
    z.strictObject({ offset: z.number().min(-FULL_SCALE_VOLTS).max(FULL_SCALE_VOLTS), gain: z.number() }),
  ).optional().describe("By channel: the input reads gain × the true voltage + offset."),
  outputs: z.record(z.string(), z.array(Point).readonly()).optional()
    .describe("By channel: pairs of the volts sent and the volts that came out, rising in both."),
});

export const RouteSchema = z.strictObject({
  input: z.enum(CV_INPUTS),
  target: z.string().describe("A parameter's id."),
  depth: z.number().min(-CV_LIMITS.depth).max(CV_LIMITS.depth).optional()
    .describe("How much of the parameter's travel 5 V covers (1)."),
  offset: z.number().min(-1).max(1).optional().describe("Travel that is added whatever the voltage (0)."),
  slew: z.number().min(0).max(CV_LIMITS.slew).optional().describe("The time constant of a lag, in seconds (0)."),
});

export const DeviceName = z.string().min(1).max(200);
const DeviceSchema = z.strictObject({ ...ASSIGNMENT_FIELDS, calibration: CalibrationSchema }).partial();

export const CvSettingsSchema = z.strictObject({
  routes: z.array(RouteSchema).max(CV_LIMITS.routes).readonly().describe("Inputs that move parameters."),
  settle: z.number().min(0).max(CV_LIMITS.settle).describe("Seconds from a gate's edge to its note."),
  gap: z.number().min(0).max(CV_LIMITS.gap).describe("The fewest seconds that a voice's gate output stays low."),
  ppqn: z.int().min(1).max(CV_LIMITS.ppqn).describe("The clock input's pulses a beat."),
  devices: z.record(DeviceName, DeviceSchema.nullable())
    .describe(
      `By the device's name, or "jack". A change replaces the fields that it names, and null forgets a device.`,
    ),
});

export const CvChangeSchema = CvSettingsSchema.partial();

function checkDevice(name: string, { outputs = {}, calibration = {} }: DeviceSettings): void {
  const field = `devices.${name}`;
  if (lastingName(name) === null) {
    throw new InputError(
      `CV cannot be assigned to "${name}", which may be another device tomorrow; use a name from "quadrature devices"`,
      { field },
    );
  }
  for (const [channel, jacks] of Map.groupBy(Object.entries(outputs), ([, channel]) => channel)) {
    if (jacks.length === 1) continue;
    const message = `${jacks[0][0]} and ${jacks[1][0]} are both on output ${channel} of "${name}"; move one of them`;
    throw new InputError(message, { field: `${field}.outputs` });
  }
  const stray = Object.keys({ ...calibration.inputs, ...calibration.outputs }).find((key) => !/^[1-9]\d?$/.test(key));
  if (stray !== undefined) {
    const message = `a calibration cannot be kept under ${
      JSON.stringify(stray.slice(0, 80))
    }; use its channel's number`;
    throw new InputError(message, { field: `${field}.calibration` });
  }
  Object.values(calibration.outputs ?? {}).forEach(checkOutputCalibration);
  for (const [channel, { gain }] of Object.entries(calibration.inputs ?? {})) {
    if (gain === 0) throw new InputError(`the gain of input ${channel} cannot be 0`, { field: `${field}.calibration` });
  }
}

/** Applies a change that fits `CvChangeSchema`. Throws an `InputError` for what the schema cannot see. */
export function mergeCvSettings(
  current: CvSettings,
  { devices: changes = {}, ...mapping }: CvSettingsChange,
): CvSettings {
  const devices = new Map(Object.entries(current.devices));
  for (const [name, change] of Object.entries(changes)) {
    const key = findDevice(Object.fromEntries(devices), name) ?? name;
    if (change === null) devices.delete(key);
    else {
      checkDevice(name, change);
      devices.set(key, { ...devices.get(key), ...change });
    }
  }
  if (devices.size > MAX_DEVICES) {
    throw new InputError(`at most ${MAX_DEVICES} devices can have CV; forget one with null`);
  }
  const merged = { ...current, ...mapping, devices: Object.fromEntries(devices) };
  cvInstructions({ type: "cv_mapping", ...merged }, 1);
  return merged;
}

/** A device's calibration, for the jacks that are on its channels. */
export function calibrationByJack({ inputs, outputs }: Assignment, calibration: DeviceCalibration = {}): CvCalibration {
  const pick = <T>(
    jacks: Readonly<Record<string, number>> = {},
    byChannel: Readonly<Record<string, T>> = {},
  ): Record<string, T> =>
    Object.fromEntries(Object.entries(jacks).flatMap(([jack, at]) => at in byChannel ? [[jack, byChannel[at]]] : []));
  return { inputs: pick(inputs, calibration.inputs), outputs: pick(outputs, calibration.outputs) };
}
