/** Checks on what a caller sent. One that names a `field` gives the value, or throws an `InputError`. */
import { InputError } from "./input_error.ts";

export const LARGEST = Number.MAX_SAFE_INTEGER;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function refuse(field: string, value: unknown, allowed: string): never {
  throw new InputError(`${field} cannot be ${String(value).slice(0, 80)}: it takes ${allowed}`, { field, allowed });
}

export function inRange(field: string, value: number, low: number, high: number, kind = "a number"): number {
  if (typeof value === "number" && value >= low && value <= high) return value;
  return refuse(field, value, high === LARGEST ? `${kind} from ${low}` : `${kind} from ${low} to ${high}`);
}

export function whole(field: string, value: number, low: number, high: number): number {
  return inRange(
    field,
    Number.isInteger(value) ? value : refuse(field, value, "a whole number"),
    low,
    high,
    "a whole number",
  );
}

export function indexIn(field: string, value: string, choices: readonly string[]): number {
  return choices.includes(value) ? choices.indexOf(value) : refuse(field, value, choices.join(", "));
}
