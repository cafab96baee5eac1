import assert from "node:assert/strict";
import { readState } from "../../../../engine/state/state.ts";
import { encodeBatch } from "../../../../io/audio/link/event_writer.ts";
import { AudioLink } from "../../../../io/audio/link/link.ts";
import { BlockPlayer } from "../../../../io/audio/thread/block_player.ts";

Deno.test("word of a load waits until the state shows the sound that it loaded", () => {
  const link = AudioLink.create(48_000);
  const player = new BlockPlayer(link.memory);
  const finish = () => player.finish([new Float32Array(128), new Float32Array(128)], []);
  player.begin(128);
  finish();

  link.commands.write(encodeBatch([{ type: "load", params: { "op2.level": 1 }, token: 7 }], link.rate, 0));
  player.begin(128);
  assert.ok(link.notices.length > 0);
  assert.deepEqual(link.takeNotices(), []);
  finish();
  assert.deepEqual(link.takeNotices().map(({ type }) => type), ["loaded"]);
  assert.equal(readState(link.copyState()).token, 7);
});
