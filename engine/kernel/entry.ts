/**
 * The kernel's exports. Constants are the addresses of what the host reads and writes. Parts and tails are known by
 * handles, from 0, each with a row in `controlRows` and in `voiceInputRows`.
 */
import { BLOCK_FRAMES, HALL_OUTPUT, HANDLES, MIX, OUTPUTS, REPORT_COUNT, REPORT_LEVEL } from "../../build/slots";
import { LANES, splat } from "../../dsp/lanes";
import { leftOf } from "../../dsp/stereo";
import { OPERATORS } from "../../voices/kernel/sources/six/six_operators";
import { selectControls } from "./controls/controls";
import { selectRoutes } from "./controls/matrix";
import { selectVoiceInputs } from "./controls/voice_inputs";
import { Hall } from "./master/hall";
import { Output } from "./master/output";
import { Runner } from "./part/runner";
import { Runners } from "./runners";

export { controlRows } from "./controls/controls";
export { timeline } from "./controls/timeline";
export { voiceInputRows } from "./controls/voice_inputs";

/** A block of `f32`s for each side of each output, the mix first. */
export const outputBlocks: usize = memory.data(2 * OUTPUTS * BLOCK_FRAMES * 4, 16);
export const input: usize = memory.data(BLOCK_FRAMES * 4, 16);
export const voiceReport: usize = memory.data(REPORT_COUNT * 4, 16);
export const operatorReport: usize = memory.data(OPERATORS * 4, 16);
/** Peak levels of left and right: of each handle, and then of the mix. */
export const meters: usize = memory.data((HANDLES + 1) * 8, 16);
/** For `route`: left, right, and the share of those that goes to the hall. */
export const gains: usize = memory.data(12, 16);

const scratch: usize = memory.data((BLOCK_FRAMES + 2) * 8, 16);
const sendScratch: usize = memory.data((BLOCK_FRAMES + 2) * 8, 16);
const outputs = new StaticArray<Output>(OUTPUTS);
const runners = new Runners();
let hall: Hall = changetype<Hall>(0);
/** A bit for each output that the hall goes to. */
let hallOutputs: i32 = MIX;
/** A bit for each handle that is rendered. */
let opened: u64 = 0;
/** A bit for each output that has been sent anything in this block. */
let fed: i32 = 0;
let clock: f64 = 0;
let noiseSeed: i32 = 0;

/** Points the controls at a handle's, and gives its runner. */
function select(handle: i32): Runner {
  const runner = runners.of(handle);
  selectControls(handle);
  selectVoiceInputs(handle);
  selectRoutes(runner.routes);
  return runner;
}

/** The same, for a change that is to act on the very next frame. */
function interrupt(handle: i32): Runner {
  const runner = select(handle);
  runner.interrupt();
  return runner;
}

/** Allocates all that the kernel will ever need, and gives its latency in frames. */
export function setUp(rate: f32, seed: i32): i32 {
  for (let output = 0; output < OUTPUTS; output++) {
    const left = outputBlocks + <usize> (2 * output * BLOCK_FRAMES * 4);
    outputs[output] = new Output(rate, left, left + BLOCK_FRAMES * 4);
  }
  hall = new Hall(rate);
  noiseSeed = seed;
  runners.allocate(rate, seed);
  return outputs[0].limiter.gain.latency;
}

export function setFrame(frame: f64): void {
  clock = frame;
}

/** Starts a part afresh. It is heard once it is routed. */
export function open(handle: i32): void {
  runners.reset(handle);
  runners.of(handle).part.seedNoise(noiseSeed * HANDLES + handle);
  opened |= <u64> 1 << handle;
}

export function close(handle: i32): void {
  opened &= ~(<u64> 1 << handle);
  store<u64>(meters + <usize> handle * 8, 0);
}

/** Leaves all of a part's sound to a tail. The part keeps only `voices`, which fade in; the host stops them in the tail. */
export function split(handle: i32, tail: i32, voices: i32): void {
  interrupt(handle);
  runners.split(handle, tail);
  opened |= <u64> 1 << tail;
  runners.of(tail).part.leave();
  select(handle).takeOver(voices);
}

/** Gives the audio input to a handle, from another or from −1. It fades over unless it is silent. */
export function moveInput(from: i32, to: i32): void {
  const atOnce = from < 0 || runners.of(from).input.idle;
  if (from >= 0) changeInput(from, false, atOnce);
  changeInput(to, true, atOnce);
}

function changeInput(handle: i32, on: bool, atOnce: bool): void {
  touchControls(handle);
  runners.of(handle).part.switchInput(on, atOnce);
}

/** Sends a handle, at `gains`, to the outputs whose bits are set. */
export function route(handle: i32, to: i32): void {
  select(handle).route(to, v128.load64_splat(gains), load<f32>(gains, 8));
}

