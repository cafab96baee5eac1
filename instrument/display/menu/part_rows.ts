/** The settings of a part that are turned to a value. */
import { noteName } from "../../../engine/midi/note_name.ts";
import { PART_LIMITS, type PartSettings } from "../../../engine/multi/part_settings.ts";

export interface PartRow {
  readonly label: string;
  /** The numbers that the encoder stops at, in rising order. */
  readonly detents: readonly number[];
  read(settings: PartSettings): number;
  change(value: number, settings: PartSettings): Partial<PartSettings>;
  text(value: number): string;
}

const ALL_CHANNELS = 0;
const NO_NOTE = -1;

function from(low: number, high: number, perUnit = 1): number[] {
  return Array.from({ length: (high - low) * perUnit + 1 }, (_, index) => (low * perUnit + index) / perUnit);
}

function signed(value: number): string {
  const shown = Number(value.toFixed(1));
  return shown > 0 ? `+${shown}` : String(shown);
}

export function keyText(key: number): string {
  return `${noteName(key)} (${key})`;
}

function panText(pan: number): string {
  const percent = Math.round(100 * Math.abs(pan));
  return percent === 0 ? "centre" : `${pan < 0 ? "left" : "right"} ${percent}`;
}

function plainRow(field: keyof typeof PART_LIMITS, label: string, perUnit: number, text: PartRow["text"]): PartRow {
  const [low, high] = PART_LIMITS[field];
  const detents = from(low, high, perUnit);
  return { label, detents, read: (settings) => settings[field], change: (value) => ({ [field]: value }), text };
}

/** Each end of a range stops at the other. */
function rangeRows(field: "keys" | "velocities", noun: string, least: number, text: PartRow["text"]): PartRow[] {
  const shared = { detents: from(least, 127), text };
  return [{
    ...shared,
    label: `Lowest ${noun}`,
    read: (settings) => settings[field][0],
    change: (value, { [field]: [, highest] }) => ({ [field]: [Math.min(value, highest), highest] }),
  }, {
    ...shared,
    label: `Highest ${noun}`,
    read: (settings) => settings[field][1],
    change: (value, { [field]: [lowest] }) => ({ [field]: [lowest, Math.max(value, lowest)] }),
  }];
}

export const MIXER_ROWS: readonly PartRow[] = [
  plainRow("level", "Level", 2, (level) => `${signed(level)} dB`),
  plainRow("pan", "Pan", 50, panText),
  {
    label: "Send",
    detents: from(0, 1, 100),
    read: ({ send }) => send,
    change: (send) => ({ send }),
    text: (send) => send === 0 ? "off" : `${Math.round(100 * send)}%`,
  },
];

export const KEYBOARD_ROWS: readonly PartRow[] = [
  {
    label: "Channel",
    detents: from(ALL_CHANNELS, 16),
    read: ({ channel }) => channel === "all" ? ALL_CHANNELS : channel,
    change: (channel) => ({ channel: channel === ALL_CHANNELS ? "all" : channel }),
    text: (channel) => channel === ALL_CHANNELS ? "all" : String(channel),
  },
  ...rangeRows("keys", "key", 0, keyText),
  ...rangeRows("velocities", "velocity", 1, String),
  plainRow("transpose", "Transpose", 1, (semitones) => `${signed(semitones)} semi`),
  {
    label: "Fixed note",
    detents: from(NO_NOTE, 127),
    read: ({ note }) => note ?? NO_NOTE,
    change: (note) => ({ note: note === NO_NOTE ? null : note }),
    text: (note) => note === NO_NOTE ? "off" : keyText(note),
  },
  plainRow("choke", "Choke group", 1, (group) => group === 0 ? "none" : String(group)),
];
