/** The user's multis, with their versions. */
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
}

/** The multis at one moment. */
export class MultiCatalog extends NamedCatalog<Multi> {
  /** By name. */
  list(): MultiSummary[] {
    return Array.from(this.byKey.values(), ({ name, description = "", tags = [], parts }) => ({
      name,
      description,
      tags,
      parts: parts.length,
    }));
  }
}

/** A saved multi holds each part's whole patch. One that was written by hand may name the patches of the library. */
export class MultiLibrary extends VersionedLibrary<Multi> {
  constructor(folder: DataFolder, private readonly patches: Pick<PatchLibrary, "read">) {
    super(folder, MULTIS);
  }

  override async read(): Promise<MultiCatalog> {
    return new MultiCatalog(MULTIS, [], await this.scan());
  }

  protected override async reader(): Promise<FileReader<Multi>> {
    const patches = await this.patches.read();
    return multiReader((name) => patches.get(name));
  }
}
