import { Mode } from "../../../voices/allocator.ts";
import { keptFields, type StateMemory } from "../../../voices/state_memory.ts";
import { State, type Voice } from "../../../voices/voice.ts";
import { CV_OUTPUTS, CV_VOICES, CvStateAt, FULL_SCALE_VOLTS, GATE_VOLTS, ZERO_VOLT_NOTE } from "../../cv/jacks.ts";
import { CV_LIMITS } from "../../cv/mapping.ts";
import { Field } from "../../events/records.ts";
import { INPUT_COLUMNS, VoiceInput } from "../../host/layout.ts";
import { clamp } from "../../parameters/values.ts";
import type { Part } from "../../part/part.ts";
import type { Rack } from "../../rack/rack.ts";

const OUTPUTS = CV_OUTPUTS.length;
const ANY_KEY = CV_OUTPUTS.indexOf("gate");
/** The first voice's. Each further voice's are `VOICE_OUTPUTS` on. */
const PITCH = CV_OUTPUTS.indexOf("pitch1");
const GATE = CV_OUTPUTS.indexOf("gate1");
const VELOCITY = CV_OUTPUTS.indexOf("velocity1");
const VOICE_OUTPUTS = CV_OUTPUTS.indexOf("pitch2") - PITCH;

function isGateOn({ state }: Voice): boolean {
  return state === State.HELD || state === State.SUSTAINED;
}

/** Turns what the voices are doing into voltages. It only watches them, so unread it costs nothing. */
export class Outputs extends keptFields({ gapFrames: 0 }) {
  private readonly volts = new Float64Array(OUTPUTS);
  /** By output: the voltage that it is held at or NaN, and who holds it. */
  private readonly holds = this.memory.array(Float64Array, OUTPUTS, NaN);
  private readonly holders = this.memory.array(Int16Array, OUTPUTS);
  /** By output: the frame before which a gate stays low, so that an envelope sees each note begin. */
  private readonly lowUntil = new Float64Array(OUTPUTS);
  /** By output: 1 for a gate that stays up only because its note was too short to trigger anything. */
  private readonly lengthened = new Uint8Array(OUTPUTS);
  /** By pair: its voice's `since` when last seen, its count of notes, and 1 if it has played since the last panic. */
  private readonly seen = new Float64Array(CV_VOICES);
  private readonly strikes = this.memory.array(Float64Array, CV_VOICES);
  private readonly played = new Uint8Array(CV_VOICES);
  /** By output, `CV_LIMITS.points` each. They belong to the device, so no snapshot holds them. */
  private readonly sent = new Float64Array(OUTPUTS * CV_LIMITS.points);
  private readonly measured = new Float64Array(OUTPUTS * CV_LIMITS.points);
  private readonly points = new Uint8Array(OUTPUTS);

  constructor(private readonly rack: Rack, memory: StateMemory) {
    super(memory);
  }

  hold(records: Float64Array, at: number): void {
    const output = records[at + Field.A] | 0;
    this.holds[output] = records[at + Field.B];
    this.holders[output] = records[at + Field.SOURCE];
  }

  letGo(source: number): void {
    for (let output = 0; output < OUTPUTS; output++) if (this.holders[output] === source) this.holds[output] = NaN;
  }

  clearCalibration(): void {
    this.points.fill(0);
  }

  addPoint(records: Float64Array, at: number): void {
    const output = records[at + Field.A] | 0;
    const point = output * CV_LIMITS.points + this.points[output]++;
    this.sent[point] = records[at + Field.B];
    this.measured[point] = records[at + Field.C];
  }

  /** Call once the voices have stopped: every output is at 0 V until its voice plays again. */
  panic(): void {
    this.watch();
    this.played.fill(0);
    this.volts.fill(0);
    this.holds.fill(NaN);
  }

  /** Call after everything that happens on a frame. */
  watch(): void {
    const { all, total } = this.rack.lineup;
    this.volts[ANY_KEY] = 0;
    for (let index = 0; index < total; index++) {
      if (all[index].keyboard.held.length > 0) this.volts[ANY_KEY] = GATE_VOLTS;
    }
    for (let pair = 0; pair < CV_VOICES; pair++) this.watchPair(pair);
  }

