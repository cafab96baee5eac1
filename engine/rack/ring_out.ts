import { channelOf, isCvKey, type Key, noteOf } from "../../voices/key.ts";
import { keptFields, type StateMemory } from "../../voices/state_memory.ts";
import { MAX_VOICES, State } from "../../voices/voice.ts";
import { MAX_TAILS, MIXER_FADE_MILLISECONDS } from "../host/layout.ts";
import { inRanges, Strip } from "../multi/packed_part.ts";
import type { Part } from "../part/part.ts";
import type { JackOwners } from "./jack_owners.ts";
import type { Lineup, Tail } from "./lineup.ts";

/** How many old sounds ring at once, or one for each part if that is more. */
export const USUAL_TAILS = 4;

/** Lets a part's sound finish in a tail when the part changes or goes, and ends the tails. */
export class RingOut extends keptFields({
  /** Whether keys that are down stay with the old sound. */
  keepsHeldKeys: false,
}) {
  /** With `most` 0, a change of patch cuts the old sound off. */
  constructor(
    private readonly lineup: Lineup,
    private readonly jacks: JackOwners,
    private readonly most: number,
    memory: StateMemory,
  ) {
    super(memory);
  }

  /** Call before a part takes another patch. Its new strip starts at `start` in `numbers`. Update the jacks after. */
  beforeChange(part: Part, numbers: Float64Array, start: number): void {
    const { call, handle } = part.kernel;
    if (this.most === 0) return call.crossfade(handle);
    const { ringing } = part.keyboard;
    const voices = this.followingVoices(part, numbers, start);
    let leavesSound = (call.sounding(handle) & ~voices) !== 0 || call.effectsRing(handle) > 0;
    for (let index = 0; index < ringing.length; index++) {
      leavesSound ||= !this.follows(part, ringing.at(index), numbers, start);
    }
    if (!leavesSound) return call.crossfade(handle);

    const tail = this.split(part, voices);
    tail.owner = part;
    tail.part.allocator.stop(voices);
    for (let voice = 0; voice < MAX_VOICES; voice++) {
      if (!(voices >> voice & 1)) part.voices.all[voice].state = State.IDLE;
    }
    for (let index = ringing.length - 1; index >= 0; index--) {
      const key = ringing.at(index);
      (this.follows(part, key, numbers, start) ? tail.part : part).drop(key);
    }
  }

  /** Closes a part that is going. Its keys play on until they are lifted. Update the jacks after. */
  close(part: Part): void {
    this.disown(part);
    if (!this.isFinished(part)) {
      const tail = this.split(part, 0);
      if (this.most === 0) this.fade(tail);
    }
    this.silence(part);
  }

  /** Closes a part at once, with no tail. */
  silence(part: Part): void {
    part.kernel.call.close(part.kernel.handle);
    if (this.jacks.input === part) this.jacks.input = undefined;
  }

  /** Leaves a part's tails on the mixer as they are, whatever becomes of its strip. */
  disown(part: Part): void {
    const { tails, tailCount } = this.lineup;
    for (let index = 0; index < tailCount; index++) if (tails[index].owner === part) tails[index].owner = undefined;
  }

  /** Closes the tails that will make no more sound. When that is noticed makes no difference to the output. */
  sweep(): void {
    const { lineup } = this;
    for (let index = lineup.tailCount - 1; index >= 0; index--) {
      const { part, fadedAt } = lineup.tails[index];
      if (fadedAt <= lineup.transport.frame || this.isFinished(part)) this.closeTail(index);
    }
  }

  private isFinished({ kernel, arpeggiator, keyboard, resuming }: Part): boolean {
    const willPlay = arpeggiator.pattern.chord.length > 0 || resuming && keyboard.ringing.length > 0;
    return kernel.call.isSilent(kernel.handle) > 0 && !willPlay;
  }

  /** Whether a note goes over to the new sound: its key is down, and is one that the new strip plays. */
  private follows({ keyboard: { held }, channels }: Part, key: Key, numbers: Float64Array, start: number): boolean {
    if (this.keepsHeldKeys || !held.has(key)) return false;
    const heard = channels.heardOn(numbers[start + Strip.CHANNEL] | 0) >> channelOf(key) & 1;
    return isCvKey(key) || heard > 0 && inRanges(numbers, start, noteOf(key), held.velocityOf(key));
  }

  /** An arpeggio's step ends with the sound that it began with. */
  private followingVoices(part: Part, numbers: Float64Array, start: number): number {
    let voices = 0;
    for (let voice = 0; voice < MAX_VOICES && !part.arpeggiator.on; voice++) {
      const { state, key } = part.voices.all[voice];
      if (state === State.HELD && this.follows(part, key, numbers, start)) voices |= 1 << voice;
    }
    return voices;
  }

  private split(part: Part, voices: number): Tail {
    this.makeRoom();
    const tail = this.lineup.addTail();
    tail.owner = undefined;
    tail.fadedAt = Infinity;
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
    tail.part.kernel.call.route(tail.part.kernel.handle, 0);
  }

  private closeTail(index: number): void {
    this.silence(this.lineup.tails[index].part);
    this.lineup.removeTail(index);
  }
}
