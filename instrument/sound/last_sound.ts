/** The sound last played, which comes back after a restart. */
import { parsePatch, type Patch } from "../../engine/patch/patch.ts";
import type { StoredDocument } from "../../io/files/store/document.ts";
import { parseName } from "../../io/files/store/names.ts";
import type { InstrumentContext } from "../context/context.ts";

export class LastSound {
  private stored?: string;

  constructor(private readonly context: InstrumentContext, private readonly document: StoredDocument) {}

  async recall(): Promise<Patch | undefined> {
    const { fields: { patch }, problem } = await this.document.read();
    if (problem) this.context.warn(`skipped ${problem.message}`);
    try {
      if (patch === undefined) return;
      this.stored = JSON.stringify(patch);
      const last = parsePatch(patch);
      return { ...last, name: parseName(last.name) };
    } catch (error) {
      this.document.damaged = true;
      this.context.warn(`skipped ${this.document.path}: ${(error as Error).message}`);
    }
  }

  /** Stores a sound, unless it is the one stored already. */
  async save(patch: Patch): Promise<void> {
    const text = JSON.stringify(patch);
    if (text === this.stored) return;
    await this.document.update(() => ({ patch }));
    this.stored = text;
  }
}
