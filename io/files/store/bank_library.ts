/** The banks that were imported. A bank is a list of names, so that several can share a patch. */
import { BANK_VOICES } from "../../../engine/dx7/dumps.ts";
import { labelOfVoice } from "../../../engine/dx7/patches.ts";
import { isObject } from "../../../engine/errors/checks.ts";
import { InputError } from "../../../engine/errors/input_error.ts";
import { type Label, parseLabel, type Patch } from "../../../engine/patch/patch.ts";
import { Refusal } from "../../refusal.ts";
import type { DataFolder } from "./data_folder.ts";
import { BANKS_FOLDER, type Catalog } from "./library.ts";
import { NamedCatalog, type StoredKind } from "./named_catalog.ts";
import { nameKey, quoted } from "./names.ts";
import { type FileReader, hasFormatAbove } from "./stored_file.ts";
import { VersionedLibrary } from "./versioned_library.ts";

const BANK_FORMAT = 1;

export interface Bank extends Label {
  /** Their names in the library, in the bank's order. */
  readonly patches: readonly string[];
  /** What the bank itself called each. The library may have had the same sound under another name. */
  readonly voice_names?: readonly string[];
}

const BANKS: StoredKind<Bank> = {
  noun: "bank",
  plural: BANKS_FOLDER,
  versionsFolder: "bank_versions",
  toJson: (bank) => ({ format: BANK_FORMAT, ...bank }),
  outline: (bank) => bank,
};

function parseNames(names: unknown, field: string): string[] {
  const isList = Array.isArray(names) && names.every((name) => typeof name === "string");
  if (isList && names.length > 0 && names.length <= BANK_VOICES) return names;
  throw new InputError(`a bank's "${field}" must be a list of 1 to ${BANK_VOICES} names`, { field });
}

const BANK_READER: FileReader<Bank> = {
  parse(json: unknown, unnamed: string): Bank {
    if (!isObject(json)) throw new InputError(`a bank is a JSON object, such as {"patches": ["Glass"]}`);
    return {
      ...parseLabel(json, "bank", BANK_FORMAT, unnamed),
      patches: parseNames(json.patches, "patches"),
      ...json.voice_names !== undefined && { voice_names: parseNames(json.voice_names, "voice_names") },
    };
  },
  isNewer: (json) => hasFormatAbove(json, BANK_FORMAT),
};

export class BankCatalog extends NamedCatalog<Bank> {
  list(): { name: string; patches: readonly string[] }[] {
    return this.outlines.map(({ name, patches }) => ({ name, patches }));
  }
}

/** A bank's patches as they are now, each labelled so that it is exported under the name that the bank gave it. */
export function patchesOfBank({ name: bank, patches, voice_names: names }: Bank, catalog: Catalog): Patch[] {
  const gone = patches.find((name) => !catalog.isTaken(name));
  if (gone !== undefined) {
    const cause = `the bank ${quoted(bank)} lists ${quoted(gone)}, which is no longer in the library`;
    throw new Refusal("conflict", `${cause}; restore that patch, or import the bank again`, { field: "bank" });
  }
  return patches.map((name, place) => ({
    ...catalog.get(name),
    ...names?.[place] !== undefined && labelOfVoice(names[place]),
  }));
}

export class BankLibrary extends VersionedLibrary<Bank, Bank, BankCatalog> {
  constructor(folder: DataFolder) {
    super(folder, BANKS);
  }

  /** Follows a patch to its new name. */
  renamePatch(from: string, to: string): Promise<void> {
    const key = nameKey(from);
    return this.replaceNames(
      to,
      ({ outline }) =>
        outline?.patches.flatMap((name, place) => nameKey(name) === key ? [["patches", place]] : []) ?? [],
    );
  }

  protected override newCatalog(): BankCatalog {
    return new BankCatalog(BANKS, [], this.files);
  }

  protected override reader(): FileReader<Bank> {
    return BANK_READER;
  }
}
