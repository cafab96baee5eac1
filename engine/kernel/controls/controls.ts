/** The parameter values that the host writes, before modulation. */
import { HANDLES, SLOT_COUNT } from "../../../build/slots";

/** For each handle, one `f32` a slot: a range's value, a choice's index, or the amount that the table gives a choice. */
export const controlRows: usize = memory.data(HANDLES * SLOT_COUNT * 4, 16);
let controls: usize = controlRows;

/** Chooses whose values the other functions read. */
export function selectControls(handle: i32): void {
  controls = controlRows + <usize> (handle * SLOT_COUNT * 4);
}

export function setting(slot: i32): f32 {
  return load<f32>(controls + <usize> slot * 4);
}

export function choice(slot: i32): i32 {
  return <i32> setting(slot);
}

export function isOn(slot: i32): bool {
  return setting(slot) != 0;
}
