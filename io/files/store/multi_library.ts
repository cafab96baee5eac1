/** The factory's multis and the user's, with their versions. */
import { FACTORY_MULTIS } from "../../../engine/multi/factory.ts";
import { compactMulti, type Multi } from "../../../engine/multi/multi.ts";
import type { DataFolder } from "./data_folder.ts";
import type { PatchLibrary } from "./library.ts";
import { multiReader } from "./multi_file.ts";
import { NamedCatalog, type StoredKind } from "./named_catalog.ts";
import type { FileReader } from "./stored_file.ts";
import { VersionedLibrary } from "./versioned_library.ts";

const MULTIS: StoredKind<Multi> = {
  noun: "multi",
  plural: "multis",
  versionsFolder: "multi_versions",
  toJson: compactMulti,
};

/** A multi as the library lists it. */
export interface MultiSummary {
  readonly name: string;
  readonly description: string;
  readonly tags: readonly string[];
  /** How many it has. */
  readonly parts: number;
  /** False for a file of the user's, even one that stands in front of a factory multi with its name. */
  readonly factory: boolean;
}

/** The multis at one moment. */
export class MultiCatalog extends NamedCatalog<Multi> {
  /** The factory's multis in their order, then the user's by name. */
  list(): MultiSummary[] {
    return Array.from(this.byKey.values(), (multi) => ({
      name: multi.name,
      description: multi.description ?? "",
      tags: multi.tags ?? [],
      parts: multi.parts.length,
      factory: FACTORY_MULTIS.includes(multi),
    }));
  }
}

/** A saved multi holds each part's whole patch. One that was written by hand may name the patches of the library. */
export class MultiLibrary extends VersionedLibrary<Multi> {
  constructor(folder: DataFolder, private readonly patches: Pick<PatchLibrary, "read">) {
    super(folder, MULTIS);
  }

  override async read(): Promise<MultiCatalog> {
    return new MultiCatalog(MULTIS, FACTORY_MULTIS, await this.scan());
  }

  protected override async reader(): Promise<FileReader<Multi>> {
    const patches = await this.patches.read();
    return multiReader((name) => patches.get(name));
  }
}
