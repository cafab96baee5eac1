import { keptFields, type StateMemory } from "../../voices/state_memory.ts";
import { MAX_VOICES, State } from "../../voices/voice.ts";
import { MAX_TAILS, MIXER_FADE_MILLISECONDS } from "../host/layout.ts";
import type { Part } from "../part/part.ts";
import { Following } from "./following.ts";
import type { JackOwners } from "./jack_owners.ts";
import type { Lineup, Tail } from "./lineup.ts";
import type { Mixer } from "./mixer.ts";

/** How many old sounds ring at once, or one for each part if that is more. */
export const USUAL_TAILS = 4;

/** Lets a part's sound finish in a tail when the part changes or goes, and ends the tails. */
export class RingOut extends keptFields({
  /** Whether keys that are down stay with the old sound. */
  keepsHeldKeys: false,
}) {
  private readonly following = new Following();

  /** With `most` 0, a change of patch cuts the old sound off. */
  constructor(
    private readonly lineup: Lineup,
    private readonly mixer: Mixer,
    private readonly jacks: JackOwners,
    private readonly most: number,
    memory: StateMemory,
  ) {
    super(memory);
  }

  /** Call before a part becomes the packed one at `start`. Update the mixer and the jacks after. */
  beforeChange(part: Part, packed: Float64Array, start: number): void {
    const { call, handle } = part.kernel;
    if (this.most === 0) return call.crossfade(handle);
    const { ringing } = part.arpeggiator;
    if (this.keepsHeldKeys) this.following.clear();
    else this.following.find(part, packed, start);
    const { keys, voices } = this.following;
    const leavesNotes = (call.sounding(handle) & ~voices) !== 0 || keys.length < ringing.length;
    if (!leavesNotes && !call.effectsRing(handle)) return call.crossfade(handle);

    const tail = this.split(part, voices);
    tail.part.allocator.stop(voices);
    for (let voice = 0; voice < MAX_VOICES; voice++) {
      if (!(voices >> voice & 1)) part.voices.all[voice].state = State.IDLE;
    }
    for (let index = ringing.length - 1; index >= 0; index--) {
      const key = ringing.at(index);
      if (keys.has(key)) tail.part.drop(key);
      else part.leaveToTail(key);
    }
  }

  /** Closes a part that is going. Its keys play on until they are lifted. Update the mixer and the jacks after. */
  close(part: Part): void {
    if (!this.isFinished(part)) {
      const tail = this.split(part, 0);
      if (this.most === 0) this.fade(tail);
    }
    const { tails, tailCount } = this.lineup;
    this.detach(part);
    for (let index = 0; index < tailCount; index++) if (tails[index].owner === part) tails[index].owner = undefined;
    this.silence(part);
  }

  /** Closes a part at once, with no tail. */
  silence(part: Part): void {
    part.kernel.close();
    if (this.jacks.input === part) this.jacks.input = undefined;
  }

  /** Leaves a part's tails on the mixer as they are, whatever becomes of its strip. */
  detach(part: Part): void {
    const { tails, tailCount } = this.lineup;
    for (let index = 0; index < tailCount; index++) if (tails[index].owner === part) tails[index].followsFader = false;
  }

  /** Closes the tails that will make no more sound. When that is noticed makes no difference to the output. */
  sweep(): void {
    const { lineup } = this;
    for (let index = lineup.tailCount - 1; index >= 0; index--) {
      const { part, fadedAt } = lineup.tails[index];
      if (fadedAt <= lineup.transport.frame || this.isFinished(part)) this.closeTail(index);
    }
  }

  /** They close within 20 ms. Update the mixer after, or they are cut off then. */
  fadeAll(): void {
    for (let index = 0; index < this.lineup.tailCount; index++) {
      if (this.lineup.tails[index].fadedAt === Infinity) this.fade(this.lineup.tails[index]);
    }
  }

  private isFinished({ kernel, arpeggiator, resuming }: Part): boolean {
    const willPlay = arpeggiator.pattern.chord.length > 0 || resuming && arpeggiator.ringing.length > 0;
    return kernel.call.isSilent(kernel.handle) > 0 && !willPlay;
  }

  private split(part: Part, voices: number): Tail {
    this.makeRoom();
    const tail = this.lineup.addTail();
    tail.owner = part;
    tail.followsFader = true;
    tail.hushed = false;
    tail.fadedAt = Infinity;
    this.mixer.copy(part, tail);
    tail.part.takeOver(part, voices);
    tail.part.configure();
    if (this.jacks.input === part) this.jacks.input = tail.part;
    return tail;
  }

  private makeRoom(): void {
    const { lineup, lineup: { tails } } = this;
    this.sweep();
    let ringing = 0;
    let oldest = 0;
    for (let index = lineup.tailCount - 1; index >= 0; index--) {
      if (tails[index].fadedAt < Infinity) continue;
      ringing++;
      oldest = index;
    }
    if (ringing >= Math.max(this.most, lineup.count)) this.fade(tails[oldest]);
    // Only dozens of changes within one fade come to this.
    if (lineup.tailCount === MAX_TAILS) this.closeTail(0);
  }

  private fade(tail: Tail): void {
    const { frame, rate } = this.lineup.transport;
    tail.owner = undefined;
    tail.fadedAt = frame + Math.ceil(rate * MIXER_FADE_MILLISECONDS / 1000);
  }

  private closeTail(index: number): void {
    this.silence(this.lineup.tails[index].part);
    this.lineup.removeTail(index);
  }
}
