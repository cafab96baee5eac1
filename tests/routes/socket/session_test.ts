import assert from "node:assert/strict";
import { Api, type Json } from "../../support/api.ts";
import { RawConnection, statusOf } from "../../support/raw_http.ts";
import { cents, pitch } from "../../support/spectrum.ts";
import { realTimeTest } from "../../support/stalls.ts";
import { until } from "../../support/until.ts";

Deno.test("a client gets the state, and then every change, whether HTTP, MIDI or another socket made it", async () => {
  await using api = await Api.start();
  const [watcher, other] = [await api.socket(), await api.socket()];
  const { patch, settings } = await watcher.next("state");
  assert.deepEqual({ ...patch, params: { ...patch.params, ...settings.params } }, await api.ok("GET /api/patch"));
  await api.ok("PATCH /api/patch", { params: { "op3.level": 0.25 } });
  assert.deepEqual(await watcher.next("params"), { type: "params", params: { "op3.level": 0.25 } });
  await api.instrument.live.send({ type: "midi", bytes: [0xb0, 103, 127] });
  assert.deepEqual((await watcher.next("params")).params, { "op3.level": 1 });
  assert.equal((await watcher.next("knobs")).knobs.fm2, 1);
  other.send({ type: "load", name: "init" });
  assert.equal((await watcher.next("patch")).patch.name, "init");
  other.send({ type: "set_settings", channel: 3 });
  assert.equal((await watcher.next("settings")).settings.channel, 3);
  assert.equal(typeof (await watcher.next("heartbeat")).clock.seconds, "number");
});

Deno.test("clients that change everything at once all end in the state that a newcomer gets", async () => {
  await using api = await Api.start();
  const clients = await Promise.all([0, 1, 2, 3].map(() => api.client()));
  await Promise.all(clients.map(async (client, number) => {
    for (let step = 0; step < 40; step++) {
      const amount = (step * 7 + number * 3) % 11 / 10;
      client.send("set", { params: { "op2.level": amount, "master.volume": -amount || 0 } });
      if (step % 9 === number) await client.call("load", { name: step % 2 ? "init" : "default" });
      if (step % 17 === number) await client.call("save", { name: `Take ${step}` });
      if (step % 13 === number) await client.call("set_settings", { params: { "master.tempo": 60 + step } });
      await client.call("set_knobs", { fm2: amount });
    }
  }));
  const { status: _, ...expected } = (await api.client()).state;
  for (const client of clients) {
    await client.call("get_clock");
    const { status: _, ...state } = client.state;
    assert.deepEqual(state, expected);
  }
});

Deno.test("one client's messages act in the order sent, and only those with an id are answered", async () => {
  await using api = await Api.start();
  const socket = await api.socket();
  socket.send({ type: "load", name: "init" });
  socket.send({ type: "set", params: { "op2.level": 1 } });
  socket.send({ type: "save", name: "Ordered" });
  socket.send({ type: "set", params: { "op2.level": 2 } });
  socket.send({ type: "read_patch", name: "Ordered", id: "last" });
  const { id, result } = await socket.next("reply");
  assert.deepEqual([id, result.params, api.instrument.sound.patch.params["op2.level"]], [
    "last",
    { "op2.level": 1 },
    2,
  ]);
});

Deno.test("a bad message gets a problem, and the socket stays open", async () => {
  await using api = await Api.start();
  const socket = await api.socket();
  const refusals: [string | Uint8Array<ArrayBuffer>, RegExp][] = [
    ["{", /line 1/],
    ["7", /is a JSON object/],
    [`{"id": 1}`, /type is missing/],
    [`{"type": "panik"}`, /did you mean "panic"/],
    [`{"type": "constructor"}`, /unknown type/],
    [`{"type": "patch", "params": {}}`, /did you mean "set"/],
    [`{"type": "render"}`, /use POST \/api\/render/],
    [`{"type": "play", "file": "?"}`, /base64/],
    [`{"type": "subscribe", "topics": ["scopes"]}`, /voices, pll/],
    [Uint8Array.of(1, 2), /skipped 2 bytes/],
  ];
  for (const [message, cause] of refusals) {
    socket.socket.send(message);
    assert.match((await socket.next("error")).problem.detail, cause);
  }
  socket.send({ type: "set", id: 5, params: { "op2.level": 9 } });
  const { id, problem } = await socket.next("error");
  assert.deepEqual([id, problem.status, problem.field], [5, 400, "op2.level"]);
});

