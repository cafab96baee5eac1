import { MIDI_CHANNELS } from "../../voices/key.ts";
import type { Transport } from "../clock/transport.ts";
import type { Channel, Channels } from "./channel.ts";

const HZ = 5.5;
const STEP_FRAMES = 32;

/** The vibrato that the wheel gives on a channel whose depth RPN 5 has set. It is no part of the patch. */
export class Vibrato {
  /** −1 to 1. */
  swing = 0;
  /** When `step` is next due. */
  nextFrame = Infinity;
  private readonly channels: Channels;
  private readonly transport: Transport;

  constructor(channels: Channels, transport: Transport) {
    this.channels = channels;
    this.transport = transport;
  }

  copyUnkept(other: Vibrato): void {
    this.swing = other.swing;
    this.nextFrame = other.nextFrame;
  }

  /** Call when a channel's wheel or depth has changed. */
  wake(channel: Channel): void {
    if (channel.vibratoDepth > 0 && this.nextFrame === Infinity) this.nextFrame = this.transport.frame;
  }

  /** Gives a bit for each channel whose pitch has moved. */
  step(): number {
    let moved = 0;
    for (let index = 0; index < MIDI_CHANNELS; index++) {
      const { wheel, vibratoDepth, reach } = this.channels.all[index];
      if (wheel * vibratoDepth > 0) moved |= reach;
    }
    this.swing = Math.sin(2 * Math.PI * HZ * this.transport.seconds);
    this.nextFrame = moved === 0 ? Infinity : this.transport.frame + STEP_FRAMES;
    return moved;
  }
}
