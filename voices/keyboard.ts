import { channelOf, CHANNELS, type Key, KEY_PLACES, KeyList, type KeyListener } from "./key.ts";
import { Kept, type StateMemory } from "./state_memory.ts";

export const HoldPedal = { SUSTAIN: 0, SOSTENUTO: 1 } as const;
export type HoldPedal = typeof HoldPedal[keyof typeof HoldPedal];

const UP = -1;

/** Which keys and pedals are down, and who put them down. It tells its listener when a note begins and ends. */
export class Keyboard extends Kept {
  /** The keys that are down. */
  readonly held: KeyList = new KeyList(this.memory);
  /** The notes that a key or a pedal holds. */
  readonly ringing: KeyList = new KeyList(this.memory);
  /** By place in `ringing`: who pressed it, and 1 if the sostenuto pedal has caught it. */
  private readonly sources = this.memory.array(Int16Array, KEY_PLACES);
  private readonly caught = this.memory.array(Uint8Array, KEY_PLACES);
  /** By pedal and channel: the source that holds it down, or `UP`. */
  private readonly pedals = this.memory.array(Int16Array, 2 * CHANNELS, UP);

  constructor(private readonly listener: KeyListener, memory?: StateMemory) {
    super(memory);
  }

  press(key: Key, velocity: number, source: number): void {
    this.held.add(key, velocity);
    this.ringing.add(key, velocity);
    this.sources[this.ringing.placeOf(key)] = source;
    this.listener.press(key, velocity);
  }

  lift(key: Key): void {
    if (!this.held.has(key)) return;
    this.held.remove(key);
    if (this.isPedalled(key)) this.listener.sustain(key);
    else this.end(key);
  }

  /** A continuous pedal repeats itself, and only a change counts. */
  setPedal(pedal: HoldPedal, channel: number, down: boolean, source: number): void {
    const at = pedal * CHANNELS + channel;
    const wasDown = this.pedals[at] !== UP;
    this.pedals[at] = down ? source : UP;
    if (down === wasDown) return;
    for (let index = this.ringing.length - 1; index >= 0; index--) {
      const key = this.ringing.at(index);
      if (channelOf(key) !== channel) continue;
      if (pedal === HoldPedal.SOSTENUTO) this.caught[this.ringing.placeOf(key)] = down && this.held.has(key) ? 1 : 0;
      if (!this.held.has(key) && !this.isPedalled(key)) this.end(key);
    }
  }

  /** Lifts the keys of the channels whose bits are set, or only one source's. The pedals stay as they are. */
  liftKeys(channels: number, source?: number): void {
    // Oldest first, so that a mono voice does not return to a key that is about to be lifted.
    for (let index = 0; index < this.held.length;) {
      const key = this.held.at(index);
      if (channels >> channelOf(key) & 1 && (source === undefined || this.sourceOf(key) === source)) this.lift(key);
      else index++;
    }
  }

  /** Puts one channel's pedals where another keyboard has them. */
  copyPedals(other: Keyboard, channel: number): void {
    for (let pedal: HoldPedal = HoldPedal.SUSTAIN; pedal <= HoldPedal.SOSTENUTO; pedal++) {
      const source = other.pedals[pedal * CHANNELS + channel];
      this.setPedal(pedal as HoldPedal, channel, source !== UP, source);
    }
  }

  liftPedals(channels: number): void {
    for (let channel = 0; channel < CHANNELS; channel++) {
      if (!(channels >> channel & 1)) continue;
      this.setPedal(HoldPedal.SUSTAIN, channel, false, UP);
      this.setPedal(HoldPedal.SOSTENUTO, channel, false, UP);
    }
  }

  /** Lifts every key and pedal that one source holds on those channels. */
  liftSource(source: number, channels: number): void {
    this.liftKeys(channels, source);
    this.liftOwnPedal(HoldPedal.SUSTAIN, source, channels);
    this.liftOwnPedal(HoldPedal.SOSTENUTO, source, channels);
  }

  liftOwnPedal(pedal: HoldPedal, source: number, channels: number): void {
    for (let channel = 0; channel < CHANNELS; channel++) {
      const isOwn = this.pedals[pedal * CHANNELS + channel] === source;
      if (isOwn && channels >> channel & 1) this.setPedal(pedal, channel, false, UP);
    }
  }

  /** Ends the notes of some channels even under a pedal, which stays down for the notes to come. */
  endNotes(channels: number): void {
    this.liftKeys(channels);
    for (let index = this.ringing.length - 1; index >= 0; index--) {
      const key = this.ringing.at(index);
      if (channels >> channelOf(key) & 1) this.end(key);
    }
  }

  /** Ends one note, whatever holds it. */
  drop(key: Key): void {
    this.held.remove(key);
    this.end(key);
  }

  /** Who last pressed a key. */
  sourceOf(key: Key): number {
    return this.sources[this.ringing.placeOf(key)];
  }

  isPedalled(key: Key): boolean {
    return this.caught[this.ringing.placeOf(key)] === 1 || this.sustains(channelOf(key));
  }

  /** Whether a channel's sustain pedal is down. */
  sustains(channel: number): boolean {
    return this.pedals[channel] !== UP;
  }

  private end(key: Key): void {
    this.ringing.remove(key);
    this.caught[this.ringing.placeOf(key)] = 0;
    this.listener.release(key);
  }
}
