import { CHANNELS, MIDI_CHANNELS } from "../../voices/key.ts";
import { Kept, type StateMemory } from "../../voices/state_memory.ts";
import { VoiceInput } from "../host/layout.ts";
import type { Channel, Channels } from "./channel.ts";
import type { KernelVoices } from "./kernel_voices.ts";
import { NO_TREADLE, type PartValues } from "./values.ts";

/** The controls that a hand or foot holds away from rest. The keyboard looks after sustain and sostenuto. */
export const Held = { BEND: 0, PRESSURE: 1, WHEEL: 2, FOOT: 3, EXPRESSION: 4, PORTAMENTO: 5, BREATH: 6 } as const;
export type Held = typeof Held[keyof typeof Held];

const CONTROLS = Object.keys(Held).length;
export const NOBODY = -1;
/** The row after the channels', for the effects, which follow whichever channel moved last. */
const BUS = CHANNELS;

/** Who last moved each wheel and pedal, so that a sender who goes lets go of its own and of nobody else's. */
export class ControllerOwners extends Kept {
  private readonly sources = this.memory.array(Int16Array, (BUS + 1) * CONTROLS, NOBODY);
  /** By channel and controller: who last used its standard meaning. */
  readonly movers: Int16Array = this.memory.array(Int16Array, MIDI_CHANNELS << 7, NOBODY);

  constructor(
    private readonly channels: Channels,
    private readonly voices: KernelVoices,
    private readonly values: PartValues,
    memory: StateMemory,
  ) {
    super(memory);
  }

  hold(control: Held, channel: Channel, source: number): void {
    this.sources[channel.index * CONTROLS + control] = source;
    this.holdBus(control, source);
  }

  holdBus(control: Held, source: number): void {
    this.sources[BUS * CONTROLS + control] = source;
  }

  copyChannel(other: ControllerOwners, channel: number): void {
    for (let at = channel * CONTROLS; at < (channel + 1) * CONTROLS; at++) this.sources[at] = other.sources[at];
    for (let at = channel << 7; at < channel + 1 << 7; at++) this.movers[at] = other.movers[at];
  }

  letGo(source: number): void {
    const { channels, voices, values } = this;
    for (let index = 0; index < CHANNELS; index++) {
      const channel = channels.all[index];
      if (this.takeFrom(source, index, Held.BEND)) channel.bend = 0;
      if (this.takeFrom(source, index, Held.PRESSURE)) channel.pressure = 0;
      if (this.takeFrom(source, index, Held.WHEEL)) channel.wheel = 0;
      if (this.takeFrom(source, index, Held.BREATH)) channel.breath = 0;
      if (this.takeFrom(source, index, Held.FOOT)) channel.foot = 0;
      if (this.takeFrom(source, index, Held.EXPRESSION)) channel.expression = 1;
      if (this.takeFrom(source, index, Held.PORTAMENTO)) channel.portamento = false;
    }
    if (this.takeFrom(source, BUS, Held.PRESSURE)) voices.moveBus(VoiceInput.PRESSURE, 0);
    if (this.takeFrom(source, BUS, Held.WHEEL)) voices.moveBus(VoiceInput.WHEEL, 0);
    if (this.takeFrom(source, BUS, Held.BREATH)) voices.moveBus(VoiceInput.BREATH, 0);
    if (this.takeFrom(source, BUS, Held.FOOT)) {
      voices.moveBus(VoiceInput.FOOT, 0);
      values.moveTreadle(NO_TREADLE);
    }
    voices.refresh();
  }

  /** Gives false if the control was not this source's. */
  private takeFrom(source: number, row: number, control: Held): boolean {
    if (this.sources[row * CONTROLS + control] !== source) return false;
    this.sources[row * CONTROLS + control] = NOBODY;
    return true;
  }
}
