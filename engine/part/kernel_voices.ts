import { Mode } from "../../voices/allocator.ts";
import type { Arpeggiator } from "../../voices/arpeggiator.ts";
import { channelOf, CHANNELS, isCvKey, type Key, keyOf, KEYS, noteOf, NOTES, plainKeyOf } from "../../voices/key.ts";
import type { FrameClock } from "../../voices/key_timing.ts";
import type { Random } from "../../voices/random.ts";
import { keptFields, type StateMemory } from "../../voices/state_memory.ts";
import { Tuning } from "../../voices/tuning.ts";
import { Gesture, MAX_VOICES, State, Voice, type VoicePlayer } from "../../voices/voice.ts";
import { BUS_COLUMN, INPUT_COLUMNS, VoiceInput } from "../host/layout.ts";
import type { PartKernel } from "../host/part_kernel.ts";
import { NO_NOTE, Strip } from "../multi/packed_part.ts";
import { slotOf } from "../parameters/table.ts";
import { ALL_CHANNELS, type Channel, type Channels } from "./channel.ts";
import { ShortNotes } from "./short_notes.ts";
import type { PartValues } from "./values.ts";
import type { Vibrato } from "./vibrato.ts";

const COUNT = slotOf("voices.count");
const MODE = slotOf("voices.mode");
const GLIDE = slotOf("voices.glide");
const TRANSPOSE = slotOf("voices.transpose");
const BEND_RANGE = slotOf("voices.bend_range");

/** Where the four voices of the original module stand in its spread. */
const PLACES = [1, -0.5, 0.5, -1];
/** For the portamento pedal, when neither MIDI nor the patch gives a time. */
const PORTAMENTO_SECONDS = 0.15;
/** Too short to hear. The kernel takes 0 to mean the patch's time. */
const NO_GLIDE_SECONDS = 1e-6;
/** What MIDI says for a key that cannot tell how fast it came up. */
const USUAL_RELEASE = 64;
const RANDOM_STEPS = 1 << 20;

