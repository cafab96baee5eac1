/** Other systems' builds of Deno and Node. Each is fetched once, and kept in the temporary folder. */
import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { succeed } from "../cli.ts";

/** Gives a folder that `fill` has filled, in this run or an earlier one. */
export async function keptFolder(name: string, fill: (folder: string) => Promise<unknown>): Promise<string> {
  const folder = join(tmpdir(), `quadrature-${name}`);
  if (existsSync(join(folder, "ready"))) return folder;
  if (existsSync(folder)) Deno.removeSync(folder, { recursive: true });
  Deno.mkdirSync(folder);
  await fill(folder);
  Deno.writeTextFileSync(join(folder, "ready"), "");
  return folder;
}

/** Unpacks this version of Deno for `system`, as npm names it. */
export async function fetchDeno(system: string, folder: string): Promise<void> {
  const archive = await succeed(folder, "npm", "pack", "--silent", `@deno/${system}@${Deno.version.deno}`);
  await succeed(folder, "tar", "xzf", archive.trim(), "--strip-components=1");
}

export const ARM64_PROGRAMS = ["npm", "qemu-aarch64-static", "/usr/aarch64-linux-gnu/lib/libstdc++.so.6"];

/** The command that runs Deno on the processor of a Raspberry Pi 4. */
export async function arm64Deno(): Promise<string[]> {
  const folder = await keptFolder(`arm64-${Deno.version.deno}`, (folder) => fetchDeno("linux-arm64-glibc", folder));
  Deno.chmodSync(join(folder, "deno"), 0o755);
  return ["qemu-aarch64-static", "-cpu", "cortex-a72", "-L", "/usr/aarch64-linux-gnu", join(folder, "deno")];
}

/** The folder with that version's `node` and `npm`. */
export async function nodeFolder(version: number): Promise<string> {
  const create = ["create", "--yes", "--quiet", "--channel", "conda-forge", `nodejs=${version}`, "--prefix"];
  const install = (folder: string) => succeed(folder, "micromamba", ...create, join(folder, "env"));
  return join(await keptFolder(`node-${version}`, install), "env", "bin");
}
