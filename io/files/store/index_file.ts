/**
 * A record of what the files of a large library held, which spares the next start from reading them all. Each entry is
 * checked against its file, so the index can be lost, damaged or out of date, and it is written without the lock.
 */
import { dirname } from "node:path";
import { PARAMETERS } from "../../../engine/parameters/table.ts";
import manifest from "../../../package.json" with { type: "json" };
import { exists } from "../disk.ts";
import { checksumOf } from "./stamps.ts";

/** `file` is the path inside the library's folder. */
export type IndexEntry<Outline> = readonly [file: string, stamp: string, outline: Outline];

const NEW_LINE = 10;

/** Another release may read the same files differently, so it does not take this one's word for them. */
function headingFor(body: Uint8Array): string {
  return `quadrature ${manifest.version} index 1, ${PARAMETERS.length} parameters, checksum ${checksumOf(body)}`;
}

export class IndexFile<Outline> {
  constructor(private readonly path: string) {}

  get exists(): boolean {
    return exists(this.path);
  }

  /** An index that cannot be used has no entries. */
  async read(): Promise<readonly IndexEntry<Outline>[]> {
    const bytes = await Deno.readFile(this.path).catch(() => new Uint8Array());
    const end = bytes.indexOf(NEW_LINE);
    const [decoder, body] = [new TextDecoder(), bytes.subarray(end + 1)];
    const isWhole = end > 0 && decoder.decode(bytes.subarray(0, end)) === headingFor(body);
    return isWhole ? JSON.parse(decoder.decode(body)) : [];
  }

  /** A failure only makes the next start slower, so it is not reported. */
  async write(entries: readonly IndexEntry<Outline>[]): Promise<void> {
    const body = new TextEncoder().encode(JSON.stringify(entries));
    const unfinished = `${this.path}.saving`;
    try {
      if (!exists(dirname(this.path))) await Deno.mkdir(dirname(this.path));
      await Deno.writeTextFile(unfinished, `${headingFor(body)}\n`);
      await Deno.writeFile(unfinished, body, { append: true });
      await Deno.rename(unfinished, this.path);
    } catch {
      await Deno.remove(unfinished).catch(() => {});
    }
  }
}
