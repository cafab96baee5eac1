/** Sorts a song's notes by the port and channel that they are on, and by whether they are drums there. */
import { Controller, Rpn, Status } from "../../engine/midi/controllers.ts";
import type { SongMessage } from "../../io/files/midi_file.ts";
import { keyOf, strikes } from "./restruck_keys.ts";
import { DrumChannels } from "./song_drums.ts";

/** The drums, or the other notes, of one channel of one port. Channels count from 0. */
export interface Line {
  readonly port: number;
  readonly channel: number;
  readonly drums: boolean;
}

export interface SongLines {
  /** By port, and then by channel. */
  readonly lines: readonly Line[];
  /** By message: the line of a note-on, and of the note-off that follows one. */
  readonly lineAt: readonly (Line | undefined)[];
  /** The port that a message counts as being on. If only one has notes, all do. */
  portOf(message: SongMessage): number;
}

export const MPE_MANAGERS: readonly number[] = [0, 15];
/** Any higher port counts as this one. */
const LAST_PORT = 31;

export function linesOf(messages: readonly SongMessage[]): SongLines {
  const ports = new Set<number>();
  for (const { bytes, port = 0 } of messages) if (strikes(bytes)) ports.add(port);
  const portOf = ({ port = 0 }: SongMessage): number => ports.size > 1 ? Math.min(port, LAST_PORT) : 0;
  const zoned = zonedChannels(messages);
  const drumChannels = new DrumChannels();
  const lines = new Map<number, Line>();
  const lineOfKey = new Map<number, Line>();
  const lineAt = messages.map((message) => {
    const [{ bytes }, port] = [message, portOf(message)];
    drumChannels.follow(port, bytes);
    const key = keyOf(bytes);
    if (key === undefined) return undefined;
    if (strikes(bytes)) {
      const channel = bytes[0] & 15;
      const drums = !zoned.has(channel) && drumChannels.has(port, channel);
      const number = port << 5 | channel << 1 | Number(drums);
      if (!lines.has(number)) lines.set(number, { port, channel, drums });
      lineOfKey.set(port << 11 | key, lines.get(number)!);
    }
    return lineOfKey.get(port << 11 | key);
  });
  return { lines: [...lines].sort(([a], [b]) => a - b).map(([, line]) => line), lineAt, portOf };
}

/** The channels that the song puts in an MPE zone, managers and members. */
export function zonedChannels(messages: readonly SongMessage[]): Set<number> {
  return new Set(MPE_MANAGERS.flatMap((manager) => {
    const members = zoneSize(messages, manager) ?? 0;
    return members === 0 ? [] : Array.from({ length: members + 1 }, (_, step) => Math.abs(manager - step));
  }));
}

/** The most members that the song gives a manager's zone, if it sets one at all. */
export function zoneSize(messages: readonly SongMessage[], manager: number): number | undefined {
  const values = new Map<number, number>();
  let most: number | undefined;
  for (const { bytes } of messages) {
    if (bytes[0] !== Status.CONTROLLER + manager) continue;
    values.set(bytes[1], bytes[2]);
    const isSelected = values.get(Controller.RPN) === 0 && values.get(Controller.RPN_FINE) === Rpn.MPE_ZONE;
    if (bytes[1] === Controller.DATA && isSelected) most = Math.max(most ?? 0, Math.min(bytes[2], 15));
  }
  return most;
}
