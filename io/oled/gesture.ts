import { z } from "zod";
import { InputError } from "../../engine/errors/input_error.ts";

/** Clockwise is positive. `fast` says that the encoder is being spun, which moves a value in larger steps. */
export type EncoderGesture = { readonly turn: number; readonly fast?: boolean } | { readonly press: "short" | "long" };

export const GestureSchema = z.strictObject({
  turn: z.int().min(-1000).max(1000).optional().describe("Clicks; clockwise is positive."),
  fast: z.boolean().optional().describe("With turn: the encoder is being spun, so a value moves five times as far."),
  press: z.enum(["short", "long"]).optional().describe("A short press chooses, and a long one goes back."),
});

export function toGesture({ turn, fast, press }: z.output<typeof GestureSchema>): EncoderGesture {
  if (turn !== undefined && press === undefined) return { turn, fast };
  if (turn === undefined && press !== undefined) return { press };
  const allowed = `{"turn": -1}, {"press": "short"} or {"press": "long"}`;
  throw new InputError(`the encoder takes one of "turn" and "press", as in ${allowed}`, { field: "turn", allowed });
}
