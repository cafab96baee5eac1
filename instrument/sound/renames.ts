/** Renames a stored patch or multi, and all that refers to it by name. */
import type { Multi } from "../../engine/multi/multi.ts";
import type { Patch } from "../../engine/patch/patch.ts";
import { nameKey } from "../../io/files/store/names.ts";
import type { Renaming } from "../../io/files/store/versioned_library.ts";
import { Turns } from "../../io/turns.ts";
import type { CurrentMulti } from "./current_multi.ts";
import type { Imports } from "./imports.ts";
import type { Multis } from "./multis.ts";
import type { Patches } from "./patches.ts";

export interface RenameHelpers {
  readonly patches: Patches;
  readonly multis: Multis;
  readonly imports: Imports;
  readonly multi: CurrentMulti;
  readonly setList: { followRename(kind: "patch" | "multi", from: string, to: string): Promise<void> };
}

type Options = Omit<Renaming, "follow">;

export class Renames {
  /** One at a time, since each has two names for a while. */
  private readonly turns = new Turns();

  constructor(private readonly helpers: RenameHelpers) {}

  patch(name: string, to: string, options?: Options): Promise<Patch> {
    const { patches, multis, imports, multi, setList } = this.helpers;
    const follow = async (from: string, to: string): Promise<void> => {
      await imports.banks.renamePatch(from, to);
      await multis.library.renamePatch(from, to);
      await setList.followRename("patch", from, to);
      for (const { sound } of multi.parts) if (nameKey(sound.patch.name) === nameKey(from)) sound.callBy(to);
    };
    return this.turns.take(() => patches.rename(name, to, { ...options, follow }));
  }

  multi(name: string, to: string, options?: Options): Promise<Multi> {
    const { multis, multi, setList } = this.helpers;
    const follow = async (from: string, to: string): Promise<void> => {
      await setList.followRename("multi", from, to);
      if (nameKey(multi.heading.name) === nameKey(from)) multi.callBy(to);
    };
    return this.turns.take(() => multis.rename(name, to, { ...options, follow }));
  }
}
