import { signal } from "@preact/signals";
import { KNOB_NAMES } from "../../engine/parameters/knobs.ts";
import { isShared } from "../../engine/parameters/row.ts";
import { parameter, PARAMETERS } from "../../engine/parameters/table.ts";
import type { RequestFields, State } from "../../routes/client/protocol.ts";
import { faceDial } from "./dial.ts";
import { gestureName } from "./gestures.ts";
import { attempt } from "./messages.ts";
import { client, roster, state } from "./service.ts";
import { fullName } from "./units.ts";

export type Mapping = State["mappings"][number];

export const SET_LIST_TARGETS = ["set_list.previous", "set_list.next"];

const NAMES: Readonly<Record<string, string>> = {
  "patch.next": "Next patch",
  "patch.previous": "Previous patch",
  "part.level": "Level",
  "part.pan": "Pan",
  "part.mute": "Mute",
  "part.solo": "Solo",
  "part.send": "Send",
  "set_list.next": "Next in the set list",
  "set_list.previous": "Previous in the set list",
};

const SHARED = new Set([...SET_LIST_TARGETS, ...PARAMETERS.filter(isShared).map(({ id }) => id)]);

/** The part that MIDI learn is waiting for, if it was this panel that asked. */
export const learningPart = signal<number | undefined>(undefined);

/** False for what all the parts share. */
export function belongsToPart(target: string): boolean {
  return !SHARED.has(target);
}

export function mappingsOf({ mappings }: State, target: string, part: number | undefined): Mapping[] {
  return mappings.filter((known) => known.target === target && (!belongsToPart(target) || (known.part ?? 1) === part));
}

/** With `keep`, a controller keeps the targets that it has. */
export async function learn(
  targets: readonly string[],
  part: number = roster.chosen.value,
  keep = false,
): Promise<void> {
  const named = state.value!.multi.parts.length > 1 && targets.some(belongsToPart);
  await attempt(async () => {
    await client.call("learn", { targets: [...targets], keep, ...named && { part } });
    learningPart.value = named ? part : undefined;
  });
}

state.subscribe((latest) => {
  if (latest?.learning.length === 0) learningPart.value = undefined;
});

export function stopLearning(): void {
  attempt(() => client.call("stop_learning"));
}

function keyOf({ controller, channel, port, target, part }: Mapping): RequestFields<"delete_mapping"> {
  return { controller, channel, port, target, part };
}

export function forget(mapping: Mapping): void {
  attempt(() => client.confirm("delete_mapping", keyOf(mapping)));
}

/** Sends only the change, so that one which has not been answered yet is not undone. */
export function changeMappings(
  mappings: readonly Mapping[],
  change: Partial<RequestFields<"set_mapping">>,
): Promise<void> {
  const gesture = gestureName();
  return attempt(() =>
    Promise.all(mappings.map((each) => client.confirm("set_mapping", { ...keyOf(each), ...change, gesture })))
  );
}

export function targetName(target: string): string {
  const knob = KNOB_NAMES.find((name) => name === target);
  if (knob) return faceDial(knob).label;
  return NAMES[target] ?? fullName(parameter(target));
}
