/** What was last played, which comes back after a restart. */
import { compactMulti, isOnePatch, type Multi, multiOfPatch } from "../../engine/multi/multi.ts";
import { parseMulti } from "../../engine/multi/parse_multi.ts";
import { parsePatch } from "../../engine/patch/patch.ts";
import type { Fields, StoredDocument } from "../../io/files/store/document.ts";
import type { InstrumentContext } from "../context/context.ts";
import { withValidNames } from "./current_multi.ts";

export interface LastPlayed {
  readonly multi?: Multi;
  /** The place in the set list, from 1. */
  readonly entry: number | null;
}

export class LastSound {
  private stored?: string;

  constructor(private readonly context: InstrumentContext, private readonly document: StoredDocument) {}

  /** If the multi cannot be read, the first part's patch still may be. */
  async recall(): Promise<LastPlayed> {
    const { fields: { patch, multi, entry }, problem } = await this.document.read();
    if (problem) this.context.warn(`skipped ${problem.message}`);
    this.stored = JSON.stringify({ patch, multi, entry });
    return {
      multi: this.attempt(multi, parseMulti) ?? this.attempt(patch, (json) => multiOfPatch(parsePatch(json))),
      entry: Number.isInteger(entry) && Number(entry) >= 1 ? Number(entry) : null,
    };
  }

  /** Stores it, unless it is stored already. A lone patch is stored with no multi around it. */
  async save({ multi: whole, entry }: Required<LastPlayed>): Promise<void> {
    const multi = compactMulti(whole);
    const fields: Fields = {
      patch: multi.parts[0].patch,
      multi: isOnePatch(multi) ? undefined : multi,
      entry: entry ?? undefined,
    };
    const text = JSON.stringify(fields);
    if (text === this.stored) return;
    await this.document.keep(() => fields);
    this.stored = text;
  }

  private attempt(json: unknown, parse: (json: unknown) => Multi): Multi | undefined {
    try {
      return json === undefined ? undefined : withValidNames(parse(json));
    } catch (error) {
      this.document.damaged = true;
      this.context.warn(`skipped ${this.document.path}: ${(error as Error).message}`);
    }
  }
}