/** Plays the allocator's voices in the kernel, giving each its pitch and its channel's controllers. */
export class KernelVoices extends keptFields({
  /** The gain that the master volume sysex sets. */
  masterGain: 1,
}) implements VoicePlayer {
  readonly all: readonly Voice[] = Array.from({ length: MAX_VOICES }, () => new Voice());
  readonly tuning: Tuning = new Tuning(this.memory);
  /** What the kernel is told of each voice. See `VoiceInput`. */
  readonly inputs: Float32Array;
  readonly shortNotes: ShortNotes;
  /** It plays these voices, and so is built later. */
  arpeggiator: Arpeggiator | undefined;
  /** While this is off, each note starts on its own pitch. */
  glides = true;

  /** By voice. The transposition and the unison's gain stay as they were when the note began. */
  private readonly transposes = new Int16Array(MAX_VOICES);
  private readonly shares = new Float64Array(MAX_VOICES);
  /** By voice: the key under the player's finger, and by key its pressure, which lasts over all the notes it plays. */
  private readonly fingers = new Int16Array(MAX_VOICES);
  private readonly keyPressures = this.memory.array(Uint8Array, KEYS);
  /** By key: how fast it last came up. */
  readonly releaseVelocities: Uint8Array = this.memory.array(Uint8Array, KEYS);
  /** By input: the controller that the effects last heard, 0-127. */
  private readonly busValues = this.memory.array(Uint8Array, VoiceInput.INPUTS);
  /** By input: the channel that moved it. */
  private readonly busChannels = this.memory.array(Uint8Array, VoiceInput.INPUTS);
  /** By voice: what its own channel adds to the pitch. */
  private readonly ownBends = new Float64Array(MAX_VOICES);

  constructor(
    private readonly kernel: PartKernel,
    private readonly values: PartValues,
    private readonly strip: Float64Array,
    private readonly channels: Channels,
    private readonly vibrato: Vibrato,
    private readonly random: Random,
    clock: FrameClock,
    memory: StateMemory,
  ) {
    super(memory);
    this.inputs = kernel.voiceInputs;
    this.shortNotes = new ShortNotes(clock);
  }

  /** Hands the effects a snapshot's controllers. */
  restore(): void {
    for (let input = 0; input < VoiceInput.INPUTS; input++) this.moveBus(input, this.busValues[input]);
  }

  /** Takes from another what no snapshot holds. */
  copyUnkept(other: KernelVoices): void {
    this.transposes.set(other.transposes);
    this.shares.set(other.shares);
    this.fingers.set(other.fingers);
    this.ownBends.set(other.ownBends);
    this.tuning.copyUnkept(other.tuning);
    this.shortNotes.copy(other.shortNotes);
  }

  /** The patch's number of voices, but no more than the part has CV outputs, so that each note reaches one. */
  get count(): number {
    let pairs = 0;
    for (let rest = this.strip[Strip.CV_OUT] | 0; rest !== 0; rest &= rest - 1) pairs++;
    return Math.min(this.values.heard[COUNT] | 0, pairs || MAX_VOICES);
  }

  sounding(): number {
    return this.kernel.call.sounding(this.kernel.handle);
  }

  canPlay(key: Key): boolean {
    return !Number.isNaN(this.tuning.pitchOf(this.tunedKey(key), this.transposeOf(key)));
  }

  beginPhrase(): void {
    this.kernel.call.restartDxLfo(this.kernel.handle);
  }

  octavesAbove(key: Key, octaves: number): Key {
    for (; octaves > 0; octaves--) {
      const keys = this.tuning.keysInOctaves(this.tunedKey(key), this.transposeOf(key), octaves);
      if (noteOf(key) + keys >= 0 && noteOf(key) + keys < NOTES) return key + keys;
    }
    return key;
  }

  /** With no voices, it releases only the short notes that are due. */
  lift(voices: number): void {
    const due = this.shortNotes.takeDue(voices);
    if (due !== 0) this.play(Gesture.RELEASE, due);
  }

  play(gesture: Gesture, voices: number): void {
    this.shortNotes.waiting &= ~voices;
    if (gesture < Gesture.RELEASE) {
      const first = 31 - Math.clz32(voices);
      const channel = this.channels.all[channelOf(this.all[first].key)];
      for (let voice = 0; voice < MAX_VOICES; voice++) {
        if (!(voices >> voice & 1)) continue;
        this.writeGlide(voice, gesture, channel);
        this.writeNote(voice, gesture);
      }
      this.glidesWith(channel).lastPitch = this.inputs[at(VoiceInput.PITCH, first)];
      channel.portamentoFrom = -1;
    }
    for (let voice = 0; gesture === Gesture.RELEASE && voice < MAX_VOICES; voice++) {
      if (!(voices >> voice & 1)) continue;
      this.inputs[at(VoiceInput.RELEASE_VELOCITY, voice)] = this.releaseVelocities[this.fingers[voice]] / 127;
    }
    this.kernel.call.play(this.kernel.handle, gesture, voices);
  }

  /** Hands the effects, which all channels share, the `value` from 0 to 127 that a channel has moved an input to. */
  moveBus(input: number, value: number, channel: number = this.busChannels[input]): void {
    this.busChannels[input] = channel;
    this.busValues[input] = value;
    this.inputs[at(input, BUS_COLUMN)] = value / 127;
  }

  /** Whether one of the channels whose bits are set was the last to move an input of the effects. */
  movedBus(input: number, channels: number): boolean {
    return (channels >> this.busChannels[input] & 1) === 1;
  }

  /** Rests an input of the effects, unless a channel other than these has moved it. */
  resetBus(input: number, channels: number): void {
    if (this.movedBus(input, channels)) this.moveBus(input, 0);
  }

  /** The channel that keeps the pitch which this one's next note glides from. An MPE zone glides as one. */
  glidesWith(channel: Channel): Channel {
    return channel.manager;
  }

  /** Brings the voices of the channels whose bits are set up to date with their tuning and controllers. */
  refresh(channels: number = ALL_CHANNELS): void {
    let voices = 0;
    for (let voice = 0; voice < MAX_VOICES; voice++) {
      const { key, state } = this.all[voice];
      if (state === State.IDLE || !(channels >> channelOf(key) & 1)) continue;
      this.writeExpression(voice);
      voices |= 1 << voice;
    }
    this.kernel.call.touchVoices(this.kernel.handle, voices);
  }

  /** `value` is 0-127. */
  pressKey(key: Key, value: number): void {
    this.keyPressures[key] = value;
    this.refresh(1 << channelOf(key));
    this.moveBus(VoiceInput.PRESSURE, value, channelOf(key));
  }

  /** Call before a key is struck. */
  prepareKey(key: Key): void {
    this.keyPressures[key] = 0;
    this.releaseVelocities[key] = USUAL_RELEASE;
  }

  clearKeyPressures(channels: number): void {
    for (let channel = 0; channel < CHANNELS; channel++) {
      if (channels >> channel & 1) this.keyPressures.fill(0, channel * NOTES, (channel + 1) * NOTES);
    }
  }

  /** In semitones. */
  bendRangeOf({ bendRange }: Channel): number {
    return Number.isNaN(bendRange) ? this.values.heard[BEND_RANGE] : bendRange;
  }

  /**
   * A note glides from the key that MIDI named, or from the one that its voice takes over, or from its channel's last.
   * In legato mode only a joined note does, unless MIDI asks.
   */
  private writeGlide(voice: number, gesture: Gesture, channel: Channel): void {
    const { heard } = this.values;
    const named = channel.portamentoFrom >= 0;
    let from = this.glidesWith(channel).lastPitch;
    if (named) {
      const origin = keyOf(channel.index, channel.portamentoFrom);
      from = this.tuning.pitchOf(origin, this.transposeOf(origin));
    } else if (gesture !== Gesture.START && this.sounding() >> voice & 1) {
      from = this.inputs[at(VoiceInput.PITCH, voice)];
    }
    const { portamento, portamentoSeconds } = channel.manager;
    const detached = heard[MODE] === Mode.LEGATO && gesture !== Gesture.SLUR && !portamento && !named;
    const { key } = this.all[voice];
    if (detached || Number.isNaN(from)) from = this.tuning.pitchOf(this.tunedKey(key), this.transposeOf(key));
    const seconds = portamentoSeconds || heard[GLIDE] || PORTAMENTO_SECONDS;
    this.inputs[at(VoiceInput.ORIGIN, voice)] = from;
    this.inputs[at(VoiceInput.ORIGIN_NAMED, voice)] = named ? 1 : 0;
    this.inputs[at(VoiceInput.GLIDE, voice)] = portamento || named ? seconds : detached ? NO_GLIDE_SECONDS : 0;
    if (!this.glides) this.inputs[at(VoiceInput.GLIDE, voice)] = NO_GLIDE_SECONDS;
  }

  private writeNote(voice: number, gesture: Gesture): void {
    const { heard } = this.values;
    const count = heard[MODE] === Mode.MONO || heard[MODE] === Mode.LEGATO ? 1 : this.count;
    const unison = heard[MODE] === Mode.UNISON;
    const { key } = this.all[voice];
    this.transposes[voice] = this.transposeOf(key);
    this.tuning.beginNote(voice, this.tunedKey(key), this.transposes[voice]);
    if (gesture !== Gesture.SLUR) this.shortNotes.strike(voice);
    this.shares[voice] = unison ? 1 / Math.sqrt(count) : 1;
    this.fingers[voice] = plainKeyOf(this.arpeggiator?.keyBehind(key) ?? key);
    this.inputs[at(VoiceInput.PLACE, voice)] = count === 1
      ? 0
      : unison
      ? 1 - 2 * voice / (count - 1)
      : PLACES[voice % 4];
    this.inputs[at(VoiceInput.RELEASE_VELOCITY, voice)] = 0;
    if (gesture !== Gesture.SLUR || !(this.sounding() >> voice & 1)) {
      this.inputs[at(VoiceInput.VELOCITY, voice)] = this.all[voice].velocity / 127;
      this.inputs[at(VoiceInput.RANDOM, voice)] = 2 * this.random.below(RANDOM_STEPS) / RANDOM_STEPS - 1;
    }
    this.writeExpression(voice);
  }

  private writeExpression(voice: number): void {
    const { inputs } = this;
    const { key, state } = this.all[voice];
    const channel = this.channels.all[channelOf(key)];
    const { manager, manager: { wheel } } = channel;
    const pitch = this.tuning.pitchInVoice(voice, this.tunedKey(key), this.transposes[voice]);
    // Once its gate has fallen, a pitch input belongs to the next note.
    if (!Number.isNaN(pitch) && (state === State.HELD || !isCvKey(key))) inputs[at(VoiceInput.PITCH, voice)] = pitch;
    // In MPE a lifted key's channel goes to the next note, whose gestures must not reach this one's tail.
    if (manager === channel || state === State.HELD) {
      this.ownBends[voice] = this.bendOf(channel);
      const keyPressure = this.keyPressures[this.fingers[voice]] / 127;
      inputs[at(VoiceInput.PRESSURE, voice)] = Math.max(channel.pressure, manager.pressure, keyPressure);
      inputs[at(VoiceInput.TIMBRE, voice)] = Math.max(channel.timbre, manager.timbre);
    }
    const level = manager.volume * manager.expression;
    let bend = this.ownBends[voice] + wheel * manager.vibratoDepth * this.vibrato.swing;
    if (manager !== channel) bend += this.bendOf(manager);
    inputs[at(VoiceInput.BEND, voice)] = bend;
    inputs[at(VoiceInput.WHEEL, voice)] = wheel;
    inputs[at(VoiceInput.BREATH, voice)] = manager.breath;
    inputs[at(VoiceInput.FOOT, voice)] = manager.foot;
    inputs[at(VoiceInput.GAIN, voice)] = level * level * this.masterGain * this.shares[voice];
    inputs[at(VoiceInput.PAN, voice)] = manager.pan;
  }

  /** A part with one note plays just that for a fine key too. */
  private tunedKey(key: Key): Key {
    return this.strip[Strip.NOTE] === NO_NOTE ? key : plainKeyOf(key);
  }

  /**
   * In keys: the patch's transposition, the part's, and the way to the part's one note if it has one. A transposition by
   * whole octaves is by the tuning's.
   */
  private transposeOf(key: Key): number {
    const { strip } = this;
    const toNote = strip[Strip.NOTE] === NO_NOTE ? 0 : strip[Strip.NOTE] - noteOf(key);
    const ofPatch = this.values.heard[TRANSPOSE] | 0;
    const ofPart = strip[Strip.TRANSPOSE] | 0;
    const octaves = wholeOctaves(ofPatch) + wholeOctaves(ofPart);
    const keys = ofPatch + ofPart + toNote - 12 * octaves | 0;
    return keys + this.tuning.keysInOctaves(this.tunedKey(key), keys, octaves);
  }

  private bendOf(channel: Channel): number {
    return channel.bend * this.bendRangeOf(channel) + channel.coarseTuning + channel.fineTuning;
  }
}

/** 0 for any interval that is not a number of octaves. */
function wholeOctaves(semitones: number): number {
  return Math.abs(semitones) % 12 === 0 ? semitones / 12 | 0 : 0;
}

function at(input: number, column: number): number {
  return input * INPUT_COLUMNS + column;
}
