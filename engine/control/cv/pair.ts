import { keyOf, MIDI_CHANNELS, NO_KEY, noteOf, NOTES } from "../../../voices/key.ts";
import { keptFields, type StateMemory } from "../../../voices/state_memory.ts";
import { CV_INPUTS, GRID_FRAMES, ZERO_VOLT_NOTE } from "../../cv/jacks.ts";
import { MAX_SOURCES } from "../../events/events.ts";
import { clamp } from "../../parameters/values.ts";
import type { Rack } from "../../rack/rack.ts";
import { choke } from "../../rack/routing.ts";
import type { Inputs } from "./inputs.ts";

/** Who the jacks are to the keyboard and the transport: a number that no other sender has. */
export const CV_SOURCE = MAX_SOURCES;
const VELOCITY = 100;

/** A pitch input and its gate, playing one key at a time on a channel of their own. */
export class Pair extends keptFields({
  key: NO_KEY,
  /** How far the pitch is from the key, in semitones. */
  slide: 0,
}) {
  readonly pitch: number;
  readonly gate: number;
  /** When a gate that has risen strikes its key, and when one that fell before that lifts it again. */
  strikeAt = Infinity;
  liftAt = Infinity;

  private readonly channel: number;
  private semitones = 0;
  private roseAt = 0;
  /** The slide before the last one, and when it was replaced. */
  private earlierSlide = 0;
  private slidAt = -Infinity;
  private readonly index: number;
  private readonly inputs: Inputs;
  private readonly rack: Rack;

  constructor(index: number, inputs: Inputs, rack: Rack, memory: StateMemory) {
    super(memory);
    [this.index, this.inputs, this.rack] = [index, inputs, rack];
    this.pitch = (CV_INPUTS as readonly string[]).indexOf(`pitch${index + 1}`);
    this.gate = (CV_INPUTS as readonly string[]).indexOf(`gate${index + 1}`);
    this.channel = MIDI_CHANNELS + index;
  }

  /** Edges that come while the pitch is settling are a bounce, and make one note. */
  rise(settleFrames: number): void {
    this.lift();
    if (this.strikeAt < Infinity) return;
    this.roseAt = this.rack.lineup.transport.frame;
    this.strikeAt = this.roseAt + settleFrames;
  }

  /** A trigger that is shorter than the settling time keeps its length. */
  fall(): void {
    const { frame } = this.rack.lineup.transport;
    if (this.strikeAt < Infinity) {
      this.liftAt = this.strikeAt + Math.max(frame - this.roseAt, 1);
      return;
    }
    // The next note's pitch may have got here just before this one's gate was seen to fall.
    if (this.key !== NO_KEY && frame - this.slidAt < GRID_FRAMES) {
      this.slide = this.earlierSlide;
      this.retune();
    }
    this.lift();
  }

  /** Takes the key nearest to the pitch, and slides from there to the pitch itself. */
  strike(): void {
    this.readPitch();
    this.strikeAt = Infinity;
    this.slidAt = -Infinity;
    this.key = keyOf(this.channel, Math.round(this.semitones));
    const part = this.rack.jacks.cvIn[this.index];
    part.voices.tuning.slides[this.channel] = this.slide = this.semitones - noteOf(this.key);
    choke(this.rack.lineup, 1 << part.index);
    part.noteOn(this.key, VELOCITY, CV_SOURCE);
  }

  /** Call when the pitch has moved. */
  follow(): void {
    if (this.key === NO_KEY || this.liftAt < Infinity) return;
    this.readPitch();
    this.earlierSlide = this.slide;
    this.slidAt = this.rack.lineup.transport.frame;
    this.slide = this.semitones - noteOf(this.key);
    this.retune();
  }

  lift(): void {
    const { all, total } = this.rack.lineup;
    for (let index = 0; this.key !== NO_KEY && index < total; index++) all[index].noteOff(this.key);
    this.key = NO_KEY;
    this.liftAt = Infinity;
  }

  /** Forgets its note, so that only a new edge plays. */
  stop(): void {
    this.lift();
    this.strikeAt = Infinity;
  }

  /** The key may be held in a tail, or in a part that has since lost the pair. */
  private retune(): void {
    const { lineup: { all, total }, jacks: { cvIn } } = this.rack;
    for (let index = 0; index < total; index++) {
      const { keyboard, voices } = all[index];
      if (all[index] !== cvIn[this.index] && !keyboard.held.has(this.key)) continue;
      voices.tuning.slides[this.channel] = this.slide;
      voices.refresh(1 << this.channel);
    }
  }

  private readPitch(): void {
    this.semitones = clamp(ZERO_VOLT_NOTE + 12 * this.inputs.volts[this.pitch], 0, NOTES - 1);
  }
}