Deno.test("binary frames are a MIDI stream, and a client's keys and pedal are lifted when it goes", async () => {
  await using api = await Api.start();
  await api.ok("POST /api/patches/init/load");
  const [leaving, staying] = [await api.socket(), await api.socket()];
  staying.socket.send(Uint8Array.of(0x91, 48, 100));
  for (const frame of [[0xb0, 64, 127, 0x90, 60], [100, 64, 100], [0xf0, 0x7e, 0x7f, 6, 1, 0xf7]]) {
    leaving.socket.send(Uint8Array.from(frame));
  }
  leaving.send({ type: "midi", bytes: [0x90, 67, 100] });
  await until(async () => `${await api.held()}` === "48,60,64,67");
  const identity = await until(() => leaving.messages.find((message) => message instanceof ArrayBuffer));
  assert.deepEqual([...new Uint8Array(identity, 0, 5)], [0xf0, 0x7e, 0x7f, 6, 2]);
  leaving.socket.close();
  await until(async () => (await api.ok("GET /api/voices")).filter(({ state }: Json) => state !== "idle").length === 1);
  assert.deepEqual(await api.held(), [48]);
});

Deno.test("a client's pitch bend goes with it", async () => {
  await using api = await Api.start();
  await api.ok("POST /api/patches/init/load");
  await api.ok("POST /api/midi", { bytes: [0x90, 69, 100] });
  const sounds = (hertz: number) =>
    until(async () => (await api.ok("GET /api/voices")).some(({ hz }: Json) => Math.abs(cents(hz, hertz)) < 1));
  const { socket } = await api.socket();
  socket.send(Uint8Array.of(0xe0, 127, 127));
  assert.ok(await sounds(440 * 2 ** (2 / 12)));
  socket.close();
  assert.ok(await sounds(440));
});

Deno.test("voices, lock, meters, scope and the monitor come only by subscription", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/patch", { params: { "pll.on": true, "pll.mix": 0 } });
  const [client, bystander] = [await api.client(), await api.socket()];
  const latest: Json = {};
  const stops = (["voices", "pll", "meters", "scope", "monitor"] as const)
    .map((topic) => client.subscribe(topic, (value) => latest[topic] = value));
  client.sendMidi([0x90, 81, 127]);
  await until(() =>
    latest.pll?.includes(true) && latest.meters?.left > 0.05 && latest.voices?.some(({ note }: Json) => note === 81)
  );
  await until(() => latest.scope?.left[0] && Math.abs(cents(pitch(latest.scope.left, latest.scope.rate), 880)) < 1);
  assert.equal((await until(() => latest.monitor))[0].text, "channel 1: note on A5, velocity 127");
  assert.deepEqual(bystander.messages.filter(({ type }) => type in latest), []);

  stops.forEach((stop) => stop());
  bystander.send({ type: "subscribe", topics: ["scope"] });
  await bystander.next("scope");
  bystander.send({ type: "unsubscribe", topics: ["scope"], id: 1 });
  const reply = await bystander.next("reply");
  await api.playedUntil(api.instrument.live.clock.seconds + 0.2);
  assert.ok(bystander.messages.slice(bystander.messages.indexOf(reply)).every(({ type }) => type !== "scope"));
});

