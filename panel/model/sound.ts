/** The sound as the panel shows and edits it, with undo. */
import { computed, signal } from "@preact/signals";
import type { ParameterValue } from "../../engine/parameters/row.ts";
import { parameter, PARAMETERS } from "../../engine/parameters/table.ts";
import { fromStored, INIT_VALUES, toStored, toTravel } from "../../engine/parameters/values.ts";
import { type Params, type Patch, soundAlike, withoutInitValues } from "../../engine/patch/patch.ts";
import { History, NO_STEPS, type Snapshot } from "./history.ts";
import { routesOf } from "./matrix.ts";
import { attempt } from "./messages.ts";
import { remembered } from "./remembered.ts";
import { selected } from "./selected.ts";
import { client, connected, state } from "./service.ts";

const BURST_MS = 700;

/** The stored values by slot: the service's, with this panel's edits on top until they are answered. */
export const values = signal<ArrayLike<number>>(INIT_VALUES);
export const routes = computed(() => routesOf(values.value));
const history = new History(remembered("sessionStorage", "history", NO_STEPS));
export const canUndo = computed(() => history.steps.value.done.length > 0);
export const canRedo = computed(() => history.steps.value.undone.length > 0);

/** By id, the latest edit that has it. Without this, the echo of an earlier move would pull a knob back. */
const unanswered = new Map<string, Params>();
let replacements = 0;
let lastPatch: Patch | undefined;
let lastBurst = { target: "", at: 0 };

function show(): void {
  const latest = PARAMETERS.map((row) => toStored(row, unanswered.get(row.id)?.[row.id] ?? client.value(row.id)));
  if (latest.some((value, slot) => value !== values.value[slot])) values.value = latest;
}

export function compact(patch: Patch): Patch {
  return { ...patch, params: withoutInitValues(patch.params) };
}

function recordReplacement(before: Patch, after: Patch): void {
  if (before.name === after.name && soundAlike(before.params, after.params)) return;
  history.record({ before: compact(before), after: compact(after) });
}

state.subscribe((latest) => {
  if (!latest) return;
  const { patch } = latest;
  // A program change is a step too, or an undo would put the last sound's values into the new one.
  // A new name alone is only a save.
  if (lastPatch && replacements === 0 && patch.name !== lastPatch.name && !soundAlike(patch.params, lastPatch.params)) {
    recordReplacement(lastPatch, patch);
  }
  lastPatch = patch;
  show();
});

export function valueOf(id: string): ParameterValue {
  const row = parameter(id);
  return fromStored(row, values.value[row.slot]);
}

export function useValue(id: string): ParameterValue {
  return selected(values, () => valueOf(id));
}

export function useTravel(id: string): number {
  const row = parameter(id);
  return selected(values, (all) => toTravel(row, all[row.slot]));
}

async function set(params: Params): Promise<void> {
  for (const id in params) unanswered.set(id, params);
  show();
  await attempt(() => client.confirm("set", { params }));
  for (const id in params) if (unanswered.get(id) === params) unanswered.delete(id);
  show();
}

/** Sets parameters. Edits in a row with the same `gesture` are undone as one. */
export function edit(params: Params, gesture?: unknown): void {
  const before = Object.fromEntries(Object.keys(params).map((id) => [id, valueOf(id)]));
  if (!connected.value || Object.keys(params).every((id) => params[id] === before[id])) return;
  history.record({ before: { params: before }, after: { params } }, gesture);
  set(params);
}

/** A gesture that lasts as long as clicks of a wheel or a key keep coming to one control. */
export function burst(target: string): unknown {
  if (lastBurst.target !== target || performance.now() - lastBurst.at > BURST_MS) lastBurst = { target, at: 0 };
  lastBurst.at = performance.now();
  return lastBurst;
}

async function unrecorded<T>(action: () => Promise<T>): Promise<T> {
  replacements++;
  try {
    return await action();
  } finally {
    replacements--;
  }
}

/** Runs a request that replaces the whole sound, as a step that can be undone. */
export function replaceSound(request: () => Promise<Patch>): Promise<void> {
  const before = client.state.patch;
  return attempt(async () => recordReplacement(before, await unrecorded(request)));
}

function restore(snapshot: Snapshot | undefined): void {
  if (!snapshot) return;
  if (!("name" in snapshot)) return void set(snapshot.params);
  attempt(() => unrecorded(() => client.call("put_patch", { ...snapshot, tags: snapshot.tags?.slice() })));
}

export function undo(): void {
  if (connected.value) restore(history.undo());
}

export function redo(): void {
  if (connected.value) restore(history.redo());
}
