/** Deleting and renaming in the library. Only the names that a request gives are looked at, however large it is. */
import type { Multi } from "../../engine/multi/multi.ts";
import type { Patch } from "../../engine/patch/patch.ts";
import { nameKey } from "../../io/files/store/names.ts";
import type { CurrentMulti } from "../sound/current_multi.ts";
import type { Multis } from "../sound/multis.ts";
import type { Patches } from "../sound/patches.ts";
import { alike, type LibraryChange } from "./changes.ts";

export type Shelf = "patches" | "multis";

export interface Libraries {
  readonly patches: Patches;
  readonly multis: Multis;
  readonly multi: CurrentMulti;
}

/** The user's own, and not the factory's that it may hide. */
function storedAs(libraries: Libraries, shelf: Shelf, name: string): Patch | Multi | undefined {
  const { catalog } = libraries[shelf];
  return catalog.fileOf(name) && catalog.find(name);
}

function assignedPrograms({ patches }: Libraries): Map<number, string> {
  return new Map(patches.catalog.programs.flatMap(({ program, name, assigned }) => assigned ? [[program, name]] : []));
}

/** Gives the function that says what has changed under these names since. A save alone is no change to undo. */
export function watchNames(libraries: Libraries, shelf: Shelf, names: readonly string[]): () => LibraryChange[] {
  const earlier = names.map((name) => ({ name, before: storedAs(libraries, shelf, name) }));
  const programs = assignedPrograms(libraries);
  return () => {
    const files = earlier.map(({ name, before }) => ({
      type: shelf,
      name,
      before,
      after: storedAs(libraries, shelf, name),
    }));
    if (!files.some(({ before, after }) => before && !after)) return [];
    const now = assignedPrograms(libraries);
    const numbers = Array.from(
      new Set([...programs.keys(), ...now.keys()]),
      (name) => ({ type: "program", name, before: programs.get(name), after: now.get(name) }),
    );
    return [...files, ...numbers].filter(({ before, after }) => !alike(before, after)) as LibraryChange[];
  };
}

/** False once a name has been saved under or restored since, when undoing would write over newer work. */
export function standsAsLeft(libraries: Libraries, change: LibraryChange): boolean {
  return change.type === "program" || alike(storedAs(libraries, change.type, change.name), change.after);
}

/** Nothing is deleted until what takes its place is stored. */
export async function restoreLibrary(libraries: Libraries, changes: readonly LibraryChange[]): Promise<void> {
  const { patches, multis } = libraries;
  const programs = assignedPrograms(libraries);
  for (const { type, before } of changes) {
    if (type === "patches" && before) await patches.save(before);
    if (type === "multis" && before) await multis.save(before);
  }
  for (const { type, name, before, after } of changes) {
    if (type === "program" && programs.get(name) === after) await patches.assign(name, before);
  }
  for (const { type, name, before } of changes) {
    if (type === "program" || before) continue;
    await libraries[type].delete(name);
    const restored = changes.find((other) => other.type === type && other.before)?.before as Patch | Multi | undefined;
    if (restored) renamePlaying(libraries.multi, type, name, restored.name);
  }
}

function renamePlaying(multi: CurrentMulti, shelf: Shelf, from: string, to: string): void {
  for (const playing of shelf === "multis" ? [multi] : multi.parts.map(({ sound }) => sound)) {
    if (nameKey(playing.heading.name) === nameKey(from)) playing.callBy(to);
  }
}
