/**
 * Runs the whole suite as four `deno test` processes side by side, since many tests mostly wait for real time to pass.
 * Unlike the threads of `--parallel`, each has its own environment, and only one has sound servers and a browser.
 */
import { constants, setPriority } from "node:os";
import { stripVTControlCharacters as withoutColour } from "node:util";
import { ROOT } from "./project.ts";

interface Lane {
  readonly args: readonly string[];
  /** Nothing in it runs against the clock, so it takes only the time that the others leave. */
  readonly yields?: boolean;
}

type Counts = Record<"passed" | "failed" | "ignored", number>;

const SYSTEM = "tests/system";
/** They have emulated machines of their own, and so can run beside the other system tests. */
const GUESTS = [`${SYSTEM}/alsa_sequencer_test.ts`, `${SYSTEM}/platforms`];
const OFFLINE = [
  "tests/comparison",
  "tests/engine",
  "tests/voices",
  "tests/instrument/offline",
  ...["c_headers", "circuits", "file_formats", "songs", "tails"].map((name) => `${SYSTEM}/${name}_test.ts`),
];

const ignoring = (paths: readonly string[]): string => `--ignore=${paths.join(",")}`;

const LANES: readonly Lane[] = [
  { args: [ignoring([...GUESTS, ...OFFLINE]), SYSTEM] },
  { args: [ignoring([SYSTEM, ...OFFLINE]), "tests"] },
  { args: GUESTS },
  { args: OFFLINE, yields: true },
];

const startsFile = (line: string): boolean => /^running \d+ tests? from/.test(withoutColour(line));

/** Prints each file's results in one piece, and gives the closing report. */
async function relay(output: ReadableStream<Uint8Array<ArrayBuffer>>): Promise<string> {
  let unprinted = "";
  for await (const text of output.pipeThrough(new TextDecoderStream())) {
    const lines = (unprinted + text).split("\n");
    const finished = lines.splice(0, Math.max(0, lines.findLastIndex(startsFile)));
    if (finished.length > 0) console.log(finished.join("\n"));
    unprinted = lines.join("\n");
  }
  return unprinted;
}

function countsIn(report: string, success: boolean): Counts {
  const summary = withoutColour(report).match(/^(ok|FAILED) \| \d+ passed.*/gm)?.at(-1) ?? "";
  const count = (what: keyof Counts): number => Number(summary.match(`\\| (\\d+) ${what}`)?.[1] ?? 0);
  // A process that dies, or leaves early, has failed though it counts no failure.
  const failed = Math.max(count("failed"), success && summary ? 0 : 1);
  return { passed: count("passed"), failed, ignored: count("ignored") };
}

async function run({ args, yields }: Lane): Promise<Counts & { report: string }> {
  const command = { args: ["test", "--allow-all", "--no-check", ...args], cwd: ROOT, signal: stopping.signal };
  const child = new Deno.Command(Deno.execPath(), { ...command, stdin: "null", stdout: "piped" }).spawn();
  if (yields) setPriority(child.pid, constants.priority.PRIORITY_LOW);
  const [report, { success }] = await Promise.all([relay(child.stdout), child.status]);
  return { ...countsIn(report, success), report };
}

const stopping = new AbortController();
const signals = Deno.build.os === "windows" ? [] : ["SIGINT", "SIGTERM", "SIGHUP"] as const;
for (const signal of signals) Deno.addSignalListener(signal, () => stopping.abort());

const results = await Promise.all(LANES.map(run));
// Failures come last, where they are seen.
for (const { report } of results.sort((a, b) => a.failed - b.failed)) console.log(report);

const total = (what: keyof Counts): number => results.reduce((sum, counts) => sum + counts[what], 0);
const counts = (["passed", "failed", "ignored"] as const).map((what) => `${total(what)} ${what}`).join(" | ");
console.log(`In all:\n${total("failed") ? "FAILED" : "ok"} | ${counts} (${Math.round(performance.now() / 1000)}s)`);
Deno.exit(total("failed") ? 1 : 0);
