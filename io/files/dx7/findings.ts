/** What the readers of DX7 files collect: voices in range, and a note of all that was not as it should be. */
import { BANK_VOICES } from "../../../engine/dx7/dumps.ts";
import { nameBytesOf, nameFromBytes, readableName } from "../../../engine/dx7/names.ts";
import { NAME_BYTES } from "../../../engine/dx7/voice.ts";
import { HIGHEST_BYTES, type Layout, strayBytes, valuesTooHigh } from "./layouts.ts";

/** What is `passed_over` was never a sound, such as a readme. What is `left_out` was one, or may have been. */
export const NOTE_KINDS = ["mended", "left_out", "passed_over"] as const;

export interface Note {
  readonly kind: typeof NOTE_KINDS[number];
  readonly message: string;
}

export function noteText({ kind, message }: Note): string {
  return `${kind.replace("_", " ")}: ${message}`;
}

const VOICES_NAMED = 4;

/** Such as "1 voice" or "1,024 voices". */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${count === 1 ? noun : plural}`;
}

export class Findings {
  /** In the file's order, with at most 32 voices each. A voice is 155 bytes. */
  readonly banks: Uint8Array[][] = [];
  /** Whether there is a dump for another synthesizer, whose data must not be tried as voices. */
  hasOtherModel = false;
  /** Whether a voice was left out that could still pass for one, if it were found again by its content. */
  hasShiftedVoice = false;
  private readonly counts = new Map<string, { note: Note; times: number }>();
  /** The names of the voices that each repair was made to. */
  private readonly repairs = new Map<string, string[]>();
  /** The bank that single voices join, while they follow one another. */
  private singles?: Uint8Array[];

  get voiceCount(): number {
    return this.banks.reduce((count, { length }) => count + length, 0);
  }

  get notes(): Note[] {
    const ofFile = Array.from(this.counts.values(), ({ note: { kind, message }, times }) => ({
      kind,
      message: times === 1 ? message : `${message} (${times} times)`,
    }));
    const ofVoices = Array.from(this.repairs, ([repair, names]): Note => {
      const more = names.length > VOICES_NAMED ? ` and ${names.length - VOICES_NAMED} more` : "";
      return { kind: "mended", message: `${repair}, in ${names.slice(0, VOICES_NAMED).join(", ")}${more}` };
    });
    return [...ofFile, ...ofVoices];
  }

  note(kind: Note["kind"], message: string): void {
    const times = this.counts.get(message)?.times ?? 0;
    this.counts.set(message, { note: { kind, message }, times: times + 1 });
  }

  /** Takes the voices at `starts` as a bank, or as several if there are over 32. */
  addBank(layout: Layout, bytes: Uint8Array, starts: readonly number[]): void {
    this.singles = undefined;
    for (let first = 0; first < starts.length; first += BANK_VOICES) {
      this.banks.push(starts.slice(first, first + BANK_VOICES).map((start) => this.mended(layout, bytes, start)));
    }
  }

  addSingle(layout: Layout, bytes: Uint8Array, start: number): void {
    if (!this.singles || this.singles.length === BANK_VOICES) this.banks.push(this.singles = []);
    this.singles.push(this.mended(layout, bytes, start));
  }

  private mended(layout: Layout, bytes: Uint8Array, start: number): Uint8Array {
    const voice = layout.voiceAt(bytes, start);
    const repaired = (repair: string): void => {
      const names = this.repairs.get(repair) ?? [];
      this.repairs.set(repair, names);
      names.push(JSON.stringify(readableName(nameFromBytes(nameBytesOf(voice)))));
    };
    if (strayBytes(layout, bytes, start) > 0) repaired("bits with no meaning were cleared");
    if (valuesTooHigh(voice) > 0) {
      HIGHEST_BYTES.forEach((highest, at) => voice[at] = Math.min(voice[at], highest));
      repaired("values out of range were lowered to their highest");
    }
    if (voice.subarray(-NAME_BYTES).some((byte) => byte < 0x20)) {
      repaired("control codes in the name are shown as spaces");
    }
    return voice;
  }
}
