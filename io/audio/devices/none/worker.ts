/** The audio thread of the `none` back end: the wall clock plays the part of the device. */
import { Flag, Gauge, type LinkMemory } from "../../link/link.ts";
import { wallSeconds } from "../../link/wall_clock.ts";
import { preparePlayer } from "../../thread/warm_up.ts";
import { workerScope } from "../../thread/worker_scope.ts";

export interface NoneSetup {
  readonly memory: LinkMemory;
  readonly buffer: number;
}

/** With no device to run dry, a late block is simply made up for, unless it is this late. */
const MAX_LATE_SECONDS = 0.5;

const scope = workerScope<NoneSetup, null>();
scope.onmessage = ({ data: setup }) => {
  const player = preparePlayer(setup.memory);
  const { link } = player;
  const outputs = [new Float32Array(setup.buffer), new Float32Array(setup.buffer)];
  const inputs: Float32Array[] = [];
  const origin = link.gauges[Gauge.ORIGIN];
  link.set(Flag.BUFFER, setup.buffer);
  scope.postMessage(null);

  while (link.get(Flag.STOP) === 0) {
    const early = origin + (player.frame + setup.buffer) / link.rate - wallSeconds();
    if (early > 0) Atomics.wait(link.flags, Flag.STOP, 0, early * 1000);
    else if (early < -MAX_LATE_SECONDS) player.dropOut(Math.floor(-early * link.rate));
    player.begin(setup.buffer);
    player.finish(outputs, inputs);
  }
};
