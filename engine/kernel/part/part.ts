/** The sound of one patch: up to 16 voices, their modulation and the effects. Sets of voices have a bit for each. */
import * as slot from "../../../build/slots";
import { allocateLanes, laneOf, LANES, read, scale, splat, STRIDE, write } from "../../../dsp/lanes";
import { tame } from "../../../dsp/saturation";
import { addToMix, allocateFrames, foldPairs, leadingSilence, readFrame, writeFrame } from "../../../dsp/stereo";
import { TICK_FRAMES } from "../../../dsp/tick";
import { Tail } from "../../../voices/kernel/tail";
import { isOn } from "../controls/controls";
import { DxLfo } from "../controls/dx_lfo";
import { Lfo } from "../controls/lfo";
import { hasRoutes, isSourceUsed, Matrix, readRoutes } from "../controls/matrix";
import { busInput } from "../controls/voice_inputs";
import { Chain } from "../effects/chain";
import { effectChain } from "../effects/mod";
import { ModulatedGroup, SECOND_LFO } from "./modulated_group";
import { Structure } from "./structure";

const GROUPS: i32 = 4;
/** In cycles. Both LFOs draw their random steps from one sequence, so they must be far apart in it. */
const SECOND_LFO_LEAD: i32 = 1 << 30;

export class Part {
  readonly groups: StaticArray<ModulatedGroup> = new StaticArray<ModulatedGroup>(GROUPS);
  /** For all that follows the voices, which is modulated by the voice that began last. */
  readonly matrix: Matrix = new Matrix();
  /** It stands still while three operators play. */
  readonly dxLfo: DxLfo;
  /** No sound is in the effects or after them, and none has come since the last tick. */
  idle: bool = true;

  private tail: Tail;
  private effects: Chain;
  private structure: Structure;
  /** How much of the audio input it hears, 0-1, and how that moves each frame. */
  private inputShare: f32 = 0;
  private inputStep: f32 = 0;
  private newestVoice: i32 = 0;
  /** These stand still while the matrix is empty. */
  private lfo1: Lfo;
  private lfo2: Lfo;
  /** All zeros between renders. */
  private mix: usize = allocateLanes(TICK_FRAMES);
  private output: usize = allocateFrames(TICK_FRAMES);
  /** Bits of the groups that sound in this tick and, between ticks, of those that have been played since. */
  private awake: i32 = 0;

  constructor(rate: f32, seed: i32) {
    this.tail = new Tail(rate);
    this.lfo1 = new Lfo(0, rate, seed);
    this.lfo2 = new Lfo(SECOND_LFO, rate, seed + SECOND_LFO_LEAD);
    this.dxLfo = new DxLfo(rate, seed);
    this.structure = new Structure(rate);
    this.effects = effectChain(rate);
    for (let index = 0; index < GROUPS; index++) {
      this.groups[index] = new ModulatedGroup(rate, this.tail, index * LANES);
    }
  }

  /** Gives its voices noise that no part with another `number` has. */
  seedNoise(number: i32): void {
    for (let index = 0; index < GROUPS; index++) this.groups[index].group.noise.seed(number * GROUPS + index);
  }

  get sounding(): i32 {
    let voices = 0;
    for (let index = 0; index < GROUPS; index++) voices |= this.groups[index].group.running << index * LANES;
    return voices;
  }

  /** True if, as of the last tick, it would stay silent until played. */
  get silent(): bool {
    return !this.awake && this.tail.empty && this.idle;
  }

  get effectsRing(): bool {
    return this.effects.series.awake;
  }

  get hearsInput(): bool {
    return this.inputShare > 0 || this.inputStep > 0;
  }

  switchInput(on: bool, atOnce: bool): void {
    if (atOnce) this.inputShare = on ? 1 : 0;
    this.inputStep = atOnce ? 0 : <f32> (on ? 1 : -1) / <f32> this.tail.frames;
  }

  /** Drops all sound, which another part plays on. Then `voices` fade in. */
  takeOver(voices: i32): void {
    for (let index = 0; index < GROUPS; index++) this.groups[index].group.takeOver(voices >> index * LANES & 15);
    this.tail.clear();
    this.effects.series.stop();
    this.switchInput(false, true);
    this.idle = true;
  }

  /** For the part that plays on with the old sound, which must end by itself. */
  leave(): void {
    for (let index = 0; index < GROUPS; index++) this.groups[index].leave();
  }

  touchVoices(voices: i32): void {
    for (let index = 0; index < GROUPS; index++) if (voices >> index * LANES & 15) this.groups[index].stale = true;
  }

  play(gesture: i32, voices: i32): void {
    for (let index = 0; index < GROUPS; index++) {
      const lanes = voices >> index * LANES & 15;
      if (!lanes) continue;
      this.groups[index].play(gesture, lanes);
      this.awake |= 1 << index;
    }
    if (voices && gesture < slot.GESTURE_RELEASE) this.newestVoice = ctz(voices);
  }

  /** Sounding notes fade from the old patch to the new. */
  changePatch(): void {
    this.crossfade();
    for (let index = 0; index < GROUPS; index++) this.groups[index].group.changePatch();
  }

  /** All Sound Off: empties the delays within 10 ms. */
  silenceEffects(): void {
    if (!this.idle) this.effects.series.silence();
  }

