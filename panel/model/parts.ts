/** The parts of the multi now playing, as the panel shows and edits them. */
import { computed } from "@preact/signals";
import { isOnePatch } from "../../engine/multi/multi.ts";
import { type PartList, type PartSettings, withItem } from "../../engine/multi/part_settings.ts";
import type { RequestFields, State } from "../../routes/client/protocol.ts";
import { gestureName } from "./gestures.ts";
import { remembered } from "./remembered.ts";
import type { PartId } from "./roster.ts";
import { client, follow, roster, state } from "./service.ts";
import { canEdit, holdingEdits, inTurn } from "./turns.ts";
import { Unanswered } from "./unanswered.ts";

export type Part = State["multi"]["parts"][number] & { readonly id: PartId; readonly number: number };
type Settings = Partial<PartSettings>;

const unanswered = new Unanswered<Settings>();

/** The service's, with this panel's edits on top until they are answered. */
export const parts = computed((): readonly Part[] =>
  (state.value?.multi.parts ?? []).map((part, index) => {
    const id = roster.ids.value[index];
    return { ...part, ...unanswered.of(id), id, number: index + 1 };
  })
);
export const chosenPart = computed(() => parts.value[roster.chosen.value - 1]);

/** Whether there is more to the instrument than one patch says. */
export const isMulti = computed(() => parts.value.length > 0 && !isOnePatch({ parts: parts.value }));
/** Whether the player has asked to see the parts even of one patch. */
export const partsWanted = remembered("sessionStorage", "parts_wanted", false);
export const partsShown = computed(() => isMulti.value || partsWanted.value);

/** Each part's levels, and the keys that it sounds. */
export const activity = follow("parts", [], { wanted: partsShown });

/** It makes a request reach this part, even if another client removes one while the request is on its way. */
function identityOf(part: number): { part: number; row: string } {
  return { part, row: state.value!.multi.rows[part - 1] };
}

/** Sends only these settings of this part. Edits with the same `during` are undone as one. */
export function editPart(id: PartId, settings: Settings, during?: unknown): void {
  const edited = parts.value.find((part) => part.id === id);
  if (!edited || !canEdit() || JSON.stringify({ ...edited, ...settings }) === JSON.stringify(edited)) return;
  const fields = { ...settings, ...identityOf(edited.number) } as RequestFields<"set_part">;
  unanswered.send(id, settings, () => client.confirm("set_part", { ...fields, gesture: gestureName(during) }));
}

/** Puts one key or pair in a list of a part's, or takes it out. */
export function switchItem(id: PartId, list: PartList, item: number, on: boolean): void {
  const edited = parts.value.find((part) => part.id === id);
  if (!edited || !canEdit()) return;
  const fields = { ...identityOf(edited.number), list, item, on, gesture: gestureName() };
  unanswered.send(id, withItem(edited, list, item, on), () => client.confirm("set_part_item", fields));
}

export function replaceMulti(request: () => Promise<unknown>): Promise<void> {
  return inTurn(() =>
    holdingEdits(async () => {
      await request();
      // Over the socket, so that the state has caught up even with an upload.
      await client.confirm("get_history");
    })
  );
}

/** The new part is chosen. It hears the same channel as the last chosen, ready to be a layer or a split. */
export function addPart(): Promise<void> {
  return inTurn(async () => {
    const { channel } = chosenPart.value;
    await holdingEdits(() => client.confirm("add_part", { channel }));
    roster.choose(roster.ids.value.at(-1)!);
  });
}

export function removePart(id: PartId): Promise<void> {
  // The strip stays under the pointer, even if one patch is all that is left.
  partsWanted.value = true;
  return inTurn(async () => {
    const part = roster.leaving = roster.numberOf(id);
    if (!part) return;
    await holdingEdits(() => client.confirm("delete_part", identityOf(part)))
      .finally(() => roster.leaving = undefined);
  });
}
