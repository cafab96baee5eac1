/** The program numbers that the user has assigned. They are kept by name, so none moves when patches come and go. */
import { isObject } from "../../../engine/errors/checks.ts";
import { InputError } from "../../../engine/errors/input_error.ts";
import { MAX_PROGRAMS } from "../../../engine/events/events.ts";
import { Turns } from "../../turns.ts";
import type { DataFolder } from "./data_folder.ts";
import { type FileProblem, StoredDocument } from "./document.ts";
import { quoted } from "./names.ts";
import { infoOf, isSettled, stampOf } from "./stamps.ts";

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

export interface Assignments {
  /** `null` is for a factory patch's number that the user's patch of that name has given up. */
  readonly assigned: ReadonlyMap<number, string | null>;
  readonly problems: readonly FileProblem[];
}

const textOf = ({ assigned, problems }: Assignments): string => JSON.stringify([[...assigned], problems]);

export class ProgramAssignments {
  /** As they were last read. It is the same object until they change. */
  latest: Assignments = { assigned: new Map(), problems: [] };
  private readonly document: StoredDocument;
  private readonly reads = new Turns();
  private stamp?: string;

  constructor(folder: DataFolder) {
    this.document = new StoredDocument(folder, folder.at("programs.json"));
  }

  /** Brings `latest` up to date. */
  refresh(): Promise<void> {
    return this.reads.take(async () => {
      const info = infoOf(this.document.path);
      const stamp = info && isSettled(info) ? stampOf(info) : undefined;
      if (stamp && stamp === this.stamp) return;
      const read = await this.read();
      this.stamp = stamp;
      if (textOf(read) !== textOf(this.latest)) this.latest = read;
    });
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

  /** Gives all these numbers to one name, in one write. */
  async assignAll(programs: readonly number[], name: string): Promise<void> {
    if (programs.length > 0) await this.update(Object.fromEntries(programs.map((program) => [program, name])));
  }

  private async read(): Promise<Assignments> {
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

  /** Makes all the changes in one write. */
  async update(changed: Readonly<Record<number, string | null | undefined>>): Promise<void> {
    const { programs: stored = {} } = (await this.document.read()).fields;
    this.document.damaged = !isObject(stored);
    await this.document.update(({ programs }) => ({
      programs: { ...(isObject(programs) && programs), ...changed },
    }));
  }
}
