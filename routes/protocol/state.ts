/** The state that every socket client is kept up to date with. */
import type { PartSettings } from "../../engine/multi/part_settings.ts";
import type { KnobPositions } from "../../engine/parameters/knobs.ts";
import type { Label, Params, Patch } from "../../engine/patch/patch.ts";
import type { OscStatus } from "../../instrument/context/osc_status.ts";
import type { LiveInstrument } from "../../instrument/instrument.ts";
import type { WholeMulti } from "../../instrument/sound/current_multi.ts";
import { parseKeyboardMapping, parseScale, type ScalaTexts, scalaTuning } from "../../io/files/scala.ts";
import manifest from "../../package.json" with { type: "json" };

export interface DescribedTuning extends ScalaTexts {
  readonly description: string;
  /** The key that the keyboard mapping tunes from, and its frequency, if there is one. */
  readonly reference?: { readonly note: number; readonly hz: number };
  /** In Hz, for each of the 128 keys; 0 for a silent one. */
  readonly frequencies: readonly number[];
}

export interface Status {
  readonly name: string;
  readonly version: string;
  readonly audio: LiveInstrument["live"]["status"];
  readonly midi: LiveInstrument["midi"]["status"];
  readonly osc: OscStatus | null;
  readonly warnings: readonly string[];
}

export type ClockReading = LiveInstrument["live"]["clock"] & {
  readonly source: LiveInstrument["live"]["state"]["tempoSource"];
  /** Events waiting for their time. */
  readonly scheduled: number;
};

export type Playing<T> = T & { readonly warnings: readonly string[] };

/** The multi without its parts' values, which `PartSound` has. */
export interface MultiOutline extends Playing<Label>, Pick<WholeMulti, "params"> {
  readonly unsaved: boolean;
  /** Every value of the hall, where `params` has only those that a file would. */
  readonly hall: Params;
  /** For each part, a name that stays with it when its number changes. */
  readonly rows: readonly string[];
  /** The `name` and `unsaved` of each are its patch's. */
  readonly parts: readonly (PartSettings & { readonly name: string; readonly unsaved: boolean })[];
}

export interface PartSound {
  readonly patch: Patch;
  readonly unsaved: boolean;
  readonly knobs: KnobPositions;
}

export function playingMulti({ multi, partWarnings }: LiveInstrument): Playing<WholeMulti> {
  return { ...multi.whole, warnings: partWarnings };
}

function outlineOf({ multi, partWarnings, partRows: { all: rows } }: LiveInstrument): MultiOutline {
  const parts = multi.parts.map(({ settings, sound: { patch, unsaved } }) => ({
    ...settings,
    name: patch.name,
    unsaved,
  }));
  return { ...multi.heading, hall: multi.hall, unsaved: multi.unsaved, warnings: partWarnings, parts, rows };
}

/** Those of part 2 and on. */
function otherSoundsOf({ multi }: LiveInstrument): readonly PartSound[] {
  return multi.parts.slice(1).map(({ sound: { patch, unsaved, knobs } }) => ({ patch, unsaved, knobs }));
}

export function statusOf({ name, live, midi, oscStatus, warnings }: LiveInstrument): Status {
  return {
    name,
    version: manifest.version,
    audio: live.status,
    midi: midi.status,
    osc: oscStatus?.() ?? null,
    warnings,
  };
}

export function clockOf({ live }: LiveInstrument): ClockReading {
  const { tempoSource, waiting } = live.state;
  return { ...live.clock, source: tempoSource, scheduled: waiting };
}

export function tuningOf({ settings: { values: { tuning } } }: LiveInstrument): DescribedTuning {
  const description = tuning.scl === undefined ? "Equal temperament" : parseScale(tuning.scl).description;
  const mapping = tuning.kbm === undefined ? undefined : parseKeyboardMapping(tuning.kbm);
  const reference = mapping && { reference: { note: mapping.referenceKey, hz: mapping.referenceHertz } };
  return { ...tuning, description, ...reference, frequencies: scalaTuning(tuning) };
}

/** How to read each field. A field is read again when the instrument says `changed` with its name. */
export const FIELDS = {
  patch: ({ sound }: LiveInstrument) => sound.patch,
  unsaved: ({ sound }: LiveInstrument) => sound.unsaved,
  knobs: ({ sound }: LiveInstrument) => sound.knobs,
  patches: ({ patches }: LiveInstrument) => patches.catalog.list(),
  library: ({ patches, multis }: LiveInstrument) => ({ patches: patches.described, multis: multis.described }),
  displaced: ({ displaced }: LiveInstrument) => displaced.entries,
  multi: outlineOf,
  other_sounds: otherSoundsOf,
  multis: ({ multis }: LiveInstrument) => multis.catalog.list(),
  displaced_multis: ({ displacedMultis }: LiveInstrument) => displacedMultis.entries,
  history: ({ history }: LiveInstrument) => history.described,
  set_list: ({ setList }: LiveInstrument) => setList.described,
  settings: ({ settings }: LiveInstrument) => settings.general,
  mappings: ({ controllers }: LiveInstrument) => controllers.mappings,
  learning: ({ controllers }: LiveInstrument) => controllers.learning,
  tuning: tuningOf,
  playback: ({ playback }: LiveInstrument) => playback.current,
  recording: ({ recordings }: LiveInstrument) => recordings.current,
  recordings_deleted: ({ recordings }: LiveInstrument) => recordings.deletions,
  cv: ({ cv: { settings, wiring, routes } }: LiveInstrument) => ({ settings, wiring, routes }),
  status: statusOf,
};

export type State = { readonly [Field in keyof typeof FIELDS]: ReturnType<typeof FIELDS[Field]> };
