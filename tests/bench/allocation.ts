/**
 * How much garbage the audio thread makes in its real per-block routine, at 128 frames, by V8's sampling heap profiler.
 * Each scene runs in a new process, after the service's own warm-up. Given a scene, it also names who allocated.
 *
 *     deno run -A tests/bench/allocation.ts [SCENE]
 */
import { Session } from "node:inspector/promises";
import { LIVE_V8_FLAGS } from "../../bin/launch.js";
import { takeNotices } from "../../engine/events/notices.ts";
import { DEFAULT_PATCH } from "../../engine/mod.ts";
import { encodeBatch, EventWriter, type LiveEvent } from "../../io/audio/link/event_writer.ts";
import { AudioLink, Flag } from "../../io/audio/link/link.ts";
import type { BlockPlayer } from "../../io/audio/thread/block_player.ts";
import { preparePlayer } from "../../io/audio/thread/warm_up.ts";
import { UNWIRED } from "../../io/cv/patchbay.ts";
import { BLOCKS_A_SECOND, FRAMES, RATE, type Scene, SCENES } from "./scenes.ts";
import { describeMachine } from "./timing.ts";

/** In seconds of sound. The first and the last are measured. */
const [FIRST, SETTLING, WARM] = [10, 40, 10];

/** Scenes run far faster than real time, and would leave a compiler on another thread behind. */
const V8_FLAGS = `--v8-flags=--no-concurrent-recompilation,${LIVE_V8_FLAGS}`;
const SAMPLING = {
  samplingInterval: 256,
  includeObjectsCollectedByMinorGC: true,
  // Stopping the profiler makes a full collection, which would take all recent garbage out of the count.
  includeObjectsCollectedByMajorGC: true,
};

/** A cycle of 0 to 4 V, in blocks. */
const TRIANGLE = Array.from(
  { length: 75 },
  (_, block) =>
    Float32Array.from({ length: FRAMES }, (_, frame) => Math.abs(0.8 * (block + frame / FRAMES) / 75 - 0.4)),
);

class Stage {
  private readonly link: AudioLink;
  private readonly player: BlockPlayer;
  private readonly writer: EventWriter;
  private readonly outputs: Float32Array[];
  private readonly inputs: Float32Array[];
  private block = 0;

  constructor(private readonly scene: Scene) {
    const { wiring = UNWIRED } = scene;
    const blocks = (count: number) => Array.from({ length: count }, () => new Float32Array(FRAMES));
    this.link = AudioLink.create(RATE, undefined, wiring, { pairs: 1, packed: true });
    this.player = preparePlayer(this.link.memory);
    this.writer = new EventWriter(this.link.commands);
    this.outputs = blocks(4 + Object.keys(wiring.outputs).length);
    this.inputs = blocks(1 + Object.keys(wiring.inputs).length);
    this.link.set(Flag.AUDIBLE, 1);
    this.write([{ type: "load", params: DEFAULT_PATCH.params }, ...scene.setUp ?? []], 0);
    this.player.begin(FRAMES);
    this.player.frame += scene.skip ?? 0;
  }

  /** Each second's events are queued beforehand, since another thread would make them. Gives how many there were. */
  async play(seconds: number): Promise<number> {
    let count = 0;
    for (let second = 0; second < seconds; second++) {
      for (let ahead = 0; ahead < BLOCKS_A_SECOND; ahead++) {
        const events = this.scene.events?.(this.block++) ?? [];
        if (events.length > 0) this.write(events, ahead * FRAMES + this.block * 37 % FRAMES);
        count += events.length + (this.scene.direct ? 1 : 0);
      }
      // On a stack of its own, it cannot be inlined and lost to the profiler.
      await Promise.resolve(this).then(Stage.playSecond);
      takeNotices(this.link.notices);
    }
    return count;
  }

  private write(events: LiveEvent[], ahead: number): void {
    this.writer.write(encodeBatch(events, RATE, 0), (this.player.frame + ahead) / RATE);
  }

  private static playSecond({ scene, player, outputs, inputs }: Stage): void {
    for (let block = 0; block < BLOCKS_A_SECOND; block++) {
      player.begin(FRAMES);
      const note = 40 + (block >> 1) % 48;
      if (scene.direct) player.takeMidi(block % FRAMES, block % 2 === 0 ? 0x90 : 0x80, note, 100, 2);
      for (let input = 1; input < inputs.length; input++) inputs[input].set(TRIANGLE[block * input % TRIANGLE.length]);
      player.finish(outputs, inputs);
    }
  }
}

interface Call {
  readonly callFrame: { readonly functionName: string; readonly url: string };
  readonly selfSize: number;
  readonly children: readonly Call[];
}

/** Adds up the bytes under `playSecond` by function. V8 charges one with what it has inlined. */
function blame(call: Call, bytes: Map<string, number>, caller = ""): void {
  const { functionName, url } = call.callFrame;
  const inBlock = caller !== "" || functionName === "playSecond";
  const name = inBlock && url.startsWith("file:") ? `${url.split("/").slice(-2).join("/")} ${functionName}` : caller;
  if (inBlock && call.selfSize > 0) bytes.set(name, (bytes.get(name) ?? 0) + call.selfSize);
  for (const child of call.children) blame(child, bytes, name);
}

/** Events and bytes a second. */
async function measure(stage: Stage, seconds: number) {
  const session = new Session();
  session.connect();
  await session.post("HeapProfiler.startSampling", SAMPLING);
  const events = await stage.play(seconds) / seconds;
  const sizes = new Map<string, number>();
  blame((await session.post("HeapProfiler.stopSampling")).profile.head, sizes);
  session.disconnect();
  const culprits = [...sizes].map(([name, size]) => ({ name, bytes: size / seconds })).sort((a, b) =>
    b.bytes - a.bytes
  );
  return { events, culprits, bytes: culprits.reduce((sum, { bytes }) => sum + bytes, 0) };
}

async function runScene(name: string, explains: boolean): Promise<void> {
  const stage = new Stage(SCENES[name]);
  const first = await measure(stage, FIRST);
  await stage.play(SETTLING);
  const warm = await measure(stage, WARM);
  const figures = [warm.events, first.bytes / BLOCKS_A_SECOND, warm.bytes / BLOCKS_A_SECOND, warm.bytes / warm.events];
  console.log(
    name.padEnd(12) + figures.map((figure) => (isFinite(figure) ? figure.toFixed(1) : "").padStart(16)).join(""),
  );
  for (const [title, { culprits }] of explains ? Object.entries({ first, warm }) : []) {
    console.log(`${title}, bytes a second:`);
    for (const { name, bytes } of culprits.slice(0, 16)) console.log(`${bytes.toFixed(0).padStart(9)}  ${name}`);
  }
}

const [chosen, role] = Deno.args;
if (role) {
  await runScene(chosen, role === "explain");
} else if (chosen && !(chosen in SCENES)) {
  console.error(`the scenes are ${Object.keys(SCENES).join(", ")}`);
  Deno.exit(2);
} else {
  console.log(`${describeMachine()}\nBytes allocated in the first ${FIRST} s, and after ${FIRST + SETTLING} s`);
  const titles = ["events a second", "first, a block", "warm, a block", "warm, an event"];
  console.log("".padEnd(12) + titles.map((title) => title.padStart(16)).join(""));
  for (const scene of chosen ? [chosen] : Object.keys(SCENES)) {
    const args = ["run", "-A", V8_FLAGS, import.meta.filename!, scene, chosen ? "explain" : "count"];
    const { success } = await new Deno.Command(Deno.execPath(), { args }).spawn().status;
    if (!success) Deno.exit(1);
  }
}
