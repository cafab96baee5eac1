/** Finds voices by their content alone: in files with no sysex around them, and in dumps that lost or gained bytes. */
import { counted, type Findings } from "./findings.ts";
import { isLikelyVoice, isLoud, isSurelyVoice, type Layout, PACKED, UNPACKED } from "./layouts.ts";

/** The most that is searched for the first voice, or the next. Librarians' headers are far shorter. */
const LONGEST_GAP = 16_384;
/** A voice that lost a few bytes from its name has the next one start that much early. */
const LONGEST_SLIP = 4;
/** Fewer than this must make up a quarter of the file, or they are taken for chance. */
const VOICES_BEYOND_DOUBT = 8;

function nextSureVoice(layout: Layout, bytes: Uint8Array, from: number): number | undefined {
  const last = Math.min(from + LONGEST_GAP, bytes.length - layout.size);
  for (let start = Math.max(from, 0); start <= last; start++) if (isSurelyVoice(layout, bytes, start)) return start;
}

/** Where each voice starts. With `aligned`, the first is known to start at 0. */
export function voiceStarts(layout: Layout, bytes: Uint8Array, aligned = false): number[] {
  const { size } = layout;
  let sure = nextSureVoice(layout, bytes, 0);
  if (sure === undefined && !aligned) return [];
  let at = aligned ? 0 : sure!;
  while (isLikelyVoice(layout, bytes, at - size)) at -= size;
  const starts: number[] = [];
  while (at + size <= bytes.length) {
    if (sure !== undefined && sure < at - LONGEST_SLIP) sure = nextSureVoice(layout, bytes, at - LONGEST_SLIP);
    if (sure !== undefined && sure < at + size) at = sure;
    // If the next is out of step, bytes were gained here, and any flaw is more than a value out of range.
    if (sure !== undefined && sure > at + size && sure < at + 2 * size) at = sure;
    if (isLikelyVoice(layout, bytes, at)) {
      starts.push(at);
      at += size;
    } else if (sure === undefined) break;
    // What lies between here and the next sure voice is in step with that one.
    else at += (sure - at - 1) % size + 1;
  }
  return starts;
}

/** Whether a file is all voices, though each has some flaw, such as no name. */
function isAllVoices(layout: Layout, bytes: Uint8Array): boolean {
  const count = bytes.length / layout.size;
  if (!Number.isInteger(count) || count < VOICES_BEYOND_DOUBT) return false;
  let loud = 0;
  for (let place = 0; place < count; place++) {
    if (!isLikelyVoice(layout, bytes, place * layout.size)) return false;
    if (isLoud(layout.voiceAt(bytes, place * layout.size))) loud++;
  }
  return 2 * loud > count;
}

/** Adds the voices of a file that has no dump. */
export function readRawVoices(bytes: Uint8Array, findings: Findings): void {
  const [packed, unpacked] = [PACKED, UNPACKED].map((layout) => ({
    layout,
    starts: voiceStarts(layout, bytes, isAllVoices(layout, bytes)),
  }));
  const { layout, starts } = unpacked.starts.length > packed.starts.length ? unpacked : packed;
  if (starts.length === 0 || (starts.length < VOICES_BEYOND_DOUBT && 4 * starts.length * layout.size < bytes.length)) {
    return;
  }
  findings.addBank(layout, bytes, starts);
  const others = bytes.length - starts.length * layout.size;
  if (others > 0) findings.note("left_out", `${counted(others, "byte that holds", "bytes that hold")} no whole voice`);
}
