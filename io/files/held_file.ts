import { dirname } from "node:path";

/** A file that is kept open, so that what is in it can be had even after it, or its folder, has been deleted. */
export class HeldFile {
  private readonly file: Deno.FsFile;

  constructor(readonly path: string) {
    this.file = Deno.openSync(path);
  }

  /** Whether its path still leads to it. */
  get isInPlace(): boolean {
    try {
      const [held, named] = [this.file.statSync(), Deno.statSync(this.path)];
      return held.dev === named.dev && held.ino === named.ino;
    } catch {
      return false;
    }
  }

  /** Copies it to a file that must not exist yet, and closes it. A missing folder is made. */
  async copyTo(path: string): Promise<void> {
    await Deno.mkdir(dirname(path), { recursive: true });
    using copy = await Deno.open(path, { write: true, createNew: true });
    await this.file.readable.pipeTo(copy.writable, { preventClose: true, preventAbort: true });
    await copy.syncData();
  }

  [Symbol.dispose](): void {
    this.file[Symbol.dispose]();
  }
}
