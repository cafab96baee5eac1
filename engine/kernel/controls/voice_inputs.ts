/** What the host writes about each voice's note and channel. */
import { BUS_COLUMN, INPUT_COLUMNS, VOICE_INPUTS } from "../../../build/slots";

export const voiceInputs: usize = memory.data(VOICE_INPUTS * INPUT_COLUMNS * 4, 16);

/** One input of the four voices from `first`. */
export function inputLanes(input: i32, first: i32): v128 {
  return v128.load(voiceInputs + <usize> (input * INPUT_COLUMNS + first) * 4);
}

export function busInput(input: i32): v128 {
  return v128.load32_splat(voiceInputs + <usize> (input * INPUT_COLUMNS + BUS_COLUMN) * 4);
}
