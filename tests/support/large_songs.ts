/** Legal MIDI files of any size, each as dense as its kind of event allows. */
import { INIT } from "../../engine/patch/patch.ts";
import { patchToSysex } from "../../engine/midi/sysex.ts";
import { variableLength } from "./midi_files.ts";

/** With 32,767 to a beat, a tick is 15 µs, and a file of 16 MiB lasts two minutes at most. */
const DIVISION = 0x7fff;

interface Shape {
  readonly tracks?: number;
  /** The bytes of a track's event, with the ticks before it. */
  event(index: number, track: number): ArrayLike<number>;
}

const withStatus = (index: number, status: number, ...data: number[]) => [1, ...index === 0 ? [status] : [], ...data];
const note = (index: number, track: number) =>
  withStatus(index, 0x90 | track % 9, 30 + (index >> 1) % 60, index % 2 ? 0 : 1 + index % 127);
const sysex = (delta: number, message: Uint8Array) =>
  Uint8Array.from([delta, 0xf0, ...variableLength(message.length - 1), ...message.subarray(1)]);
const longSysex = () => sysex(1, new Uint8Array(1_000_000).fill(0x7d).with(0, 0xf0).with(-1, 0xf7));
const DUMP = sysex(127, patchToSysex(INIT));

export const SHAPES = {
  notes: { event: note },
  controllers: { event: (index) => withStatus(index, 0xb0, [1, 7, 10, 11][index % 4], index % 127) },
  pressure: { event: (index) => withStatus(index, 0xd0, index % 128) },
  "skipped drums": {
    event: (index) => index < 2 ? [1, 0x90, 60, index ? 0 : 90] : withStatus(index - 2, 0x99, 36, 90),
  },
  "one tick": { event: (index) => note(index, 0).with(0, 0) },
  tracks: {
    tracks: 65_535,
    event: (index, track) => {
      const [, ...bytes] = note(index, track);
      return [...variableLength(index % 2 ? 100 : 1 + (track * 7919 + index * 104_729) % 100_000), ...bytes];
    },
  },
  tempos: { event: (index) => [1, 0xff, 0x51, 3, 7, index >> 8 & 255, index & 255] },
  "short sysex": { event: (index) => [1, 0xf0, 7, 0x7f, 0x7f, 4, 1, 0, index % 128, 0xf7] },
  "long sysex": { event: longSysex },
  "patch dumps": { event: () => DUMP },
} satisfies Record<string, Shape>;

export function largeSong({ tracks = 1, event }: Shape, size: number): Uint8Array<ArrayBuffer> {
  const file = new Uint8Array(size);
  const view = new DataView(file.buffer);
  const ascii = (text: string) => new TextEncoder().encode(text);
  file.set([...ascii("MThd"), 0, 0, 0, 6, 0, 1, tracks >> 8, tracks & 255, DIVISION >> 8, DIVISION & 255]);
  const room = Math.floor((size - 14) / tracks) - 12;
  let at = 14;
  for (let track = 0; track < tracks; track++) {
    const start = at += 8;
    for (let index = 0, bytes; at + (bytes = event(index, track)).length <= start + room; index++, at += bytes.length) {
      file.set(bytes, at);
    }
    file.set([0, 0xff, 0x2f, 0], at);
    file.set(ascii("MTrk"), start - 8);
    view.setUint32(start - 4, (at += 4) - start);
  }
  return file.slice(0, at);
}
