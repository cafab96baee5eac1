/** Loading patches and multis, and files in and out. */
import type { State } from "../../routes/client/protocol.ts";
import { type FileKind, misplaced, recognize } from "./file_kinds.ts";
import { importVoices } from "./imports.ts";
import { attempt, tell } from "./messages.ts";
import { replaceMulti } from "./parts.ts";
import { remembered } from "./remembered.ts";
import { client } from "./service.ts";
import { replaceSound } from "./sound.ts";
import { reasonOf } from "./wording.ts";

export function load(name: string): Promise<void> {
  return replaceSound((part) => client.call("load", { name, part }));
}

/** Loads the patch before or after this one in the library. */
export function loadNeighbour(step: 1 | -1): void {
  replaceSound(async (part) => {
    const { total, position } = await client.call("search_patches", { name: client.sound(part).patch.name, limit: 0 });
    const offset = (total + (position === null ? Math.min(step, 0) : position + step)) % total;
    const { items: [next] } = await client.call("search_patches", { offset, limit: 1 });
    return await client.call("load", { name: next.name, part });
  });
}

export function download(name: string, content: Blob): void {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(content), download: name });
  link.click();
  URL.revokeObjectURL(link.href);
}

export function downloadJson(name: string, value: unknown): void {
  download(`${name}.json`, new Blob([`${JSON.stringify(value, null, 2)}\n`], { type: "application/json" }));
}

/** A file of another kind is told where it goes. The service reads the rest, and says what is wrong with a bad one. */
export async function upload<Answer>(
  kind: FileKind,
  method: "PUT" | "POST",
  path: string,
  file: File,
): Promise<Answer> {
  const mistake = misplaced(await recognize(file), kind);
  if (mistake) throw new Error(`${file.name} ${mistake}`);
  try {
    return await (await client.fetch(path, { method, body: file })).json();
  } catch (error) {
    const reason = reasonOf(error).replace(/^the request body/i, () => file.name);
    throw new Error(reason.includes(file.name) ? reason : `${file.name}: ${reason}`);
  }
}

/** It becomes the sound now playing, and overwrites nothing until it is saved. */
export function importPatch(file: File): Promise<void> {
  return replaceSound((part) => upload("patch", "PUT", `/api/patch?part=${part}`, file));
}

export function importMulti(file: File): Promise<void> {
  return replaceMulti(() => upload("multi", "PUT", "/api/multi", file));
}

export function importTuning(file: File, kind: "scl" | "kbm"): Promise<void> {
  return attempt(async () => {
    const { kbm } = await upload<State["tuning"]>(kind, "PUT", `/api/tuning/${kind}`, file);
    const kept = kind === "scl" && kbm !== undefined;
    tell(
      `Tuned by ${file.name}${
        kept ? ". The keyboard mapping from before is still in force: see Settings, Tuning" : ""
      }`,
    );
  });
}

/** Whether the next MIDI file repeats. */
export const loopsSongs = remembered("localStorage", "loop", false);

export function playSong(file: File): Promise<void> {
  return attempt(async () => {
    const path = `/api/play?name=${encodeURIComponent(file.name.slice(0, 200))}&loop=${loopsSongs.value}`;
    const { warnings } = await upload<{ warnings: string[] }>("song", "POST", path, file);
    for (const warning of warnings) tell(warning);
  });
}

/** For a file that does not say what it is. DX7 files go by any name, so they are all the rest. */
function guessKind({ name }: File): FileKind {
  return /\.json$/i.test(name) ? "patch" : /\.(midi?|kar|rmi|smf)$/i.test(name) ? "song" : "voices";
}

/** Does with each dropped file what its kind suggests. */
export async function openFiles(
  files: readonly File[],
  inFolders: readonly File[],
  play: (song: File) => Promise<void>,
): Promise<void> {
  const voices: File[] = [];
  for (const file of files) {
    await attempt(async () => {
      const recognized = await recognize(file);
      const kind = recognized.what ? recognized.kind : guessKind(file);
      if (kind === "patch") await importPatch(file);
      else if (kind === "multi") await importMulti(file);
      else if (kind === "scl" || kind === "kbm") await importTuning(file, kind);
      else if (kind === "song") await play(file);
      else if (kind === "voices") voices.push(file);
      else throw new Error(`${file.name} ${misplaced(recognized)}`);
    });
  }
  if (voices.length + inFolders.length > 0) await importVoices([...voices, ...inFolders]);
}
