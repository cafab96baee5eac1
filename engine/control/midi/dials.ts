import { Kept, type StateMemory } from "../../../voices/state_memory.ts";
import { Field } from "../../events/records.ts";
import {
  FIRST_KNOB_TARGET,
  FIRST_MIXER_TARGET,
  FIRST_STEP_TARGET,
  MAX_MAPPINGS,
  TARGETS_A_PART,
} from "../../midi/mapping.ts";
import { Strip } from "../../multi/packed_part.ts";
import { MAX_PARTS } from "../../multi/part_settings.ts";
import { KNOB_NAMES, KnobConverter, knobSlots } from "../../parameters/knobs.ts";
import { PARAMETERS, SHARED } from "../../parameters/table.ts";
import { CONTROL_SCALES, type Scale, SCALES } from "../../parameters/values.ts";
import type { Part } from "../../part/part.ts";
import type { Rack } from "../../rack/rack.ts";
import { partsHearing } from "../../rack/routing.ts";
import type { Bank } from "../bank.ts";
import type { SetList } from "../set_list.ts";

/** The physical controls that soft takeover keeps track of: each part's knobs by MIDI and by the API, and each mapping. */
const CONTROLS_A_PART = 2 * KNOB_NAMES.length;
export const MAPPED_CONTROLS = MAX_PARTS * CONTROLS_A_PART;
/** For a control that always takes effect. */
export const NO_TAKEOVER = -1;

/** A control this near to the value picks it up: a step and a half of a 7-bit controller. */
const NEAR = 1.5 / 127;

const linear = (min: number, max: number, step: number): Scale => ({ kind: "range", min, max, curve: "linear", step });
/** In the order of `MIXER_TARGETS`. A 7-bit fader moves the level by half a dB a step, and passes 0 dB exactly. */
const MIXER_OFFSETS = [Strip.LEVEL, Strip.PAN, Strip.MUTE, Strip.SOLO, Strip.SEND];
const MIXER_SCALES = [linear(-57.5, 6, 0.5), linear(-1, 1, 0), linear(0, 1, 1), linear(0, 1, 1), linear(0, 1, 0)];

function isKnob(index: number): boolean {
  return index >= FIRST_KNOB_TARGET && index < FIRST_STEP_TARGET;
}

function scaleOf(index: number): Scale {
  return index < FIRST_KNOB_TARGET ? CONTROL_SCALES[index] : MIXER_SCALES[index - FIRST_MIXER_TARGET];
}

/** Whether a target's number is of a step, such as `patch.next`. */
export function isStep(target: number): boolean {
  return target % TARGETS_A_PART >= FIRST_STEP_TARGET && target % TARGETS_A_PART < FIRST_MIXER_TARGET;
}

/** A button has no travel over which to pick a switch up, so soft takeover leaves switches alone. */
export function isSwitch(target: number): boolean {
  const index = target % TARGETS_A_PART;
  if (index >= FIRST_MIXER_TARGET) return MIXER_OFFSETS[index - FIRST_MIXER_TARGET] >= Strip.MUTE;
  return index < FIRST_KNOB_TARGET && PARAMETERS[index].kind === "switch";
}

/** Turns a parameter, a panel knob or a mixer control to a position from 0 to 1. See `targetNumber` for targets. */
export class Dials extends Kept {
  /** By control: where it last stood, and where it left its target. */
  private readonly positions = this.memory.array(Float64Array, MAPPED_CONTROLS + MAX_MAPPINGS, NaN);
  private readonly results = this.memory.array(Float64Array, MAPPED_CONTROLS + MAX_MAPPINGS, NaN);
  private readonly converter = new KnobConverter();
  private readonly mixerValue = new Float64Array(1);
  /** Where the control being turned stands. */
  private position = 0;
  private readonly rack: Rack;
  private readonly bank: Bank;
  private readonly setList: SetList;

  constructor(rack: Rack, bank: Bank, setList: SetList, memory: StateMemory) {
    super(memory);
    [this.rack, this.bank, this.setList] = [rack, bank, setList];
  }

  /** Whether a target's part is there. Ask before moving a mapped target. */
  has(target: number): boolean {
    return target < this.rack.lineup.count * TARGETS_A_PART;
  }

  /** Gives false if the control has yet to pass the target's value, which something else has moved. */
  turnTo(target: number, value: number, top: number, control: number): boolean {
    const index = target % TARGETS_A_PART;
    this.position = isKnob(index) ? value / top : this.converter.followController(scaleOf(index), value, top).travel;
    return this.turn(target, control);
  }

  /** The same for one of the eight controllers that turn a part's knobs. */
  turnMidiKnob({ index, kernel }: Part, knob: number, value: number, hardware: boolean): boolean {
    const control = hardware ? kernel.handle * CONTROLS_A_PART + knob : NO_TAKEOVER;
    return this.turnTo(index * TARGETS_A_PART + FIRST_KNOB_TARGET + knob, value, 127, control);
  }

