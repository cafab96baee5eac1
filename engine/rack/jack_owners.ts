import { CV_VOICES } from "../cv/jacks.ts";
import { Strip } from "../multi/packed_part.ts";
import type { Part } from "../part/part.ts";
import type { Lineup } from "./lineup.ts";

/** Which part has each jack. What no part claims is the first's. */
export class JackOwners {
  /** Where the kernel sends the audio input. */
  input: Part | undefined = undefined;
  cvKnobs: Part;
  /** By pair. */
  readonly cvIn: Part[];
  readonly cvOut: Part[];
  /** By output pair: the voice that drives it. A part's pairs take its voices in turn. */
  readonly cvOutVoices: Uint8Array = new Uint8Array(CV_VOICES);

  constructor(private readonly lineup: Lineup) {
    const [first] = lineup.all;
    this.cvKnobs = first;
    this.cvIn = Array.from({ length: CV_VOICES }, () => first);
    this.cvOut = [...this.cvIn];
  }

  /** Takes from the other parts the jacks that `part` claims at an offset in its strip. */
  settleClaim(part: Part, offset: number): void {
    const { all, count } = this.lineup;
    for (let index = 0; index < count; index++) {
      const other = all[index];
      if (other === part || (other.strip[offset] & part.strip[offset]) === 0) continue;
      other.strip[offset] &= ~part.strip[offset];
      other.configure();
    }
  }

  /** Call when a strip or the order has changed. */
  update(): void {
    this.cvKnobs = this.ownerOf(Strip.CV_KNOBS, 0);
    for (let pair = 0; pair < CV_VOICES; pair++) {
      this.cvIn[pair] = this.ownerOf(Strip.CV_IN, pair);
      this.cvOut[pair] = this.ownerOf(Strip.CV_OUT, pair);
      this.cvOutVoices[pair] = 0;
      for (let before = 0; before < pair; before++) {
        if (this.cvOut[before] === this.cvOut[pair]) this.cvOutVoices[pair]++;
      }
    }
    const input = this.ownerOf(Strip.INPUT, 0);
    if (input !== this.input) input.kernel.call.moveInput(this.input?.kernel.handle ?? -1, input.kernel.handle);
    this.input = input;
  }

  private ownerOf(offset: number, bit: number): Part {
    const { all, count } = this.lineup;
    for (let index = 0; index < count; index++) if (all[index].strip[offset] >> bit & 1) return all[index];
    return all[0];
  }
}
