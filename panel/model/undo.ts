/** Undo and redo, each on the part that its step was made on. */
import { computed } from "@preact/signals";
import type { Snapshot } from "./history.ts";
import { deletePart, insertPart, isMixerField, putMulti, setPart } from "./parts.ts";
import { connected, roster } from "./service.ts";
import { putPatch, setParams } from "./sound.ts";
import { history, inTurn, unrecorded } from "./steps.ts";

export const canUndo = computed(() => history.steps.value.done.length > 0);
export const canRedo = computed(() => history.steps.value.undone.length > 0);

async function renumber(request: () => Promise<unknown>): Promise<void> {
  try {
    await unrecorded(request, { renumbers: true });
  } catch (error) {
    // The other steps count on this one for their parts' numbers.
    history.clear();
    throw error;
  }
}

/** The part is chosen, so that the change is seen, unless its strip shows it anyway. */
async function restore(snapshot: Snapshot | undefined): Promise<unknown> {
  if (!snapshot) return;
  if ("multi" in snapshot) return renumber(() => putMulti(snapshot.multi));
  if ("remove" in snapshot) return renumber(() => deletePart(snapshot.remove));
  if ("insert" in snapshot) await renumber(() => insertPart(snapshot.part, snapshot.insert));
  const { part = 1 } = snapshot;
  const ids = roster.ids.value;
  if (!("settings" in snapshot && Object.keys(snapshot.settings[part]).every(isMixerField))) {
    roster.choose(ids[part - 1]);
  }
  if ("settings" in snapshot) {
    for (const [number, settings] of Object.entries(snapshot.settings)) setPart(ids[Number(number) - 1], settings);
  } else if ("name" in snapshot) await unrecorded(() => putPatch(part, snapshot));
  else if ("params" in snapshot) setParams(ids[part - 1], snapshot.params);
}

export function undo(): void {
  if (connected.value) inTurn(() => restore(history.undo()));
}

export function redo(): void {
  if (connected.value) inTurn(() => restore(history.redo()));
}
