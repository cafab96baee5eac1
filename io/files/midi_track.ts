import { messageLength, Status } from "../../engine/midi/controllers.ts";
import { MidiParser } from "../../engine/midi/parser.ts";
import { asLatin1 } from "./byte_reader.ts";
import { MEBIBYTE } from "./disk.ts";
import { PackedEvents } from "./midi_events.ts";

export const LONGEST_SYSEX = MEBIBYTE;
/** How many times its size in a file an event can take once packed. One-byte messages in an escape take four. */
export const MOST_GROWTH = 5;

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

/** How many bytes of an escape are split into messages at a time. */
const ESCAPE_STEP = 4096;

/** A message of up to three bytes in 21 bits. What changes most often is lowest. */
export function packMessage(status: number, first = 0, second = 0): number {
  return (status & 0x7f) << 14 | second << 7 | first;
}

export function unpackMessage(packed: number): number[] {
  const status = packed >> 14 & 0x7f | 0x80;
  const length = messageLength(status);
  if (length === 3) return [status, packed & 0x7f, packed >> 7 & 0x7f];
  return length === 2 ? [status, packed & 0x7f] : [status];
}

/** Receives a track's events. A split system exclusive message arrives whole, at the tick of its last packet. */
export interface TrackListener {
  /** Any message but a system exclusive one, as `packMessage` gives it. */
  message(tick: number, packed: number): void;
  /** The bytes are good only during the call. One that passes `LONGEST_SYSEX` comes cut short, but still too long. */
  sysex(tick: number, bytes: Uint8Array): void;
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

/** No `Error`, whose stack would be slow to collect for each of a million tracks. */
class TrackFault {
  constructor(readonly how: "cut off" | "damaged") {}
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
  private readonly bytes: Uint8Array;
  private length = 0;
  private tick = 0;
  /** What has come since the last packet. If no further packet does, the message goes before it. */
  private readonly later: PackedEvents;

  constructor(private readonly listener: TrackListener, fileSize: number) {
    this.bytes = new Uint8Array(Math.min(fileSize, LONGEST_SYSEX) + 2);
    this.later = new PackedEvents(MOST_GROWTH * fileSize);
  }

  get open(): boolean {
    return this.length > 0;
  }

  start(tick: number, packet: Uint8Array): void {
    this.close();
    this.bytes[this.length++] = SYSEX;
    this.add(tick, packet[0] === SYSEX ? packet.subarray(1) : packet);
  }

  /** Hands on a message of another kind, in its turn. */
  pass(tick: number, packed: number): void {
    if (this.open) this.later.add(tick, packed);
    else this.listener.message(tick, packed);
  }

  add(tick: number, packet: Uint8Array): void {
    this.flush();
    this.tick = tick;
    const kept = packet.subarray(0, this.bytes.length - 1 - this.length);
    this.bytes.set(kept, this.length);
    this.length += kept.length;
    if (packet.at(-1) === END_OF_SYSEX) this.close();
  }

  /** Delivers the message, supplying the final byte that some sequencers leave out. */
  close(): void {
    if (!this.open) return;
    if (this.bytes[this.length - 1] !== END_OF_SYSEX) this.bytes[this.length++] = END_OF_SYSEX;
    this.listener.sysex(this.tick, this.bytes.subarray(0, this.length));
    this.drop();
  }

  /** Forgets a message that is not whole, and hands on those that were held back behind it. */
  drop(): void {
    this.length = 0;
    this.flush();
  }

  private flush(): void {
    if (this.later.isEmpty) return;
    for (const event = this.later.read(); event.next();) this.listener.message(event.tick, event.value);
    this.later.clear();
  }
}

/** Reads the tracks of one file. */
export class TrackReader {
  private readonly sysex: SysexPackets;

  constructor(private readonly listener: TrackListener, fileSize: number) {
    this.sysex = new SysexPackets(listener, fileSize);
  }

  /** Reads the body of an `MTrk` chunk as far as it is whole. */
  read(body: Uint8Array): TrackEnding {
    const { listener, sysex } = this;
    const cursor = new Cursor(body);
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
          else this.readEscape(now, packet);
        } else {
          const message = shortMessage(status, cursor);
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
      sysex.drop();
    }
  }

  /** An escape holds any bytes at all: several messages, or a part of one. */
  private readEscape(tick: number, packet: Uint8Array): void {
    const parser = new MidiParser();
    for (let at = 0; at < packet.length; at += ESCAPE_STEP) {
      for (const bytes of parser.push(packet.subarray(at, at + ESCAPE_STEP))) {
        if (bytes[0] === SYSEX) this.listener.sysex(tick, bytes);
        else this.listener.message(tick, packMessage(bytes[0], bytes[1], bytes[2]));
      }
    }
  }
}

function shortMessage(status: number, cursor: Cursor): number {
  const length = messageLength(status);
  // Some editors let a velocity or controller overflow past 127.
  const first = length > 1 ? Math.min(cursor.byte(), 127) : 0;
  return packMessage(status, first, length > 2 ? Math.min(cursor.byte(), 127) : 0);
}
