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
    if (!client.state.history[direction]) return;
    const { text, part } = await holdingEdits(() => client.call(direction));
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
