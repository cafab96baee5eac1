/**
 * What the history costs the main thread while values are automated, beside a large library.
 *
 *     deno run -A tests/bench/history.ts [PATCHES]
 */
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { PARAMETERS, SHARED } from "../../engine/parameters/table.ts";
import { fromTravel } from "../../engine/parameters/values.ts";
import { Api, type Json } from "../support/api.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";

const PATCHES = Number(Deno.args[0] ?? 30_000);
const SECONDS = 6;
const ROWS = PARAMETERS.filter((row) => row.kind === "range" && row.step === 0 && !SHARED[row.slot]);

const median = (times: number[]): number => times.toSorted((a, b) => a - b)[times.length >> 1];

using folder = new ScratchFolder();
Deno.mkdirSync(join(folder.path, "patches"));
for (let count = 0; count < PATCHES; count++) {
  const patch = { name: `Patch ${count}`, params: { "pll.mix": count / PATCHES } };
  Deno.writeTextFileSync(join(folder.path, "patches", `${patch.name}.json`), JSON.stringify(patch));
}
await using api = await Api.start({ data: folder.path });
await api.ok("GET /api/patches");

// Every look for changes goes through this private method, at most once for each state that is published.
const history: Json = api.instrument.history;
const compare = history.compare.bind(history);
const looks: number[] = [];
history.compare = (...args: unknown[]) => {
  const start = performance.now();
  compare(...args);
  looks.push(performance.now() - start);
};

console.log(`with ${PATCHES} patches in the library`);
for (const [parts, values] of [[1, 0], [1, 1], [1, 8], [16, 8], [16, 100]]) {
  await api.ok("PUT /api/multi", { parts: Array.from({ length: parts }, () => ({})) });
  const at = (travel: number) =>
    Object.fromEntries(ROWS.slice(0, values).map((row) => [row.id, fromTravel(row, travel)]));
  for (let part = 1; part <= parts && values > 0; part++) {
    await api.ok("PATCH /api/patch", { part, params: at(0) });
    await api.ok("PATCH /api/patch", { part, params: at(1), ramp: 600 });
  }
  await sleep(1500);
  looks.length = 0;
  await sleep(1000 * SECONDS);
  // The median, so that a moment in which another process had the core does not count.
  const [each, rate] = [median(looks) ?? 0, looks.length / SECONDS];
  console.log(
    `${parts * values} moving values in ${parts} parts: ${rate.toFixed(0)} looks a second, ` +
      `${each.toFixed(3)} ms each, ${(each * rate / 10).toFixed(1)} % of a core`,
  );
}

await api.ok("POST /api/patches/init/load");
const times: Record<string, number[]> = { "DELETE /api/patches/Patch 0": [], "POST /api/undo": [] };
await api.ok("POST /api/panic");
for (let round = 0; round < 9; round++) {
  for (const [route, taken] of Object.entries(times)) {
    const start = performance.now();
    await api.ok(route);
    taken.push(performance.now() - start);
  }
}
for (const [route, taken] of Object.entries(times)) console.log(`${route}: ${median(taken).toFixed(0)} ms`);
