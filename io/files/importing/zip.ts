/** Lists and unpacks the files of a zip archive. */
import { Buffer } from "node:buffer";
import { constants, crc32, inflateRawSync } from "node:zlib";
import { InputError } from "../../../engine/errors/input_error.ts";
import { viewOf } from "../byte_reader.ts";

const Signature = { FILE: 0x04034b50, LISTING: 0x02014b50, END: 0x06054b50, END_64: 0x06064b50 } as const;
const Flag = { ENCRYPTED: 1, SIZES_FOLLOW: 8 } as const;
const Method = { STORED: 0, DEFLATED: 8 } as const;
/** Stands for a number that is in a Zip64 field. */
const ELSEWHERE = 0xffffffff;
const ZIP_64_FIELD = 1;
/** The end record, and the longest comment that can follow it. */
const LONGEST_END = 22 + 0xffff;

/** The upper half of code page 437, as far as it has letters. */
const DOS_LETTERS = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑ";

export interface ZipEntry {
  readonly path: string;
  /** Unpacked, as the archive claims. `unzip` gives no more than this. */
  readonly size: number;
  readonly flags: number;
  readonly method: number;
  readonly crc: number;
  readonly packed: Uint8Array;
}

export interface ZipListing {
  /** Without the folders. */
  readonly entries: readonly ZipEntry[];
  /** True if the list at the archive's end is lost, so that later files may be too. */
  readonly damaged: boolean;
}

export function isZip(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && ([Signature.FILE, Signature.END] as number[]).includes(viewOf(bytes).getUint32(0, true));
}

function decodePath(bytes: Uint8Array): string {
  const utf8 = new TextDecoder().decode(bytes);
  const dos = (byte: number): string =>
    byte < 0x80 ? String.fromCharCode(byte) : DOS_LETTERS[byte - 0x80] ?? (byte === 0xe1 ? "ß" : "_");
  return (utf8.includes("\ufffd") ? Array.from(bytes, dos).join("") : utf8).replaceAll("\\", "/");
}

/** Reading past the end is a `RangeError`. */
class ZipReader {
  private readonly bytes: Buffer;

  constructor(bytes: Uint8Array) {
    this.bytes = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** By the list at the archive's end, which alone is sure to have the sizes. */
  *listed(): Generator<ZipEntry> {
    const end = this.lastRecord(Signature.END, this.bytes.length);
    const isLarge = this.u16(end + 10) === 0xffff || this.u32(end + 16) === ELSEWHERE;
    const end64 = isLarge ? this.lastRecord(Signature.END_64, end) : -1;
    let at = end64 >= 0 ? this.u64(end64 + 48) : this.u32(end + 16);
    if (at !== end && this.u32(at) !== Signature.LISTING) throw new RangeError("no list of files");
    while (this.u32(at) === Signature.LISTING) {
      const [name, extra] = [at + 46, at + 46 + this.u16(at + 28)];
      const comment = extra + this.u16(at + 30);
      const [size, packedSize, header] = this.widened([at + 24, at + 20, at + 42], extra, comment);
      if (this.u32(header) !== Signature.FILE) throw new RangeError("no file where the list has one");
      yield this.entry(at + 8, this.bytes.subarray(name, extra), size, this.dataOf(header), packedSize);
      at = comment + this.u16(at + 32);
    }
  }

  /** By the header of each file in turn, for as long as those give sizes. */
  *inOrder(): Generator<ZipEntry> {
    for (let at = 0; at + 30 <= this.bytes.length && this.u32(at) === Signature.FILE;) {
      const [data, packedSize] = [this.dataOf(at), this.u32(at + 18)];
      if (this.u16(at + 6) & Flag.SIZES_FOLLOW || packedSize === ELSEWHERE) return;
      const name = this.bytes.subarray(at + 30, at + 30 + this.u16(at + 26));
      yield this.entry(at + 6, name, this.u32(at + 22), data, packedSize);
      at = data + packedSize;
    }
  }

  /** Both kinds of header have the same fields from `flags` on. */
  private entry(flags: number, name: Uint8Array, size: number, data: number, packedSize: number): ZipEntry {
    return {
      path: decodePath(name),
      size,
      flags: this.u16(flags),
      method: this.u16(flags + 2),
      crc: this.u32(flags + 8),
      packed: new Uint8Array(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length).subarray(
        data,
        data + packedSize,
      ),
    };
  }

  private dataOf(header: number): number {
    return header + 30 + this.u16(header + 26) + this.u16(header + 28);
  }

  /** The numbers at `places`. Those that are too large for them follow one another in an extra field. */
  private widened(places: readonly number[], extra: number, end: number): number[] {
    let at = extra;
    while (at < end && this.u16(at) !== ZIP_64_FIELD) at += 4 + this.u16(at + 2);
    at -= 4;
    return places.map((place) => this.u32(place) === ELSEWHERE ? this.u64(at += 8) : this.u32(place));
  }

  private lastRecord(signature: number, before: number): number {
    for (let at = before - 4; at >= Math.max(0, before - LONGEST_END); at--) if (this.u32(at) === signature) return at;
    return -1;
  }

  private u16(at: number): number {
    return this.bytes.readUInt16LE(at);
  }

  private u32(at: number): number {
    return this.bytes.readUInt32LE(at);
  }

  private u64(at: number): number {
    return Number(this.bytes.readBigUInt64LE(at));
  }
}

/** Gives up after one more than `most` files. */
export function listZip(bytes: Uint8Array, most: number): ZipListing {
  const reader = new ZipReader(bytes);
  const files = (all: Generator<ZipEntry>): ZipEntry[] =>
    all.filter(({ path }) => !path.endsWith("/")).take(most + 1).toArray();
  try {
    return { entries: files(reader.listed()), damaged: false };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { entries: files(reader.inOrder()), damaged: true };
  }
}

/** What there is of a file, and whether that is all of it. One that cannot be unpacked is an `InputError`. */
export function unzip({ flags, method, packed, size, crc }: ZipEntry): { bytes: Uint8Array; intact: boolean } {
  if (flags & Flag.ENCRYPTED) throw new InputError("a file with a password; unpack it first");
  if (method !== Method.STORED && method !== Method.DEFLATED) {
    throw new InputError(`a file packed by method ${method}, not by deflate; unpack it with another program first`);
  }
  try {
    const options = { maxOutputLength: Math.max(size, 1), finishFlush: constants.Z_SYNC_FLUSH };
    const bytes = method === Method.STORED ? packed.subarray(0, size) : new Uint8Array(inflateRawSync(packed, options));
    return { bytes, intact: crc32(bytes) === crc };
  } catch {
    throw new InputError("a file that is damaged in its archive");
  }
}
