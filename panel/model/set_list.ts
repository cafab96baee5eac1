/** Edits to the set list, and steps through it. */
import type { State } from "../../routes/client/protocol.ts";
import { attempt } from "./messages.ts";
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

export function setChannel(channel: State["set_list"]["channel"]): Promise<void> {
  return attempt(() => client.confirm("set_set_list", { channel }));
}

export function addEntry(entry: Entry): Promise<void> {
  return attempt(() => client.confirm("add_entry", entry));
}

export function removeEntry(row: string): Promise<void> {
  return attempt(() => client.confirm("delete_entry", { row }));
}

/** By so many places towards the end. */
export function moveEntry(row: string, by: number): Promise<void> {
  return attempt(() => client.confirm("move_entry", { row, by }));
}

export function loadEntry(row: string): Promise<void> {
  return inTurn(() => client.confirm("load_entry", { row }));
}

export function goToEntry(entry: "next" | "previous"): Promise<void> {
  return inTurn(() => client.confirm("go_to_entry", { entry }));
}