realTimeTest("the audio stream says its format, and then carries the output", async () => {
  await using api = await Api.start();
  await api.ok("POST /api/patches/init/load");
  await api.ok("POST /api/midi", { bytes: [0xb0, 10, 0, 0x90, 69, 127] });
  await api.playedUntil(api.instrument.live.clock.seconds + 0.1);
  const stream = await api.socket("/ws/audio");
  await until(() => stream.messages.length > 20);
  const [{ rate, channels, encoding }, ...chunks] = stream.messages;
  assert.deepEqual([rate, channels, encoding], [api.instrument.live.rate, 2, "f32le"]);
  const samples = new Float32Array(
    await new Blob(chunks.filter((chunk) => chunk instanceof ArrayBuffer)).arrayBuffer(),
  );
  assert.ok(Math.abs(cents(pitch(samples.filter((_, at) => at % 2 === 0), rate), 440)) < 1);
  assert.ok(samples.every((sample, at) => at % 2 === 0 || Math.abs(sample) < 1e-3), "the note is panned left");
});

Deno.test("a message over 1 MiB closes the socket with the reason", async () => {
  await using api = await Api.start();
  const socket = await api.socket();
  socket.socket.send(`{"type": "ping", "id": 1}`.padEnd(2 ** 20));
  await socket.next("reply");
  socket.socket.send(new Uint8Array(2 ** 20 + 1));
  assert.equal((await socket.next("error")).problem.status, 413);
  assert.equal(await until(() => socket.closeCode), 1009);
});

Deno.test("64 clients can connect, and the next is refused until one goes", async () => {
  await using api = await Api.start();
  const sockets = await Promise.all(Array.from({ length: 64 }, () => api.socket()));
  assert.ok(sockets.every(({ socket }) => socket.readyState === WebSocket.OPEN));
  assert.equal(await statusOf(api.url, "GET /ws/audio"), 503);
  await api.refused(503, /64 WebSocket clients/, "GET /ws");
  sockets[0].socket.close();
  await until(async () => await statusOf(api.url, "GET /ws") === 101);
});

Deno.test("a client that asks but never reads is dropped, and its keys are lifted", async () => {
  await using api = await Api.start();
  using deaf = await RawConnection.open(api.url, "GET /ws");
  await deaf.send({ type: "midi", bytes: [0x90, 60, 100] });
  await until(async () => `${await api.held()}` === "60");
  for (let id = 0; id < 400; id++) await deaf.send({ type: "get_params", id });
  await until(async () => (await api.held()).length === 0);
  assert.match(await (await fetch(`${api.url}/metrics`)).text(), /websocket_dropped_total 1/);
});

Deno.test("what a client scheduled still happens after it goes, and leaves no key, pedal or gate down", async () => {
  await using api = await Api.start();
  await api.ok("POST /api/patches/init/load");
  const client = await api.client();
  const time = api.instrument.live.clock.seconds + 0.15;
  client.send("midi", { bytes: [0xb0, 64, 127, 0x90, 72, 100], time });
  client.send("set_cv", { inputs: { gate1: 5, fm1: 2 }, time });
  await client.call("set", { params: { "op3.level": 2 }, time });
  client.close();
  await api.playedUntil(time + 0.02);
  await until(() => api.instrument.live.state.voices.every(({ state }) => state === "idle"));
  const { inputs } = await api.ok("GET /api/cv");
  assert.deepEqual([inputs.gate1, inputs.fm1, (await api.ok("GET /api/patch")).params["op3.level"]], [0, 0, 2]);
});

Deno.test("a quiet request is answered once the state shows it, but with no result", async () => {
  await using api = await Api.start();
  const socket = await api.socket();
  socket.send({ type: "set", params: { "op3.level": 3 }, id: 1, quiet: true });
  assert.deepEqual((await socket.next("params")).params, { "op3.level": 3 });
  assert.deepEqual(await socket.next("reply"), { type: "reply", id: 1 });
  socket.send({ type: "panic", id: 2, quiet: "yes" });
  assert.equal((await socket.next("error")).problem.field, "quiet");

  const client = await api.client();
  await client.confirm("set", { params: { "op3.level": 2 } });
  assert.equal(client.value("op3.level"), 2);
  await assert.rejects(client.confirm("set", { params: { "op3.level": 99 } }), /op3.level/);
});
