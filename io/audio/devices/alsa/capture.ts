import { type AlsaLibrary, alsaLibrary, Failure } from "./library.ts";
import type { Pcm } from "./pcm.ts";

const WINDOW_SECONDS = 2;
/** More than any burst. What a sound server has kept beyond it, as over a dropout, is stale. */
const MOST_SECONDS = 0.5;

export type CaptureCalls = Pick<AlsaLibrary, `snd_pcm_${"start" | "avail_update" | "readi" | "recover"}`>;

/**
 * Reads the input in step with the output, without ever waiting for it. The two may run on different crystals and come
 * in bursts, so it keeps the least in hand that has lately been enough.
 */
export class Capture {
  /** One block of each channel. */
  readonly channels: Float32Array[];
  private readonly interleaved: Float32Array<ArrayBuffer>;
  private readonly windowBlocks: number;
  /** The numbers up to a block's length, since making a bigint allocates. */
  private readonly counts: readonly bigint[];
  /** By channel: a ring of what has been read and not yet played, of which `inHand` frames from `oldest` are in use. */
  private readonly rings: readonly Float32Array[];
  private readonly capacity: number;
  private oldest = 0;
  private inHand = 0;
  private readonly holds = new Set<number>();
  private running = false;
  private blocks = 0;
  /** The fewest frames left over after a block, in this window. */
  private leastSpare = 0;

  constructor(
    private readonly pcm: Pcm,
    private readonly frames: number,
    private readonly alsa: CaptureCalls = alsaLibrary(),
  ) {
    this.channels = Array.from({ length: pcm.channels }, () => new Float32Array(frames));
    this.interleaved = new Float32Array(new ArrayBuffer(4 * frames * pcm.channels));
    this.counts = Array.from({ length: frames + 1 }, (_, count) => BigInt(count));
    this.capacity = Math.max(2 * pcm.bufferFrames, Math.ceil(MOST_SECONDS * pcm.rate));
    this.rings = this.channels.map(() => new Float32Array(this.capacity));
    this.windowBlocks = Math.ceil(WINDOW_SECONDS * pcm.rate / frames);
  }

  /** A channel that keeps its last level while the input is behind, since silence would close a gate. */
  holding(channel: number): Float32Array {
    this.holds.add(channel);
    return this.channels[channel];
  }

  /** Fills `channels`, with silence if the input is behind. Gives false once the device has gone. */
  read(): boolean {
    const { alsa, frames, capacity, pcm: { address } } = this;
    if (!this.running) this.running = alsa.snd_pcm_start(address) >= 0;
    const result = this.drain();
    this.leastSpare = Math.min(this.leastSpare, this.inHand - frames);
    if (++this.blocks === this.windowBlocks) {
      for (let spare = this.leastSpare; spare >= 2 * frames; spare -= frames) this.dropBlock();
      this.blocks = 0;
      this.leastSpare = capacity;
    }
    this.takeBlock();
    if (result >= 0 || result === Failure.AGAIN) return true;
    this.running = false;
    return alsa.snd_pcm_recover(address, result, 1) >= 0;
  }

  /**
   * Takes all that the device has, and gives ALSA's error if there is one. Left with a fragment half read, libpulse
   * deadlocks when its server goes.
   */
  private drain(): number {
    const { alsa, frames, interleaved, rings, capacity, pcm: { address, channels } } = this;
    const available = alsa.snd_pcm_avail_update(address);
    if (this.inHand + available > capacity) this.inHand = this.leastSpare = 0;
    for (let left = Math.min(available, capacity); left > 0;) {
      const count = alsa.snd_pcm_readi(address, interleaved, this.counts[Math.min(left, frames)]);
      if (count <= 0) return count;
      for (let channel = 0; channel < channels; channel++) {
        for (let frame = 0; frame < count; frame++) {
          rings[channel][(this.oldest + this.inHand + frame) % capacity] = interleaved[frame * channels + channel];
        }
      }
      this.inHand += count;
      left -= count;
    }
    return available;
  }

  private takeBlock(): void {
    const { frames, oldest, capacity, pcm: { channels } } = this;
    const behind = this.inHand < frames;
    for (let channel = 0; channel < channels; channel++) {
      const samples = this.channels[channel];
      const ring = this.rings[channel];
      if (!behind) {
        for (let frame = 0; frame < frames; frame++) samples[frame] = ring[(oldest + frame) % capacity];
      } else if (this.holds.has(channel)) {
        for (let frame = 0; frame < frames; frame++) samples[frame] = samples[frames - 1];
      } else samples.fill(0);
    }
    if (!behind) this.dropBlock();
  }

  private dropBlock(): void {
    this.oldest = (this.oldest + this.frames) % this.capacity;
    this.inHand -= this.frames;
  }
}
