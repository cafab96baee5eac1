/** The audio thread on an ALSA device: it sleeps until there is room for a period, renders it and writes it. */
import { Flag, type LinkMemory } from "../../link/link.ts";
import type { BlockPlayer } from "../../thread/block_player.ts";
import { raisePriority } from "../../thread/realtime.ts";
import { preparePlayer } from "../../thread/warm_up.ts";
import { workerScope } from "../../thread/worker_scope.ts";
import { Capture } from "./capture.ts";
import { alsaLibrary, Failure } from "./library.ts";
import type { Pcm } from "./pcm.ts";

/** Channels are counted from 0, and listed in the order in which `BlockPlayer` takes them. */
export interface AlsaSetup {
  readonly memory: LinkMemory;
  readonly output: Pcm;
  readonly outputChannels: readonly number[];
  readonly input?: Pcm;
  readonly inputChannels: readonly number[];
  /** It may be the same as `input`. */
  readonly cvInput?: Pcm;
  readonly cvChannels: readonly number[];
}

/** How long it can take to notice a request to stop. */
const WAIT_MILLISECONDS = 100;

class Playback {
  private readonly alsa = alsaLibrary();
  private readonly capture?: Capture;
  /** If CV does not come with the audio input. */
  private readonly cvCapture?: Capture;
  private readonly frames: bigint;
  private readonly outputs: Float32Array[];
  private readonly inputs: Float32Array[];
  private readonly interleaved: Float32Array<ArrayBuffer>;

  constructor(private readonly setup: AlsaSetup, private readonly player: BlockPlayer) {
    const { output: { period, channels }, input, cvInput, cvChannels } = setup;
    const capture = this.capture = input && new Capture(input, period);
    this.frames = BigInt(period);
    this.outputs = setup.outputChannels.map(() => new Float32Array(period));
    this.inputs = capture ? setup.inputChannels.map((channel) => capture.channels[channel]) : [];
    if (cvInput && cvInput.address !== input?.address) this.cvCapture = new Capture(cvInput, period);
    this.inputs.push(...cvChannels.map((channel) => (this.cvCapture ?? capture)!.holding(channel)));
    this.interleaved = new Float32Array(new ArrayBuffer(4 * period * channels));
  }

  /** Plays a block or waits for room for one. Gives false once a device has gone. */
  step(): boolean {
    const { alsa, player } = this;
    const { address, period, bufferFrames } = this.setup.output;
    let result = alsa.snd_pcm_avail_update(address);
    if (result >= period) {
      if (this.capture?.read() === false || this.cvCapture?.read() === false) return false;
      player.begin(period);
      player.finish(this.outputs, this.inputs);
      this.interleave();
      result = alsa.snd_pcm_writei(address, this.interleaved, this.frames);
    } else if (result >= 0) result = alsa.snd_pcm_wait(address, WAIT_MILLISECONDS);
    if (result >= 0 || result === Failure.AGAIN) return true;
    player.catchUp(bufferFrames);
    return alsa.snd_pcm_recover(address, result, 1) >= 0;
  }

  private interleave(): void {
    const { interleaved, outputs, setup: { outputChannels, output: { channels, period } } } = this;
    interleaved.fill(0);
    for (let index = 0; index < outputs.length; index++) {
      const samples = outputs[index];
      const channel = outputChannels[index];
      for (let frame = 0; frame < period; frame++) interleaved[frame * channels + channel] += samples[frame];
    }
  }
}

const scope = workerScope<AlsaSetup, null>();
scope.onmessage = ({ data: setup }) => {
  const player = preparePlayer(setup.memory);
  const playback = new Playback(setup, player);
  const { link } = player;
  link.set(Flag.BUFFER, setup.output.period);
  raisePriority(link);
  scope.postMessage(null);
  while (link.get(Flag.STOP) === 0 && playback.step());
  link.set(Flag.STOPPED, 1);
};
