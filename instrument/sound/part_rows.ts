/** A name for each part, which stays with it when its number changes. The engine's own ids are given out again. */
import type { Listeners } from "../../io/listeners.ts";
import type { InstrumentContext } from "../context/context.ts";
import { missingRow, newRow } from "../context/rows.ts";
import type { CurrentMulti } from "./current_multi.ts";
import type { CurrentSound } from "./current_sound.ts";

export class PartRows {
  private rows = new Map<CurrentSound, string>();

  constructor(context: InstrumentContext & { changes: Listeners<[string]> }, private readonly multi: CurrentMulti) {
    // At once, or a part that is added later would inherit the name of one that has gone.
    context.defer(context.changes.add((field) => field === "other_sounds" && this.refresh()));
    context.defer(context.live.notices.add(({ type }) => type === "loaded_multi" && this.rows.clear()));
  }

  /** In the parts' order. */
  get all(): string[] {
    this.refresh();
    return [...this.rows.values()];
  }

  /** Counted from 1. Throws a `Refusal` if the part has gone. */
  numberOf(row: string): number {
    const index = this.all.indexOf(row);
    if (index < 0) throw missingRow("part");
    return index + 1;
  }

  private refresh(): void {
    this.rows = new Map(this.multi.parts.map(({ sound }) => [sound, this.rows.get(sound) ?? newRow()]));
  }
}
