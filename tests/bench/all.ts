/** `npm run bench [NAME...]`: runs the named benchmarks, or all of them, one after another. */
import { fileURLToPath } from "node:url";
import { describeMachine } from "./timing.ts";

const BENCHMARKS = [
  "peers",
  "six_operators",
  "reverb",
  "engine",
  "parts",
  "release",
  "render",
  "allocation",
  "cv",
  "freewheel",
  "live_notes",
  "live_latency",
  "api_latency",
  "api_clients",
  "api_slow_client",
  "large_requests",
  "history",
  "library",
  "live_soak",
];

const unknown = Deno.args.filter((name) => !BENCHMARKS.includes(name));
if (unknown.length > 0) {
  console.error(`there is no benchmark "${unknown[0]}"; choose from ${BENCHMARKS.join(", ")}`);
  Deno.exit(2);
}

console.log(describeMachine());
for (const name of Deno.args.length > 0 ? Deno.args : BENCHMARKS) {
  console.log(`\n== ${name}`);
  const args = ["run", "--allow-all", fileURLToPath(new URL(`${name}.ts`, import.meta.url))];
  if (!(await new Deno.Command(Deno.execPath(), { args }).spawn().status).success) Deno.exitCode = 1;
}
