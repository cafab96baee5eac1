import { keptFields, type StateMemory } from "../../../voices/state_memory.ts";
import { CV_INPUTS, GRID_FRAMES, KNOB_VOLTS } from "../../cv/jacks.ts";
import { CV_LIMITS } from "../../cv/mapping.ts";
import { Field, ROUTE_INPUT_STEP } from "../../events/records.ts";
import { KNOB_NAMES, KnobConverter, knobSlots } from "../../parameters/knobs.ts";
import { PARAMETERS } from "../../parameters/table.ts";
import { CONTROL_SCALES } from "../../parameters/values.ts";
import type { PartValues } from "../../part/values.ts";

const SLOTS = PARAMETERS.length;
/** By knob: its input, or −1 for `attack`, which has none. */
const KNOB_INPUTS = KNOB_NAMES.map((name) => (CV_INPUTS as readonly string[]).indexOf(name));
const KNOB_BITS = KNOB_INPUTS.reduce((bits, input) => input < 0 ? bits : bits | 1 << input, 0);
const IS_RATIO = KNOB_NAMES.map((name) => name.startsWith("ratio"));

/** A stepped value changes once the voltage is past the boundary by this share of a step, or by these volts. */
const HYSTERESIS_STEPS = 0.2;
const HYSTERESIS_VOLTS = 0.06;
const WIDEST_MARGIN = HYSTERESIS_VOLTS / KNOB_VOLTS;
/** A ratio reads back at the very edge of its step, where hysteresis alone would keep 0 V from bringing it home. */
const DEAD_VOLTS = 0.015;
/** A slew this near to its goal has arrived. */
const ARRIVED_VOLTS = 1e-4;

const SlewedRoute = keptFields({
  input: 0,
  slot: 0,
  depth: 0,
  offset: 0,
  /** The share of the way that its slew covers from one grid frame to the next. */
  pace: 0,
  volts: 0,
});
type SlewedRoute = InstanceType<typeof SlewedRoute>;

/** Works out what the inputs add to the patch's values: first through the knobs' curves, then along the routes. */
export class Modulation extends keptFields({ count: 0 }) {
  /** The inputs that it reads. */
  heeded = KNOB_BITS;
  /** Whether a route's voltage is still on its way. */
  slewing = false;

  private readonly routes = Array.from({ length: CV_LIMITS.routes }, () => new SlewedRoute(this.memory));
  private readonly converter = new KnobConverter();
  private staged = 0;
  /** By knob: what it adds to each of its parameters. */
  private readonly turns = this.memory.array(Float64Array, KNOB_NAMES.length);
  /** By slot: what the knobs add, the travel that the routes add, what that travel comes to, and the sum. */
  private readonly turned = new Float64Array(SLOTS);
  private readonly travels = new Float64Array(SLOTS);
  private readonly routed = this.memory.array(Float64Array, SLOTS);
  private readonly offsets = new Float64Array(SLOTS);
  /** The slots that have an offset, or may be about to. */
  private readonly slots = new Int32Array(SLOTS);
  private readonly listed = new Uint8Array(SLOTS);
  private length = 0;

  constructor(private values: PartValues, private readonly volts: Float64Array, memory: StateMemory) {
    super(memory);
  }

  /** Puts a snapshot's routes in force, at a rate `stretch` times its own. */
  restore(stretch: number): void {
    for (const route of this.routes) route.pace = 1 - (1 - route.pace) ** (1 / stretch);
    for (let slot = 0; slot < SLOTS; slot++) this.list(slot);
    this.staged = this.count;
    this.useStagedRoutes();
  }

  /** Whether a change to the patch could change what is added to it. */
  get active(): boolean {
    let turning = false;
    for (let knob = 0; knob < KNOB_INPUTS.length; knob++) {
      if (KNOB_INPUTS[knob] >= 0 && this.volts[KNOB_INPUTS[knob]] !== 0) turning = true;
    }
    return turning || this.count > 0;
  }

  stageRoute(records: Float64Array, at: number): void {
    const route = this.routes[this.staged++];
    route.input = records[at + Field.A] / ROUTE_INPUT_STEP | 0;
    route.slot = records[at + Field.A] % ROUTE_INPUT_STEP | 0;
    route.depth = records[at + Field.B];
    route.offset = records[at + Field.C];
    route.pace = 1 - Math.exp(-GRID_FRAMES / records[at + Field.D]);
    route.volts = this.volts[route.input];
  }

