/** JACK's MIDI ports, as the main thread and the audio thread each see them. */
import { Format, YAMAHA } from "../../../../engine/dx7/dumps.ts";
import { messageLength, Status } from "../../../../engine/midi/controllers.ts";
import { isTransport } from "../../../../engine/midi/message_kinds.ts";
import type { BlockPlayer } from "../../thread/block_player.ts";
import { standardLibrary } from "../../thread/c_library.ts";
import type { DeviceMidi } from "../device.ts";
import { jackLibrary } from "./library.ts";
import { MAX_MESSAGE_BYTES, MessageRing } from "./message_ring.ts";
import { JackMidiOutput } from "./midi_output.ts";
import { findRepeats } from "./repeats.ts";

const Control = { SOURCE: 0, ENABLED: 1, THRU: 2, LOOPED: 3, FELL_SILENT: 4, UNSETTLED: 5 } as const;
/** A sender of active sensing promises a message every 300 ms. */
const SENSING_SECONDS = 0.4;

export interface MidiMemory {
  readonly controls: SharedArrayBuffer;
  readonly sysex: SharedArrayBuffer;
  readonly outgoing: SharedArrayBuffer;
}

/** The main thread's end. */
export class JackMidi implements DeviceMidi {
  private readonly controls = new Int32Array(new SharedArrayBuffer(4 * Object.keys(Control).length));
  private readonly sysex = new MessageRing();
  private readonly outgoing = new MessageRing();
  private readonly message = new Uint8Array(MAX_MESSAGE_BYTES);
  private senders: readonly string[] = [];

  /** `wiring` says what is connected to the input now, and what our own output is called. */
  constructor(private readonly wiring: () => { senders: string[]; ownOutput: string }) {}

  get memory(): MidiMemory {
    return { controls: this.controls.buffer, sysex: this.sysex.buffer, outgoing: this.outgoing.buffer };
  }

  configure(source: number, enabled: boolean, thru: boolean): void {
    Atomics.store(this.controls, Control.SOURCE, source);
    Atomics.store(this.controls, Control.THRU, Number(thru));
    Atomics.store(this.controls, Control.ENABLED, Number(enabled));
  }

  takeSysex(): Uint8Array[] {
    const pieces = [];
    for (let length; (length = this.sysex.read(this.message)) > 0;) pieces.push(this.message.slice(0, length));
    return pieces;
  }

  settle(count: number): void {
    Atomics.sub(this.controls, Control.UNSETTLED, count);
  }

  takeUnplugged(): boolean {
    const { senders, ownOutput } = this.wiring();
    const unplugged = this.senders.some((sender) => !senders.includes(sender));
    this.senders = senders;
    Atomics.store(this.controls, Control.LOOPED, Number(senders.includes(ownOutput)));
    return Atomics.exchange(this.controls, Control.FELL_SILENT, 0) > 0 || unplugged;
  }

  send(bytes: Uint8Array): void {
    this.outgoing.write(bytes, bytes.length);
  }
}

function startsVoiceDump(message: Uint8Array): boolean {
  return message[0] === Status.SYSEX && message[1] === YAMAHA && message[2] < 16 && message[3] === Format.VOICE;
}

/** The audio thread's end. */
export class JackMidiCycle {
  readonly output: JackMidiOutput;
  private readonly jack = jackLibrary();
  private readonly c = standardLibrary();
  private readonly controls: Int32Array;
  private readonly sysex: MessageRing;
  private readonly message = new Uint8Array(MAX_MESSAGE_BYTES);
  /** A `jack_midi_event_t`: a 32-bit time, then the size and the address as 64-bit words. */
  private readonly event = new Uint32Array(new ArrayBuffer(24));
  private readonly eventWords = new BigUint64Array(this.event.buffer);
  /** Frames since the last message, once active sensing has been heard, and until then -1. */
  private silence = -1;
  /** Whether a DX7 voice is on its way through the main thread. Later notes follow it, or they would come first. */
  private voiceAhead = false;

