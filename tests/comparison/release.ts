/** The release, built from its own commit with its own packages, for tests and benchmarks to compare with. */
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { pathToFileURL } from "node:url";
import type * as Library from "../../mod.ts";
import { ROOT } from "../../scripts/project.ts";
import { runProgram, succeed } from "../support/cli.ts";

const COMMIT = "4d76fee";

/** Gives the folder of the built release, with a slash at its end. It is built once, which takes the network. */
export async function buildRelease(): Promise<string> {
  const folder = `${ROOT}build/release-${COMMIT}`;
  if (existsSync(folder)) return `${folder}/`;
  const unfinished = `${folder}.part`;
  rmSync(unfinished, { recursive: true, force: true });
  mkdirSync(unfinished, { recursive: true });
  const isThere = (await runProgram("git", ["cat-file", "-e", COMMIT], { cwd: ROOT })).code === 0;
  if (!isThere) await succeed(ROOT, "git", "fetch", "--unshallow");
  await succeed(ROOT, "git", "archive", "--output", `${unfinished}/source.tar`, COMMIT);
  await succeed(unfinished, "tar", "xf", "source.tar");
  await succeed(unfinished, "node", "scripts/task.js", "build");
  renameSync(unfinished, folder);
  return `${folder}/`;
}

/** A module of the release, by its path in the release. */
export async function importReleased<Module = typeof Library>(path = "mod.ts"): Promise<Module> {
  return await import(pathToFileURL(await buildRelease() + path).href);
}
