/** Regenerates the plots of model against reference in `docs/plots/`. */
import { findProgram } from "../tests/support/system.ts";
import { drawChart } from "./chart.ts";
import { PEDAL_CHARTS } from "./pedal_charts.ts";
import { PLL_CHARTS } from "./pll_charts.ts";
import { ROOT } from "./project.ts";
import { REVERB_CHARTS } from "./reverb_charts.ts";

const missing = ["ngspice", "faust", "g++"].filter((program) => !findProgram(program));
if (missing.length > 0) {
  console.error(`The plots' references need ${missing.join(" and ")}; install what is missing and try again.`);
  Deno.exit(1);
}

for (const [name, measure] of Object.entries({ ...PLL_CHARTS, ...PEDAL_CHARTS, ...REVERB_CHARTS })) {
  const path = `docs/plots/${name}.svg`;
  await Deno.writeTextFile(ROOT + path, drawChart(await measure()));
  console.log(path);
}
