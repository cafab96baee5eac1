/** Sorts a song's notes by the port and channel that they are on, and by whether they are drums there. */
import type { StreamedMessage } from "../../io/files/song.ts";
import { keyOf, KEYS, strikes } from "./restruck_keys.ts";
import { DrumChannels } from "./song_drums.ts";
import type { SongSurvey } from "./song_survey.ts";

/** The drums, or the other notes, of one channel of one port. Channels count from 0. */
export interface Line {
  readonly port: number;
  readonly channel: number;
  readonly drums: boolean;
}

/** Any higher port counts as this one. */
const LAST_PORT = 31;

export class SongLines {
  /** By port, and then by channel. */
  readonly lines: readonly Line[];
  /** The channels that the song puts in an MPE zone. */
  readonly zoned: ReadonlySet<number>;
  private readonly hasPorts: boolean;
  private readonly byNumber: Line[] = [];

  constructor(messages: Iterable<StreamedMessage>, { zones, portsWithNotes }: SongSurvey) {
    this.zoned = zones.channels;
    this.hasPorts = portsWithNotes.size > 1;
    const lineOf = this.follower();
    for (const message of messages) lineOf(message);
    this.lines = Object.values(this.byNumber);
  }

  /** The port that a message counts as being on. If only one has notes, all do. */
  portOf({ port = 0 }: StreamedMessage): number {
    return this.hasPorts ? Math.min(port, LAST_PORT) : 0;
  }

  /** Given every message in its turn, the result gives the line of a note-on, and of a note-off that follows one. */
  follower(): (message: StreamedMessage) => Line | undefined {
    const drumChannels = new DrumChannels();
    const lineOfKey = new Map<number, Line>();
    return (message) => {
      const { bytes } = message;
      const port = this.portOf(message);
      drumChannels.follow(port, bytes);
      const key = keyOf(bytes);
      if (key === undefined) return undefined;
      if (!strikes(bytes)) return lineOfKey.get(port * KEYS + key);
      const channel = bytes[0] & 15;
      const drums = !this.zoned.has(channel) && drumChannels.has(port, channel);
      const line = this.byNumber[port << 5 | channel << 1 | Number(drums)] ??= { port, channel, drums };
      lineOfKey.set(port * KEYS + key, line);
      return line;
    };
  }
}
