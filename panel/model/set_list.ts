/** Edits to the set list, and steps through it. */
import type { RequestFields, State } from "../../routes/client/protocol.ts";
import { partsWanted } from "./parts.ts";
import { client, state } from "./service.ts";
import { inTurn } from "./turns.ts";

export type Entry = { readonly patch: string } | { readonly multi: string };

export const entryName = (entry: Entry): string => "patch" in entry ? entry.patch : entry.multi;

let lastPosition: number | null | undefined;

// A step from a multi to a lone patch would otherwise take the strip away, and the set list's buttons with it.
state.subscribe((latest) => {
  const position = latest?.set_list.position;
  if (position && lastPosition !== undefined && position !== lastPosition) partsWanted.value = true;
  lastPosition = position;
});

/** The service takes only a whole list, so each change is made to the list as it is when its turn comes. */
function change(edit: (entries: readonly Entry[]) => { channel?: number | null; entries?: Entry[] }): Promise<void> {
  return inTurn(() => {
    const list = client.state.set_list;
    return client.confirm("put_set_list", { ...list, ...edit(list.entries) } as RequestFields<"put_set_list">);
  });
}

/** As `change`, unless the entry that was pointed at has since left its place. */
function changeAt(index: number, entry: Entry, edit: (entries: readonly Entry[]) => Entry[]): Promise<void> {
  return change((entries) =>
    JSON.stringify(entries[index]) === JSON.stringify(entry) ? { entries: edit(entries) } : {}
  );
}

export function setChannel(channel: State["set_list"]["channel"]): Promise<void> {
  return change(() => ({ channel }));
}

export function addEntry(entry: Entry): Promise<void> {
  return change((entries) => ({ entries: [...entries, entry] }));
}

export function removeEntry(index: number, entry: Entry): Promise<void> {
  return changeAt(index, entry, (entries) => entries.toSpliced(index, 1));
}

export function moveEntry(index: number, entry: Entry, to: number): Promise<void> {
  return changeAt(index, entry, (entries) => entries.toSpliced(index, 1).toSpliced(to, 0, entry));
}

export function goToEntry(entry: number | "next" | "previous"): Promise<void> {
  return inTurn(() => client.confirm("go_to_entry", { entry }));
}
