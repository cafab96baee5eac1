import type { StepListener } from "./arpeggiator.ts";
import { channelOf, heightOf, type Key, KeyList, NO_KEY } from "./key.ts";
import { keptFields, type StateMemory } from "./state_memory.ts";
import { Gesture, MAX_VOICES, type RepeatJudge, State, type Voice, type VoicePlayer } from "./voice.ts";

/** These two are in the order of their parameters' choices. */
export const Mode = { POLY: 0, MONO: 1, LEGATO: 2, UNISON: 3 } as const;

export const Priority = { LAST: 0, LOW: 1, HIGH: 2 } as const;

/** By state: a voice that is dying away is taken first, then one that only a pedal holds, and a held key last. */
const STEAL_ORDER = [0, 3, 2, 1];

/** Decides which voice plays which key. It never refuses a note. */
export class Allocator extends keptFields({
  /** A bit for each channel that MIDI has put in mono mode, and which therefore keeps to one voice. */
  monoChannels: 0,
}) implements StepListener {
  count = 4;
  mode: number = Mode.POLY;
  /** Which of the keys that are down gets a mono voice. */
  priority: number = Priority.LAST;
  /** While this is set, no key gets a voice. */
  muted = false;
  /** Whether a key that is struck again takes another voice, while its last note rings out in the first. */
  overlapsRepeats = false;
  /** It asks the keyboard about the pedals, and so is built later. */
  repeats: RepeatJudge | undefined;
  private readonly held = new KeyList();
  /** A bit for each voice whose note took over an earlier one of the same key. */
  private restruck = 0;
  private rotation = 0;
  private clock = 0;

  constructor(readonly voices: readonly Voice[], private readonly player: VoicePlayer, memory?: StateMemory) {
    super(memory);
  }

  /** Takes from another what no snapshot holds. */
  copyUnkept(other: Allocator): void {
    for (let voice = 0; voice < MAX_VOICES; voice++) this.voices[voice].copy(other.voices[voice]);
    this.held.copy(other.held);
    this.count = other.count;
    this.mode = other.mode;
    this.priority = other.priority;
    this.muted = other.muted;
    this.overlapsRepeats = other.overlapsRepeats;
    this.restruck = other.restruck;
    this.rotation = other.rotation;
    this.clock = other.clock;
  }

  configure(count: number, mode: number): void {
    if (count < this.count) this.stop(this.everyVoice & ~((1 << count) - 1));
    if (mode !== this.mode) this.releaseVoices(this.everyVoice);
    this.count = count;
    this.mode = mode;
  }

  press(key: Key, velocity: number): void {
    if (this.muted || !this.player.canPlay(key)) return;
    if (this.held.length === 0) this.player.beginPhrase?.();
    this.held.add(key, velocity);
    this.markIdleVoices();
    if (this.mode !== Mode.POLY) {
      if (this.keepsItsKey(0, key)) return;
      const voices = this.mode === Mode.UNISON ? this.everyVoice : 1;
      const joined = this.mode === Mode.LEGATO && this.voices[0].state === State.HELD;
      return this.assign(voices, key, joined ? Gesture.SLUR : Gesture.RESTRIKE);
    }
    this.pressInPoly(key, velocity);
  }

  sustain(key: Key): void {
    const voices = this.keyUp(key);
    for (let voice = 0; voice < this.count; voice++) {
      if (voices >> voice & 1) this.voices[voice].state = State.SUSTAINED;
    }
  }

  release(key: Key): void {
    const voices = this.markReleasing(this.keyUp(key));
    if (voices !== 0) this.player.lift(voices);
  }

  releaseAtOnce(key: Key): void {
    this.releaseVoices(this.keyUp(key));
  }

  /** A voice that was struck again is only released, since the key's last note still rings in it. */
  withdraw(key: Key): void {
    const voices = this.keyUp(key);
    // This ends the attack, which would go on rising during the fade.
    this.releaseVoices(voices);
    this.stop(voices & ~this.restruck);
  }

  octavesAbove(key: Key, octaves: number): Key {
    return this.player.octavesAbove(key, octaves);
  }

  /** Fades out at once the voices of the channels whose bits are set. */
  stopChannels(channels: number): void {
    let voices = 0;
    for (let voice = 0; voice < this.count; voice++) {
      const { key } = this.voices[voice];
      if (key !== NO_KEY && channels >> channelOf(key) & 1) voices |= 1 << voice;
    }
    this.stop(voices);
  }

  /** Fades out at once the voices whose bits are set. */
  stop(voices: number): void {
    for (let voice = 0; voice < MAX_VOICES; voice++) {
      if (voices >> voice & 1) this.voices[voice].state = State.IDLE;
    }
    this.player.play(Gesture.STOP, voices);
  }

  /** Marks the voices that have died away as idle. */
  markIdleVoices(): void {
    const sounding = this.player.sounding();
    for (let voice = 0; voice < this.count; voice++) {
      if (!(sounding >> voice & 1)) this.voices[voice].state = State.IDLE;
    }
  }

  private get everyVoice(): number {
    return (1 << this.count) - 1;
  }

  private pressInPoly(key: Key, velocity: number): void {
    const overlaps = this.overlapsRepeats && !this.isMono(key);
    const ringing = this.isMono(key) ? 0 : this.voicesRingingOn(key, velocity);
    const own = overlaps ? -1 : this.ownVoice(key, ringing);
    if (own >= 0 && this.keepsItsKey(own, key)) return;
    if (own >= 0) return this.assign(1 << own, key, Gesture.RESTRIKE);
    if (overlaps) this.releaseVoices(this.voicesHolding(key) & ~ringing);
    const loud = this.hardestStruck(ringing);
    const voice = this.freeOrStolenVoice(loud);
    // A repeat that would hardly be heard is not worth the loud note, nor another key's that is down.
    const hasNoRoom = ringing !== 0 && (voice < 0 || this.voices[voice].state === State.HELD);
    if (!hasNoRoom) {
      this.rotation = voice + 1;
      this.assign(1 << voice, key, Gesture.START);
      if (ringing !== 0) this.repeats?.join(voice, loud);
    } else if (this.voices[loud].state === State.RELEASING) {
      this.assign(1 << loud, key, overlaps ? Gesture.START : Gesture.RESTRIKE);
    } else {
      this.voices[loud].state = State.HELD;
    }
  }

  private isMono(key: Key): boolean {
    return (this.monoChannels >> channelOf(key) & 1) === 1;
  }

  private outranks(key: Key, other: Key): boolean {
    if (this.priority === Priority.LAST) return false;
    return this.priority === Priority.LOW ? heightOf(key) < heightOf(other) : heightOf(key) > heightOf(other);
  }

  /** Whether a voice stays with a key that is down, in spite of a new one. */
  private keepsItsKey(voice: number, pressed: Key): boolean {
    return this.voices[voice].state === State.HELD && this.outranks(this.voices[voice].key, pressed);
  }

  private voicesRingingOn(key: Key, velocity: number): number {
    let voices = 0;
    for (let index = 0; index < this.count; index++) {
      const voice = this.voices[index];
      if (voice.key === key && voice.state !== State.IDLE && this.repeats?.ringsOn(index, velocity)) {
        voices |= 1 << index;
      }
    }
    return voices;
  }

  /** The latest of those that were struck hardest, or −1 for no voices. */
  private hardestStruck(voices: number): number {
    let best = -1;
    for (let index = 0; index < this.count; index++) {
      if (!(voices >> index & 1)) continue;
      const harder = best < 0 ? 1 : this.voices[index].velocity - this.voices[best].velocity;
      if (harder > 0 || harder === 0 && this.voices[index].since > this.voices[best].since) best = index;
    }
    return best;
  }

  /** The voice, of those not `spared`, that still sounds this key, or any key of its channel if that is mono; else −1. */
  private ownVoice(key: Key, spared: number): number {
    for (let index = 0; index < this.count; index++) {
      const voice = this.voices[index];
      if (voice.state === State.IDLE || spared >> index & 1) continue;
      if (voice.key === key || this.isMono(key) && channelOf(voice.key) === channelOf(key)) return index;
    }
    return -1;
  }

  /** Gives −1 if the `spared` voice is the only one. */
  private freeOrStolenVoice(spared: number): number {
    let best = -1;
    for (let step = 0; step < this.count && (best < 0 || this.voices[best].state !== State.IDLE); step++) {
      const index = (this.rotation + step) % this.count;
      if (index === spared) continue;
      const order = best < 0 ? -1 : STEAL_ORDER[this.voices[index].state] - STEAL_ORDER[this.voices[best].state];
      if (order < 0 || order === 0 && this.voices[index].since < this.voices[best].since) best = index;
    }
    return best;
  }

  private voicesHolding(key: Key): number {
    let voices = 0;
    for (let index = 0; index < this.count; index++) {
      const voice = this.voices[index];
      if (voice.key === key && (voice.state === State.HELD || voice.state === State.SUSTAINED)) voices |= 1 << index;
    }
    return voices;
  }

  /** Gives the voices that a lifted key leaves with nothing to do. A mono voice returns to a key that is still down. */
  private keyUp(key: Key): number {
    this.held.remove(key);
    const voices = this.voicesHolding(key);
    const earlier = voices === 0 ? NO_KEY : this.keyToReturnTo(key);
    if (earlier === NO_KEY) return voices;
    this.assign(voices, earlier, this.mode === Mode.LEGATO ? Gesture.SLUR : Gesture.RESTRIKE);
    return 0;
  }

  private keyToReturnTo(lifted: Key): Key {
    if (this.mode === Mode.POLY && !this.isMono(lifted)) return NO_KEY;
    let best = NO_KEY;
    for (let index = this.held.length - 1; index >= 0; index--) {
      const key = this.held.at(index);
      const isCandidate = (this.mode !== Mode.POLY || channelOf(key) === channelOf(lifted)) && this.player.canPlay(key);
      if (isCandidate && (best === NO_KEY || this.outranks(key, best))) best = key;
    }
    return best;
  }

  private assign(voices: number, key: Key, gesture: Gesture): void {
    for (let index = 0; index < this.count; index++) {
      if (!(voices >> index & 1)) continue;
      const voice = this.voices[index];
      this.restruck &= ~(1 << index);
      if (gesture !== Gesture.START && voice.key === key && voice.state !== State.IDLE) this.restruck |= 1 << index;
      voice.key = key;
      voice.velocity = this.held.velocityOf(key);
      voice.state = State.HELD;
      voice.since = ++this.clock;
    }
    this.player.play(gesture, voices);
  }

  private releaseVoices(voices: number): void {
    const released = this.markReleasing(voices);
    if (released !== 0) this.player.play(Gesture.RELEASE, released);
  }

  /** Gives those of the voices that were held until now. */
  private markReleasing(voices: number): number {
    let released = 0;
    for (let index = 0; index < this.count; index++) {
      const voice = this.voices[index];
      if (!(voices >> index & 1) || voice.state === State.IDLE || voice.state === State.RELEASING) continue;
      voice.state = State.RELEASING;
      voice.since = ++this.clock;
      released |= 1 << index;
    }
    return released;
  }
}
