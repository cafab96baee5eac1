/** The program numbers that the user has assigned. They are kept by name, so none moves when patches come and go. */
import { isObject } from "../../../engine/errors/checks.ts";
import { InputError } from "../../../engine/errors/input_error.ts";
import { MAX_PROGRAMS } from "../../../engine/events/events.ts";
import type { DataFolder } from "./data_folder.ts";
import { type FileProblem, StoredDocument } from "./document.ts";
import { quoted } from "./names.ts";

const ALLOWED = `a whole number from 0 to ${MAX_PROGRAMS - 1}`;

function isProgram(number: number): boolean {
  return Number.isInteger(number) && number >= 0 && number < MAX_PROGRAMS;
}

/** Refuses a run of `count` numbers that would not fit. */
export function checkProgramRun(first: number, count: number): void {
  if (isProgram(first) && first + count <= MAX_PROGRAMS) return;
  const allowed = `a whole number from 0 to ${MAX_PROGRAMS - Math.max(count, 1)}`;
  const remedy = count > MAX_PROGRAMS ? "put one bank on numbers at a time" : `the first must be ${allowed}`;
  const message = `${count} voices do not fit on the programs from ${first} to ${MAX_PROGRAMS - 1}; ${remedy}`;
  throw new InputError(message, { field: "programs", ...count <= MAX_PROGRAMS && { allowed } });
}

export class ProgramAssignments {
  private readonly document: StoredDocument;

  constructor(folder: DataFolder) {
    this.document = new StoredDocument(folder, folder.at("programs.json"));
  }

  get path(): string {
    return this.document.path;
  }

  /** `null` is for a factory patch's number that the user's patch of that name has given up. */
  async read(): Promise<{ assigned: Map<number, string | null>; problems: FileProblem[] }> {
    const { fields: { programs = {} }, problem } = await this.document.read();
    const assigned = new Map<number, string | null>();
    const problems = problem ? [problem] : [];
    const file = this.document.path;
    const report = (cause: string): void => void problems.push({ file, message: `${file}: ${cause}`, newer: false });
    if (!isObject(programs)) report(`"programs" must be an object, such as {"40": "Glass"}`);
    for (const [number, name] of Object.entries(isObject(programs) ? programs : {})) {
      if (/^\d+$/.test(number) && isProgram(Number(number)) && (typeof name === "string" || name === null)) {
        assigned.set(Number(number), name);
      } else report(`program ${quoted(number)} is skipped; a program is ${ALLOWED}, given a patch's name`);
    }
    return { assigned, problems };
  }

  /** With no name, the assignment is removed. */
  async assign(program: number, name: string | undefined): Promise<void> {
    if (!isProgram(program)) throw new InputError(`a program is ${ALLOWED}`, { field: "program", allowed: ALLOWED });
    await this.update({ [program]: name });
  }

  /** Gives numbers from `first` on to the names, in one write. */
  async assignRun(first: number, names: readonly string[]): Promise<void> {
    checkProgramRun(first, names.length);
    await this.update(Object.fromEntries(names.map((name, place) => [first + place, name])));
  }

  /** Makes all the changes in one write. */
  async update(changed: Readonly<Record<number, string | null | undefined>>): Promise<void> {
    const { programs: stored = {} } = (await this.document.read()).fields;
    this.document.damaged = !isObject(stored);
    await this.document.update(({ programs }) => ({
      programs: { ...(isObject(programs) && programs), ...changed },
    }));
  }
}
