import assert from "node:assert/strict";
import { Client } from "../../../routes/client/client.ts";
import { Peer } from "../../../routes/socket/peer.ts";
import { StateFeed } from "../../../routes/socket/state_feed.ts";
import { Api, type Json } from "../../support/api.ts";
import { writeOld } from "../../support/large_library.ts";
import { until } from "../../support/until.ts";

/** A socket whose backlog the test decides, since the system's own buffers would hide megabytes of it. */
class CloggedSocket extends EventTarget {
  readyState = WebSocket.OPEN;
  bufferedAmount = 0;
  readonly sent: Json[] = [];
  send = (text: string) => this.sent.push(JSON.parse(text));
}

Deno.test("a client that falls behind is sent nothing more, and then one state with all that it missed", async () => {
  await using api = await Api.start();
  const feed = new StateFeed(api.instrument);
  api.instrument.defer(() => feed.close());
  const socket = new CloggedSocket();
  feed.join(new Peer(socket as unknown as WebSocket, assert.fail));

  socket.bufferedAmount = 1_000_000;
  for (let level = 1; level <= 4; level++) await api.ok("PATCH /api/patch", { params: { "op3.level": level } });
  await api.ok("PUT /api/patches/Missed");
  assert.equal(socket.sent.length, 1);

  socket.bufferedAmount = 0;
  // These two come by the clock.
  const news = () => socket.sent.slice(1).filter(({ type }) => type !== "heartbeat" && type !== "status");
  const { type, patch } = await until(() => news()[0]);
  assert.deepEqual([type, patch.name, patch.params["op3.level"]], ["state", "Missed", 4]);
  await api.ok("PATCH /api/patch", { params: { "op3.level": 0.5 } });
  assert.deepEqual(await until(() => news()[1]), { type: "params", params: { "op3.level": 0.5 } });
});

Deno.test("a reply to a client that is behind waits for the state that shows what it asked for", async () => {
  await using api = await Api.start();
  const feed = new StateFeed(api.instrument);
  api.instrument.defer(() => feed.close());
  const socket = new CloggedSocket();
  const peer = new Peer(socket as unknown as WebSocket, assert.fail);
  feed.join(peer);

  socket.bufferedAmount = 1_000_000;
  await api.ok("POST /api/patches/Flute/load");
  feed.reply(peer, JSON.stringify({ type: "reply", id: 1 }));
  socket.bufferedAmount = 0;
  const at = await until(() => socket.sent.findIndex(({ type }) => type === "reply") + 1) - 1;
  assert.deepEqual([socket.sent[at - 1].type, socket.sent[at - 1].patch.name], ["state", "Flute"]);
});

Deno.test("a client that takes the lists is answered however long they are", async () => {
  await using api = await Api.start();
  const patch = { description: "x".repeat(500_000), params: {} };
  for (let count = 0; count < 40; count++) writeOld(api.folder.file(`patches/Long ${count}.json`), patch);
  await api.ok("GET /api/library");
  using client = await Client.connect(api.url);
  await client.call("save", { name: "Short" });
  assert.equal(client.state.patches.filter(({ factory }) => !factory).length, 41);
});
