/** The wheels and the pedal as the engine has them, whoever moved them. */
import { signal } from "@preact/signals";
import type { Wheels } from "../../engine/state/midi_state.ts";
import { client, follow } from "../model/service.ts";

const AT_REST: Wheels = { bend: 0, wheel: 0, sustain: false };
/** Longer than the engine's word takes to come, so that an earlier one does not pull a wheel back. */
const ECHO_MS = 200;

const heard = follow("wheels", []);
/** This panel's moves, oldest first, until the engine has had time to tell of them. */
const recent = signal<readonly { readonly channel: number; readonly move: Partial<Wheels> }[]>([]);

/** `channel` counts from 0. */
export function wheelsOf(channel: number): Wheels {
  const moves = recent.value.filter((made) => made.channel === channel).map(({ move }) => move);
  return Object.assign({}, heard.value[channel] ?? AT_REST, ...moves);
}

/** Sends `message`, which is for channel 1, on `channel`, and shows at once the `move` that it makes. */
export function sendMove(channel: number, [status, ...data]: readonly number[], move: Partial<Wheels>): void {
  if (!client.sendMidi([status | channel, ...data])) return;
  const made = { channel, move };
  recent.value = [...recent.value, made];
  setTimeout(() => recent.value = recent.value.filter((other) => other !== made), ECHO_MS);
}
