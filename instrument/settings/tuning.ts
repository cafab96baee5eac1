import { z } from "zod";
import { scalaTuning } from "../../io/files/scala.ts";
import { section } from "./section.ts";

export const ScalaSchema = z.strictObject({
  scl: z.string().optional().describe("The text of a Scala scale. Without it, twelve equal steps."),
  kbm: z.string().optional().describe("The text of a keyboard mapping. Without it, the scale starts on middle C."),
});

export const tuning = section({
  schema: ScalaSchema.refine((texts) => scalaTuning(texts)),
  initial: {},
  ownRoutes: true,
  inSetup: true,
  events: (texts) => [{ type: "tuning", frequencies: (texts.scl ?? texts.kbm) ? scalaTuning(texts) : null }],
});