  /** Takes a `Kind.KNOB` record. */
  turnKnob(records: Float64Array, at: number): void {
    const knob = records[at + Field.A] | 0;
    const part = this.rack.lineup.at(records[at + Field.D] | 0);
    if (!part) return;
    const control = part.kernel.handle * CONTROLS_A_PART + KNOB_NAMES.length + knob;
    this.position = records[at + Field.B];
    this.turn(
      part.index * TARGETS_A_PART + FIRST_KNOB_TARGET + knob,
      records[at + Field.C] > 0 ? control : NO_TAKEOVER,
    );
  }

  /** Sends it to the farther end of its travel. */
  flip(target: number): void {
    this.position = this.look(target).travel < 0.5 ? 1 : 0;
    this.turn(target, NO_TAKEOVER);
  }

  /** Moves it by clicks of an encoder: each is one choice, one step, or a 127th of a continuous travel. */
  nudge(target: number, clicks: number): void {
    if (clicks === 0) return;
    if (isStep(target)) return this.step(target, Math.sign(clicks));
    const index = target % TARGETS_A_PART;
    if (index < FIRST_KNOB_TARGET && PARAMETERS[index].kind !== "range") return this.stepChoice(target, clicks);
    const converter = this.look(target);
    if (isKnob(index)) converter.findKnobClick(index - FIRST_KNOB_TARGET, this.partOf(target).values.stored);
    else converter.findClick(scaleOf(index));
    this.position = converter.travel + clicks * converter.click;
    this.turn(target, NO_TAKEOVER);
  }

  /** An NRPN's increment, which every part on its channel is given. What they share moves only once. */
  increment(part: Part, channel: number, slot: number, clicks: number): void {
    const earlierParts = partsHearing(this.rack.lineup, channel) & (1 << part.index) - 1;
    if (!SHARED[slot] || earlierParts === 0) this.nudge(part.index * TARGETS_A_PART + slot, clicks);
  }

  /** Has a control take effect at its next move, or with `target` −1, forgets what is known of it. */
  resetTakeover(control: number, target: number): void {
    this.positions[control] = NaN;
    this.results[control] = NaN;
    if (target >= 0 && !isStep(target) && this.has(target)) this.results[control] = this.look(target).travel;
  }

  private partOf(target: number): Part {
    return this.rack.lineup.all[target / TARGETS_A_PART | 0];
  }

  /** Through the whole list, even where it has grown past what a knob spans. */
  private stepChoice(target: number, clicks: number): void {
    const { values } = this.partOf(target), slot = target % TARGETS_A_PART;
    this.converter.value = values.stored[slot] + clicks;
    values.set(slot, this.converter.settle(SCALES[slot]));
  }

  private step(target: number, direction: number): void {
    const step = target % TARGETS_A_PART - FIRST_STEP_TARGET;
    if (step % 2 === 1) direction = -direction;
    if (step < 2) this.bank.step(this.partOf(target), direction);
    else this.setList.step(direction);
  }

  /** Points the converter at where a target stands. */
  private look(target: number): KnobConverter {
    const { converter } = this;
    const { values: { stored }, strip } = this.partOf(target);
    const index = target % TARGETS_A_PART;
    if (isKnob(index)) return converter.findKnobTravel(index - FIRST_KNOB_TARGET, stored);
    if (index < FIRST_KNOB_TARGET) {
      converter.value = stored[index];
    } else {
      // A level can be set beyond a fader's ends, where the fader could never pick it up.
      converter.value = strip[MIXER_OFFSETS[index - FIRST_MIXER_TARGET]];
      converter.settle(scaleOf(index));
    }
    return converter.findTravel(scaleOf(index));
  }

  private turn(target: number, control: number): boolean {
    const { converter } = this;
    const part = this.partOf(target);
    const index = target % TARGETS_A_PART;
    if (control !== NO_TAKEOVER && !this.picksUp(target, control)) return false;
    converter.travel = this.position;
    if (index < FIRST_KNOB_TARGET) {
      part.values.set(index, converter.findValue(CONTROL_SCALES[index]));
    } else if (isKnob(index)) {
      const knob = index - FIRST_KNOB_TARGET;
      const slots = knobSlots(knob, part.values.stored);
      for (let at = 0; at < slots.length; at++) part.values.set(slots[at], converter.findKnobValue(knob, slots[at]));
    } else {
      this.mixerValue[0] = converter.findValue(scaleOf(index)).value + 0;
      this.rack.setStrip(part, MIXER_OFFSETS[index - FIRST_MIXER_TARGET], this.mixerValue, 0);
    }
    if (control !== NO_TAKEOVER) this.results[control] = this.look(target).travel;
    return true;
  }

  private picksUp(target: number, control: number): boolean {
    const { position } = this;
    const current = this.look(target).travel;
    const crossed = (this.positions[control] - current) * (position - current) <= 0;
    this.positions[control] = position;
    if (crossed || this.results[control] === current || Math.abs(position - current) <= NEAR) return true;
    this.results[control] = NaN;
    return false;
  }
}
