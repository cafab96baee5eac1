import type { PartStatus } from "../../engine/state/state.ts";
import type { LiveInstrument } from "../../instrument/instrument.ts";

/** Something that changes too often to send to clients who have not asked for it. */
export interface Topic<T> {
  readonly summary: string;
  /** Looks a second. */
  readonly rate: number;
  /** True if a subscription's `part` says whose it is. */
  readonly perPart?: boolean;
  /**
   * Called when the first client subscribes. It gives the function that takes one look, which may find nothing to say.
   * A look that is the same as the last is not sent.
   */
  watch(instrument: LiveInstrument, part: number): () => T | undefined;
}

/** A topic that needs no memory between looks. */
export function polled<T>(summary: string, rate: number, look: (instrument: LiveInstrument) => T): Topic<T> {
  return { summary, rate, watch: (instrument) => () => look(instrument) };
}

/** A list about one part, which is empty for a part that is not there. */
export function ofPart<T>(
  summary: string,
  rate: number,
  read: (part: PartStatus) => readonly T[],
): Topic<readonly T[]> {
  return {
    summary,
    rate,
    perPart: true,
    watch: ({ live }, part) => () => {
      const status = live.state.parts[part - 1];
      return status ? read(status) : [];
    },
  };
}
