/** The array that the deprecated `Synth.publish` fills, which must stay as it was released. */
import { MIDI_CHANNELS } from "../../voices/key.ts";
import type { Part } from "../part/part.ts";
import { MIDI_STATE_AT, PART_VALUES_AT, PART_VOICES_AT, PartAt, PARTS_AT, StateAt } from "./state.ts";

const SLOTS = 176;
const FIRST_PART = {
  [StateAt.MULTI_TOKEN]: PartAt.TOKEN,
  [StateAt.MULTI_EDITED]: PartAt.EDITED,
  [StateAt.PART_COUNT]: PartAt.VOICE_COUNT,
};
/** For each number up to the ramps: where today's state has it. */
const SOURCES = [
  ...run(0, StateAt.INPUT_LOCKED + 1).map((at) =>
    at in FIRST_PART ? PARTS_AT + FIRST_PART[at as keyof typeof FIRST_PART] : at
  ),
  ...run(PARTS_AT + PART_VOICES_AT, PARTS_AT + PART_VALUES_AT),
  ...run(StateAt.CV, MIDI_STATE_AT),
  ...run(PARTS_AT + PART_VALUES_AT, PARTS_AT + PART_VALUES_AT + SLOTS),
];
// deno-fmt-ignore
const CHANNEL_FIELDS = [
  "bendRange", "fineTuning", "coarseTuning", "vibratoDepth", "volume", "pan", "portamentoSeconds",
  "bankCoarse", "bankFine", "rpn", "nrpn", "registered",
] as const;

function run(first: number, end: number): number[] {
  return Array.from({ length: end - first }, (_, index) => first + index);
}

/** `present` is what `publishState` wrote, and the part is the first. */
export function publishReleased(
  state: Float64Array,
  present: Float64Array,
  { values, channels, allocator }: Part,
): void {
  let at = 0;
  for (; at < SOURCES.length; at++) state[at] = present[SOURCES[at]];
  for (let slot = 0; slot < SLOTS; slot++) state[at++] = values.rampEnds[slot];
  for (let slot = 0; slot < SLOTS; slot++) state[at++] = values.rampGoals[slot];
  for (let index = 0; index < MIDI_CHANNELS; index++) {
    state[at++] = channels.all[index].reach;
    state[at++] = allocator.monoChannels >> index & 1;
    for (const field of CHANNEL_FIELDS) state[at++] = Number(channels.all[index][field]);
  }
}
