/** The audio thread under Web Audio. */
import { type AudioLink, Flag, type LinkMemory } from "../../link/link.ts";
import { stampWall } from "../../link/wall_clock.ts";
import type { BlockPlayer } from "../../thread/block_player.ts";
import { preparePlayer } from "../../thread/warm_up.ts";
import { BufferMeter } from "./buffer_meter.ts";
import { HeldInputs } from "./held_inputs.ts";
import { PROCESSOR_NAME, QUANTUM } from "./library.ts";

/** Channels are counted from 0, and listed in the order in which `BlockPlayer` takes them. */
export interface WorkletSetup {
  readonly memory: LinkMemory;
  readonly outputChannels: readonly number[];
  readonly inputChannels: readonly number[];
  readonly cvChannels?: readonly number[];
}

const NAP_MILLISECONDS = Deno.build.os === "windows" ? 0 : 0.1;
/** How long the input may be late, unless the buffer is so large that two of them last longer. */
const LATE_INPUT_SECONDS = 0.05;

declare const AudioWorkletProcessor: new () => object;
declare function registerProcessor(name: string, processor: unknown): void;

class Processor extends AudioWorkletProcessor {
  private readonly setup: WorkletSetup;
  private readonly player: BlockPlayer;
  private readonly outputs: Float32Array[];
  private readonly inputs: Float32Array[];
  private readonly silence = new Float32Array(QUANTUM);
  private readonly cv: HeldInputs;
  private readonly meter: BufferMeter;
  private readonly now = { wall: NaN };
  private readonly lateInputFrames: number;

  constructor({ processorOptions }: { processorOptions: WorkletSetup }) {
    super();
    this.setup = processorOptions;
    this.player = preparePlayer(this.setup.memory);
    napBetweenCallbacks(this.player.link);
    this.outputs = this.setup.outputChannels.map(() => new Float32Array(QUANTUM));
    const { inputChannels, cvChannels = [] } = this.setup;
    this.cv = new HeldInputs(cvChannels);
    this.inputs = [...inputChannels.map(() => this.silence), ...this.cv.blocks];
    this.meter = new BufferMeter(this.player.link.rate);
    this.lateInputFrames = Math.round(LATE_INPUT_SECONDS * this.player.link.rate);
  }

  process(deviceInputs: Float32Array[][], deviceOutputs: Float32Array[][]): boolean {
    const { player, outputs, inputs, setup: { outputChannels, inputChannels } } = this;
    const channels = deviceOutputs[0];
    for (let channel = 0; channel < channels.length; channel++) channels[channel].fill(0);
    if (player.link.get(Flag.FAULT) > 0) return true;
    try {
      stampWall(this.now);
      this.meter.observe(this.now);
      if (this.meter.frames > 0) player.link.set(Flag.BUFFER, this.meter.frames);
      this.cv.take(deviceInputs[0], Math.max(this.lateInputFrames, 2 * player.link.get(Flag.BUFFER)));
      for (let index = 0; index < inputChannels.length; index++) {
        inputs[index] = deviceInputs[0][inputChannels[index]] ?? this.silence;
      }
      player.begin(QUANTUM);
      player.finish(outputs, inputs);
      for (let index = 0; index < outputs.length; index++) {
        const channel = channels[outputChannels[index]];
        for (let frame = 0; frame < QUANTUM; frame++) channel[frame] += outputs[index][frame];
      }
    } catch (error) {
      player.link.reportFault(error);
    }
    return true;
  }
}

/**
 * The library looks for work in a `setImmediate` loop that never sleeps, which takes a whole core and can starve the
 * very thread that it waits for. This makes it nap between the device's callbacks. Windows cannot nap so briefly.
 * Once the device is given up, it sleeps for good.
 */
function napBetweenCallbacks(link: AudioLink): void {
  const scope = globalThis as unknown as { setImmediate(step: () => void): unknown };
  const { setImmediate } = scope;
  scope.setImmediate = (step) => {
    Atomics.wait(link.flags, Flag.STOP, 0, NAP_MILLISECONDS);
    Atomics.wait(link.flags, Flag.STOP, 1);
    return setImmediate(step);
  };
}

registerProcessor(PROCESSOR_NAME, Processor);
