/** Loading patches, and files in and out. */
import { ApiError } from "../../routes/client/client.ts";
import type { State } from "../../routes/client/protocol.ts";
import { attempt, tell } from "./messages.ts";
import { client } from "./service.ts";
import { compact, replaceSound } from "./sound.ts";

export type Summary = State["patches"][number];

export function load(name: string): Promise<void> {
  return replaceSound(() => client.call("load", { name }));
}

/** Loads the patch before or after this one in the library. */
export function loadNeighbour(step: 1 | -1): void {
  const { patches, patch } = client.state;
  const at = patches.findIndex(({ name }) => name === patch.name);
  load(patches.at((at < 0 ? Math.min(step, 0) : at + step) % patches.length)!.name);
}

export function download(name: string, content: Blob): void {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(content), download: name });
  link.click();
  URL.revokeObjectURL(link.href);
}

export function downloadJson(name: string, value: unknown): void {
  download(`${name}.json`, new Blob([`${JSON.stringify(value, null, 2)}\n`], { type: "application/json" }));
}

export function exportPatch(): void {
  downloadJson(client.state.patch.name, compact(client.state.patch));
}

/** The service reads every file, so that a bad one is refused in the same words here as on the command line. */
export async function upload<Answer>(method: "PUT" | "POST", path: string, file: File): Promise<Answer> {
  try {
    return await (await client.fetch(path, { method, body: file })).json();
  } catch (error) {
    if (path === "/api/patch" && error instanceof ApiError && error.problem.field === "patch") {
      throw new Error(`${file.name} is a setup, which replaces settings too; load it under Settings, Files`);
    }
    const reason = (error as Error).message.replace(/^the request body/, () => file.name);
    throw new Error(reason.includes(file.name) ? reason : `${file.name}: ${reason}`);
  }
}

/** It becomes the sound now playing, and overwrites nothing until it is saved. */
export function importPatch(file: File): Promise<void> {
  return replaceSound(() => upload("PUT", "/api/patch", file));
}

export function importTuning(file: File): Promise<void> {
  return attempt(async () => {
    await upload("PUT", `/api/tuning/${/\.kbm$/i.test(file.name) ? "kbm" : "scl"}`, file);
    tell(`Tuned by ${file.name}`);
  });
}

export function playSong(file: File): Promise<void> {
  return attempt(async () => {
    const path = `/api/play?name=${encodeURIComponent(file.name.slice(0, 200))}`;
    const { warnings } = await upload<{ warnings: string[] }>("POST", path, file);
    for (const warning of warnings) tell(warning);
  });
}

/** Does with a dropped file what its kind suggests. */
export function openFile(file: File): Promise<void> {
  if (/\.json$/i.test(file.name)) return importPatch(file);
  return /\.(scl|kbm)$/i.test(file.name) ? importTuning(file) : playSong(file);
}
