import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { describeParameters } from "../../engine/parameters/table.ts";
import { Connections } from "../../routes/http/connections.ts";
import { Api } from "../support/api.ts";
import { midiFile } from "../support/midi_files.ts";
import { RawConnection, statusOf } from "../support/raw_http.ts";
import { startService } from "../support/service.ts";
import { SLOW } from "../support/slow.ts";
import { becomes, until } from "../support/until.ts";

const PATIENCE = 2;
const LINUX = Deno.build.os === "linux";

async function metric(url: string, name: string): Promise<number> {
  return Number(new RegExp(`^quadrature_${name} (.*)`, "m").exec(await (await fetch(`${url}/metrics`)).text())![1]);
}

/** Asks for 6 MB and reads none of it: more than the system buffers, and less than gets a client dropped. */
async function fallBehind(client: RawConnection): Promise<void> {
  const size = JSON.stringify(describeParameters()).length;
  for (let id = 0; id < 6e6 / size; id++) await client.send({ type: "get_params", id });
}

function openFilesLike(pattern: RegExp): string[] {
  return Array.from(Deno.readDirSync("/proc/self/fd")).flatMap(({ name }) => {
    try {
      return [Deno.readLinkSync(`/proc/self/fd/${name}`)].filter((path) => pattern.test(path));
    } catch {
      return [];
    }
  });
}

Deno.test("a frozen client's key is lifted, though nothing more can be sent to it", async () => {
  await using api = await Api.start({ patience: PATIENCE });
  const onsets = api.onsets();
  using frozen = await RawConnection.open(api.url, "GET /ws");
  await frozen.send({ type: "midi", bytes: [0x90, 60, 100] });
  await fallBehind(frozen);
  await until(() => onsets.length > 0);
  await becomes(() => api.held(), []);
  await becomes(() => metric(api.url, "websocket_clients"), 0);
  assert.equal(await metric(api.url, "websocket_dropped_total"), 1);
});

Deno.test("a frozen client that watches the scope is gone after 30 s", { ignore: !SLOW }, async () => {
  await using service = await startService(["--patch", "init"]);
  using frozen = await RawConnection.open(service.url, "GET /ws");
  await frozen.send({ type: "subscribe", topics: ["scope"] });
  const { seconds: pressed } = await service.get("/api/clock");
  await frozen.send({ type: "midi", bytes: [0x90, 60, 100] });
  await becomes(() => service.heldNotes(), [60]);
  await becomes(() => service.heldNotes(), []);
  assert.ok((await service.get("/api/clock")).seconds - pressed > 29, "it was given its time");
});

Deno.test("a client that only answers pings keeps its key, while frozen ones on every path go", async () => {
  await using api = await Api.start({ patience: 2 * PATIENCE });
  const quiet = await api.socket();
  quiet.send({ type: "midi", bytes: [0x90, 60, 100] });
  await becomes(() => api.held(), [60]);
  using frozen = new DisposableStack();
  for (const path of ["/ws", "/ws/audio", "/ws/oled"]) {
    assert.equal(frozen.use(await RawConnection.open(api.url, `GET ${path}`)).status, 101);
  }
  await becomes(() => metric(api.url, "websocket_dropped_total"), 3);
  assert.deepEqual([await metric(api.url, "websocket_clients"), await api.held()], [1, [60]]);
});

Deno.test("64 frozen listeners give up their places", async () => {
  await using api = await Api.start({ patience: PATIENCE });
  using frozen = new DisposableStack();
  for (let count = 0; count < 64; count++) frozen.use(await RawConnection.open(api.url, "GET /ws/audio"));
  await becomes(() => metric(api.url, "websocket_clients"), 0);
  assert.equal(await statusOf(api.url, "GET /ws"), 101);
});

Deno.test("when every place is taken, a client that is behind gives way to a newcomer at once", async () => {
  await using api = await Api.start({ patience: 3600 });
  const sockets = await Promise.all(Array.from({ length: 63 }, () => api.socket()));
  using behind = await RawConnection.open(api.url, "GET /ws");
  await behind.send({ type: "midi", bytes: [0x90, 60, 100] });
  await becomes(() => api.held(), [60]);
  assert.equal(await statusOf(api.url, "GET /ws"), 503);
  await fallBehind(behind);
  await until(async () => await statusOf(api.url, "GET /ws") === 101);
  await becomes(() => api.held(), []);
  assert.ok(sockets.every(({ socket }) => socket.readyState === WebSocket.OPEN));
});

