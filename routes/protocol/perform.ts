/** Runs an operation, and tells the history what it cannot see for itself. */
import { z } from "zod";
import { libraryOf, type Shelf } from "../../instrument/history/library_changes.ts";
import { validate } from "../../io/validation.ts";
import type { Caller, Operation } from "./operation.ts";

export const GESTURE_HEADER = "Quadrature-Gesture";

const Gesture = z.object({ gesture: z.string().min(1).max(100).optional() });

/** A route about one stored patch, multi or bank, other than to play it or give it numbers. */
const OF_LIBRARY = /^(?:POST|PATCH|DELETE) \/api\/(patches|multis|banks)\/:name(?!\/load|\/programs)/;

/** @param given The client's name for a gesture, as it came. All the requests of one gesture are one step of undo. */
export async function perform(
  operation: Operation,
  input: Record<string, unknown>,
  caller: Caller,
  given?: unknown,
): Promise<unknown> {
  const { instrument, instrument: { history } } = caller;
  const { gesture } = given === undefined ? {} : validate(Gesture, { gesture: given });
  const run = (): unknown => operation.run(input, caller);
  const shelf = OF_LIBRARY.exec(operation.route)?.[1] as Shelf | undefined;
  if (shelf) {
    // The file may have been edited since the last look. If it cannot be read, the operation says so.
    await libraryOf(instrument, shelf).get(String(input.name)).catch(() => {});
    const names = Object.values(input).filter((field) => typeof field === "string");
    return await history.duringLibraryChange(shelf, names, gesture ?? Symbol(), run);
  }
  if (gesture === undefined || operation.route.startsWith("GET")) return await run();
  // A ramp goes on after the answer, and the history follows it as it does a MIDI knob.
  if (input.ramp || input.ramp_beats) return await run();
  return await history.during({ gesture, sets: operation.sets?.(input) }, run);
}