  constructor(memory: MidiMemory, private readonly input: bigint, output: bigint) {
    this.controls = new Int32Array(memory.controls);
    this.sysex = new MessageRing(memory.sysex);
    this.output = new JackMidiOutput(output, new MessageRing(memory.outgoing));
  }

  get source(): number {
    return Atomics.load(this.controls, Control.SOURCE);
  }

  /** Whether the main thread has yet to take some sysex. */
  get unread(): boolean {
    return !this.sysex.empty;
  }

  /** Hands this cycle's messages to the synth, each on its own frame. */
  receive(player: BlockPlayer, frames: number): void {
    const { jack, controls, message, event, source } = this;
    if (Atomics.load(controls, Control.ENABLED) === 0) return;
    const count = jack.jack_midi_get_event_count(jack.jack_port_get_buffer(this.input, frames));
    if (this.silence >= 0 && (this.silence += frames) > SENSING_SECONDS * player.link.rate && count === 0) {
      this.silence = -1;
      Atomics.store(controls, Control.FELL_SILENT, 1);
    }
    this.voiceAhead &&= Atomics.load(controls, Control.UNSETTLED) > 0;
    const repeats = player.pace && count > 1 ? this.repeatsAmong(count, frames) : undefined;
    for (let index = 0; index < count; index++) {
      const length = this.readInput(index, frames);
      if (length === 0 || repeats?.has(index)) continue;
      const status = message[0];
      if (this.silence >= 0 || status === Status.ACTIVE_SENSING) this.silence = 0;
      if (status < Status.NOTE_OFF || status === Status.SYSEX || status === Status.END_OF_SYSEX) {
        if (this.passOn(length)) this.voiceAhead ||= startsVoiceDump(message);
      } else if (length >= messageLength(status)) {
        if (this.voiceAhead && status < Status.SYSEX && this.passOn(length)) continue;
        player.takeMidi(event[0], status, message[1] & 0x7f, message[2] & 0x7f, source);
      }
    }
  }

  /** Call after the block has been rendered. */
  transmit(player: BlockPlayer, frames: number): void {
    const { jack, controls, message, event, eventWords, output } = this;
    // No sooner: wired to our own input, the two ports have one buffer.
    output.clear(frames);
    const looped = Atomics.load(controls, Control.LOOPED) > 0;
    const thru = !looped && Atomics.load(controls, Control.THRU) > 0 && Atomics.load(controls, Control.ENABLED) > 0;
    const count = thru ? jack.jack_midi_get_event_count(jack.jack_port_get_buffer(this.input, frames)) : 0;
    // Wired to our own input, the arpeggio would play itself.
    output.begin(player, looped ? 0 : player.outgoing.count);
    for (let index = 0; index < count; index++) {
      // Two clocks on one cable would make one of twice the tempo.
      if (this.readInput(index, frames) === 0 || player.synth.transmitter.sendsClock && isTransport(message[0])) {
        continue;
      }
      output.insert(event[0], message, eventWords[1]);
    }
    output.finish();
  }

  /** It allocates, so it is only for an export. */
  private repeatsAmong(count: number, frames: number): Set<number> {
    return findRepeats(Array.from({ length: count }, (_, index) => {
      const length = this.readInput(index, frames);
      return `${this.event[0]} ${this.message.subarray(0, length)}`;
    }));
  }

  /** Fills `event` and `message`, and gives the length, or 0 for a message that cannot be used. */
  private readInput(index: number, frames: number): number {
    const { jack, message, event, eventWords } = this;
    if (jack.jack_midi_event_get(event, jack.jack_port_get_buffer(this.input, frames), index) !== 0) return 0;
    if (event[2] > MAX_MESSAGE_BYTES) return 0;
    message[1] = message[2] = 0;
    this.c.copyFromAddress(message, eventWords[2], eventWords[1]);
    return event[2];
  }

  /** Hands the message to the main thread, if there is room. */
  private passOn(length: number): boolean {
    const written = this.sysex.write(this.message, length);
    if (written) Atomics.add(this.controls, Control.UNSETTLED, 1);
    return written;
  }
}
