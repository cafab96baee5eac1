import type { LiveInstrument } from "../../instrument/instrument.ts";

/** Something that changes too often to send to clients who have not asked for it. */
export interface Topic<T> {
  readonly summary: string;
  /** Looks a second. */
  readonly rate: number;
  /**
   * Called when the first client subscribes. It gives the function that takes one look, which may find nothing to say.
   * A look that is the same as the last is not sent.
   */
  watch(instrument: LiveInstrument): () => T | undefined;
}

/** A topic that needs no memory between looks. */
export function polled<T>(summary: string, rate: number, look: (instrument: LiveInstrument) => T): Topic<T> {
  return { summary, rate, watch: (instrument) => () => look(instrument) };
}
