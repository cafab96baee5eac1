/** A library that counts as large, and a count of what is asked of the disk. */
import { join } from "node:path";

export const LARGE = 640;

export const voiceName = (number: number): string => `Voice ${String(number).padStart(4, "0")}`;

/** The path of one of the patches that `fillLibrary` writes. */
export function voicePath(data: string, number: number): string {
  return join(data, "patches", "imported", `Bank ${number >> 5}`, `${voiceName(number)}.json`);
}

/** Dated long ago, since a file that is seconds old is read at every look. */
export function writeOld(path: string, json: unknown): void {
  Deno.mkdirSync(join(path, ".."), { recursive: true });
  Deno.writeTextFileSync(path, JSON.stringify(json));
  Deno.utimeSync(path, 1e9, 1e9);
}

/** Folders of 32. The tags are `Pad`, `pad` and `bell` in turn, and each patch's `op2.level` is its number ÷ 10,000. */
export function fillLibrary(data: string, count = LARGE): void {
  for (let number = 0; number < count; number++) {
    const [name, tags] = [voiceName(number), [["Pad", "pad", "bell"][number % 3]]];
    writeOld(voicePath(data, number), { name, description: "Made", tags, params: { "op2.level": number / 10_000 } });
  }
}

/** Counts the looks at imported patches' files, and the reads of them, until it is disposed of. */
export class DiskCount {
  private counts = { looks: 0, reads: 0 };
  private readonly real = {
    stat: Deno.stat,
    statSync: Deno.statSync,
    readFile: Deno.readFile,
    readFileSync: Deno.readFileSync,
  };

  constructor() {
    for (const [name, real] of Object.entries(this.real)) {
      const counted = (path: string): unknown => {
        if (/imported.*\.json$/.test(path)) this.counts[name.startsWith("stat") ? "looks" : "reads"]++;
        return real(path);
      };
      Object.assign(Deno, { [name]: counted });
    }
  }

  /** Since the last call. */
  take(): { looks: number; reads: number } {
    const { counts } = this;
    this.counts = { looks: 0, reads: 0 };
    return counts;
  }

  [Symbol.dispose](): void {
    Object.assign(Deno, this.real);
  }
}
