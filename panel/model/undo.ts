/** Undo and redo, whose steps the service keeps. */
import { computed } from "@preact/signals";
import { hint } from "./messages.ts";
import { client, connected, roster, state } from "./service.ts";
import { holdingEdits, inTurn } from "./turns.ts";

/** What each would do, if anything. */
export const undoText = computed(() => state.value?.history.undo?.text);
export const redoText = computed(() => state.value?.history.redo?.text);

/** The step's part is chosen, so that the change is seen. */
function go(direction: "undo" | "redo", done: string): void {
  if (!connected.value) return;
  inTurn(async () => {
    // The state may not yet know of an edit that was made a moment ago.
    const step = (await client.call("get_history"))[direction];
    if (!step) return;
    const mayRenumber = step.part === undefined && step.changes.includes("sound");
    const { text, part } = await (mayRenumber ? holdingEdits(() => client.call(direction)) : client.call(direction));
    if (part) roster.choose(roster.ids.value[part - 1]);
    hint.value = `${done}: ${text}`;
  });
}

export function undo(): void {
  go("undo", "Undone");
}

export function redo(): void {
  go("redo", "Redone");
}
