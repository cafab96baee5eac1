/** The factory's multis and the user's, with their versions. */
import { FACTORY_MULTIS } from "../../../engine/multi/factory.ts";
import { compactMulti, type Multi } from "../../../engine/multi/multi.ts";
import { TEXT_FILE_LIMIT } from "../disk.ts";
import { parseJson } from "../json.ts";
import type { DataFolder } from "./data_folder.ts";
import type { Catalog, PatchLibrary } from "./library.ts";
import { multiReader, patchesIn } from "./multi_file.ts";
import { NamedCatalog, type StoredKind } from "./named_catalog.ts";
import { nameKey } from "./names.ts";
import { Search } from "./search.ts";
import type { FileReader } from "./stored_file.ts";
import { VersionedLibrary } from "./versioned_library.ts";

const MULTIS: StoredKind<Multi> = {
  noun: "multi",
  plural: "multis",
  versionsFolder: "multi_versions",
  toJson: compactMulti,
  outline: (multi) => multi,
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

export class MultiCatalog extends NamedCatalog<Multi> {
  readonly search: Search<Multi, MultiSummary> = new Search(this);

  summaryOf(multi: Multi): MultiSummary {
    const { name, description = "", tags = [], parts } = multi;
    return { name, description, tags, parts: parts.length, factory: this.isFactory(multi) };
  }

  /** The factory's multis in their order, then the user's by name. */
  list(): MultiSummary[] {
    return this.outlines.map((multi) => this.summaryOf(multi));
  }
}

/** A file that cannot be read has been reported already, and names none. */
function patchesInFile(file: string): unknown[] {
  try {
    return Deno.statSync(file).size > TEXT_FILE_LIMIT ? [] : patchesIn(parseJson(Deno.readFileSync(file), file));
  } catch {
    return [];
  }
}

/** A saved multi holds each part's whole patch. One that was written by hand may name the patches of the library. */
export class MultiLibrary extends VersionedLibrary<Multi, Multi, MultiCatalog> {
  private last?: { readonly patches: Catalog; readonly reader: FileReader<Multi> };

  constructor(folder: DataFolder, private readonly patches: Pick<PatchLibrary, "read">) {
    super(folder, MULTIS);
  }

  /** Follows a patch to its new name, in the files that name it. A part that holds a whole patch keeps its copy. */
  renamePatch(from: string, to: string): Promise<void> {
    return this.replaceNames(
      to,
      ({ file }) =>
        patchesInFile(file).flatMap((patch, part) =>
          typeof patch === "string" && nameKey(patch) === nameKey(from) ? [["parts", part, "patch"]] : []
        ),
    );
  }

  protected override newCatalog(): MultiCatalog {
    return new MultiCatalog(MULTIS, FACTORY_MULTIS, this.files);
  }

  protected override async reader(): Promise<FileReader<Multi>> {
    const patches = await this.patches.read();
    if (this.last?.patches !== patches) this.last = { patches, reader: multiReader((name) => patches.get(name)) };
    return this.last.reader;
  }
}
