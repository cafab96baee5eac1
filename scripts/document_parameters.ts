/** Writes docs/parameters.md from the parameter table. */
import { HALL_GROUP } from "../engine/parameters/effect_rows.ts";
import { GROUPS, type Parameter, PARAMETERS } from "../engine/parameters/table.ts";

export const PAGE: URL = new URL("../docs/parameters.md", import.meta.url);

const INTRODUCTION = `<!-- Written by "npm run docs" from engine/parameters/. -->

# Parameters

A parameter has the same id in a patch file, in \`--set ID=VALUE\` and over HTTP. Values are in natural units.

- **Init** is its value in the \`init\` patch, and in any patch that leaves it out.
- **NRPN** is its stable number, as MSB:LSB.
- **Mod** marks what the modulation matrix can move.
- Where a list has grown, NRPN values, learned controllers, CTL knobs and CV span its first choices. NRPN increment and relative encoders reach the rest.
- The **hall's** parameters belong to the multi.
- A **player's** parameter is kept with the settings, and loading a patch leaves it alone.

\`quadrature params --json\` prints this table for programs, and with \`--multi\` the hall's.`;

function values(row: Parameter): string {
  if (row.kind === "target") return "`none` or a parameter id";
  if (row.kind !== "range") {
    return row.choices.map((choice) => `\`${choice}\``).join(" ") +
      (row.span ? `; controllers span the first ${row.span}` : "");
  }
  const step = row.step === 0 ? "" : row.step === 1 ? ", whole" : `, in steps of ${row.step}`;
  return `${row.min} to ${row.max}${row.unit && ` ${row.unit}`}${step}`;
}

function tableRow(row: Parameter): string {
  const cells = [
    `\`${row.id}\``,
    values(row),
    row.kind === "range" ? row.init : `\`${row.init}\``,
    `${row.number >> 7}:${row.number & 127}`,
    row.kind === "range" && row.modulates ? "yes" : "",
    row.description.replaceAll("|", "\\|") + (row.player ? " The player's." : ""),
  ];
  return `| ${cells.join(" | ")} |`;
}

/** The page's text. */
export function parametersPage(): string {
  const sections = [...GROUPS, HALL_GROUP].map(({ id, title, shown }) =>
    [
      `## ${title}\n`,
      ...shown ? [`Shown while \`${shown.while}\` is \`${shown.is}\`.\n`] : [],
      "<!-- deno-fmt-ignore -->",
      "| Id | Values | Init | NRPN | Mod | What it does |",
      "| --- | --- | --- | --- | --- | --- |",
      ...PARAMETERS.filter((row) => row.group === id).map(tableRow),
    ].join("\n")
  );
  return [INTRODUCTION, ...sections].join("\n\n") + "\n";
}

if (import.meta.main) await Deno.writeTextFile(PAGE, parametersPage());