  /** Fills the frames that have just been rendered, from `position` in the block. */
  write(channels: readonly (Float32Array | undefined)[], position: number, frames: number): void {
    for (let output = 0; output < channels.length && output < OUTPUTS; output++) {
      const samples = channels[output];
      if (!samples) continue;
      const held = !Number.isNaN(this.holds[output]);
      const low = held ? 0 : clamp(this.lowUntil[output] - this.rack.lineup.transport.frame, 0, frames) | 0;
      if (low > 0) this.fill(samples, position, position + low, output, false);
      this.fill(samples, position + low, position + frames, output, true);
    }
  }

  /** The gaps and the lengthened gates are left out, being too short for a reader of the state. */
  publish(state: Float64Array, at: number): void {
    this.watch();
    for (let output = 0; output < OUTPUTS; output++) {
      const played = this.lengthened[output] ? 0 : this.volts[output];
      state[at + CvStateAt.OUTPUTS + output] = Number.isNaN(this.holds[output]) ? played : this.holds[output];
    }
    state.set(this.strikes, at + CvStateAt.STRIKES);
  }

  /** The part whose voice drives a pair, or the tail that still holds that voice's last note. */
  private driverOf(pair: number): Part {
    const { lineup: { tails, tailCount }, jacks: { cvOut, cvOutVoices } } = this.rack;
    const { since } = cvOut[pair].voices.all[cvOutVoices[pair]];
    for (let index = tailCount - 1; index >= 0; index--) {
      const { owner, part } = tails[index];
      const voice = part.voices.all[cvOutVoices[pair]];
      if (owner === cvOut[pair] && voice.since === since && isGateOn(voice)) return part;
    }
    return cvOut[pair];
  }

  private watchPair(index: number): void {
    const { volts } = this;
    const { allocator, voices: { inputs, shortNotes } } = this.driverOf(index);
    const column = this.rack.jacks.cvOutVoices[index];
    const voice = allocator.voices[column];
    const at = index * VOICE_OUTPUTS;
    const wasOn = volts[at + GATE] > 0;
    this.lengthened[at + GATE] = shortNotes.waiting >> column & 1;
    const on = isGateOn(voice) || this.lengthened[at + GATE] === 1;
    const changed = voice.since !== this.seen[index] && voice.since > 0;
    const struck = changed && (!wasOn || isGateOn(voice) && allocator.mode !== Mode.LEGATO);
    this.seen[index] = voice.since;
    if (wasOn && (struck || !on)) this.lowUntil[at + GATE] = this.rack.lineup.transport.frame + this.gapFrames;
    volts[at + GATE] = on ? GATE_VOLTS : 0;
    if (struck) {
      this.strikes[index]++;
      this.played[index] = 1;
      volts[at + VELOCITY] = GATE_VOLTS * voice.velocity / 127;
    }
    if (this.played[index] === 0) return;
    const pitch = inputs[VoiceInput.PITCH * INPUT_COLUMNS + column] +
      inputs[VoiceInput.BEND * INPUT_COLUMNS + column];
    volts[at + PITCH] = clamp((pitch - ZERO_VOLT_NOTE) / 12, -FULL_SCALE_VOLTS, FULL_SCALE_VOLTS);
  }

  /** Writes the sample that makes the output's voltage, or 0 V, going by the two nearest calibration points. */
  private fill(samples: Float32Array, start: number, end: number, output: number, on: boolean): void {
    const { sent, measured } = this;
    let volts = on ? (Number.isNaN(this.holds[output]) ? this.volts : this.holds)[output] : 0;
    if (this.points[output] > 1) {
      let point = output * CV_LIMITS.points;
      const last = point + this.points[output] - 2;
      while (point < last && volts > measured[point + 1]) point++;
      const slope = (sent[point + 1] - sent[point]) / (measured[point + 1] - measured[point]);
      volts = sent[point] + (volts - measured[point]) * slope;
    }
    const sample = clamp(volts / FULL_SCALE_VOLTS, -1, 1);
    for (let position = start; position < end; position++) samples[position] = sample;
  }
}