  /** `changed` says that the host has written a control since the last tick, and `unheard` that its sound has left. */
  tick(frame: f64, seconds: f64, changed: bool, unheard: bool): void {
    if (changed) this.readControls();
    if (this.inputShare == (this.inputStep > 0 ? 1 : 0)) this.inputStep = 0;
    if (hasRoutes()) {
      this.lfo1.followSong(frame);
      this.lfo2.followSong(frame);
    }
    if (isOn(slot.DX_ON)) this.dxLfo.tick();
    for (let rest = this.awake; rest; rest &= rest - 1) {
      const voices = this.groups[ctz(rest)];
      if (voices.group.running) voices.tick(this.lfo1, this.lfo2, this.dxLfo);
      else this.awake ^= rest & -rest;
    }
    if (hasRoutes()) this.modulateEffects();
    this.idle = unheard && !this.effects.series.awake;
    if (changed) this.effects.noteChange();
    this.effects.tick(this.matrix, seconds, this.idle);
  }

  /** Gives up to a tick of stereo frames. Those of `input`, unless it is 0, join the voices ahead of the effects. */
  render(input: usize, frames: i32): usize {
    const mix = this.mix, output = this.output;
    if (isOn(slot.DX_ON)) this.runFeedbackLoops(frames);
    for (let rest = this.awake; rest; rest &= rest - 1) this.groups[ctz(rest)].group.render(mix, frames);
    if (!this.tail.empty) this.tail.render(mix, frames);
    if (this.inputStep != 0) this.fadeInput(input, frames);
    for (let frame = input ? 0 : frames; frame < frames; frame++) addToMix(mix, frame, readFrame(input, frame));
    for (let from = mix, to = output; from < mix + <usize> frames * STRIDE; from += 2 * STRIDE, to += STRIDE) {
      v128.store(to, tame(foldPairs(v128.load(from), v128.load(from, STRIDE))));
      v128.store(from, splat(0));
      v128.store(from, splat(0), STRIDE);
    }
    if (this.idle) this.idle = leadingSilence(output, frames) == frames;
    if (!this.idle) this.effects.series.render(output, frames);
    return output;
  }

  /** Ends the tick, of which `frames` were rendered. */
  advance(frames: i32): void {
    for (let rest = this.awake; rest; rest &= rest - 1) this.groups[ctz(rest)].advance(frames);
    if (isOn(slot.DX_ON)) this.dxLfo.advance(frames);
    if (!hasRoutes()) return;
    this.lfo1.advance(this.matrix, frames);
    this.lfo2.advance(this.matrix, frames);
  }

  private crossfade(): void {
    for (let index = 0; index < GROUPS; index++) this.groups[index].group.crossfade();
  }

  /** Together, which is much quicker than each group running its own. */
  private runFeedbackLoops(frames: i32): void {
    let last = -1;
    for (let rest = this.awake; rest; rest &= rest - 1) {
      if (this.groups[ctz(rest)].group.oscillators.sixOperators.joinLoop()) last = ctz(rest);
    }
    if (last < 0) return;
    const group = this.groups[last].group;
    group.oscillators.sixOperators.loop.run(frames * group.timing.oversampling);
  }

  private fadeInput(input: usize, frames: i32): void {
    for (let frame = 0; frame < frames; frame++) {
      this.inputShare = min<f32>(max<f32>(this.inputShare + this.inputStep, 0), 1);
      if (input) writeFrame(input, frame, scale(readFrame(input, frame), this.inputShare));
    }
  }

  private readControls(): void {
    readRoutes();
    this.matrix.readMacros();
    if (this.structure.hasChanged()) this.crossfade();
    for (let index = 0; index < GROUPS; index++) this.groups[index].stale = this.groups[index].edited = true;
  }

  private modulateEffects(): void {
    const sources = this.matrix.sources;
    const newest = this.groups[this.newestVoice / LANES].matrix.sources;
    for (let source = slot.MOD1_SOURCE_LFO1; source <= slot.MOD1_SOURCE_RANDOM; source++) {
      write(sources, source, splat(laneOf(read(newest, source), this.newestVoice % LANES)));
    }
    const playing = (this.awake >> this.newestVoice / LANES & 1) != 0;
    // The envelopes of a sleeping group stand wherever its last note ended.
    for (let source = slot.MOD1_SOURCE_AMP_ENVELOPE; !playing && source <= slot.MOD1_SOURCE_OP3_ENVELOPE; source++) {
      write(sources, source, splat(0));
    }
    if (isSourceUsed(slot.MOD1_SOURCE_ENV1)) this.followNewest(slot.MOD1_SOURCE_ENV1, playing);
    if (isSourceUsed(slot.MOD1_SOURCE_ENV2)) this.followNewest(slot.MOD1_SOURCE_ENV2, playing);
    if (isSourceUsed(slot.MOD1_SOURCE_RELEASE_VELOCITY)) this.followNewest(slot.MOD1_SOURCE_RELEASE_VELOCITY, true);
    // These go on moving while no note sounds.
    if (!playing || !isOn(slot.LFO1_RETRIGGER)) write(sources, slot.MOD1_SOURCE_LFO1, this.lfo1.value);
    if (!playing || !isOn(slot.LFO2_RETRIGGER)) write(sources, slot.MOD1_SOURCE_LFO2, this.lfo2.value);
    write(sources, slot.MOD1_SOURCE_PRESSURE, busInput(slot.VOICE_PRESSURE));
    write(sources, slot.MOD1_SOURCE_TIMBRE, busInput(slot.VOICE_TIMBRE));
    write(sources, slot.MOD1_SOURCE_WHEEL, busInput(slot.VOICE_WHEEL));
    write(sources, slot.MOD1_SOURCE_FOOT, busInput(slot.VOICE_FOOT));
    write(sources, slot.MOD1_SOURCE_BREATH, busInput(slot.VOICE_BREATH));
    this.matrix.evaluate();
  }

  private followNewest(source: i32, playing: bool): void {
    const lanes = read(this.groups[this.newestVoice / LANES].matrix.sources, source);
    write(this.matrix.sources, source, splat(playing ? laneOf(lanes, this.newestVoice % LANES) : 0));
  }
}
