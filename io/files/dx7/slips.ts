/** In a dump that lost or gained a byte, the rest of that voice is shifted, and can still pass for a voice. */
import { checksum } from "../../../engine/dx7/dumps.ts";
import { NAME_BYTES } from "../../../engine/dx7/voice.ts";
import { type Layout, strayBytes, valuesTooHigh } from "./layouts.ts";

/** A voice that is shifted by more does not pass for one. A longer gap is what is left of the next voice. */
const LONGEST_SHIFT = NAME_BYTES;

const isShift = (excess: number): boolean => excess !== 0 && Math.abs(excess) <= LONGEST_SHIFT;

function flawsOf(layout: Layout, body: Uint8Array, start: number): number {
  const voice = layout.voiceAt(body, start);
  // A gain pushes the transposition into the name.
  const isNameShifted = voice.at(-NAME_BYTES)! < 0x20;
  return strayBytes(layout, body, start, layout.size, Infinity) + valuesTooHigh(voice) + (isNameShifted ? 1 : 0);
}

/**
 * Leaves out the voices that may be shifted. `body` is a dump's data and checksum, and `ended` says that its F7
 * followed.
 */
export function withoutShifted(layout: Layout, body: Uint8Array, starts: readonly number[], ended: boolean): number[] {
  const flaws = starts.map((start) => flawsOf(layout, body, start));
  return starts.filter((start, place) => {
    // Where two do not meet, the fault is at the end of one or the start of the other. If neither shows it, both go.
    const isToBlame = (other: number): boolean =>
      other in starts && isShift(Math.abs(starts[other] - start) - layout.size) && flaws[place] >= flaws[other];
    if (isToBlame(place - 1) || isToBlame(place + 1)) return false;
    if (place === 0 && isShift(start) && checksum(body.subarray(start)) !== 0) return false;
    if (!ended || !isShift(body.length - 1 - start - layout.size)) return true;
    // The checksum may be all that is missing, so the last voice is judged by the standard of the others.
    return flaws[place] === 0 || flaws.some((count, other) => other !== place && count >= flaws[place]);
  });
}
