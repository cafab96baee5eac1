/** A JSON file of the store's own, such as the settings, made of fields that are written one at a time. */
import { basename } from "node:path";
import { isObject } from "../../../engine/errors/checks.ts";
import { InputError } from "../../../engine/errors/input_error.ts";
import { Listeners } from "../../listeners.ts";
import { Refusal } from "../../refusal.ts";
import { fileError, MEBIBYTE, readSmallFile } from "../disk.ts";
import { formatJson, parseJson } from "../json.ts";
import { type DataFolder, unlessMissing, type Writer } from "./data_folder.ts";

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
  readonly missing?: boolean;
}

/** What the next write starts from. */
interface Basis {
  readonly fields: Fields;
  /** Why the file cannot be taken as it is, naming it. */
  readonly fault?: string;
  /** True if `fields` has what the file has lost. */
  readonly restored?: boolean;
}

type Change = (fields: Fields) => Fields;

export class StoredDocument {
  /** Set by a reader who could not use some of it. It is then copied aside before it is written over. */
  damaged = false;
  /** Throws if a field that somebody else has changed cannot be used. It gets the field's earlier value too. */
  checkEdit: (name: string, value: unknown, earlier: unknown) => void = () => {};
  /** Told when the file was found deleted or damaged, and has been written again. */
  readonly losses = new Listeners<[]>();
  /** What the file held when it was last read or written whole. */
  private known?: Fields;

  constructor(private readonly folder: DataFolder, readonly path: string) {}

  /** A file that is missing has no fields; nor has one that cannot be read, and `problem` then says why. */
  async read(): Promise<Contents> {
    const { fields, problem, missing } = await this.look();
    if (!problem) this.known = missing ? undefined : fields;
    return { fields, problem };
  }

  /**
   * Replaces the fields that `change` gives, and leaves the others as they are on the disk, whoever wrote them. If the
   * file has been deleted or damaged, the others are written as they last were, and a damaged file is copied aside.
   */
  update(change: Change): Promise<void> {
    return this.folder.takeTurn((writer) => this.write(writer, change));
  }

  /** As `update`, for what is in force already, and so must be stored even while another program holds the lock. */
  keep(change: Change): Promise<void> {
    return this.folder.insistOnTurn((writer) => this.write(writer, change));
  }

  /** Writes the file again if it has been deleted or damaged since it was last whole. */
  async restore(): Promise<void> {
    const contents = await this.look();
    if (!contents.problem?.newer && this.basisOf(contents).restored) await this.keep(() => ({}));
  }

  private async look(): Promise<Contents> {
    const skipped = (message: string, newer = false): Contents => ({
      fields: {},
      problem: { file: this.path, message, newer },
    });
    try {
      if (!await unlessMissing(Deno.stat(this.path))) return { fields: {}, missing: true };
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

  private basisOf({ fields, problem, missing }: Contents): Basis {
    const { known } = this;
    if (!known) return { fields, fault: problem?.message };
    if (problem || missing) return { fields: known, fault: problem?.message, restored: true };
    const faults = new Map<string, string>();
    for (const [name, value] of Object.entries(fields)) {
      try {
        if (JSON.stringify(value) !== JSON.stringify(known[name])) this.checkEdit(name, value, known[name]);
      } catch (error) {
        faults.set(name, (error as Error).message);
      }
    }
    if (faults.size === 0) return { fields };
    const usable = Object.fromEntries(Object.entries(fields).filter(([name]) => !faults.has(name)));
    return { fields: { ...known, ...usable }, fault: `${this.path}: ${[...faults.values()][0]}`, restored: true };
  }

  private async write(writer: Pick<Writer, "write">, change: Change): Promise<void> {
    const contents = await this.look();
    if (contents.problem?.newer) throw new Refusal("conflict", contents.problem.message);
    const { fields, fault, restored } = this.basisOf(contents);
    const changed = { ...fields, ...change(fields) };
    const copy = fault || this.damaged ? await this.copyAside(writer) : undefined;
    try {
      await writer.write(this.path, formatJson({ format: FORMAT, ...changed }));
    } catch (error) {
      // Each retry would leave another.
      if (copy) await Deno.remove(copy).catch(() => {});
      throw error;
    }
    [this.known, this.damaged] = [changed, false];
    if (copy) {
      const cause = fault ?? `some of ${this.path} could not be used`;
      const outcome = `It now holds what is in force, and its text is kept as ${basename(copy)}`;
      this.folder.warnings.emit(`${cause}${cause.endsWith("?") ? "" : "."} ${outcome}`);
    } else if (restored) this.folder.warnings.emit(`${this.path} had gone, and is written again with what is in force`);
    if (restored) this.losses.emit();
  }

  /** Gives the copy's path. A file that cannot be copied must not be written over, so that throws. */
  private async copyAside(writer: Pick<Writer, "write">): Promise<string | undefined> {
    const old = await unlessMissing(Deno.readFile(this.path)).catch((error) => {
      throw new Refusal("storage", `${fileError(error, "read", this.path).message} (what was stored is unchanged)`);
    });
    if (!old) return;
    const copy = `${this.path}.damaged-${Date.now()}`;
    await writer.write(copy, old, this.path);
    return copy;
  }
}