Deno.test("a request that stops in its head or its body gets 408, and one never begun is ended", async () => {
  await using api = await Api.start({ patience: PATIENCE });
  const head = "PATCH /api/patch HTTP/1.1\r\nHost: localhost\r\n";
  const answers = await Promise.all([
    head,
    `${head}Content-Length: 100\r\n\r\n{"params":`,
    `${head}Transfer-Encoding: chunked\r\n\r\n1\r\n{\r\n`,
    "",
  ].map(async (text) => {
    using client = await RawConnection.begin(api.url, text);
    return await client.rest();
  }));
  for (const answer of answers.slice(0, 3)) assert.match(answer, /^HTTP\/1.1 408/);
  for (const answer of answers.slice(1, 3)) assert.match(answer, /the request body stopped coming for 2 s/);
});

Deno.test("a second request on a connection has the same deadline as the first", async () => {
  await using api = await Api.start({ patience: PATIENCE });
  const head = "GET /api/clock HTTP/1.1\r\nHost: localhost\r\n";
  using client = await RawConnection.begin(api.url, `${head}\r\n${head}`);
  assert.match(await client.rest(), /^HTTP\/1.1 200.*HTTP\/1.1 408/s);
});

Deno.test("an upload that is slow but steady may take longer, and a connection may rest between requests", async () => {
  await using api = await Api.start({ patience: PATIENCE });
  const body = `{"params": {"op2.level": 0.125}}`;
  const head = `PATCH /api/patch HTTP/1.1\r\nHost: localhost\r\nContent-Length: ${body.length}\r\n\r\n`;
  using client = await RawConnection.begin(api.url, head);
  for (const character of body) await sleep(1500 * PATIENCE / body.length).then(() => client.write(character));
  await sleep(1500 * PATIENCE);
  await client.write("GET /api/clock HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n");
  assert.match(await client.rest(), /^HTTP\/1.1 200.*"op2.level":0.125.*HTTP\/1.1 200.*"tempo"/s);
});

Deno.test("a long answer that is read slowly but steadily may take longer", async () => {
  const size = 24e6;
  const connections = new Connections(() => new Response(new Uint8Array(size)), PATIENCE);
  const port = await connections.listen("127.0.0.1", 0);
  await using running = new AsyncDisposableStack();
  running.defer(() => connections.close(0));
  using client = await RawConnection.open(`http://127.0.0.1:${port}`, "GET /", { Connection: "close" });
  const buffer = new Uint8Array(65_536);
  let read = 0;
  for (let count; (count = await client.connection.read(buffer)); read += count) {
    await sleep(2000 * PATIENCE * count / size);
  }
  assert.equal(read, size);
});

Deno.test("a render or a recording that is never collected gives up its file", { ignore: !LINUX }, async () => {
  await using api = await Api.start({ patience: PATIENCE });
  Deno.mkdirSync(api.folder.file("recordings"));
  api.folder.file("recordings/uncollected.wav", new Uint8Array(20e6));
  const files = () => openFilesLike(/quadrature-render-|uncollected/).length;
  const { headers } = await fetch(`${api.url}/api/recordings/uncollected.wav`, { method: "HEAD" });
  assert.deepEqual([headers.get("Content-Length"), files()], ["20000000", 0]);
  const song = midiFile([[[0, 0x90, 60, 100], [30_000, 0x80, 60, 0]]]);
  const requests = [
    { route: "POST /api/render?patch=init&bits=32&rate=96000", body: song },
    { route: "GET /api/recordings/uncollected.wav" },
  ];
  for (const { route, body } of requests) {
    const opened = until(files);
    using client = await RawConnection.open(api.url, route, {}, body);
    assert.equal(client.status, 200);
    await opened;
    await becomes(files, 0);
    assert.ok((await client.rest()).length < 20e6, "it is cut short");
  }
});

Deno.test("stalled clients of every kind do not keep the server from closing", async () => {
  await using api = await Api.start({ patience: 3600 });
  using socket = await RawConnection.open(api.url, "GET /ws");
  await fallBehind(socket);
  using inHead = await RawConnection.begin(api.url, "GET /api/clock HTTP/1.1\r\n");
  using inBody = await RawConnection.begin(
    api.url,
    "PUT /api/patch HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\n{",
  );
  await api.ok("GET /api/clock");
  await api.server.close();
  assert.deepEqual([await inHead.rest(), await inBody.rest()], ["", ""]);
});
