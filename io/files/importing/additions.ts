/** Works out which sounds and banks a library lacks, and gives each a name that is free. */
import { nameBytesOf, nameFromBytes } from "../../../engine/dx7/names.ts";
import { numberedName, patchFromVoice } from "../../../engine/dx7/patches.ts";
import { NAME_BYTES } from "../../../engine/dx7/voice.ts";
import { type Label, type Params, type Patch, soundAlike } from "../../../engine/patch/patch.ts";
import { asLatin1 } from "../byte_reader.ts";
import type { Bank, BankCatalog } from "../store/bank_library.ts";
import { type Catalog, IMPORTED } from "../store/library.ts";
import type { NamedCatalog } from "../store/named_catalog.ts";
import { nameFromStem, nameKey } from "../store/names.ts";
import { soundHash } from "../store/patch_outline.ts";
import type { FoundBank, Sound } from "./collection.ts";

export interface ImportedBank {
  /** Its name among the library's banks. A sound that came alone makes no bank, and has null. */
  readonly name: string | null;
  readonly file: string;
  /** In the bank's order, by their names in the library. */
  readonly voices: readonly { readonly name: string; readonly added: boolean }[];
}

/** The same patch, whose values are made from the voice whenever they are asked for. They take far more memory. */
function keptAsVoice({ params: _, ...label }: Patch, voice: Uint8Array): Patch {
  return {
    ...label,
    get params(): Params {
      return patchFromVoice(voice).params;
    },
  };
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
  /** By `soundHash`: the names in the library, in its order, and the patches that are added. */
  private readonly stored: ReadonlyMap<number, readonly Label[]>;
  private readonly added = new Map<number, Patch[]>();
  /** Their names by a voice's bytes, which is much quicker for one that comes again. */
  private readonly namesByVoice = new Map<string, string>();
  private readonly namesByBank = new Map<string, string>();
  /** The banks that list a patch which has been deleted, by their `voice_names` as JSON. */
  private readonly banksWithGaps = new Map<string, Bank>();
  /** The names of those patches, by `nameKey`, until they come back. */
  private readonly missing = new Set<string>();
  private readonly patchNames: FreeNames;
  private readonly bankNames: FreeNames;

  constructor(private readonly catalog: Catalog, banks: BankCatalog) {
    this.stored = Map.groupBy(catalog.outlines, ({ sound }) => sound);
    for (const bank of banks.outlines) {
      this.namesByBank.set(bankKey(bank), bank.name);
      const gone = bank.patches.filter((name) => !catalog.isTaken(name));
      for (const name of gone) this.missing.add(nameKey(name));
      if (gone.length > 0) this.banksWithGaps.set(JSON.stringify(bank.voice_names), bank);
    }
    // Another sound under such a name would take the deleted one's place in its bank and on its program numbers.
    const reserved = new Set(this.missing);
    this.patchNames = new FreeNames({ isTaken: (name) => reserved.has(nameKey(name)) || catalog.isTaken(name) });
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
      this.namesByVoice.set(key, this.nameOfPatch(patchFromVoice(sound, origin), subfolder, sound, former));
    }
    return this.namesByVoice.get(key)!;
  }

  private nameOfPatch(patch: Patch, subfolder: readonly string[], voice?: Uint8Array, former?: string): string {
    const hash = soundHash(patch.params);
    const isSame = (other: Patch | undefined): boolean => other !== undefined && soundAlike(other.params, patch.params);
    const added = this.added.get(hash) ?? [];
    const known = this.stored.get(hash)?.find(({ name }) => isSame(this.catalog.find(name))) ?? added.find(isSame);
    if (known) return known.name;
    const isBack = former !== undefined && this.missing.delete(nameKey(former));
    const named = { ...patch, name: isBack ? nameFromStem(former) : this.patchNames.take(patch.name) };
    const value = voice ? keptAsVoice(named, voice) : named;
    this.added.set(hash, [...added, value]);
    this.patches.push({ value, subfolder });
    return value.name;
  }
}
