/** What the host writes about each voice's note and channel. */
import { BUS_COLUMN, HANDLES, INPUT_COLUMNS, VOICE_INPUTS } from "../../../build/slots";

const ROW_BYTES: i32 = VOICE_INPUTS * INPUT_COLUMNS * 4;
export const voiceInputRows: usize = memory.data(HANDLES * ROW_BYTES, 16);
let voiceInputs: usize = voiceInputRows;

/** Chooses whose voices the other functions read. */
export function selectVoiceInputs(handle: i32): void {
  voiceInputs = voiceInputRows + <usize> (handle * ROW_BYTES);
}

/** One input of the four voices from `first`. */
export function inputLanes(input: i32, first: i32): v128 {
  return v128.load(voiceInputs + <usize> (input * INPUT_COLUMNS + first) * 4);
}

export function busInput(input: i32): v128 {
  return v128.load32_splat(voiceInputs + <usize> (input * INPUT_COLUMNS + BUS_COLUMN) * 4);
}
