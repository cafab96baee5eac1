import { messageLength, Status } from "../../engine/midi/controllers.ts";
import { MidiParser } from "../../engine/midi/parser.ts";
import { asLatin1 } from "./byte_reader.ts";
import { MEBIBYTE } from "./disk.ts";

export const LONGEST_SYSEX = MEBIBYTE;

const { SYSEX, END_OF_SYSEX } = Status;
const META = 0xff;
const META_DEVICE_NAME = 0x09;
const META_PORT = 0x21;
const META_END_OF_TRACK = 0x2f;
const META_TEMPO = 0x51;
const META_METER = 0x58;
/** As the power of two that a time signature gives: a 64th note. */
const SHORTEST_METER_NOTE = 6;
const LONGEST_DEVICE_NAME = 256;

/** Receives a track's events. A split system exclusive message arrives whole, at the tick of its last packet. */
export interface TrackListener {
  message(tick: number, bytes: Uint8Array): void;
  tempo(tick: number, microsecondsPerBeat: number): void;
  /** A time signature, as the quarter notes in a bar. */
  meter(tick: number, beats: number): void;
  /** The messages that follow are for the port with this number, or for the device with this name. */
  port(port: number | string): void;
}

export interface TrackEnding {
  /** The tick of the last whole event. */
  readonly tick: number;
  /** `unmarked` is a track that stops between two events, with no end-of-track event. */
  readonly how: "marked" | "unmarked" | "cut off" | "damaged";
}

class TrackFault extends Error {
  constructor(readonly how: "cut off" | "damaged") {
    super(how);
  }
}

class Cursor {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  peek(): number {
    if (this.done) throw new TrackFault("cut off");
    return this.bytes[this.at];
  }

  byte(): number {
    const byte = this.peek();
    this.at++;
    return byte;
  }

  /** A variable-length quantity: seven bits a byte, at most four bytes. */
  quantity(): number {
    for (let value = 0, length = 0; length < 4; length++) {
      const byte = this.byte();
      value = value << 7 | byte & 0x7f;
      if (byte < 0x80) return value;
    }
    throw new TrackFault("damaged");
  }

  /** Bytes preceded by their count. */
  counted(): Uint8Array {
    const length = this.quantity();
    if (this.at + length > this.bytes.length) throw new TrackFault("cut off");
    return this.bytes.subarray(this.at, this.at += length);
  }
}

/** Joins the packets of a system exclusive message. */
class SysexPackets {
  private bytes: number[] = [];
  private tick = 0;
  /** What has come since the last packet. If no further packet does, the message goes before it. */
  private readonly later: [tick: number, message: Uint8Array][] = [];

  constructor(private readonly listener: TrackListener) {}

  get open(): boolean {
    return this.bytes.length > 0;
  }

  start(tick: number, packet: Uint8Array): void {
    this.close();
    this.bytes.push(SYSEX);
    this.add(tick, packet[0] === SYSEX ? packet.subarray(1) : packet);
  }

  /** Hands on a message of another kind, in its turn. */
  pass(tick: number, message: Uint8Array): void {
    if (this.open) this.later.push([tick, message]);
    else this.listener.message(tick, message);
  }

  add(tick: number, packet: Uint8Array): void {
    this.flush();
    this.tick = tick;
    for (const byte of packet) this.bytes.push(byte);
    if (packet.at(-1) === END_OF_SYSEX) this.close();
  }

  /** Delivers the message, supplying the final byte that some sequencers leave out. */
  close(): void {
    if (!this.open) return;
    if (this.bytes.at(-1) !== END_OF_SYSEX) this.bytes.push(END_OF_SYSEX);
    this.listener.message(this.tick, Uint8Array.from(this.bytes));
    this.bytes = [];
    this.flush();
  }

  /** Hands on the messages that were held back. */
  flush(): void {
    for (const [tick, message] of this.later.splice(0)) this.listener.message(tick, message);
  }
}

/** An escape holds any bytes at all: several messages, or a part of one. */
function escapedMessages(packet: Uint8Array): Uint8Array[] {
  return new MidiParser().push(packet);
}

/** Reads the tracks of one file. Equal channel messages share one array, which keeps a long song small. */
export class TrackReader {
  private readonly shared = new Map<number, Uint8Array>();

  /** Reads the body of an `MTrk` chunk as far as it is whole. */
  read(body: Uint8Array, listener: TrackListener): TrackEnding {
    const cursor = new Cursor(body);
    const sysex = new SysexPackets(listener);
    let tick = 0;
    // The standard has meta and system exclusive events cancel running status, but sequencers rely on its surviving.
    let runningStatus = 0;
    try {
      while (!cursor.done) {
        const now = tick + cursor.quantity();
        const status = cursor.peek() < 0x80 ? runningStatus : cursor.byte();
        if (status === 0) throw new TrackFault("damaged");
        if (status === META) {
          const type = cursor.byte();
          if (type === META_END_OF_TRACK) {
            sysex.close();
            return { tick: now, how: "marked" };
          }
          const data = cursor.counted();
          const tempo = type === META_TEMPO && data.length >= 3 ? data[0] << 16 | data[1] << 8 | data[2] : 0;
          if (tempo > 0) listener.tempo(now, tempo);
          if (type === META_METER && data[0] > 0 && data[1] <= SHORTEST_METER_NOTE) {
            listener.meter(now, 4 * data[0] / 2 ** data[1]);
          }
          if ((type === META_PORT || type === META_DEVICE_NAME) && data.length > 0) {
            listener.port(type === META_PORT ? data[0] : asLatin1(data.subarray(0, LONGEST_DEVICE_NAME)));
          }
        } else if (status === SYSEX || status === END_OF_SYSEX) {
          const packet = cursor.counted();
          if (status === SYSEX || packet[0] === SYSEX) sysex.start(now, packet);
          else if (sysex.open) sysex.add(now, packet);
          else for (const message of escapedMessages(packet)) listener.message(now, message);
        } else {
          const message = this.shortMessage(status, cursor);
          // Bare clock and song position bytes have no place in a file, whose tempo map does their job.
          if (status < SYSEX) {
            sysex.pass(now, message);
            runningStatus = status;
          }
        }
        tick = now;
      }
      return { tick, how: "unmarked" };
    } catch (error) {
      if (error instanceof TrackFault) return { tick, how: error.how };
      throw error;
    } finally {
      sysex.flush();
    }
  }

  private shortMessage(status: number, cursor: Cursor): Uint8Array {
    const length = messageLength(status);
    // Some editors let a velocity or controller overflow past 127.
    const first = length > 1 ? Math.min(cursor.byte(), 127) : 0;
    const second = length > 2 ? Math.min(cursor.byte(), 127) : 0;
    const key = status << 16 | first << 8 | second;
    let message = this.shared.get(key);
    if (!message) this.shared.set(key, message = Uint8Array.from([status, first, second].slice(0, length)));
    return message;
  }
}
