import { Kept, type StateMemory } from "../../../voices/state_memory.ts";
import { Field } from "../../events/records.ts";
import { MAX_MAPPINGS } from "../../mapping/mapping.ts";
import { MIXER_OFFSETS, TargetConverter } from "../../mapping/target_converter.ts";
import type { Ends } from "../../mapping/target_range.ts";
import {
  FIRST_KNOB_TARGET,
  FIRST_MIXER_TARGET,
  FIRST_STEP_TARGET,
  isKnob,
  isStep,
  TARGETS_A_PART,
} from "../../mapping/targets.ts";
import { Strip } from "../../multi/packed_part.ts";
import { MAX_PARTS } from "../../multi/part_settings.ts";
import { KNOB_NAMES, knobSlots } from "../../parameters/knobs.ts";
import { PARAMETERS, SHARED } from "../../parameters/table.ts";
import { SCALES } from "../../parameters/values.ts";
import type { Part } from "../../part/part.ts";
import type { Rack } from "../../rack/rack.ts";
import { partsHearing } from "../../rack/routing.ts";
import type { Bank } from "../bank.ts";
import type { SetList } from "../set_list.ts";
import type { EditReporter } from "./edit_reporter.ts";

/** The physical controls that soft takeover keeps track of: each part's knobs by MIDI and by the API, and each mapping. */
const CONTROLS_A_PART = 2 * KNOB_NAMES.length;
export const MAPPED_CONTROLS = MAX_PARTS * CONTROLS_A_PART;
/** For a control that always takes effect. */
export const NO_TAKEOVER = -1;

/** A control this near to the value picks it up: a step and a half of a 7-bit controller. */
const NEAR = 1.5 / 127;

/** A button has no travel over which to pick a switch up, so soft takeover leaves switches alone. */
export function isSwitch(target: number): boolean {
  const index = target % TARGETS_A_PART;
  if (index >= FIRST_MIXER_TARGET) return MIXER_OFFSETS[index - FIRST_MIXER_TARGET] >= Strip.MUTE;
  return index < FIRST_KNOB_TARGET && PARAMETERS[index].kind === "switch";
}

/** The control that soft takeover knows one of a part's eight knob controllers as. */
export function midiKnobControl({ kernel }: Part, knob: number): number {
  return kernel.handle * CONTROLS_A_PART + knob;
}

/** Turns a parameter, a panel knob or a mixer control. `select` one, by its `targetNumber`, and then move it. */
export class Dials extends Kept {
  readonly edits: EditReporter;
  /** By control: where it last stood, and where it left its target. */
  private readonly positions = this.memory.array(Float64Array, MAPPED_CONTROLS + MAX_MAPPINGS, NaN);
  private readonly results = this.memory.array(Float64Array, MAPPED_CONTROLS + MAX_MAPPINGS, NaN);
  private readonly converter = new TargetConverter();
  private readonly mixerValue = new Float64Array(1);
  private target = 0;
  /** Where the control being turned stands. */
  private position = 0.5;
  private readonly rack: Rack;
  private readonly bank: Bank;
  private readonly setList: SetList;

  constructor(rack: Rack, bank: Bank, setList: SetList, edits: EditReporter, memory: StateMemory) {
    super(memory);
    [this.rack, this.bank, this.setList, this.edits] = [rack, bank, setList, edits];
  }

  /** Whether a target's part is there. Ask before selecting a mapped target. */
  has(target: number): boolean {
    return target < this.rack.lineup.count * TARGETS_A_PART;
  }

  select(target: number): this {
    this.target = target;
    this.converter.select(target % TARGETS_A_PART);
    return this;
  }

  selectKnob({ index }: Part, knob: number): this {
    return this.select(index * TARGETS_A_PART + FIRST_KNOB_TARGET + knob);
  }

  /** Keeps the selected target to a mapping's range. */
  limit(ends: Ends): this {
    this.converter.limit(ends);
    return this;
  }

  /** Gives false if the control has yet to pass the target's value, which something else has moved. */
  turnTo(value: number, top: number, control: number): boolean {
    this.position = this.converter.followController(value, top).position;
    return this.turn(control);
  }

  /** Notes that a 7-bit control now stands at `value`, where feedback has put it. Its target stays as it is. */
  placeControl(value: number, control: number): void {
    this.positions[control] = value / 127;
    const current = this.look().position;
    this.results[control] = Math.abs(value / 127 - current) <= NEAR ? current : NaN;
  }

