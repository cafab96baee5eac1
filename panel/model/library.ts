/** Loading patches and multis, and files in and out. */
import { ApiError } from "../../routes/client/client.ts";
import type { State } from "../../routes/client/protocol.ts";
import { importVoices } from "./imports.ts";
import { attempt, tell } from "./messages.ts";
import { replaceMulti } from "./parts.ts";
import { remembered } from "./remembered.ts";
import { chosenSound, client } from "./service.ts";
import { replaceSound } from "./sound.ts";

export type Summary = State["patches"][number];

export function load(name: string): Promise<void> {
  return replaceSound((part) => client.call("load", { name, part }));
}

/** Loads the patch before or after this one in the library. */
export function loadNeighbour(step: 1 | -1): void {
  const [{ patches }, { patch }] = [client.state, chosenSound.value];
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

/** The service reads every file, so that a bad one is refused in the same words here as on the command line. */
export async function upload<Answer>(method: "PUT" | "POST", path: string, file: File): Promise<Answer> {
  try {
    return await (await client.fetch(path, { method, body: file })).json();
  } catch (error) {
    const field = error instanceof ApiError && /^\/api\/(patch|multi)\b/.test(path) && error.problem.field;
    if (field === "patch" || field === "multi") {
      throw new Error(`${file.name} is a setup, which replaces settings too; load it under Settings, Files`);
    }
    const reason = (error as Error).message.replace(/^the request body/, () => file.name);
    throw new Error(reason.includes(file.name) ? reason : `${file.name}: ${reason}`);
  }
}

/** It becomes the sound now playing, and overwrites nothing until it is saved. */
export function importPatch(file: File): Promise<void> {
  return replaceSound((part) => upload("PUT", `/api/patch?part=${part}`, file));
}

export function importMulti(file: File): Promise<void> {
  return replaceMulti(() => upload("PUT", "/api/multi", file));
}

/** It is not parsed here, since it may have comments or a mistake, or be in UTF-16. */
async function hasParts(file: File): Promise<boolean> {
  const text = await file.text().catch(() => "");
  return /"parts"\s*:/.test(text.replaceAll("\0", ""));
}

export function importTuning(file: File): Promise<void> {
  return attempt(async () => {
    await upload("PUT", `/api/tuning/${/\.kbm$/i.test(file.name) ? "kbm" : "scl"}`, file);
    tell(`Tuned by ${file.name}`);
  });
}

/** Whether the next MIDI file repeats. */
export const loopsSongs = remembered("localStorage", "loop", false);

export function playSong(file: File): Promise<void> {
  return attempt(async () => {
    const path = `/api/play?name=${encodeURIComponent(file.name.slice(0, 200))}&loop=${loopsSongs.value}`;
    const { warnings } = await upload<{ warnings: string[] }>("POST", path, file);
    for (const warning of warnings) tell(warning);
  });
}

async function isSong(file: File): Promise<boolean> {
  const start = await file.slice(0, 4).text().catch(() => "");
  return /\.(midi?|kar|rmi|smf)$/i.test(file.name) || ["MThd", "RIFF"].includes(start);
}

/** Does with each dropped file what its kind suggests. DX7 files go by any name, so they are all the rest. */
export async function openFiles(files: readonly File[], inFolders: readonly File[]): Promise<void> {
  const voices: File[] = [];
  for (const file of files) {
    if (/\.json$/i.test(file.name)) await (await hasParts(file) ? importMulti(file) : importPatch(file));
    else if (/\.(scl|kbm)$/i.test(file.name)) await importTuning(file);
    else if (await isSong(file)) await playSong(file);
    else voices.push(file);
  }
  if (voices.length + inFolders.length > 0) await importVoices([...voices, ...inFolders]);
}
