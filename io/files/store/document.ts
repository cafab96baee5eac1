/** A JSON file of the store's own, such as the settings, made of fields that are written one at a time. */
import { isObject } from "../../../engine/errors/checks.ts";
import { InputError } from "../../../engine/errors/input_error.ts";
import { Refusal } from "../../refusal.ts";
import { fileError, MEBIBYTE, readSmallFile } from "../disk.ts";
import { parseJson } from "../json.ts";
import { type DataFolder, formatJson, unlessMissing } from "./data_folder.ts";

const FORMAT = 1;

/** Room for twenty displaced sounds, or two Scala files, each as large as it can be. */
const LARGEST = 64 * MEBIBYTE;

export type Fields = Readonly<Record<string, unknown>>;

/** A file that had to be skipped. */
export interface FileProblem {
  readonly file: string;
  /** The cause and the remedy, naming the file. */
  readonly message: string;
  /** True if a newer release wrote it, so that it must be left as it is. */
  readonly newer: boolean;
}

interface Contents {
  readonly fields: Fields;
  readonly problem?: FileProblem;
}

export class StoredDocument {
  /** Set by a reader who could not use some of it. It is then copied aside before it is written over. */
  damaged = false;

  constructor(private readonly folder: DataFolder, readonly path: string) {}

  /** A file that is missing has no fields; nor has one that cannot be read, and `problem` then says why. */
  async read(): Promise<Contents> {
    const skipped = (message: string, newer = false): Contents => ({
      fields: {},
      problem: { file: this.path, message, newer },
    });
    try {
      if (!await unlessMissing(Deno.stat(this.path))) return { fields: {} };
      const json = parseJson(await readSmallFile(this.path, LARGEST), this.path);
      if (!isObject(json)) throw new InputError(`${this.path} should hold a JSON object`);
      const { format = FORMAT, ...fields } = json;
      if (format === FORMAT) return { fields };
      if (typeof format !== "number" || format < FORMAT) {
        throw new InputError(`${this.path}: "format" must be 1, without quotes`);
      }
      return skipped(`${this.path} has format ${format}, from a newer release, so upgrade quadrature`, true);
    } catch (error) {
      return skipped(fileError(error, "read", this.path).message);
    }
  }

  /**
   * Replaces the fields that `change` gives, and leaves the others as they are on the disk, whoever wrote them. A
   * damaged file is copied aside first.
   */
  update(change: (fields: Fields) => Fields): Promise<void> {
    return this.folder.takeTurn(async (writer) => {
      const { fields, problem } = await this.read();
      if (problem?.newer) throw new Refusal("conflict", problem.message);
      const changed = { format: FORMAT, ...fields, ...change(fields) };
      if (problem || this.damaged) {
        const old = await Deno.readFile(this.path).catch(() => undefined);
        if (old) await writer.write(`${this.path}.damaged-${Date.now()}`, old);
      }
      await writer.write(this.path, formatJson(changed));
      this.damaged = false;
    });
  }
}
