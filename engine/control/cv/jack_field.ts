import { NO_KEY } from "../../../voices/key.ts";
import { keptFields, type StateMemory } from "../../../voices/state_memory.ts";
import { CV_INPUTS, CV_VOICES, type CvSignals, CvStateAt, GATE_OFF_VOLTS, GRID_FRAMES } from "../../cv/jacks.ts";
import { DEFAULT_CV_MAPPING } from "../../cv/mapping.ts";
import { Field, Kind } from "../../events/records.ts";
import type { Lineup } from "../../rack/lineup.ts";
import type { Rack } from "../../rack/rack.ts";
import { ClockInput } from "./clock.ts";
import { GATE_BITS, INPUTS, Inputs } from "./inputs.ts";
import { Modulation } from "./modulation.ts";
import { Outputs } from "./outputs.ts";
import { Pair } from "./pair.ts";

const CLOCK = CV_INPUTS.indexOf("clock");
const RESET = CV_INPUTS.indexOf("reset");
const NOTHING_PLUGGED: CvSignals = { inputs: [], outputs: [] };

/**
 * All of CV, as the synth sees it. What happens on a frame depends only on the samples and events up to it, never
 * on where a block ends.
 */
export class JackField extends keptFields({ settleFrames: 0 }) {
  /** False while `advance` would have nothing to do. */
  awake = false;

  private readonly inputs = new Inputs(this.memory);
  private readonly outputs: Outputs;
  private readonly pairs: readonly Pair[];
  private readonly clock: ClockInput;
  private readonly modulation: Modulation;
  private signals = NOTHING_PLUGGED;
  /** Of the next frame, in the block. */
  private position = 0;
  /** The gates that were on when last heeded. */
  private high = 0;
  /** By input: who set its voltage, and the frame at which that lapses. */
  private readonly setters = this.memory.array(Int16Array, INPUTS);
  private readonly lapses = this.memory.array(Float64Array, INPUTS, Infinity);
  private nextLapse = Infinity;
  /** The rack's revision that the modulation was worked out for. */
  private revision = -1;
  private readonly rack: Rack;
  private readonly lineup: Lineup;

  constructor(rack: Rack, memory: StateMemory) {
    super(memory);
    this.rack = rack;
    const lineup = this.lineup = rack.lineup;
    this.outputs = new Outputs(rack, memory);
    this.pairs = Array.from({ length: CV_VOICES }, (_, index) => new Pair(index, this.inputs, rack, memory));
    this.clock = new ClockInput(lineup, memory);
    this.modulation = new Modulation(rack.jacks.cvKnobs.values, this.inputs.volts, memory);
    this.settleFrames = Math.round(DEFAULT_CV_MAPPING.settle * lineup.transport.rate);
    this.outputs.gapFrames = Math.round(DEFAULT_CV_MAPPING.gap * lineup.transport.rate);
  }

  /** Puts a snapshot's voltages and routes in force, at a rate `stretch` times its own. */
  restore(stretch: number): void {
    this.settleFrames = Math.round(this.settleFrames * stretch);
    this.outputs.gapFrames = Math.round(this.outputs.gapFrames * stretch);
    this.modulation.restore(stretch);
    for (let input = 0; input < INPUTS; input++) {
      this.lapses[input] = Math.round(this.lapses[input] * stretch);
      this.inputs.mix(input);
    }
    this.lapse();
    for (const { key, gate } of this.pairs) if (key !== NO_KEY) this.high |= 1 << gate;
    this.awake = true;
  }

  /** Call before each block. */
  begin(signals = NOTHING_PLUGGED): void {
    if (signals === NOTHING_PLUGGED && this.signals === NOTHING_PLUGGED) return;
    this.signals = signals;
    this.position = 0;
    this.inputs.connect(signals.inputs);
    this.awake = true;
  }

  /** Does what the inputs ask on this frame, and gives how many frames, up to `most`, pass before they ask more. */
  advance(most: number): number {
    const { inputs, modulation, position, lineup: { transport: { frame } } } = this;
    const toGrid = GRID_FRAMES - frame % GRID_FRAMES | 0;
    const onGrid = toGrid === GRID_FRAMES;
    if (this.nextLapse <= frame) this.lapse();
    inputs.readDue(position, onGrid || this.lineup.resuming);
    this.heedGates();
    for (let index = 0; index < CV_VOICES; index++) {
      const { pitch, strikeAt } = this.pairs[index];
      if (strikeAt <= frame) inputs.read(pitch, position);
    }
    // Before the keys are struck, so that a voltage which comes with a gate shapes that note.
    if (
      inputs.moved & modulation.heeded || this.revision !== this.rack.revision || onGrid && modulation.slewing
    ) {
      modulation.moveTo(this.rack.jacks.cvKnobs.values);
      modulation.update(onGrid);
      this.revision = this.rack.revision;
    }
    let next = this.nextLapse;
    for (let index = 0; index < CV_VOICES; index++) {
      const pair = this.pairs[index];
      if (pair.strikeAt <= frame) pair.strike();
      else if (pair.liftAt <= frame) pair.lift();
      else if (inputs.moved >> pair.pitch & 1) pair.follow();
      next = Math.min(next, pair.strikeAt, pair.liftAt);
    }
    inputs.moved = 0;
    this.awake = inputs.plugged !== 0 || next < Infinity || modulation.active;
    const frames = Math.max(Math.min(next - frame, modulation.slewing ? toGrid : most, most), 1) | 0;
    return inputs.nextChange(position, position + toGrid, position + frames) - position;
  }

