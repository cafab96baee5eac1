/** The two stores, for tests that hold both to one promise. */
import { INIT, type Label } from "../../../../engine/patch/patch.ts";
import { DataFolder } from "../../../../io/files/store/data_folder.ts";
import { PatchLibrary } from "../../../../io/files/store/library.ts";
import { MultiLibrary } from "../../../../io/files/store/multi_library.ts";

export type Kind = "patch" | "multi";

interface Store {
  readonly library: PatchLibrary | MultiLibrary;
  readonly versionsFolder: string;
  save(label: Label): Promise<unknown>;
}

export function openStore(kind: Kind, path: string): Store {
  const patches = new PatchLibrary(new DataFolder(path), [INIT]);
  const multis = new MultiLibrary(patches.folder, patches);
  return kind === "patch"
    ? {
      library: patches,
      versionsFolder: "versions",
      save: (label) => patches.save({ ...label, format: 1, params: {} }),
    }
    : {
      library: multis,
      versionsFolder: "multi_versions",
      save: (label) => multis.save({ ...label, format: 1, parts: [{ patch: INIT }] }),
    };
}
