import assert from "node:assert/strict";
import { patchFromSysex } from "../../engine/midi/sysex.ts";
import { RemoteKeyboard } from "../../instrument/playing/remote_keyboard.ts";
import { Api } from "../support/api.ts";

Deno.test("a port's dump request is answered on that port, and its damaged dump is shown in the monitor", async () => {
  await using api = await Api.start();
  const { instrument } = api;
  const sent: [Uint8Array, number][] = [];
  let arrive!: (bytes: number[], source: number) => void;
  const midi = {
    sysex: { add: (listener: typeof arrive) => (arrive = listener, () => {}) },
    send: (bytes: Uint8Array, replyTo: number) => sent.push([bytes, replyTo]),
  };
  new RemoteKeyboard(Object.create(instrument, { midi: { value: midi } }), instrument);
  const editor = instrument.live.sources.forPort("Editor");

  arrive([0xf0, 0x7d, 0x51, 0x01, 0xf7], editor);
  assert.deepEqual(sent.map(([bytes, to]) => [patchFromSysex(bytes)?.name, to]), [["default", editor]]);
  arrive([0xf0, 0x7d, 0x51, 0x02, 0x7b, 0xf7], editor);
  const { source, ignored } = instrument.monitor.recent.at(-1)!;
  assert.deepEqual([source, ignored], ["Editor", "the patch in the sysex message is damaged; send the dump again"]);
});