  /** Call when `frames` of a block with signals have been rendered, before the transport moves on. */
  finish(frames: number): void {
    const { outputs } = this.signals;
    if (outputs.length > 0) {
      this.outputs.watch();
      this.outputs.write(outputs, this.position, frames);
      // A bend does not reach an idle voice, so when a voice counts as idle must not depend on the blocks.
      for (let pair = 0; pair < CV_VOICES; pair++) this.rack.jacks.cvOut[pair].allocator.markIdleVoices();
    }
    this.position += frames;
  }

  apply(records: Float64Array, at: number): void {
    const { inputs, outputs, modulation } = this;
    const a = records[at + Field.A] | 0;
    switch (records[at + Field.KIND]) {
      case Kind.CV:
        this.awake = true;
        inputs.given[a] = records[at + Field.B];
        inputs.mix(a);
        this.setters[a] = records[at + Field.SOURCE];
        this.lapses[a] = this.lineup.transport.frame + records[at + Field.C];
        this.nextLapse = Math.min(this.nextLapse, this.lapses[a]);
        // At once, so that two edges on one frame both count, unless they are ones that were missed.
        return this.lineup.resuming ? undefined : this.heedGates();
      case Kind.CV_HOLD:
        return outputs.hold(records, at);
      case Kind.CV_ROUTE:
        return modulation.stageRoute(records, at);
      case Kind.CV_MAPPING:
        this.settleFrames = a;
        outputs.gapFrames = records[at + Field.B] | 0;
        this.clock.setPulsesPerBeat(records[at + Field.C] | 0);
        this.revision = -1;
        this.awake = true;
        return modulation.useStagedRoutes();
      case Kind.CV_CLEAR_CALIBRATION:
        inputs.offsets.fill(0);
        inputs.gains.fill(1);
        return outputs.clearCalibration();
      case Kind.CV_INPUT_CALIBRATION:
        inputs.offsets[a] = records[at + Field.B];
        inputs.gains[a] = records[at + Field.C];
        return;
      case Kind.CV_OUTPUT_POINT:
        return outputs.addPoint(records, at);
    }
  }

  /** A voltage has been cancelled. If it was to drop a gate that its sender had raised, the gate drops now. */
  takeCancelled(records: Float64Array, at: number): void {
    const input = records[at + Field.A] | 0;
    const falls = GATE_BITS >> input & 1 && records[at + Field.B] < GATE_OFF_VOLTS;
    if (falls && this.setters[input] === records[at + Field.SOURCE]) this.apply(records, at);
  }

  /** A sender has gone, and it is as if its cables were pulled. */
  unplug(source: number): void {
    for (let input = 0; input < INPUTS; input++) if (this.setters[input] === source) this.drop(input);
    this.heedGates();
    this.outputs.letGo(source);
  }

  /** A gate that its samples still hold on has to fall before it plays again. */
  panic(): void {
    for (let input = 0; input < INPUTS; input++) if (GATE_BITS >> input & 1) this.drop(input);
    this.heedGates();
    for (let index = 0; index < CV_VOICES; index++) this.pairs[index].stop();
    this.outputs.panic();
  }

  publish(state: Float64Array, at: number): void {
    state.set(this.inputs.volts, at + CvStateAt.INPUTS);
    this.outputs.publish(state, at);
  }

  private heedGates(): void {
    const { high } = this.inputs;
    const rose = high & ~this.high;
    const fell = this.high & ~high;
    if ((rose | fell) === 0) return;
    this.high = high;
    for (let index = 0; index < CV_VOICES; index++) {
      const pair = this.pairs[index];
      if (rose >> pair.gate & 1) pair.rise(this.settleFrames);
      if (fell >> pair.gate & 1) pair.fall();
    }
    if (rose >> RESET & 1) this.clock.reset();
    if (rose >> CLOCK & 1 && !this.lineup.resuming) this.clock.pulse();
  }

  private lapse(): void {
    this.nextLapse = Infinity;
    for (let input = 0; input < INPUTS; input++) {
      if (this.lapses[input] <= this.lineup.transport.frame) this.drop(input);
      this.nextLapse = Math.min(this.nextLapse, this.lapses[input]);
    }
  }

  private drop(input: number): void {
    if (this.inputs.given[input] !== 0) this.awake = true;
    this.inputs.given[input] = 0;
    this.lapses[input] = Infinity;
    this.inputs.mix(input);
  }
}
