/** The titles and pictures that music players put before and after a file's sound. */
import { asLatin1, type ByteReader } from "../byte_reader.ts";

const ID3_V1_BYTES = 128;
const ID3_HEADER = 10;
const ID3_HAS_FOOTER = 0x10;
const PADDING_STEP = 16_384;

/** A program that shortens a tag, as by taking its picture out, may leave zeros in the room that it had. */
async function skipPadding(bytes: ByteReader): Promise<void> {
  while ((await bytes.peek(1))[0] === 0) {
    const ahead = await bytes.peek(PADDING_STEP);
    const end = ahead.findIndex((byte) => byte !== 0);
    await bytes.skip(end < 0 ? ahead.length : end);
  }
}

/** Moves past any ID3 tags. */
export async function skipTags(bytes: ByteReader): Promise<void> {
  if (bytes.position > 0 && asLatin1(await bytes.peek(3)) === "TAG") await bytes.skip(ID3_V1_BYTES);
  while (true) {
    const header = await bytes.peek(ID3_HEADER);
    if (header.length < ID3_HEADER || asLatin1(header.subarray(0, 3)) !== "ID3") return;
    const size = header.subarray(6).reduce((sum, byte) => sum << 7 | byte & 0x7f, 0);
    await bytes.skip(size + (header[5] & ID3_HAS_FOOTER ? 2 : 1) * ID3_HEADER);
    await skipPadding(bytes);
  }
}

/** Whether these bytes open a tag of a kind that comes after the sound. */
export function startsTrailingTag(bytes: Uint8Array): boolean {
  return /^(TAG|ID3|APETAGEX|LYRICSBEGIN)/.test(asLatin1(bytes.subarray(0, 11)));
}
