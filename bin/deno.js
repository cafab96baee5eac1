import { spawn, spawnSync } from "node:child_process";
import { closeSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import process from "node:process";
import { isatty } from "node:tty";

// Windows sends Ctrl-C to every process in the console, and `kill` there would end the child without its clean-up.
const FORWARDS_SIGNALS = process.platform !== "win32";
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"];

const SYSTEMS = ["linux", "darwin", "win32"];
const PROCESSORS = ["x64", "arm64"];

/**
 * Why Deno cannot run on this computer, with the remedy, if that shows without trying.
 * @returns {string | undefined}
 */
function unsupportedSystem() {
  const { arch, platform, versions } = process;
  if (versions.deno) return undefined;
  if (!SYSTEMS.includes(platform)) return `it runs on Linux, macOS and Windows, and this is ${platform}`;
  if (arch === "arm") {
    return "it needs a 64-bit system, and this one has 32 bits; on a Raspberry Pi 3 or later, install Raspberry Pi OS (64-bit)";
  }
  if (!PROCESSORS.includes(arch)) return `it needs Node for 64-bit x86 or Arm, and this Node is for ${arch}`;
  if (platform === "linux" && usesMusl()) {
    return "it needs glibc, which Alpine Linux lacks; use Debian, Ubuntu or the like";
  }
}

function usesMusl() {
  try {
    return readFileSync("/proc/self/maps", "latin1").includes("/ld-musl-");
  } catch {
    // Starting Deno will tell.
    return false;
  }
}

/**
 * Runs `start`, and sets the exit status. Where Deno cannot run, it says why.
 * @param {() => Promise<number>} start
 */
export async function exitWith(start) {
  const unsupported = unsupportedSystem();
  try {
    if (unsupported) console.error(`quadrature: ${unsupported}`);
    process.exitCode = unsupported ? 1 : await start();
  } catch (error) {
    console.error(`quadrature: cannot start Deno: ${String(error).split("\n")[0]}`);
    console.error("It needs 64-bit Linux (glibc), macOS or Windows, and npm's optional dependencies.");
    process.exitCode = 1;
  }
}

/**
 * The Deno that is running this, or else the one from npm, whether or not npm ran its install script.
 * @returns {string}
 */
export function denoPath() {
  if (process.versions.deno) return process.execPath;
  return createRequire(import.meta.url)("deno/install_api.cjs").runInstall();
}

/** Left to itself, glibc raises this size as it goes, and then keeps the memory of an upload that has been freed. */
const RETURN_LARGE_BLOCKS = { MALLOC_MMAP_THRESHOLD_: "262144" };

/** @param {NodeJS.ProcessEnv} [extra] */
const environment = (extra) => ({ ...RETURN_LARGE_BLOCKS, ...process.env, DENO_NO_UPDATE_CHECK: "1", ...extra });

/**
 * Puts Deno in this process's place, which frees the memory that Node would hold while it waits. Returns only where that
 * cannot be done: on Windows, and before Node 22.15.
 * @param {string[]} args
 * @param {string} [cwd]
 */
export function becomeDeno(args, cwd) {
  if (process.platform === "win32" || process.versions.deno || !process.execve) return;
  const deno = denoPath();
  // A failed `execve` would abort, where starting a child gives an error that can be explained.
  if (spawnSync(deno, ["-V"]).status !== 0) return;
  if (cwd) process.chdir(cwd);
  process.execve(deno, [deno, ...args], environment());
}

/**
 * Runs Deno in the foreground, passing signals on to it.
 * @param {string[]} args
 * @param {import("node:child_process").SpawnOptions} [options]
 * @returns {Promise<number>} Its exit status, as a shell would give it.
 */
export function runDeno(args, options) {
  const terminals = [0, 1, 2].filter(isatty);
  const child = spawn(denoPath(), args, { stdio: "inherit", ...options, env: environment(options?.env) });
  /** @param {NodeJS.Signals} signal */
  const forward = (signal) => FORWARDS_SIGNALS && child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, forward);
  return new Promise((resolve, reject) => {
    child.on("error", reject);
    child.on("exit", (status, signal) => {
      for (const signal of SIGNALS) process.off(signal, forward);
      // Node aborts as it ends if it cannot restore the settings of a terminal, as after a hang-up.
      for (const stream of terminals) if (!isatty(stream)) closeSync(stream);
      resolve(signal ? 128 + constants.signals[signal] : status ?? 1);
    });
  });
}
