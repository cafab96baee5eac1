/** The library as the menu lists it. It is worked out once for each change, since it may hold many thousands. */
import { DX7_TAG } from "../../engine/dx7/patches.ts";
import type { Imports } from "../sound/imports.ts";
import type { Patches } from "../sound/patches.ts";
import type { BankView, View } from "./menu/types.ts";

export class Shelves {
  /** The bank that a voice was last loaded from. Banks share voices, and this one is then preferred. */
  lastBank?: string;
  private banks: readonly BankView[] = [];
  private sorted?: { readonly catalog: unknown; readonly view: View["shelves"] };

  constructor(private readonly libraries: { readonly patches: Patches; readonly imports: Imports }) {}

  get view(): View["shelves"] {
    const { banks, libraries: { patches: { catalog } } } = this;
    if (this.sorted?.catalog !== catalog) {
      const banked = new Set(banks.flatMap(({ patches }) => patches));
      const loose = catalog.outlines.filter(({ name, tags }) => !(banked.has(name) && tags?.includes(DX7_TAG)));
      this.sorted = { catalog, view: { banks, loose: loose.map(({ name }) => name) } };
    }
    return this.sorted.view;
  }

  bankOf(patch: string): string | undefined {
    const holders = this.banks.filter(({ patches }) => patches.includes(patch)).map(({ name }) => name);
    return holders.find((name) => name === this.lastBank) ?? holders[0];
  }

  /** If the banks' folder cannot be read, the menu goes on with what it had. */
  async refresh(): Promise<void> {
    this.banks = await this.libraries.imports.readBanks().then((catalog) => catalog.list(), () => this.banks);
    this.sorted = undefined;
  }
}
