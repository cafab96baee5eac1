import { QUANTUM } from "./library.ts";

/**
 * While the input is late, the library puts whole quanta of zeros into all its channels, which would close and reopen a
 * gate. This copies the CV channels, and keeps their last levels through such a gap.
 *
 * A converter's noise never stops on every channel at once, but a virtual cable can fall to zero in earnest. So after a
 * steady signal, zeros count as a gap only if they start with a quantum, and no longer than the patience given.
 */
export class HeldInputs {
  readonly blocks: readonly Float32Array[];
  /** By channel of the device: its last sample. */
  private readonly last: Float32Array;
  /** Whether the last frame that was not silent differed from the one before. */
  private moving = false;
  private silentFrames = 0;
  private holding = false;

  /** `channels` are counted from 0. */
  constructor(private readonly channels: readonly number[]) {
    this.blocks = channels.map(() => new Float32Array(QUANTUM));
    this.last = new Float32Array(Math.max(0, ...channels) + 1);
  }

  take(device: readonly Float32Array[], patienceFrames: number): void {
    const { blocks, channels, last } = this;
    if (blocks.length === 0) return;
    for (let frame = 0; frame < QUANTUM; frame++) {
      if (isSilent(device, frame)) {
        if (this.silentFrames === 0) this.holding = this.moving || frame === 0;
        if (this.silentFrames < patienceFrames) this.silentFrames++;
        else this.holding = false;
      } else {
        if (this.holding && this.silentFrames % QUANTUM !== 0) this.restoreZeros(frame);
        this.holding = this.moving = false;
        for (let channel = 0; channel < last.length && channel < device.length; channel++) {
          this.moving ||= device[channel][frame] !== last[channel];
          last[channel] = device[channel][frame];
        }
        this.silentFrames = 0;
      }
      const heard = this.silentFrames === 0 || this.holding;
      for (let index = 0; index < blocks.length; index++) blocks[index][frame] = heard ? last[channels[index]] : 0;
    }
  }

  /** Zeros of any other length than whole quanta were the signal's own. */
  private restoreZeros(end: number): void {
    const start = Math.max(0, end - this.silentFrames);
    for (let index = 0; index < this.blocks.length; index++) this.blocks[index].fill(0, start, end);
  }
}

function isSilent(device: readonly Float32Array[], frame: number): boolean {
  for (let channel = 0; channel < device.length; channel++) if (device[channel][frame] !== 0) return false;
  return true;
}
