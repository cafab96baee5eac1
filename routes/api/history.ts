/** Undo and redo. */
import { z } from "zod";
import { operation } from "../protocol/operation.ts";

const StepSchema = z.strictObject({
  number: z.int().describe("It stays with the step when that is undone and redone."),
  text: z.string().describe(`Such as "Filter cutoff" or "Load Warm pad".`),
  changes: z.array(z.string()).describe(`The kinds of thing that it changes, such as "sound" and "tuning".`),
  part: z.int().optional().describe("The one part whose sound or settings it changes, other than in the mixer."),
}).meta({ id: "Step" });

export const get_history = operation({
  route: "GET /api/history",
  summary: "What undo and redo would do",
  description: "To make one step of several requests, send each with the same name: in the header " +
    `Quadrature-Gesture, or as "gesture" in a socket message.`,
  output: z.strictObject({ undo: z.union([StepSchema, z.null()]), redo: z.union([StepSchema, z.null()]) }),
  run: (_, { instrument }) => instrument.history.described,
});

export const undo = operation({
  route: "POST /api/undo",
  summary: "Take back the last change, whoever made it",
  description: "The answer is the step that was taken back. With none left, the status is 409.",
  output: StepSchema,
  run: (_, { instrument }) => instrument.history.go("undo"),
});

export const redo = operation({
  route: "POST /api/redo",
  summary: "Make again the change that was last taken back",
  description: "The answer is that step. With none left, the status is 409.",
  output: StepSchema,
  run: (_, { instrument }) => instrument.history.go("redo"),
});
