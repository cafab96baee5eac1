import { z } from "zod";
import { InputError } from "../../engine/errors/input_error.ts";

/**
 * Clockwise is positive. `fast` says that the encoder is being spun, which moves a value in larger steps. With
 * `vertical`, positive is up: a higher value, or an earlier line.
 */
export type EncoderGesture =
  | { readonly turn: number; readonly fast?: boolean; readonly vertical?: boolean }
  | { readonly press: "short" | "long" };

export const GestureSchema = z.strictObject({
  turn: z.int().min(-1000).max(1000).optional().describe("Clicks; clockwise is positive."),
  fast: z.boolean().optional().describe("With turn: the encoder is being spun, so a value moves five times as far."),
  vertical: z.boolean().optional().describe("With turn: positive is up, so it raises a value and moves a cursor up."),
  press: z.enum(["short", "long"]).optional().describe("A short press chooses, and a long one goes back."),
});

export function toGesture({ turn, fast, vertical, press }: z.output<typeof GestureSchema>): EncoderGesture {
  if (turn !== undefined && press === undefined) return { turn, fast, vertical };
  if (turn === undefined && press !== undefined) return { press };
  const allowed = `{"turn": -1}, {"press": "short"} or {"press": "long"}`;
  throw new InputError(`the encoder takes one of "turn" and "press", as in ${allowed}`, { field: "turn", allowed });
}
