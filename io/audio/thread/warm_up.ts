import { Status } from "../../../engine/midi/controllers.ts";
import { encodeBatch } from "../link/event_writer.ts";
import { AudioLink, Flag, type LinkMemory } from "../link/link.ts";
import { alignWallClock } from "../link/wall_clock.ts";
import { BlockPlayer } from "./block_player.ts";
import { REHEARSAL_BARS, rehearsalBar, rehearsalSetUp } from "./rehearsal.ts";

const BARS = 400;
/** V8 optimizes what is called often, so blocks are many and short, and the rest of each bar is skipped. */
const BAR_SECONDS = 0.02;
const BLOCKS_A_BAR = 6;
const FRAMES = 3;
/** Past V8's small integers, which a clock leaves after half a day. Code that has met only those is thrown away then. */
const LATE_FRAME = 2 ** 32;

/** Plays to nobody, so that real playing meets optimized code: the other kind is slow, and allocates for each fraction. */
function warmUp({ rate, cv, direct }: LinkMemory, length: number): void {
  const link = AudioLink.create(rate, undefined, cv, direct);
  const player = new BlockPlayer(link.memory);
  const bars = Array.from({ length: REHEARSAL_BARS }, (_, bar) => encodeBatch(rehearsalBar(bar, BAR_SECONDS), rate, 0));
  const blocks = (count: number): Float32Array[] => Array.from({ length: count }, () => new Float32Array(FRAMES));
  const outputs = blocks(2 + 2 * direct.pairs + Object.keys(cv.outputs).length);
  const inputs = blocks(1 + Object.keys(cv.inputs).length);
  link.commands.write(encodeBatch(rehearsalSetUp(), rate, 0));
  for (let bar = 0; bar < length; bar++) {
    if (bar === REHEARSAL_BARS) player.frame += LATE_FRAME;
    if (bar < direct.pairs) player.direct.open(bar);
    link.set(Flag.AUDIBLE, bar > 0 ? 1 : 0);
    link.commands.write(bars[bar % REHEARSAL_BARS]);
    for (const input of inputs) input.fill(bar % 8 < 4 ? 0.3 : -0.1);
    for (let block = 0; block < BLOCKS_A_BAR; block++) {
      player.begin(FRAMES);
      player.takeMidi(bar % 2, Status.BEND, bar, block, 0);
      player.finish(outputs, inputs);
    }
    // So little is rendered that tails would never end, and each would cost as much as a part.
    player.synth.rack.ringOut.fadeAll();
    player.dropOut(Math.round(BAR_SECONDS * rate) + bar % 3);
    for (const ring of [link.notices, link.transmitted]) ring.consume(ring.length);
  }
}

/** Readies this thread to be the audio thread. Call it before the device starts asking for sound. */
export function preparePlayer(memory: LinkMemory): BlockPlayer {
  alignWallClock(memory.timeStep);
  // Twice, or the code would be fitted to one instance of the kernel, and thrown away on meeting the real one.
  warmUp(memory, 2 * REHEARSAL_BARS);
  warmUp(memory, BARS);
  const player = new BlockPlayer(memory);
  // Now, or V8 would do it during the first notes. The launcher exposes it.
  (globalThis as { gc?: () => void }).gc?.();
  return player;
}
