import type { ParameterValue } from "../../engine/parameters/row.ts";
import type { Params } from "../../engine/patch/patch.ts";
import type { PartSound, ServerMessage, State } from "./protocol.ts";

function withValues<T extends { params: Params }>(holder: T, values?: [string, ParameterValue][]): T {
  return values ? { ...holder, params: { ...holder.params, ...Object.fromEntries(values) } } : holder;
}

/** The sound of a part that is there, counted from 1. The first's fields are the state's own. */
export function soundOf(state: State, part: number): PartSound {
  const { patch, unsaved, knobs } = state;
  return part === 1 ? { patch, unsaved, knobs } : state.other_sounds[part - 2];
}

/** The state after a message. Fields that did not change keep their identity, and so does a state that did not. */
export function applyMessage(state: State, message: ServerMessage): State {
  if (message.type === "params") {
    const changes = Object.entries(message.params);
    const { own, player } = Object.groupBy(changes, ([id]) => id in state.settings.params ? "player" : "own");
    return { ...state, patch: withValues(state.patch, own), settings: withValues(state.settings, player) };
  }
  if (message.type === "part_params") {
    const { part, params, unsaved, knobs } = message;
    const patch = withValues(soundOf(state, part).patch, Object.entries(params));
    return { ...state, other_sounds: state.other_sounds.with(part - 2, { patch, unsaved, knobs }) };
  }
  if (message.type === "heartbeat") {
    const { load, xruns } = message;
    return { ...state, status: { ...state.status, audio: { ...state.status.audio, load, xruns } } };
  }
  const { type, ...fields } = message;
  return type in state ? { ...state, ...fields } : state;
}
