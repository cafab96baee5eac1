import { Kept, type StateMemory } from "../../../voices/state_memory.ts";
import { Field } from "../../events/records.ts";
import { FIRST_KNOB_TARGET, MAX_MAPPINGS, NEXT_PATCH_TARGET } from "../../midi/mapping.ts";
import { KNOB_NAMES, KnobConverter, knobSlots } from "../../parameters/knobs.ts";
import { PARAMETERS } from "../../parameters/table.ts";
import { SCALES } from "../../parameters/values.ts";
import type { PartValues } from "../../part/values.ts";
import type { Bank } from "../bank.ts";

/** The physical controls that soft takeover keeps track of: MIDI's eight knobs, the API's, and then each mapping. */
export const MIDI_KNOB_CONTROLS = 0;
const API_KNOB_CONTROLS = KNOB_NAMES.length;
export const MAPPED_CONTROLS = 2 * KNOB_NAMES.length;
/** For a control that always takes effect. */
export const NO_TAKEOVER = -1;

/** A control this near to the value picks it up: a step and a half of a 7-bit controller. */
const NEAR = 1.5 / 127;

/** Turns a parameter or a panel knob to a position from 0 to 1. A target is an index into `MAPPING_TARGETS`. */
export class Dials extends Kept {
  /** By control: where it last stood, and where it left its target. */
  private readonly positions = this.memory.array(Float64Array, MAPPED_CONTROLS + MAX_MAPPINGS, NaN);
  private readonly results = this.memory.array(Float64Array, MAPPED_CONTROLS + MAX_MAPPINGS, NaN);
  private readonly converter = new KnobConverter();
  /** Where the control being turned stands. */
  private position = 0;
  private readonly values: PartValues;
  private readonly bank: Bank;

  constructor(values: PartValues, bank: Bank, memory: StateMemory) {
    super(memory);
    [this.values, this.bank] = [values, bank];
  }

  /** A button has no travel over which to pick a switch up, so soft takeover leaves switches alone. */
  isSwitch(target: number): boolean {
    return target < FIRST_KNOB_TARGET && PARAMETERS[target].kind === "switch";
  }

  /** Gives false if the control has yet to pass the target's value, which something else has moved. */
  turnTo(target: number, value: number, top: number, control: number): boolean {
    const isKnob = target >= FIRST_KNOB_TARGET;
    this.position = isKnob ? value / top : this.converter.followController(SCALES[target], value, top).travel;
    return this.turn(target, control);
  }

  /** Takes a `Kind.KNOB` record. */
  turnKnob(records: Float64Array, at: number): void {
    const knob = records[at + Field.A] | 0;
    this.position = records[at + Field.B];
    this.turn(FIRST_KNOB_TARGET + knob, records[at + Field.C] > 0 ? API_KNOB_CONTROLS + knob : NO_TAKEOVER);
  }

  /** Sends it to the farther end of its travel. */
  flip(target: number): void {
    this.position = this.look(target).travel < 0.5 ? 1 : 0;
    this.turn(target, NO_TAKEOVER);
  }

  /** Moves it by clicks of an encoder: each is one choice, one step, or a 127th of a continuous travel. */
  nudge(target: number, clicks: number): void {
    if (clicks === 0) return;
    if (target >= NEXT_PATCH_TARGET) return this.bank.step(Math.sign(target === NEXT_PATCH_TARGET ? clicks : -clicks));
    const converter = this.look(target);
    if (target < FIRST_KNOB_TARGET) converter.findClick(SCALES[target]);
    else converter.findKnobClick(target - FIRST_KNOB_TARGET, this.values.stored);
    this.position = converter.travel + clicks * converter.click;
    this.turn(target, NO_TAKEOVER);
  }

  /** Has a control take effect at its next move, or with `target` −1, forgets what is known of it. */
  resetTakeover(control: number, target: number): void {
    this.positions[control] = NaN;
    this.results[control] = NaN;
    if (target >= 0 && target < NEXT_PATCH_TARGET) this.results[control] = this.look(target).travel;
  }

  /** Points the converter at where a target stands. */
  private look(target: number): KnobConverter {
    const { converter, values: { stored } } = this;
    if (target >= FIRST_KNOB_TARGET) return converter.findKnobTravel(target - FIRST_KNOB_TARGET, stored);
    converter.value = stored[target];
    return converter.findTravel(SCALES[target]);
  }

  private turn(target: number, control: number): boolean {
    const { values, converter } = this;
    if (control !== NO_TAKEOVER && !this.picksUp(target, control)) return false;
    converter.travel = this.position;
    if (target < FIRST_KNOB_TARGET) {
      values.set(target, converter.findValue(SCALES[target]));
    } else {
      const knob = target - FIRST_KNOB_TARGET;
      const slots = knobSlots(knob, values.stored);
      for (let index = 0; index < slots.length; index++) {
        values.set(slots[index], converter.findKnobValue(knob, slots[index]));
      }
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
