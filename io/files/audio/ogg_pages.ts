/** Cuts an Ogg file into pages, and a stream's pages into packets. */
import { Buffer } from "node:buffer";
import { asLatin1, type ByteReader, viewOf } from "../byte_reader.ts";
import { crcTable } from "./codec.ts";

const HEAD_BYTES = 27;
const CHECKSUM_AT = 22;
/** A segment of this length is not the last of its packet. */
const FULL_SEGMENT = 255;
const LARGEST_PAGE = HEAD_BYTES + 255 * (1 + FULL_SEGMENT);
const SPARE_BYTES = 262_144;
/** In bytes. Only a packet of tags and pictures is longer, and its end is not needed. */
const LONGEST_PACKET = 4 * 1024 * 1024;
const CRC = crcTable(32, 0x04c1_1db7);

export interface Page {
  /** The number of the stream that it belongs to, and its own in that stream. */
  readonly stream: number;
  readonly number: number;
  readonly isFirst: boolean;
  readonly isLast: boolean;
  /** How many frames of sound the stream has had by the end of the page's last whole packet. */
  readonly position: number;
  readonly segments: Uint8Array;
  readonly body: Uint8Array;
}

function checksumOf(page: Uint8Array): number {
  let crc = 0;
  for (let at = 0; at < page.length; at++) {
    crc = crc << 8 ^ CRC[crc >>> 24 ^ (at >= CHECKSUM_AT && at < CHECKSUM_AT + 4 ? 0 : page[at])];
  }
  return crc;
}

export async function readPage(bytes: ByteReader): Promise<Page | "ended" | "damaged"> {
  const ahead = await bytes.peek(LARGEST_PAGE, SPARE_BYTES);
  if (ahead.length < HEAD_BYTES) return "ended";
  if (asLatin1(ahead.subarray(0, 4)) !== "OggS") return "damaged";
  const bodyAt = HEAD_BYTES + ahead[HEAD_BYTES - 1];
  const length = ahead.subarray(HEAD_BYTES, bodyAt).reduce((sum, segment) => sum + segment, bodyAt);
  if (length > ahead.length) return "ended";
  const page = (await bytes.take(length)).slice();
  const view = viewOf(page);
  if (checksumOf(page) !== view.getInt32(CHECKSUM_AT, true)) return "damaged";
  return {
    stream: view.getUint32(14, true),
    number: view.getUint32(18, true),
    isFirst: (page[5] & 2) !== 0,
    isLast: (page[5] & 4) !== 0,
    position: Number(view.getBigInt64(6, true)),
    segments: page.subarray(HEAD_BYTES, bodyAt),
    body: page.subarray(bodyAt),
  };
}

/** Keep one for each stream, since a packet may span pages. */
export class PacketJoiner {
  private pieces: Uint8Array[] = [];

  /** The packets that end on the page. */
  push({ segments, body }: Page): Uint8Array[] {
    const packets: Uint8Array[] = [];
    let at = 0;
    for (const length of segments) {
      if (this.pieces.length * FULL_SEGMENT < LONGEST_PACKET) this.pieces.push(body.subarray(at, at + length));
      at += length;
      if (length < FULL_SEGMENT) packets.push(new Uint8Array(Buffer.concat(this.pieces.splice(0))));
    }
    return packets;
  }
}
