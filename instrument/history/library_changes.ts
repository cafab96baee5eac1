/** Deleting and renaming in the library. Only the names that a request gives are looked at, however large it is. */
import type { Multi } from "../../engine/multi/multi.ts";
import type { Patch } from "../../engine/patch/patch.ts";
import type { Bank, BankLibrary } from "../../io/files/store/bank_library.ts";
import { nameKey } from "../../io/files/store/names.ts";
import type { Multis } from "../sound/multis.ts";
import type { Patches } from "../sound/patches.ts";
import type { Renames } from "../sound/renames.ts";
import { alike, type Change, isOfLibrary, type LibraryChange } from "./changes.ts";

export type Shelf = "patches" | "multis" | "banks";

export interface Libraries {
  readonly patches: Patches;
  readonly multis: Multis;
  readonly imports: { readonly banks: BankLibrary };
  readonly renames: Renames;
}

export function libraryOf(libraries: Libraries, shelf: Shelf): Patches | Multis | BankLibrary {
  return shelf === "banks" ? libraries.imports.banks : libraries[shelf];
}

/** The user's own, and not the factory's that it may hide. */
function storedAs(libraries: Libraries, shelf: Shelf, name: string): Patch | Multi | Bank | undefined {
  const { catalog } = libraryOf(libraries, shelf);
  return catalog.fileOf(name) && catalog.find(name);
}

function assignedPrograms({ patches }: Libraries): Map<number, string> {
  return new Map(patches.catalog.numbers.flatMap(({ program, name, assigned }) => assigned ? [[program, name]] : []));
}

/** Gives the function that says what has changed under these names since. A save alone is no change to undo. */
export function watchNames(libraries: Libraries, shelf: Shelf, names: readonly string[]): () => LibraryChange[] {
  const distinct = new Map(names.map((name) => [nameKey(name), name]));
  const earlier = Array.from(distinct.values(), (name) => ({ name, before: storedAs(libraries, shelf, name) }));
  const programs = assignedPrograms(libraries);
  return () => {
    const files = earlier.map(({ name, before }) => ({
      type: shelf,
      name,
      before,
      after: storedAs(libraries, shelf, name),
    }));
    if (!files.some(({ before, after }) => before && before.name !== after?.name)) return [];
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

type FileChange = Exclude<LibraryChange, { type: "program" }>;

/** The two names, if all that became of these files is that one was renamed. */
export function renameIn(files: readonly FileChange[]): { from: string; to: string } | undefined {
  const [befores, afters] = (["before", "after"] as const).map((side) => files.flatMap((file) => file[side] ?? []));
  const [before, after] = [befores[0], afters[0]];
  if (befores.length !== 1 || afters.length !== 1 || before.name === after.name) return undefined;
  return alike({ ...before, name: "" }, { ...after, name: "" }) ? { from: before.name, to: after.name } : undefined;
}

export function filesIn(changes: readonly Change[]): FileChange[] {
  return changes.filter((change) => isOfLibrary(change) && change.type !== "program") as FileChange[];
}

/** Nothing is deleted until what takes its place is stored. */
export async function restoreLibrary(libraries: Libraries, changes: readonly LibraryChange[]): Promise<void> {
  const { patches, multis, imports, renames } = libraries;
  const [programs, files] = [assignedPrograms(libraries), filesIn(changes)];
  const renamed = renameIn(files);
  if (renamed) {
    await renames[files[0].type === "patches" ? "patch" : "multi"](renamed.to, renamed.from, { mayHideFactory: true });
  }
  for (const { type, before } of renamed ? [] : files) {
    if (type === "patches" && before) await patches.save(before);
    if (type === "multis" && before) await multis.save(before);
    if (type === "banks" && before) await imports.banks.save(before);
  }
  for (const { type, name, before, after } of changes) {
    if (type === "program" && programs.get(name) === after) await patches.assign(name, before);
  }
  for (const { type, name, before } of renamed ? [] : files) if (!before) await libraryOf(libraries, type).delete(name);
}
