/** The parts of the multi now playing, as the panel shows and edits them. */
import { computed } from "@preact/signals";
import { compactMulti, isOnePatch, type Multi, type MultiPart } from "../../engine/multi/multi.ts";
import type { PartSettings } from "../../engine/multi/part_settings.ts";
import type { RequestFields, State } from "../../routes/client/protocol.ts";
import type { PartChange } from "./part_changes.ts";
import { remembered } from "./remembered.ts";
import type { PartId } from "./roster.ts";
import { client, follow, roster, state } from "./service.ts";
import { canEdit, history, inTurn, recordChange, unrecorded } from "./steps.ts";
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

export function isMixerField(field: string): boolean {
  return ["level", "pan", "send", "mute", "solo"].includes(field);
}

export function setPart(id: PartId, settings: Settings): void {
  const part = roster.numberOf(id);
  const fields = { ...settings, part } as RequestFields<"set_part">;
  if (part) unanswered.send(id, settings, () => client.confirm("set_part", fields));
}

/** What a part has now of the jacks that another is given, for an undo to give back. */
function jacksLost(other: Part, { input, cv_knobs, cv_in, cv_out }: Settings): Settings {
  return {
    ...input && other.input && { input },
    ...cv_knobs && other.cv_knobs && { cv_knobs },
    ...other.cv_in.some((pair) => cv_in?.includes(pair)) && { cv_in: other.cv_in },
    ...other.cv_out.some((pair) => cv_out?.includes(pair)) && { cv_out: other.cv_out },
  };
}

/** Sends only these settings of this part. Edits in a row with the same `gesture` are undone as one. */
export function editPart(id: PartId, settings: Settings, gesture?: unknown): void {
  const edited = parts.value.find((part) => part.id === id);
  if (!edited || !canEdit()) return;
  const own = Object.fromEntries(Object.keys(settings).map((field) => [field, edited[field as keyof Settings]]));
  if (JSON.stringify(own) === JSON.stringify(settings)) return;
  const before = parts.value.map((part) => [part.number, part === edited ? own : jacksLost(part, settings)] as const)
    .filter(([, fields]) => Object.keys(fields).length > 0);
  const part = edited.number;
  history.record({
    before: { part, settings: Object.fromEntries(before) },
    after: { part, settings: { [part]: settings } },
  }, gesture);
  setPart(id, settings);
}

export function putMulti(multi: Multi): Promise<unknown> {
  return client.call("put_multi", multi as RequestFields<"put_multi">);
}

export async function deletePart(part: number): Promise<void> {
  roster.leaving = part;
  await client.confirm("delete_part", { part }).finally(() => roster.leaving = undefined);
}

/** The service adds only at the end. For another place, the others go back as they are at this moment. */
export async function insertPart(part: number, inserted: MultiPart): Promise<unknown> {
  if (part > parts.value.length) return client.call("add_part", inserted as RequestFields<"add_part">);
  const multi = compactMulti(await client.call("get_multi"));
  return putMulti({ ...multi, parts: multi.parts.toSpliced(part - 1, 0, inserted) });
}

/** Makes a request that changes which parts there are, as a step that can be undone. Call it in turn. */
function rearrange(request: () => Promise<unknown>, describe: (after: Multi) => PartChange): Promise<void> {
  return unrecorded(async () => {
    const before = await client.call("get_multi");
    await request();
    // Over the socket, so that the state has caught up even with an upload.
    const after = await client.call("get_multi");
    recordChange(describe(after), before, after);
  }, { renumbers: true });
}

export function replaceMulti(request: () => Promise<unknown>): Promise<void> {
  return inTurn(() => rearrange(request, () => ({ kind: "replaced" })));
}

/** The new part is chosen. It hears the same channel as the last chosen, ready to be a layer or a split. */
export function addPart(): Promise<void> {
  return inTurn(async () => {
    const { channel } = chosenPart.value;
    await rearrange(
      () => client.confirm("add_part", { channel }),
      ({ parts }) => ({ kind: "added", part: parts.length }),
    );
    roster.choose(roster.ids.value.at(-1)!);
  });
}

export function removePart(id: PartId): Promise<void> {
  // The strip stays under the pointer, even if one patch is all that is left.
  partsWanted.value = true;
  return inTurn(() => {
    const part = roster.numberOf(id);
    return part && rearrange(() => deletePart(part), () => ({ kind: "removed", part }));
  });
}
