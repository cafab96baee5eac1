/** What `patches`, `multis` and `banks` share. */
import type { FileProblem } from "../io/files/store/document.ts";
import { formatColumns, warn } from "./terminal.ts";

/** A description may come from anybody's file, and must not break the table or drive the terminal. */
const oneLine = (text: string): string => text.replace(/[\p{Cc}\s]+/gu, " ");

export interface Listing<Summary> {
  readonly json: boolean;
  readonly headings: readonly string[];
  row(summary: Summary): readonly string[];
  /** The line under the table. */
  readonly footer: string;
}

/** Prints a catalog as JSON or as a table, and warns of the files that it skipped. */
export function printCatalog<Summary>(
  catalog: { readonly problems: readonly FileProblem[]; list(): Summary[] },
  { json, headings, row, footer }: Listing<Summary>,
): void {
  for (const { message } of catalog.problems) warn(`skipped ${message}`);
  if (json) return console.log(JSON.stringify(catalog.list(), null, 2));
  console.log(formatColumns([headings, ...catalog.list().map((summary) => row(summary).map(oneLine))]));
  console.log(`\n${footer}`);
}
