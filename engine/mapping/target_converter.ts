import { Strip } from "../multi/packed_part.ts";
import { KnobConverter, knobSlots } from "../parameters/knobs.ts";
import { clamp, CONTROL_SCALES, type Scale } from "../parameters/values.ts";
import { type Ends, USUAL_SCALES, WIDEST_SCALES } from "./target_range.ts";
import { FIRST_KNOB_TARGET, FIRST_MIXER_TARGET, isKnob } from "./targets.ts";

/** In the order of `MIXER_TARGETS`. */
export const MIXER_OFFSETS: readonly number[] = [Strip.LEVEL, Strip.PAN, Strip.MUTE, Strip.SOLO, Strip.SEND];

const SMOOTH_CLICK = 1 / 127;

/**
 * Converts in place between a controller's `position`, 0 to 1, and the value of a parameter, a knob or a mixer control.
 * With a range, the position spans only the travel between its ends.
 */
export class TargetConverter {
  /** Holds the target's own travel and value. */
  readonly own: KnobConverter = new KnobConverter();
  position = 0.5;
  /** How far a click of an encoder moves the position. */
  click = 0.5;
  index = 0;
  ranged = false;
  private scale: Scale = USUAL_SCALES[0];
  /** The values at the range's ends, and their travels. */
  private first = 0.5;
  private last = 0.5;
  private from = 0.5;
  private to = 0.5;

  /** Turns to the target with this index, with no range. */
  select(index: number): this {
    this.index = index;
    this.ranged = false;
    this.scale = USUAL_SCALES[index];
    return this;
  }

  limit(ends: Ends): this {
    if (Number.isNaN(ends.first)) return this;
    const { own } = this;
    this.ranged = true;
    this.scale = WIDEST_SCALES[this.index];
    own.value = this.first = ends.first;
    this.from = own.findTravel(this.scale).travel;
    own.value = this.last = ends.last;
    this.to = own.findTravel(this.scale).travel;
    return this;
  }

  /** Whether every position gives the same value. */
  get isFixed(): boolean {
    return this.ranged && this.from === this.to;
  }

  /** For a controller's `value` out of `top`, whose middle is the very centre of a bipolar range. */
  followController(value: number, top: number): this {
    if (!this.ranged) this.position = this.own.followController(this.scale, value, top).travel;
    else this.position = this.first === -this.last && 2 * value === top + 1 ? 0.5 : value / top;
    return this;
  }

  /** Where the target stands, given its part's values and strip. A value outside the range counts as the nearer end. */
  findPosition(stored: ArrayLike<number>, strip: ArrayLike<number>): this {
    const { own, index, scale } = this;
    if (isKnob(index)) {
      own.findKnobTravel(index - FIRST_KNOB_TARGET, stored);
    } else {
      own.value = index < FIRST_KNOB_TARGET ? stored[index] : strip[MIXER_OFFSETS[index - FIRST_MIXER_TARGET]];
      // A level can be set beyond a fader's ends, where the fader could never pick it up.
      if (index >= FIRST_MIXER_TARGET) own.settle(scale);
      own.findTravel(scale);
    }
    if (!this.ranged) this.position = own.travel;
    else this.position = this.isFixed ? 0 : clamp((own.travel - this.from) / (this.to - this.from), 0, 1);
    return this;
  }

  /** A click is one choice, one step, or a 127th of a continuous range. Call `findPosition` first. */
  findClick(stored: ArrayLike<number>): this {
    const { own, index } = this;
    let { scale } = this;
    if (isKnob(index)) {
      const slots = knobSlots(index - FIRST_KNOB_TARGET, stored);
      if (slots.length > 0) scale = CONTROL_SCALES[slots[0]];
      own.findKnobClick(index - FIRST_KNOB_TARGET, stored);
    } else own.findClick(scale);
    const isSmooth = scale.step === 0 && own.click === SMOOTH_CLICK;
    this.click = !this.ranged || this.isFixed || isSmooth ? own.click : own.click / Math.abs(this.to - this.from);
    return this;
  }

  /** Gives `own` the travel at the position. */
  findTravel(): KnobConverter {
    const { own, position, from } = this;
    own.travel = !this.ranged ? position : position >= 1 ? this.to : from + (this.to - from) * clamp(position, 0, 1);
    return own;
  }

  /** Gives `own` the value at the position, for any target but a knob. */
  findValue(): KnobConverter {
    const { own, position, scale, first, last } = this;
    const isBetween = position > 0 && position < 1;
    if (!this.ranged || isBetween && scale.curve !== "linear") return this.findTravel().findValue(scale);
    // Going by way of the travel would blur the last digits of the ends, and of a centre of 0.
    own.value = isBetween ? first + (last - first) * position : position > 0 ? last : first;
    return own.settle(scale);
  }
}
