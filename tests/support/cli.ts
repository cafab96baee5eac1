import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { entryPoint } from "../../io/package_files.ts";

export const LAUNCHER = fileURLToPath(new URL("../../bin/quadrature.js", import.meta.url));

export interface RunOptions {
  readonly cwd?: string;
  readonly env?: Record<string, string>;
  readonly stdin?: Uint8Array;
  /** Starts `quadrature` as a user does: Node, which starts Deno with the command's flags. */
  readonly launched?: boolean;
  /** Another checkout, whose `quadrature` is started as a user does. */
  readonly root?: string;
  /** The command that runs another system's Deno. */
  readonly deno?: readonly string[];
}

export interface Outcome {
  readonly code: number;
  readonly stdout: string;
  readonly stderr: string;
}

/** Starts a program with its output piped, for tests that talk to it while it runs. */
export function spawnProgram(program: string, args: readonly string[], options: RunOptions = {}): Deno.ChildProcess {
  const { cwd, env, stdin } = options;
  const child = new Deno.Command(program, {
    args: [...args],
    cwd,
    env: { NO_COLOR: "1", ...env },
    stdin: stdin ? "piped" : "null",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
  // A program that refuses its input may close the pipe before all of it is written.
  if (stdin) ReadableStream.from([stdin]).pipeTo(child.stdin).catch(() => {});
  return child;
}

/** Waits for a spawned program to end. */
export async function outcomeOf(child: Deno.ChildProcess): Promise<Outcome> {
  const { code, stdout, stderr } = await child.output();
  return { code, stdout: new TextDecoder().decode(stdout), stderr: new TextDecoder().decode(stderr) };
}

/** Runs a program to its end. */
export function runProgram(program: string, args: readonly string[], options?: RunOptions): Promise<Outcome> {
  return outcomeOf(spawnProgram(program, args, options));
}

/** Runs a program that must succeed, and gives what it printed. */
export async function succeed(cwd: string, program: string, ...args: string[]): Promise<string> {
  const { code, stdout, stderr } = await runProgram(program, args, { cwd });
  assert.equal(code, 0, `${program} ${args.join(" ")}: ${stderr}`);
  return stdout;
}

/** Starts `quadrature` from the source. */
export function spawnCli(args: readonly string[], options?: RunOptions): Deno.ChildProcess {
  if (options?.root) return spawnProgram("node", [`${options.root}bin/quadrature.js`, ...args], options);
  if (options?.launched) return spawnProgram("node", [LAUNCHER, ...args], options);
  const [deno, ...first] = options?.deno ?? [Deno.execPath()];
  return spawnProgram(deno, [...first, "run", "-A", fileURLToPath(entryPoint("cli/main.ts")), ...args], options);
}

/** Runs `quadrature` from the source to its end. */
export function runCli(args: readonly string[], options?: RunOptions): Promise<Outcome> {
  return outcomeOf(spawnCli(args, options));
}

/** The commands that `quadrature --help` names. */
export async function listCommands(): Promise<string[]> {
  return Array.from((await runCli(["--help"])).stdout.matchAll(/^ {2}(\w+)/gm), ([, name]) => name);
}

/** Checks a refusal: the status, the cause, at most two lines and no stack trace. */
export function assertRefused({ code, stderr }: Outcome, status: 1 | 2, cause: RegExp): void {
  assert.match(stderr, cause);
  assert.equal(code, status, stderr);
  assert.ok(stderr.trimEnd().split("\n").length <= 2, stderr);
  assert.doesNotMatch(stderr, /^\s+at /m);
}