  useStagedRoutes(): void {
    this.count = this.staged;
    this.staged = 0;
    this.heeded = KNOB_BITS;
    for (let index = 0; index < this.count; index++) this.heeded |= 1 << this.routes[index].input;
  }

  /** Moves on to another part's values, if these are not the present ones. Call `update` after. */
  moveTo(values: PartValues): void {
    if (values === this.values) return;
    for (let index = 0; index < this.length; index++) {
      this.offsets[this.slots[index]] = 0;
      this.values.takeOffset(this.slots[index], this.offsets);
    }
    this.values = values;
  }

  /** Brings the sound's offsets up to date. Slews move only `onGrid`. */
  update(onGrid: boolean): void {
    for (let knob = 0; knob < KNOB_INPUTS.length; knob++) if (KNOB_INPUTS[knob] >= 0) this.turn(knob);
    this.slewing = false;
    for (let index = 0; index < this.count; index++) this.follow(this.routes[index], onGrid);
    for (let index = this.length - 1; index >= 0; index--) {
      const slot = this.slots[index];
      this.sum(slot);
      this.values.takeOffset(slot, this.offsets);
      if (this.offsets[slot] !== 0) continue;
      this.listed[slot] = 0;
      this.slots[index] = this.slots[--this.length];
    }
  }

  /** curve(knob + CV / 5 V) − curve(knob) */
  private turn(knob: number): void {
    const { converter, values: { stored } } = this;
    const volts = this.volts[KNOB_INPUTS[knob]];
    const slots = knobSlots(knob, stored);
    if (slots.length === 0 || Math.abs(volts) <= (IS_RATIO[knob] ? DEAD_VOLTS : 0)) {
      this.turns[knob] = 0;
      return;
    }
    const slot = slots[0];
    const rest = converter.findKnobTravel(knob, stored).findKnobValue(knob, slot).value;
    const moved = converter.travel + volts / KNOB_VOLTS;
    let stays = false;
    if (IS_RATIO[knob] || CONTROL_SCALES[slot].step > 0) {
      const margin = Math.min(HYSTERESIS_STEPS * converter.findKnobClick(knob, stored).click, WIDEST_MARGIN);
      const last = rest + this.turns[knob];
      converter.travel = moved - margin;
      stays = last >= converter.findKnobValue(knob, slot).value;
      converter.travel = moved + margin;
      stays &&= last <= converter.findKnobValue(knob, slot).value;
    }
    converter.travel = moved;
    if (!stays) this.turns[knob] = converter.findKnobValue(knob, slot).value - rest;
    for (let index = 0; index < slots.length; index++) {
      this.turned[slots[index]] += this.turns[knob];
      this.list(slots[index]);
    }
  }

  private follow(route: SlewedRoute, onGrid: boolean): void {
    const goal = this.volts[route.input];
    if (onGrid) route.volts += (goal - route.volts) * route.pace;
    if (route.pace === 1 || Math.abs(goal - route.volts) < ARRIVED_VOLTS) route.volts = goal;
    else this.slewing = true;
    this.travels[route.slot] += route.offset + route.depth * route.volts / KNOB_VOLTS;
    this.list(route.slot);
  }

  private sum(slot: number): void {
    if (this.travels[slot] === 0) this.routed[slot] = 0;
    else this.route(slot);
    this.offsets[slot] = this.turned[slot] + this.routed[slot];
    this.turned[slot] = this.travels[slot] = 0;
  }

  private route(slot: number): void {
    const { converter } = this;
    const scale = CONTROL_SCALES[slot];
    converter.value = this.values.stored[slot] + this.turned[slot];
    const rest = converter.settle(scale).value;
    const moved = converter.findTravel(scale).travel + this.travels[slot];
    if (scale.step > 0) {
      converter.travel = 0;
      const margin = Math.min(HYSTERESIS_STEPS * converter.findClick(scale).click, WIDEST_MARGIN);
      const last = rest + this.routed[slot];
      converter.travel = moved - margin;
      const lowest = converter.findValue(scale).value;
      converter.travel = moved + margin;
      if (last >= lowest && last <= converter.findValue(scale).value) return;
    }
    converter.travel = moved;
    this.routed[slot] = converter.findValue(scale).value - rest;
  }

  private list(slot: number): void {
    if (this.listed[slot] === 0) this.slots[this.length++] = slot;
    this.listed[slot] = 1;
  }
}
