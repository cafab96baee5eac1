/** The parameter table as zod schemas. */
import { z } from "zod";
import { isObject } from "../../engine/errors/checks.ts";
import { type Parameter, PARAMETERS } from "../../engine/parameters/table.ts";
import { type Params, parseParams } from "../../engine/patch/patch.ts";

function valueSchema(row: Parameter): z.ZodType {
  if (row.kind === "switch") return z.boolean();
  if (row.kind !== "range") {
    const { choices } = row;
    return choices.every((choice) => typeof choice === "string")
      ? z.enum(choices)
      : z.union(choices.map((choice) => z.literal(choice)));
  }
  const number = (row.step > 0 ? z.int() : z.number()).min(row.min).max(row.max);
  return row.step > 1 ? number.multipleOf(row.step) : number;
}

function valuesSchema(rows: readonly Parameter[]): z.ZodObject {
  const fields = rows.map((row) => [row.id, valueSchema(row).optional().describe(row.description)]);
  return z.strictObject(Object.fromEntries(fields));
}

/** The engine checks first, so that a bad value is refused in the same words here as in a file or a flag. */
function checkedByEngine(schema: z.ZodObject): z.ZodType<Params, Params> {
  return z.preprocess((json) => isObject(json) ? parseParams(json) : json, schema) as z.ZodType<Params, Params>;
}

/** Here the table only describes. Checking its every row again would double the cost of changing one parameter. */
export const ParamsSchema = checkedByEngine(
  z.looseObject({}).meta({
    id: "Params",
    description: "Values by parameter id, in natural units.",
    properties: z.toJSONSchema(valuesSchema(PARAMETERS.filter((row) => !row.multi))).properties,
    additionalProperties: false,
  }),
);

export const PlayerParamsSchema = checkedByEngine(
  valuesSchema(PARAMETERS.filter((row) => row.player)).meta({
    id: "PlayerParams",
    description: "The parameters that belong to the player, which loading a patch leaves alone.",
  }),
);
