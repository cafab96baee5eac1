/** Telling whether a file has changed, without reading it or keeping what it held. */

/** The coarsest clock of a common file system, FAT's. */
const TICK_MS = 2000;

/** Text that changes when the file does, provided that it `isSettled`. */
export function stampOf({ ino, size, mtime, ctime }: Deno.FileInfo): string {
  return [ino, size, Number(mtime), Number(ctime)].join(" ");
}

/** A very fresh file could change again within one tick of the disk's clock, and keep its stamp. */
export function isSettled({ mtime }: Deno.FileInfo): boolean {
  return Math.abs(Date.now() - Number(mtime)) > TICK_MS;
}

/** Nothing if it is missing, or cannot be reached. */
export function infoOf(path: string): Deno.FileInfo | undefined {
  try {
    return Deno.statSync(path);
  } catch {
    return undefined;
  }
}

/** 32-bit FNV-1a. */
export function checksumOf(bytes: Uint8Array): number {
  let sum = 0x811c9dc5 | 0;
  for (let at = 0; at < bytes.length; at++) sum = Math.imul(sum ^ bytes[at], 0x01000193);
  return sum;
}