/** Says whether the hall is wanted by itself, as well as in the mix. */
export function wireHall(wanted: bool): void {
  hallOutputs = wanted ? MIX | 1 << HALL_OUTPUT : MIX;
}

/** Call before writing to the handle's controls. */
export function touchControls(handle: i32): void {
  interrupt(handle).controlsChanged = hall.controlsChanged = true;
}

/** Call on writing to the handle's voice inputs, with a bit for each voice. */
export function touchVoices(handle: i32, voices: i32): void {
  interrupt(handle).part.touchVoices(voices);
}

export function play(handle: i32, gesture: i32, voices: i32): void {
  interrupt(handle).part.play(gesture, voices);
}

/** Whether a note at `velocity`, 1-127, would cut a voice short by taking it over. `isFingered` is by a key and no pedal. */
export function outweighs(handle: i32, voice: i32, velocity: i32, isFingered: bool): bool {
  return select(handle).part.groups[voice / LANES].outweighs(voice % LANES, <f32> velocity / 127, isFingered);
}

/** Call after starting a voice on another's pitch. Their powers then add, whenever it was that the other began. */
export function startInQuadrature(handle: i32, voice: i32, other: i32): void {
  const groups = interrupt(handle).part.groups;
  const ringing = groups[other / LANES].group.oscillators;
  groups[voice / LANES].group.oscillators.startInQuadrature(voice % LANES, ringing, other % LANES);
}

/** Call before playing the first key after all were up. */
export function restartDxLfo(handle: i32): void {
  interrupt(handle).part.dxLfo.restart();
}

/** Call before a change of patch: sounding notes fade from the old sound to the new. */
export function crossfade(handle: i32): void {
  interrupt(handle).part.changePatch();
}

/** Empties the effects' delays and the hall, and ends a dive of the input's PLL. */
export function silenceEffects(handle: i32): void {
  const runner = interrupt(handle);
  runner.input.silence();
  runner.part.silenceEffects();
  hall.silence();
}

export function sounding(handle: i32): i32 {
  return runners.of(handle).part.sounding;
}

export function effectsRing(handle: i32): bool {
  return runners.of(handle).part.effectsRing;
}

export function isSilent(handle: i32): bool {
  return runners.of(handle).silent;
}

/** Fills `voiceReport`. */
export function reportVoice(handle: i32, voice: i32): void {
  select(handle).part.groups[voice / LANES].report(voice % LANES, voiceReport);
}

/** Fills `operatorReport`. */
export function reportOperators(handle: i32): void {
  const groups = runners.of(handle).part.groups;
  memory.fill(operatorReport, 0, OPERATORS * 4);
  for (let index = 0; index < groups.length; index++) groups[index].reportOperators(operatorReport);
}

/** Fills `voiceReport` with the audio input's meter and its harmonizer's loop. */
export function reportInput(handle: i32): void {
  const runner = select(handle);
  runner.input.pll.report(voiceReport);
  store<f32>(voiceReport + REPORT_LEVEL * 4, leftOf(runner.inputMeter));
}

/**
 * Renders a span of the block from `offset`. The host ends one at each event. `wanted` is 0 until the last, and then has
 * a bit for each output to fill.
 */
export function render(offset: i32, frames: i32, hasInput: bool, wanted: i32): void {
  for (let rest = opened; rest; rest &= rest - 1) {
    const handle = <i32> ctz(rest), runner = select(handle);
    runner.frame = clock;
    const room = runner.strip.feedsOnlyMix ? outputs[0].roomAt(offset) : 0;
    const sound = room ? room : scratch;
    const sent = runner.strip.feedsHall ? sendScratch : 0;
    const sounds = runner.render(sound, sent, hasInput ? input + <usize> offset * 4 : 0, frames);
    if (sent) runner.strip.feedHall(hall, sounds ? sent : 0, frames);
    fed |= runner.strip.render(outputs, sounds ? sound : 0, offset, frames, runner.peak);
    v128.store64_lane(meters + <usize> handle * 8, runner.strip.meter, 0);
  }
  if (hall.busy) renderHall(offset, frames);
  clock += frames;
  if (wanted) finish(offset + frames, wanted);
}

function renderHall(offset: i32, frames: i32): void {
  // Every part has the hall's values.
  selectControls(<i32> ctz(opened));
  selectRoutes(hall.routes);
  if (!hall.render(clock, frames)) return;
  for (let rest = hallOutputs; rest; rest &= rest - 1) {
    outputs[ctz(rest)].add(hall.sound, offset, frames, splat(1), hall.peak);
  }
  fed |= hallOutputs;
}

function finish(frames: i32, wanted: i32): void {
  for (let rest = wanted | fed; rest; rest &= rest - 1) outputs[ctz(rest)].render(frames);
  v128.store64_lane(meters + HANDLES * 8, outputs[0].meter, 0);
  fed = 0;
}
