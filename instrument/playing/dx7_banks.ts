/** The banks that DX7 librarians send and ask for. */
import { BANK_VOICES, INIT_VOICE } from "../../engine/dx7/dumps.ts";
import { bytesFromName } from "../../engine/dx7/names.ts";
import { voiceFromPatch, voiceNameOf } from "../../engine/dx7/patches.ts";
import { voiceFromParams } from "../../engine/dx7/voice.ts";
import { counted, noteText } from "../../io/files/dx7/findings.ts";
import type { Bank } from "../../io/files/store/bank_library.ts";
import type { StoredDocument } from "../../io/files/store/document.ts";
import type { Catalog } from "../../io/files/store/library.ts";
import { Listeners } from "../../io/listeners.ts";
import { Turns } from "../../io/turns.ts";
import type { InstrumentContext } from "../context/context.ts";
import type { Imports } from "../sound/imports.ts";
import type { Patches } from "../sound/patches.ts";

/** A dump has no name. Later ones are numbered. */
const BANK_NAME = "MIDI bank";

export interface BankAnswer {
  /** Up to 32, of 155 bytes each. */
  readonly voices: readonly ArrayLike<number>[];
  /** Which they are, in words. */
  readonly origin: string;
}

/** A patch that has since been deleted leaves the init voice in its place. */
function voicesOf({ patches, voice_names: names }: Bank, catalog: Catalog): ArrayLike<number>[] {
  return patches.map((name, place) => {
    const patch = catalog.find(name);
    return patch ? voiceFromParams(patch.params, bytesFromName(names?.[place] ?? voiceNameOf(patch))) : INIT_VOICE;
  });
}

export class Dx7Banks {
  /** Told what became of each bank that was kept. */
  readonly arrivals = new Listeners<[outcome: string]>();
  /** So that a request waits for the bank that came before it. */
  private readonly turns = new Turns();

  /** @param document Holds the name of the last bank that came. */
  constructor(
    private readonly context: InstrumentContext,
    private readonly helpers: { imports: Imports; patches: Patches },
    private readonly document: StoredDocument,
  ) {
    context.defer(() => this.turns.idle);
  }

  /** Adds a dump's voices to the library, and says what became of them. A dump with none is an `InputError`. */
  keep(dump: Uint8Array): Promise<string> {
    return this.turns.take(async () => {
      const { added, banks: [{ name, voices }], notes } = await this.helpers.imports.add(dump, { name: BANK_NAME });
      if (name !== null) await this.document.update(() => ({ bank: name }));
      const kept = `kept as "${name ?? voices[0].name}", with ${counted(added, "new voice")}`;
      this.arrivals.emit(kept);
      return [kept, ...notes.map(noteText)].join("; ");
    });
  }

  /** The last bank that came; or else one that has the patch called `playing`; or else the library's first voices. */
  answer(playing: string): Promise<BankAnswer> {
    return this.turns.take(async () => {
      const { imports, patches } = this.helpers;
      const [{ fields }, banks, catalog] = await Promise.all([
        this.document.read(),
        imports.readBanks(),
        patches.refresh(),
      ]);
      const last = typeof fields.bank === "string" ? banks.find(fields.bank) : undefined;
      const bank = last ?? banks.values().find((bank) => bank.patches.includes(playing));
      if (bank) return { voices: voicesOf(bank, catalog), origin: `"${bank.name}"` };
      const voices = catalog.outlines.filter(({ sixOperators }) => sixOperators).slice(0, BANK_VOICES)
        .flatMap(({ name }) => catalog.find(name) ?? []).map(voiceFromPatch);
      return {
        voices,
        origin: `${counted(voices.length, "six-operator patch", "six-operator patches")} of the library`,
      };
    });
  }
}
