/** Checks CV events and turns them into records. */
import { CV_INPUTS, CV_OUTPUTS, FULL_SCALE_VOLTS } from "../cv/jacks.ts";
import type { CvCalibration, CvCommand, CvMapping, CvRoute, OutputCalibration } from "../cv/mapping.ts";
import { CV_LIMITS, DEFAULT_CV_MAPPING } from "../cv/mapping.ts";
import { indexIn, inRange, LARGEST, refuse, whole } from "../errors/checks.ts";
import { parameter } from "../parameters/table.ts";
import { clamp } from "../parameters/values.ts";
import { Kind, ROUTE_INPUT_STEP } from "./records.ts";
import type { Instruction } from "./universal_sysex.ts";

function voltage(jack: string, volts: number): number {
  if (!Number.isFinite(volts)) refuse(jack, volts, "a finite number of volts");
  return clamp(volts, -FULL_SCALE_VOLTS, FULL_SCALE_VOLTS);
}

function route({ input, target, depth = 1, offset = 0, slew = 0 }: CvRoute, rate: number): Instruction {
  const row = parameter(target);
  if (row.kind === "target") refuse("target", target, "a parameter that does not itself choose a target");
  return [
    Kind.CV_ROUTE,
    row.slot + ROUTE_INPUT_STEP * indexIn("input", input, CV_INPUTS),
    inRange("depth", depth, -CV_LIMITS.depth, CV_LIMITS.depth),
    inRange("offset", offset, -1, 1),
    inRange("slew", slew, 0, CV_LIMITS.slew) * rate,
  ];
}

function mapping(given: Partial<CvMapping>, rate: number): Instruction[] {
  const usual = DEFAULT_CV_MAPPING;
  const { routes = usual.routes, settle = usual.settle, gap = usual.gap, ppqn = usual.ppqn } = given;
  inRange("the number of routes", routes.length, 0, CV_LIMITS.routes);
  return [...routes.map((each) => route(each, rate)), [
    Kind.CV_MAPPING,
    Math.round(inRange("settle", settle, 0, CV_LIMITS.settle) * rate),
    Math.round(inRange("gap", gap, 0, CV_LIMITS.gap) * rate),
    whole("ppqn", ppqn, 1, CV_LIMITS.ppqn),
  ]];
}

/** Throws an `InputError` unless a straight line can be drawn from each point to the next. */
export function checkOutputCalibration(points: OutputCalibration): void {
  const rises = points.every((point, index) =>
    [0, 1].every((side) => Number.isFinite(point[side]) && (index === 0 || point[side] > points[index - 1][side]))
  );
  if (rises && points.length >= 2 && points.length <= CV_LIMITS.points) return;
  const allowed = `2 to ${CV_LIMITS.points} pairs of volts sent and measured, rising in both`;
  refuse("an output's calibration", JSON.stringify(points), allowed);
}

function calibration({ inputs = {}, outputs = {} }: CvCalibration): Instruction[] {
  const trims = Object.entries(inputs).map(([input, { offset, gain }]): Instruction => {
    if (gain === 0 || !Number.isFinite(gain)) refuse("gain", gain, "a number other than 0");
    return [Kind.CV_INPUT_CALIBRATION, indexIn("input", input, CV_INPUTS), voltage("offset", offset), gain];
  });
  const points = Object.entries(outputs).flatMap(([output, points]) => {
    checkOutputCalibration(points);
    return points.map((point): Instruction => [Kind.CV_OUTPUT_POINT, indexIn("output", output, CV_OUTPUTS), ...point]);
  });
  return [[Kind.CV_CLEAR_CALIBRATION], ...trims, ...points];
}

export function cvInstructions(event: CvCommand, rate: number): Instruction[] {
  switch (event.type) {
    case "cv": {
      const { input, volts, timeout } = event;
      const frames = timeout === undefined ? Infinity : Math.round(inRange("timeout", timeout, 0, LARGEST) * rate);
      return [[Kind.CV, indexIn("input", input, CV_INPUTS), voltage(input, volts), frames]];
    }
    case "cv_hold": {
      const { output, volts } = event;
      return [[Kind.CV_HOLD, indexIn("output", output, CV_OUTPUTS), volts === null ? NaN : voltage(output, volts)]];
    }
    case "cv_mapping":
      return mapping(event, rate);
    case "cv_calibration":
      return calibration(event);
  }
}
