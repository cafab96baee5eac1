import type { Multi } from "../../engine/multi/multi.ts";
import type { DataFolder } from "../../io/files/store/data_folder.ts";
import { type MultiCatalog, MultiLibrary } from "../../io/files/store/multi_library.ts";
import type { InstrumentContext } from "../context/context.ts";
import type { Patches } from "./patches.ts";
import type { Tokens } from "./tokens.ts";
import { WatchedLibrary } from "./watched_library.ts";

export class Multis extends WatchedLibrary<Multi, Multi, MultiCatalog> {
  declare readonly library: MultiLibrary;

  constructor(context: InstrumentContext, folder: DataFolder, patches: Patches, readonly tokens: Tokens<Multi>) {
    // The patches are watched already, and need not be read again for each look at the multis.
    super(context, new MultiLibrary(folder, { read: () => Promise.resolve(patches.catalog) }), "multis");
  }
}
