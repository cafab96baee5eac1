/** A stereo reverb. It gathers its input in blocks of its own, so that no tick can change its samples. */
import * as slot from "../../../build/slots";
import { BLOCK_BYTES, BLOCK_SAMPLES, BLOCK_VECTORS, blockAt, BlockLowPass } from "../../../dsp/block";
import { fadeCurve } from "../../../dsp/fast_math";
import { read, splat, sub, write } from "../../../dsp/lanes";
import { allocateFrames, frameAt, leftOf } from "../../../dsp/stereo";
import { Matrix } from "../controls/matrix";
import { ANY_RATE, Effect } from "./effect";
import { Interval, Knob, power } from "./motion";
import { Layout } from "../../../dsp/reverb/layout";
import { Network } from "../../../dsp/reverb/network";

/** The mean time between reflections, at each end of the size. */
const SMALLEST_SECONDS: f32 = 0.014;
const LARGEST_SECONDS: f32 = 0.17;
/** By Sabine's formula, no room falls 60 dB in fewer reflections than this. */
const FEWEST_REFLECTIONS: f32 = 13.8;
/** Each fade between two sizes takes a little from the tail, so they are short, and a sweep is followed in steps. */
const RESIZE_SECONDS: f32 = 0.025;
const REST_SECONDS: f32 = 0.25;

/** At full damping, the low-passes make this part of the loss at 1 kHz, and so halve the decay at 2.2 kHz. */
const MOST_FILTERED: f32 = 0.25;
/** The input's low-pass, with no damping and with all of it, and its high-pass. */
const BRIGHTEST_HERTZ: f32 = 24000;
const DARKEST_HERTZ: f32 = 3500;
const RUMBLE_HERTZ: f32 = 30;

const sides = memory.data(2 * <i32> BLOCK_BYTES, 16);
const rumble = memory.data(<i32> BLOCK_BYTES, 16);

export class Reverb extends Effect {
  private network: Network;
  /** The one that is heard, and the one that it fades to while `resizing`. */
  private layout: Layout;
  private next: Layout;
  private resizing: bool = false;
  private progress: f32 = 0;
  /** How much longer it rests from the last fade. */
  private restSeconds: f32 = 0;
  private decayKnob: Knob = new Knob();
  private dampingKnob: Knob = new Knob();
  /** As of the last tick. */
  private mean: f32 = 0;
  private predelay: f32 = 0;
  private decay: f32 = 0;
  private damping: f32 = 0;
  private retuned: bool = false;
  /** The input's low-passes, left and right, and then those that find its rumble. */
  private filters: StaticArray<BlockLowPass> = new StaticArray<BlockLowPass>(4);
  /** A block of stereo frames. The input takes the place of the last block's output, a frame at a time. */
  private block: usize = allocateFrames(BLOCK_SAMPLES);
  private position: i32 = 0;

  /** `offset` is from the reverb's rows to its own. */
  constructor(rate: f32, private offset: i32 = 0) {
    super(rate, ANY_RATE, slot.REVERB_ON + offset, slot.REVERB_MIX + offset);
    this.network = new Network(rate, LARGEST_SECONDS, slot.MAXIMUMS[slot.REVERB_PREDELAY]);
    this.layout = new Layout(rate);
    this.next = new Layout(rate);
    for (let index = 0; index < 4; index++) this.filters[index] = new BlockLowPass();
    for (let side = 0; side < 2; side++) this.filters[2 + side].pole = this.poleAt(RUMBLE_HERTZ);
    this.fadesInput = true;
  }

  protected tune(matrix: Matrix, interval: Interval): void {
    const offset = this.offset, asked = matrix.value(slot.REVERB_DECAY + offset);
    const decay: f32 = 1 / this.decayKnob.follow(1 / asked, interval);
    const damping = this.dampingKnob.follow(matrix.value(slot.REVERB_DAMPING + offset), interval);
    if (decay != this.decay || damping != this.damping) this.retuned = true;
    this.decay = decay, this.damping = damping;
    const mean = SMALLEST_SECONDS * power(LARGEST_SECONDS / SMALLEST_SECONDS, matrix.value(slot.REVERB_SIZE + offset));
    this.mean = min(mean, asked / FEWEST_REFLECTIONS);
    this.predelay = matrix.value(slot.REVERB_PREDELAY + offset);
    if (interval.fresh) this.start();
    this.memorySeconds = this.layout.predelay + 3 * this.layout.mean;
  }

