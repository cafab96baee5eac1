/** Reads arguments as their senders mean them. Pure Data has only floats, and a fader knows nothing of steps. */
import { InputError } from "../../engine/errors/input_error.ts";
import type { ParameterValue } from "../../engine/parameters/row.ts";
import type { Parameter } from "../../engine/parameters/table.ts";
import { fromStored, nearestAllowed, parseValue, toStored } from "../../engine/parameters/values.ts";
import type { Argument } from "./packets.ts";

/** True and false count as 1 and 0. */
export function numberOf(arg: Argument, what: string): number {
  if (typeof arg === "number" || typeof arg === "boolean") return Number(arg);
  const shown = typeof arg === "string" ? JSON.stringify(arg.slice(0, 80)) : "a blob";
  throw new InputError(`${what} cannot be ${shown}: it takes a number`);
}

/** A choice is given by its name, or by its place in the list, from 0. Choices that are numbers stand for themselves. */
export function parameterValueOf(row: Parameter, arg: Argument): ParameterValue {
  if (typeof arg === "string") return parseValue(row, arg);
  const number = numberOf(arg, row.id);
  let value: ParameterValue = number;
  if (row.kind === "range") {
    if (number >= row.min && number <= row.max) value = nearestAllowed(row, number);
  } else if (typeof row.choices[0] !== "number") {
    value = row.choices[Math.round(number)] ?? number;
  }
  return fromStored(row, toStored(row, value));
}

/** Only 0 lifts a key, however near to it a fraction is. */
export function velocityOf(arg: Argument): number {
  const velocity = numberOf(arg, "velocity");
  return velocity > 0 ? Math.max(Math.round(velocity), 1) : velocity;
}

export function bytesOf(args: readonly Argument[]): number[] {
  return args.flatMap((arg) => arg instanceof Uint8Array ? Array.from(arg) : [numberOf(arg, "a byte")]);
}

/** Pure Data sends each word of a name as an argument, and a word of digits as a number. */
export function textOf(args: readonly Argument[]): string {
  return args.map((arg) => typeof arg === "string" ? arg : numberOf(arg, "a name")).join(" ");
}

export function expectArguments(args: readonly Argument[], least: number, most: number, wanted: string): void {
  if (args.length >= least && args.length <= most) return;
  throw new InputError(`it takes ${wanted}, not ${args.length} argument${args.length === 1 ? "" : "s"}`);
}
