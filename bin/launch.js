import { existsSync, realpathSync } from "node:fs";
import { dirname, resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { becomeDeno, runDeno } from "./deno.js";

/** How V8 compiles and collects garbage in a process that has an audio thread. */
export const LIVE_V8_FLAGS = [
  // The reducer takes a thread that allocates nothing for an idle one, and stops it for a full collection.
  "--no-memory-reducer",
  // A real-time thread that waits for a collector's helper can keep that helper from running.
  "--single-threaded-gc",
  // In MB: room for what the audio thread allocates until it is optimized, and a bound on the main thread's appetite.
  "--min-semi-space-size=4",
  "--max-semi-space-size=4",
  // Otherwise V8 takes the events of a dense song for lasting objects, and lets them pile up.
  "--no-allocation-site-pretenuring",
  // Code allocates until it is optimized, which by default takes the audio thread's rarer paths several minutes.
  "--invocation-count-for-turbofan=1000",
  "--minimum-invocations-after-ic-update=100",
  // For clearing up after the warm-up.
  "--expose-gc",
].join(",");

const NO_FILES = ["--allow-env"];
const FILES = [...NO_FILES, "--allow-read", "--allow-write", "--allow-sys=homedir"];
const NETWORK = [...NO_FILES, "--allow-net"];
// Audio, MIDI and an SSD1306 need native code and device files, which Deno grants only with everything else.
const DEVICES = ["--allow-all", `--v8-flags=${LIVE_V8_FLAGS}`];

const FLAGS = new Map([
  ["params", NO_FILES],
  ["render", FILES],
  ["process", FILES],
  ["patches", FILES],
  ["multis", FILES],
  ["import", FILES],
  ["export", FILES],
  ["banks", FILES],
  ["calibrate", NETWORK],
  ["oled", NETWORK],
]);

/**
 * Whether a path is on Linux's RAM disk or a Windows share, which Deno counts among the devices.
 * @param {string} path
 */
function isGuarded(path) {
  try {
    return /^(\/dev\/shm(\/|$)|\\\\)/.test(realpathSync(existsSync(path) ? path : dirname(path)));
  } catch {
    // It is no path, or one that the command will refuse in its own words.
    return false;
  }
}

/**
 * @param {string[]} args
 * @param {string} [cwd]
 */
function flagsFor([command, ...options], cwd = ".") {
  const flags = FLAGS.get(command) ?? DEVICES;
  if (command === "oled" && options.some((option) => /^--(i2c|encoder)\b/.test(option))) return DEVICES;
  const pathIn = (/** @type {string} */ option) => resolve(cwd, option.replace(/^--[\w-]+=|^-o/, ""));
  return flags === FILES && options.some((option) => isGuarded(pathIn(option))) ? ["--allow-all"] : flags;
}

/**
 * Runs a `quadrature` command line under Deno, with only the permissions that the command needs.
 * @param {string[]} args
 * @param {string} [cwd]
 * @returns {Promise<number>} The exit status.
 */
export function launch(args, cwd) {
  // Deno runs no TypeScript from under node_modules, so an installed copy has the bundle in place of the source.
  const source = fileURLToPath(new URL("../cli/main.ts", import.meta.url));
  const main = existsSync(source) ? source : fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
  const config = fileURLToPath(new URL("../deno.json", import.meta.url));
  const flags = flagsFor(args, cwd);
  const command = ["run", "--quiet", "--no-prompt", "--config", config, ...flags, main, ...args];
  // What runs for long is spared Node's memory. A render keeps its launcher, whose sudden end it can tidy up after.
  if (flags === DEVICES) becomeDeno(command, cwd);
  return runDeno(command, { cwd, env: { QUADRATURE_LAUNCHER: String(process.pid) } });
}