  protected process(dry: usize, wet: usize, frames: i32): void {
    for (let done = 0; done < frames;) {
      const count = min(frames - done, BLOCK_SAMPLES - this.position), held = frameAt(this.block, this.position);
      for (let frame = 0; frame < count; frame++) {
        const input = load<u64>(frameAt(dry, done + frame));
        store<u64>(frameAt(wet, done + frame), load<u64>(frameAt(held, frame)));
        store<u64>(frameAt(held, frame), input);
      }
      done += count;
      this.position += count;
      if (this.position == BLOCK_SAMPLES) this.runBlock();
    }
  }

  /** It clears itself as it starts instead, since a copied part is not given what its lines hold. */
  protected clear(): void {}

  private start(): void {
    this.resizing = false;
    this.progress = this.restSeconds = 0;
    this.layout.setSize(this.mean, this.predelay);
    this.retune();
    this.network.clear(this.layout);
    for (let index = 0; index < 4; index++) this.filters[index].clear();
    memory.fill(this.block, 0, 2 * BLOCK_BYTES);
    this.position = 0;
  }

  private runBlock(): void {
    const layout = this.layout, next = this.next;
    if (this.restSeconds > 0) this.restSeconds -= <f32> BLOCK_SAMPLES / this.rate;
    else if (!this.resizing && (this.mean != layout.mean || this.predelay != layout.predelay)) {
      next.setSize(this.mean, this.predelay);
      this.resizing = this.retuned = true;
    }
    if (this.retuned) this.retune();
    if (this.resizing) this.progress = min<f32>(this.progress + <f32> BLOCK_SAMPLES / (RESIZE_SECONDS * this.rate), 1);
    this.takeInput();
    this.network.run(layout, next, leftOf(fadeCurve(splat(this.progress))));
    this.giveOutput();
    this.position = 0;
    if (this.progress < 1) return;
    this.layout = next, this.next = layout;
    this.network.endFade();
    this.restSeconds = REST_SECONDS;
    this.resizing = false;
    this.progress = 0;
  }

  private retune(): void {
    const filtered = MOST_FILTERED * this.damping * this.damping;
    this.layout.setDecay(this.decay, filtered);
    if (this.resizing) this.next.setDecay(this.decay, filtered);
    const hertz = BRIGHTEST_HERTZ * power(DARKEST_HERTZ / BRIGHTEST_HERTZ, this.damping);
    for (let side = 0; side < 2; side++) this.filters[side].pole = this.poleAt(hertz);
    this.retuned = false;
  }

  private takeInput(): void {
    for (let vector = 0; vector < BLOCK_VECTORS; vector++) {
      const first = read(this.block, 2 * vector), second = read(this.block, 2 * vector + 1);
      write(sides, vector, v128.shuffle<f32>(first, second, 0, 2, 4, 6));
      write(blockAt(sides, 1), vector, v128.shuffle<f32>(first, second, 1, 3, 5, 7));
    }
    for (let side = 0; side < 2; side++) {
      const block = blockAt(sides, side), inlet = this.network.inlet(side);
      this.filters[side].process(block, block);
      this.filters[2 + side].process(block, rumble);
      for (let vector = 0; vector < BLOCK_VECTORS; vector++) {
        write(inlet, vector, sub(read(block, vector), read(rumble, vector)));
      }
    }
  }

  private giveOutput(): void {
    const left = this.network.outlet(0), right = this.network.outlet(1);
    for (let vector = 0; vector < BLOCK_VECTORS; vector++) {
      write(this.block, 2 * vector, v128.shuffle<f32>(read(left, vector), read(right, vector), 0, 4, 1, 5));
      write(this.block, 2 * vector + 1, v128.shuffle<f32>(read(left, vector), read(right, vector), 2, 6, 3, 7));
    }
  }

  private poleAt(hertz: f32): f32 {
    return Mathf.exp(-2 * Mathf.PI * hertz / this.rate);
  }
}
