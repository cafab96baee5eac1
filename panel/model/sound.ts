/** The chosen part's sound, as the panel shows and edits it. */
import { computed, effect, signal } from "@preact/signals";
import { INIT_HALL } from "../../engine/multi/multi.ts";
import type { ParameterValue } from "../../engine/parameters/row.ts";
import { parameter, PARAMETERS } from "../../engine/parameters/table.ts";
import { fromStored, INIT_VALUES, toStored, toTravel } from "../../engine/parameters/values.ts";
import type { Params } from "../../engine/patch/patch.ts";
import { type Dial, knobTurnFor } from "./dial.ts";
import { gestureName } from "./gestures.ts";
import { routesOf } from "./matrix.ts";
import type { PartId } from "./roster.ts";
import { selected } from "./selected.ts";
import { chosenSound, client, roster, state } from "./service.ts";
import { canEdit, inTurn } from "./turns.ts";
import { Unanswered } from "./unanswered.ts";

const BURST_MS = 700;

/** The stored values by slot: the service's, with this panel's edits on top until they are answered. */
export const values = signal<ArrayLike<number>>(INIT_VALUES);
export const routes = computed(() => routesOf(values.value));

const unanswered = new Unanswered<Params>();
let lastBurst = { target: "", at: 0 };

effect(() => {
  if (!state.value) return;
  const [edits, own] = [unanswered.of(roster.chosenId.value), chosenSound.value.patch.params];
  const shared = { ...state.value.settings.params, ...INIT_HALL, ...state.value.multi.params };
  const latest = PARAMETERS.map((row) => toStored(row, edits[row.id] ?? own[row.id] ?? shared[row.id]));
  if (latest.some((value, slot) => value !== values.peek()[slot])) values.value = latest;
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

/**
 * Sets the chosen part's parameters. Edits with the same `during`, such as the moves of a drag, are undone as one. While
 * knob moves are sent as MIDI, one of the eight is turned as a knob, so that it goes out as its own CC.
 */
export function edit(params: Params, during?: unknown, dial?: Dial): void {
  if (!canEdit() || Object.keys(params).every((id) => params[id] === valueOf(id))) return;
  const [part, gesture] = [roster.chosen.value, gestureName(during)];
  const turn = dial && state.value!.settings.send_knobs ? knobTurnFor(dial, params, values.value) : undefined;
  unanswered.send(
    roster.chosenId.value,
    params,
    () =>
      turn ? client.confirm("set_knobs", { ...turn, part, gesture }) : client.confirm("set", { params, part, gesture }),
  );
}

/** A gesture that lasts as long as clicks of a wheel or a key keep coming to one control. */
export function burst(target: string): unknown {
  if (lastBurst.target !== target || performance.now() - lastBurst.at > BURST_MS) lastBurst = { target, at: 0 };
  lastBurst.at = performance.now();
  return lastBurst;
}

/** The number that a part has now, for a request that was begun on it earlier. */
export function numberNow(id: PartId): number {
  const part = roster.numberOf(id);
  if (!part) throw new Error("The part that this was meant for has been removed or replaced");
  return part;
}

/** Runs a request that replaces a part's whole sound, by default the chosen one's. */
export function replaceSound(request: (part: number) => Promise<unknown>, id = roster.chosenId.value): Promise<void> {
  return inTurn(() => request(numberNow(id)));
}
