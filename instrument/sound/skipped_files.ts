import type { FileProblem } from "../../io/files/store/document.ts";
import type { InstrumentContext } from "../context/context.ts";

/** Warns of each file that a library skips, once for as long as its fault lasts. */
export class SkippedFiles {
  private reported = new Set<string>();

  constructor(private readonly context: InstrumentContext) {}

  report(problems: readonly FileProblem[]): void {
    const before = this.reported;
    this.reported = new Set(problems.map(({ message }) => message));
    for (const message of this.reported) if (!before.has(message)) this.context.warn(`skipped ${message}`);
  }
}
