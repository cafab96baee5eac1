import type { ParameterValue } from "../../engine/parameters/row.ts";
import type { Params } from "../../engine/patch/patch.ts";
import type { ServerMessage, State } from "./protocol.ts";

function withValues<T extends { params: Params }>(holder: T, values?: [string, ParameterValue][]): T {
  return values ? { ...holder, params: { ...holder.params, ...Object.fromEntries(values) } } : holder;
}

/** The state after a message. Parts that did not change keep their identity, and so does a state that did not. */
export function applyMessage(state: State, message: ServerMessage): State {
  if (message.type === "params") {
    const changes = Object.entries(message.params);
    const { own, player } = Object.groupBy(changes, ([id]) => id in state.settings.params ? "player" : "own");
    return { ...state, patch: withValues(state.patch, own), settings: withValues(state.settings, player) };
  }
  if (message.type === "heartbeat") {
    const { load, xruns } = message;
    return { ...state, status: { ...state.status, audio: { ...state.status.audio, load, xruns } } };
  }
  const { type, ...parts } = message;
  return type in state ? { ...state, ...parts } : state;
}
