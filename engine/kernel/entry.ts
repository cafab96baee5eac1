/** The kernel's exports. Constants are the addresses of what the host reads and writes. */
import { BLOCK_FRAMES, REPORT_COUNT } from "../../build/slots";
import { LANES } from "../../dsp/lanes";
import { Instrument } from "./instrument";

export { meters } from "./master/master";
export { controls } from "./controls/controls";
export { timeline } from "./controls/timeline";
export { voiceInputs } from "./controls/voice_inputs";

export const left: usize = memory.data(BLOCK_FRAMES * 4, 16);
export const right: usize = memory.data(BLOCK_FRAMES * 4, 16);
export const input: usize = memory.data(BLOCK_FRAMES * 4, 16);
export const voiceReport: usize = memory.data(REPORT_COUNT * 4, 16);

let instrument: Instrument = changetype<Instrument>(0);

/** Allocates all that the kernel will ever need, and gives its latency in frames. */
export function setUp(rate: f32, seed: i32): i32 {
  instrument = new Instrument(rate, seed);
  return instrument.master.latency;
}

export function setFrame(frame: f64): void {
  instrument.frame = frame;
}

/** Call before writing to `controls`. */
export function touchControls(): void {
  instrument.interrupt();
  instrument.controlsChanged = true;
}

/** Call on writing to `voiceInputs`, with a bit for each voice. */
export function touchVoices(voices: i32): void {
  instrument.interrupt();
  instrument.part.touchVoices(voices);
}

export function play(gesture: i32, voices: i32): void {
  instrument.interrupt();
  instrument.part.play(gesture, voices);
}

/** Call before a change of patch: sounding notes fade from the old sound to the new. */
export function crossfade(): void {
  instrument.interrupt();
  instrument.part.crossfade();
}

/** Empties the effects' delays, and ends a dive of the input's PLL. */
export function silenceEffects(): void {
  instrument.interrupt();
  instrument.master.input.silence();
  instrument.part.silenceEffects();
}

export function sounding(): i32 {
  return instrument.part.sounding;
}

/** Fills `voiceReport`. */
export function reportVoice(voice: i32): void {
  instrument.part.groups[voice / LANES].report(voice % LANES, voiceReport);
}

/** Fills the loop's part of `voiceReport`, for the audio input's harmonizer. */
export function reportInput(): void {
  instrument.master.input.pll.report(voiceReport);
}

export function render(frames: i32, hasInput: bool): void {
  instrument.render(left, right, hasInput ? input : 0, frames);
}