  /** Takes a `Kind.KNOB` record. */
  turnKnob(records: Float64Array, at: number): void {
    const knob = records[at + Field.A] | 0;
    const part = this.rack.lineup.at(records[at + Field.D] | 0);
    if (!part) return;
    const control = midiKnobControl(part, knob) + KNOB_NAMES.length;
    this.position = records[at + Field.B];
    this.selectKnob(part, knob).turn(records[at + Field.C] > 0 ? control : NO_TAKEOVER);
  }

  /** The value, 0 or 127, of a controller at the end that is farther from where the target stands. */
  fartherEnd(): number {
    return this.look().position < 0.5 ? 127 : 0;
  }

  /** Moves it by clicks of an encoder. */
  nudge(clicks: number): void {
    if (clicks === 0) return;
    const { converter, converter: { index } } = this;
    if (isStep(index)) return this.step(Math.sign(clicks));
    const isChoice = index < FIRST_KNOB_TARGET && PARAMETERS[index].kind !== "range";
    if (isChoice && !converter.ranged) return this.stepChoice(clicks);
    this.look().findClick(this.part.values.stored);
    this.position = converter.position + clicks * converter.click;
    this.turn(NO_TAKEOVER);
  }

  /** An NRPN's increment, which every part on its channel is given. What they share moves only once. */
  increment(part: Part, channel: number, slot: number, clicks: number): void {
    const earlierParts = partsHearing(this.rack.lineup, channel) & (1 << part.index) - 1;
    if (!SHARED[slot] || earlierParts === 0) this.select(part.index * TARGETS_A_PART + slot).nudge(clicks);
  }

  /** Has a control take effect at its next move, or with `target` −1, forgets what is known of it. */
  resetTakeover(control: number, target: number): void {
    this.positions[control] = NaN;
    this.results[control] = NaN;
    if (target >= 0 && !isStep(target) && this.has(target)) this.results[control] = this.select(target).look().position;
  }

  private get part(): Part {
    return this.rack.lineup.all[this.target / TARGETS_A_PART | 0];
  }

  /** Through the whole list, even where it has grown past what a knob spans. */
  private stepChoice(clicks: number): void {
    const { part: { values }, converter: { own, index } } = this;
    own.value = values.stored[index] + clicks;
    values.set(index, own.settle(SCALES[index]));
    this.report();
  }

  private step(direction: number): void {
    const step = this.converter.index - FIRST_STEP_TARGET;
    if (step % 2 === 1) direction = -direction;
    if (step < 2) this.bank.step(this.part, direction);
    else this.setList.step(direction);
  }

  /** Points the converter at where the target stands. */
  private look(): TargetConverter {
    const { values, strip } = this.part;
    return this.converter.findPosition(values.stored, strip);
  }

  private turn(control: number): boolean {
    const { converter, converter: { index }, part } = this;
    if (control !== NO_TAKEOVER && !converter.isFixed && !this.picksUp(control)) return false;
    converter.position = this.position;
    if (index < FIRST_KNOB_TARGET) {
      part.values.set(index, converter.findValue());
    } else if (isKnob(index)) {
      const knob = index - FIRST_KNOB_TARGET;
      const slots = knobSlots(knob, part.values.stored);
      const own = converter.findTravel();
      for (let at = 0; at < slots.length; at++) part.values.set(slots[at], own.findKnobValue(knob, slots[at]));
    } else {
      this.mixerValue[0] = converter.findValue().value + 0;
      this.rack.setStrip(part, MIXER_OFFSETS[index - FIRST_MIXER_TARGET], this.mixerValue, 0);
    }
    if (control !== NO_TAKEOVER) this.results[control] = this.look().position;
    this.report();
    return true;
  }

  private report(): void {
    if (this.edits.on) this.edits.turned(this.target, this.look());
  }

  private picksUp(control: number): boolean {
    const { position } = this;
    const current = this.look().position;
    const crossed = (this.positions[control] - current) * (position - current) <= 0;
    this.positions[control] = position;
    if (crossed || this.results[control] === current || Math.abs(position - current) <= NEAR) return true;
    this.results[control] = NaN;
    return false;
  }
}
