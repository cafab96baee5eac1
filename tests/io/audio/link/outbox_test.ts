import assert from "node:assert/strict";
import { readState } from "../../../../engine/state/state.ts";
import { BusyError, type LiveEvent } from "../../../../io/audio/link/event_writer.ts";
import { AudioLink } from "../../../../io/audio/link/link.ts";
import { Outbox } from "../../../../io/audio/link/outbox.ts";
import { BlockPlayer } from "../../../../io/audio/thread/block_player.ts";

Deno.test("while the audio thread is held up a flood is refused, but a note-off gets through, in its turn", () => {
  const link = AudioLink.create(48_000);
  const outbox = new Outbox(link);
  const answers: string[] = [];
  const post = (name: string, events: LiveEvent[]) =>
    outbox.post({ events, seconds: 0, accepted: () => answers.push(name), refused: () => answers.push("refused") });
  const wheel = (count: number) => Array<LiveEvent>(count).fill({ type: "midi", bytes: [0xb0, 1, 1] });

  post("press", [{ type: "midi", bytes: [0x90, 60, 100] }]);
  assert.throws(() => post("huge", wheel(70_000)), /too much to apply at once/);
  for (let count = 0; count < 6; count++) post("wheel", wheel(60_000));
  assert.throws(() => post("second press", [{ type: "midi", bytes: [0x90, 62, 100] }]), BusyError);
  post("lift", [{ type: "midi", bytes: [0x90, 60, 0] }]);

  const player = new BlockPlayer(link.memory);
  for (let block = 0; block < 20; block++) {
    player.begin(64);
    player.finish([new Float32Array(64), new Float32Array(64)], []);
    outbox.collect(() => {});
  }
  assert.deepEqual(answers, ["press", ...Array(6).fill("wheel"), "lift"]);
  assert.equal(readState(link.copyState()).keysHeld, 0);
});
