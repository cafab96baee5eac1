import { MIDI_CHANNELS } from "../../../voices/key.ts";
import type { Transport } from "../../clock/transport.ts";
import { Controller, isDataEntry } from "../../midi/controllers.ts";

/** Time enough for a DAW with a long buffer to pass a message back. */
const ECHO_SECONDS = 0.3;
/** More than are sent in that time. A power of two. */
const CAPACITY = 1024;
const NONE = -1;

/** One number for one controller message of one port. */
function messageNumber(source: number, channel: number, controller: number, value: number): number {
  return source << 18 | channel << 14 | controller << 7 | value;
}

/** Follows the NRPN that a channel has selected. Gives whether the controller was one that selects. */
function select(numbers: Int16Array, channel: number, controller: number, value: number): boolean {
  if (controller === Controller.NRPN) numbers[channel] = value << 7 | numbers[channel] & 127;
  else if (controller === Controller.NRPN_FINE) numbers[channel] = numbers[channel] & ~127 | value;
  else if (controller === Controller.RPN || controller === Controller.RPN_FINE) numbers[channel] = NONE;
  else return false;
  return true;
}

/**
 * The controller messages that the instrument has just sent, which a device or a DAW may send straight back. Obeying
 * one would round the value, stop its ramp, or count as a click or a press. Channels are counted from 0.
 */
export class ExpectedEchoes {
  /** A ring of the messages, the NRPN that each was for, and the frame at which it is no longer expected. */
  private readonly messages = new Int32Array(CAPACITY);
  private readonly numbers = new Int16Array(CAPACITY);
  private readonly deadlines = new Float64Array(CAPACITY).fill(-Infinity);
  private newest = 0;
  /** By channel: the NRPN selected by what has gone out, and by what has come in. */
  private readonly sentNumbers = new Int16Array(MIDI_CHANNELS);
  private readonly heardNumbers = new Int16Array(MIDI_CHANNELS);

  constructor(private readonly transport: Transport) {}

  expect(source: number, channel: number, controller: number, value: number): void {
    if (select(this.sentNumbers, channel, controller, value)) return;
    const at = this.newest = this.newest + 1 & CAPACITY - 1;
    this.messages[at] = messageNumber(source, channel, controller, value);
    this.numbers[at] = this.sentNumbers[channel];
    this.deadlines[at] = this.transport.frame + ECHO_SECONDS * this.transport.rate;
  }

  /** Each message is expected once. A selection is never an echo, since the data that follow it may be new. */
  isEcho(source: number, channel: number, controller: number, value: number): boolean {
    if (select(this.heardNumbers, channel, controller, value)) return false;
    const message = messageNumber(source, channel, controller, value);
    for (let age = 0; age < CAPACITY; age++) {
      const at = this.newest - age & CAPACITY - 1;
      if (this.deadlines[at] < this.transport.frame) break;
      if (this.messages[at] !== message) continue;
      if (isDataEntry(controller) && this.numbers[at] !== this.heardNumbers[channel]) continue;
      this.messages[at] = NONE;
      return true;
    }
    return false;
  }
}
