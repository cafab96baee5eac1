/** A file or pipe being read. */
export type ByteSource = Pick<Deno.FsFile, "read">;

const SKIP_STEP = 65_536;

/** Reads forward through a file or pipe, with a look ahead. What it returns is good until the next call. */
export class ByteReader {
  private buffer = new Uint8Array(0);
  private ahead = this.buffer;

  /** @param position Where the next byte lies in the file. */
  constructor(private readonly source: ByteSource, public position = 0) {}

  /**
   * The next `count` bytes, or fewer at the end, without moving past them.
   *
   * @param spare How many more to read if they are there, which spares a caller of small steps a read for each.
   */
  async peek(count: number, spare = 0): Promise<Uint8Array> {
    if (this.ahead.length >= count) return this.ahead.subarray(0, count);
    if (this.buffer.length < count + spare) this.buffer = new Uint8Array(count + spare);
    this.buffer.set(this.ahead);
    let filled = this.ahead.length;
    while (filled < count) {
      const read = await this.source.read(this.buffer.subarray(filled, count + spare));
      if (read === null) break;
      filled += read;
    }
    this.ahead = this.buffer.subarray(0, filled);
    return this.ahead.subarray(0, count);
  }

  /** The next `count` bytes, or fewer at the end. */
  async take(count: number): Promise<Uint8Array> {
    const bytes = await this.peek(count);
    this.ahead = this.ahead.subarray(bytes.length);
    this.position += bytes.length;
    return bytes;
  }

  async skip(count: number): Promise<void> {
    const end = this.position + count;
    while (this.position < end && (await this.take(Math.min(end - this.position, SKIP_STEP))).length > 0);
  }
}

/** Reads bytes as one character each, which is how chunk names and file signatures are written. */
export function asLatin1(bytes: Uint8Array): string {
  // Several times quicker than spreading them.
  return Reflect.apply(String.fromCharCode, undefined, bytes);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
