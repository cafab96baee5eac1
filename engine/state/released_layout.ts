/** The end of the array that the deprecated `Synth.publish` fills, which must stay as it was released. */
import { MIDI_CHANNELS } from "../../voices/key.ts";
import type { Part } from "../part/part.ts";
import { VALUES_AT } from "./state.ts";

const SLOTS = 176;
// deno-fmt-ignore
const CHANNEL_FIELDS = [
  "bendRange", "fineTuning", "coarseTuning", "vibratoDepth", "volume", "pan", "portamentoSeconds",
  "bankCoarse", "bankFine", "rpn", "nrpn", "registered",
] as const;

export function publishRampsAndChannels(state: Float64Array, { values, channels, allocator }: Part): void {
  let at = VALUES_AT + SLOTS;
  for (let slot = 0; slot < SLOTS; slot++) state[at++] = values.rampEnds[slot];
  for (let slot = 0; slot < SLOTS; slot++) state[at++] = values.rampGoals[slot];
  for (let index = 0; index < MIDI_CHANNELS; index++) {
    state[at++] = channels.all[index].reach;
    state[at++] = allocator.monoChannels >> index & 1;
    for (const field of CHANNEL_FIELDS) state[at++] = Number(channels.all[index][field]);
  }
}
