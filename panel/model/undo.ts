/** Undo and redo, each on the part that its step was made on. */
import { computed } from "@preact/signals";
import { parameter } from "../../engine/parameters/table.ts";
import type { Snapshot } from "./history.ts";
import { deletePart, insertPart, isMixerField, putMulti, setPart } from "./parts.ts";
import { client, connected, roster } from "./service.ts";
import { putPatch, setParams } from "./sound.ts";
import { history, inTurn, isAtDemo, unrecorded } from "./steps.ts";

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

/** Whether the strip shows all of it, whichever part is chosen: a part's mixer, or the hall. */
function isOnStrip(snapshot: Snapshot): boolean {
  if ("settings" in snapshot) return Object.keys(snapshot.settings[snapshot.part]).every(isMixerField);
  return "params" in snapshot && !("name" in snapshot) &&
    Object.keys(snapshot.params).every((id) => parameter(id).multi);
}

/** The part is chosen, so that the change is seen, unless the strip shows it anyway. */
async function restore(snapshot: Snapshot | undefined): Promise<unknown> {
  if (!snapshot) return;
  if ("multi" in snapshot) return renumber(() => putMulti(snapshot.multi));
  if ("remove" in snapshot) return renumber(() => deletePart(snapshot.remove));
  if ("insert" in snapshot) await renumber(() => insertPart(snapshot.part, snapshot.insert));
  const { part = 1 } = snapshot;
  const ids = roster.ids.value;
  if (!isOnStrip(snapshot)) roster.choose(ids[part - 1]);
  if ("settings" in snapshot) {
    for (const [number, settings] of Object.entries(snapshot.settings)) setPart(ids[Number(number) - 1], settings);
  } else if ("name" in snapshot) await unrecorded(() => putPatch(part, snapshot));
  else if ("names" in snapshot) await client.confirm("name_macros", snapshot);
  else if ("params" in snapshot) setParams(ids[part - 1], snapshot.params);
}

export function undo(): void {
  if (connected.value) inTurn(() => isAtDemo() ? client.call("stop_playback") : restore(history.undo()));
}

export function redo(): void {
  if (connected.value) inTurn(() => restore(history.redo()));
}
