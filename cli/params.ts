import { describeParameters, HALL_PARAMETERS, type Parameter, PARAMETERS } from "../engine/parameters/table.ts";
import { defineCommand } from "./command.ts";
import { formatColumns } from "./terminal.ts";

/** Past this many, a list of choices would push the descriptions off the screen. */
const MOST_CHOICES_SHOWN = 5;

function valuesInBrief(row: Parameter): string {
  if (row.kind === "range") return `${row.min} to ${row.max} ${row.unit}`.trimEnd();
  if (row.kind === "target") return "a parameter id";
  const { choices } = row;
  return (choices.length > MOST_CHOICES_SHOWN ? [...choices.slice(0, 2), "…", choices.at(-1)] : choices).join("|");
}

export const command = defineCommand({
  options: {
    json: { help: "print the whole table as JSON, with every choice" },
    multi: { help: "list those of a multi's hall, in place of a part's" },
  },
  run({ json, multi }): void {
    if (json) return console.log(JSON.stringify(describeParameters(multi ? "multi" : "part"), null, 2));
    const rows = (multi ? HALL_PARAMETERS : PARAMETERS.filter((row) => !row.multi)).map((
      row,
    ) => [row.id, valuesInBrief(row), String(row.init), row.description]);
    console.log(formatColumns([["ID", "VALUES", "INIT", "DESCRIPTION"], ...rows]));
  },
});
