/** The state that every socket client is kept up to date with. */
import type { LiveInstrument } from "../../instrument/instrument.ts";
import { parseScale, type ScalaTexts, scalaTuning } from "../../io/files/scala.ts";
import manifest from "../../package.json" with { type: "json" };

export interface DescribedTuning extends ScalaTexts {
  readonly description: string;
  /** In Hz, for each of the 128 keys; 0 for a silent one. */
  readonly frequencies: readonly number[];
}

export interface Status {
  readonly name: string;
  readonly version: string;
  readonly audio: LiveInstrument["live"]["status"];
  readonly midi: LiveInstrument["midi"]["status"];
  readonly warnings: readonly string[];
}

export type ClockReading = LiveInstrument["live"]["clock"] & {
  readonly source: LiveInstrument["live"]["state"]["tempoSource"];
  /** Events waiting for their time. */
  readonly scheduled: number;
};

export function statusOf({ name, live, midi, warnings }: LiveInstrument): Status {
  return { name, version: manifest.version, audio: live.status, midi: midi.status, warnings };
}

export function clockOf({ live }: LiveInstrument): ClockReading {
  const { tempoSource, waiting } = live.state;
  return { ...live.clock, source: tempoSource, scheduled: waiting };
}

export function tuningOf({ settings: { values: { tuning } } }: LiveInstrument): DescribedTuning {
  const description = tuning.scl === undefined ? "Equal temperament" : parseScale(tuning.scl).description;
  return { ...tuning, description, frequencies: scalaTuning(tuning) };
}

/** How to read each part. A part is read again when the instrument says `changed` with its name. */
export const PARTS = {
  patch: ({ sound }: LiveInstrument) => sound.patch,
  unsaved: ({ sound }: LiveInstrument) => sound.unsaved,
  knobs: ({ sound }: LiveInstrument) => sound.knobs,
  patches: ({ patches }: LiveInstrument) => patches.catalog.list(),
  displaced: ({ displaced }: LiveInstrument) => displaced.sounds,
  settings: ({ settings }: LiveInstrument) => settings.general,
  mappings: ({ controllers }: LiveInstrument) => controllers.mappings,
  learning: ({ controllers }: LiveInstrument) => controllers.learning,
  tuning: tuningOf,
  playback: ({ playback }: LiveInstrument) => playback.current,
  recording: ({ recordings }: LiveInstrument) => recordings.current,
  cv: ({ cv: { settings, wiring } }: LiveInstrument) => ({ settings, wiring }),
  status: statusOf,
};

export type State = { readonly [Part in keyof typeof PARTS]: ReturnType<typeof PARTS[Part]> };
