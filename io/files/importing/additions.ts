/** Works out which sounds and banks a library lacks, and gives each a name that is free. */
import { nameBytesOf, nameFromBytes } from "../../../engine/dx7/names.ts";
import { numberedName, patchFromVoice } from "../../../engine/dx7/patches.ts";
import { NAME_BYTES } from "../../../engine/dx7/voice.ts";
import type { ParameterValue } from "../../../engine/parameters/row.ts";
import { parameter, PARAMETERS, SHARED } from "../../../engine/parameters/table.ts";
import type { Label, Params, Patch } from "../../../engine/patch/patch.ts";
import { asLatin1 } from "../byte_reader.ts";
import type { Bank, BankCatalog } from "../store/bank_library.ts";
import { type Catalog, IMPORTED } from "../store/library.ts";
import type { NamedCatalog } from "../store/named_catalog.ts";
import { nameFromStem, nameKey } from "../store/names.ts";
import { shelved } from "../store/patch_file.ts";
import type { FoundBank, Sound } from "./collection.ts";

export interface ImportedBank {
  /** Its name among the library's banks. A sound that came alone makes no bank, and has null. */
  readonly name: string | null;
  readonly file: string;
  /** In the bank's order, by their names in the library. */
  readonly voices: readonly { readonly name: string; readonly added: boolean }[];
}

/** The same for any two sets of values that `soundAlike` would match. */
function soundKey(params: Params): string {
  const values: (ParameterValue | "")[] = Array(PARAMETERS.length).fill("");
  for (const id of Object.keys(params)) {
    const { slot, init } = parameter(id);
    if (!SHARED[slot] && params[id] !== init) values[slot] = params[id];
  }
  return values.join();
}

const bankKey = ({ patches, voice_names }: Omit<Bank, "name">): string => JSON.stringify([patches, voice_names]);

class FreeNames {
  private readonly given = new Set<string>();
  /** Hundreds of voices share some names, and counting from 1 for each would be slow. */
  private readonly counts = new Map<string, number>();

  constructor(private readonly catalog: Pick<NamedCatalog<Label>, "isTaken">) {}

  take(wanted: string): string {
    for (let count = (this.counts.get(nameKey(wanted)) ?? 0) + 1;; count++) {
      const name = nameFromStem(wanted, numberedName("", count));
      if (this.given.has(nameKey(name)) || this.catalog.isTaken(name)) continue;
      this.counts.set(nameKey(wanted), count);
      this.given.add(nameKey(name));
      return name;
    }
  }
}

export class Additions {
  readonly patches: { value: Patch; subfolder: readonly string[] }[] = [];
  readonly banks: { value: Bank }[] = [];
  private readonly namesBySound = new Map<string, string>();
  /** The same by a voice's bytes, which is much quicker for one that comes again. */
  private readonly namesByVoice = new Map<string, string>();
  private readonly namesByBank = new Map<string, string>();
  /** The banks that list a patch which has been deleted, by their `voice_names` as JSON. */
  private readonly banksWithGaps = new Map<string, Bank>();
  /** The names of those patches, by `nameKey`, until they come back. */
  private readonly missing = new Set<string>();
  private readonly patchNames: FreeNames;
  private readonly bankNames: FreeNames;

  constructor(patches: Catalog, banks: BankCatalog) {
    // Backwards, so that the first of several copies is the one that stays.
    for (const { name, params } of [...patches.values()].reverse()) this.namesBySound.set(soundKey(params), name);
    for (const bank of banks.values()) {
      this.namesByBank.set(bankKey(bank), bank.name);
      const gone = bank.patches.filter((name) => !patches.isTaken(name));
      for (const name of gone) this.missing.add(nameKey(name));
      if (gone.length > 0) this.banksWithGaps.set(JSON.stringify(bank.voice_names), bank);
    }
    // Another sound under such a name would take the deleted one's place in its bank and on its program numbers.
    const reserved = new Set(this.missing);
    this.patchNames = new FreeNames({ isTaken: (name) => reserved.has(nameKey(name)) || patches.isTaken(name) });
    this.bankNames = new FreeNames(banks);
  }

  add({ file, name: origin, sounds }: FoundBank): ImportedBank {
    const isBank = sounds.length > 1;
    const names = sounds.map((sound) => sound instanceof Uint8Array ? nameFromBytes(nameBytesOf(sound)) : sound.name);
    const earlier = this.banksWithGaps.get(JSON.stringify(names));
    const voices = sounds.map((sound, place) => {
      const before = this.patches.length;
      const name = this.nameOf(sound, origin, isBank ? [IMPORTED, origin] : [IMPORTED], earlier?.patches[place]);
      return { name, added: this.patches.length > before };
    });
    if (!isBank) return { name: null, file, voices };
    const content = { patches: voices.map(({ name }) => name), voice_names: names };
    const key = bankKey(content);
    if (!this.namesByBank.has(key)) {
      const name = this.bankNames.take(origin);
      this.namesByBank.set(key, name);
      this.banks.push({ value: { name, ...content } });
    }
    return { name: this.namesByBank.get(key)!, file, voices };
  }

  /** @param former The name that its bank gave it at an earlier import. */
  private nameOf(sound: Sound, origin: string, subfolder: readonly string[], former?: string): string {
    if (!(sound instanceof Uint8Array)) return this.nameOfPatch(sound, subfolder);
    const key = asLatin1(sound.subarray(0, -NAME_BYTES));
    if (!this.namesByVoice.has(key)) {
      this.namesByVoice.set(key, this.nameOfPatch(patchFromVoice(sound, origin), subfolder, former));
    }
    return this.namesByVoice.get(key)!;
  }

  private nameOfPatch(patch: Patch, subfolder: readonly string[], former?: string): string {
    const key = soundKey(patch.params);
    if (!this.namesBySound.has(key)) {
      const isBack = former !== undefined && this.missing.delete(nameKey(former));
      const name = isBack ? nameFromStem(former) : this.patchNames.take(patch.name);
      this.namesBySound.set(key, name);
      this.patches.push({ value: shelved({ ...patch, name }), subfolder });
    }
    return this.namesBySound.get(key)!;
  }
}
