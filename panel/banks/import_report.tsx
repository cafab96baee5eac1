import type { VNode } from "preact";
import type { ImportReport } from "../../routes/client/protocol.ts";

const KINDS = { left_out: "Left out", mended: "Mended", passed_over: "Passed over" };
const NOTES_SHOWN = 100;
/** So few that they need not be folded away. */
const FEW_NOTES = 3;

function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

function summaryOf({ added, existing, banks }: ImportReport): string {
  const count = new Set(banks.flatMap(({ name }) => name ?? [])).size;
  const known = existing > 0 ? `; the library had ${existing.toLocaleString("en")} already` : "";
  return `Added ${counted(added, "voice")}${count > 1 ? ` from ${counted(count, "bank")}` : ""}${known}.`;
}

/** What an import added, mended and left out. */
export function ImportSummary({ report }: { readonly report: ImportReport }): VNode {
  if (report.notes.length === 0) return <p>{summaryOf(report)}</p>;
  const byKind = Object.entries(KINDS)
    .map(([kind, title]) => ({ title, notes: report.notes.filter((note) => note.kind === kind) }))
    .filter(({ notes }) => notes.length > 0);
  return (
    <details open={report.notes.length <= FEW_NOTES}>
      <summary>
        {summaryOf(report)} <b>{byKind.map(({ title, notes }) => `${title}: ${notes.length}.`).join(" ")}</b>
      </summary>
      <ul tabIndex={0} aria-label="Notes on the import">
        {byKind.flatMap(({ title, notes }) => [
          ...notes.slice(0, NOTES_SHOWN).map(({ file, message }) => (
            <li>
              <b>{title}</b> {file}: {message}
            </li>
          )),
          notes.length > NOTES_SHOWN && <li key={title}>and {notes.length - NOTES_SHOWN} more</li>,
        ])}
      </ul>
    </details>
  );
}
