import assert from "node:assert/strict";
import { AT_ONCE, bundle, bytesOf, message, OscBench, tagIn } from "../../support/osc.ts";
import { realTimeTest } from "../../support/stalls.ts";
import { becomes, until } from "../../support/until.ts";

const many = (count: number, each) => bytesOf(bundle(AT_ONCE, ...Array.from({ length: count }, () => each)));

realTimeTest("a sender that falls silent loses its keys and pedal, and no other note ends", async () => {
  await using bench = await OscBench.start({ timeout: 1 });
  const { api } = bench;
  await api.ok("PATCH /api/patch", { params: { "voices.count": 8 } });
  const [silent, alive] = [bench.socket(), bench.socket()];
  await alive.send("/note", 72, 100);
  await silent.send("/note", 67, 100, 3000);
  await silent.send("/midi", 0x91, 62, 100, 0xb1, 64, 127);
  const lastWord = performance.now();
  await silent.send("/note", 60, 100);
  await becomes(() => api.held(), [60, 62, 67, 72]);
  await until(async () => {
    await alive.send("/ping");
    return !(await api.held()).includes(60);
  });
  assert.ok(performance.now() - lastWord >= 1000);
  assert.deepEqual(await api.held(), [67, 72]);
  assert.ok((await api.ok("GET /api/voices")).every(({ state }) => state !== "sustained"));
  await becomes(() => api.held(), [67]);
});

Deno.test("silence counts from the last key that a sender has scheduled", async () => {
  await using bench = await OscBench.start({ timeout: 0.1 });
  const { api } = bench;
  const [early, whole] = [bench.socket(), bench.socket()];
  await whole.sendPacket(bundle(AT_ONCE, bundle(tagIn(3000), message("/note", 1, 1)), message("/note", 60, 100)));
  await early.sendPacket(bundle(tagIn(1), message("/note", 64, 100)));
  await early.ask();
  await api.playedUntil(api.instrument.live.clock.seconds + 1);
  await becomes(() => api.held(), [60]);
});

Deno.test("600 senders all play, leave sources for a socket, and have their keys lifted", async () => {
  await using bench = await OscBench.start({ timeout: 2 });
  const { api } = bench;
  for (let count = 0; count < 600; count++) {
    const osc = bench.socket();
    await osc.send("/note", count % 100, 100);
    if (count % 30 === 29) await osc.ask();
    osc.close();
  }
  assert.ok((await api.held()).includes(99));
  await (await api.client()).call("get_clock");
  const { dropped, errors } = await bench.status();
  assert.deepEqual({ dropped, errors }, { dropped: 0, errors: 0 });
  await becomes(() => api.held(), []);
});

Deno.test("a malformed packet is answered, an error is not, and the port plays on", async () => {
  await using bench = await OscBench.start();
  const osc = bench.socket();
  const note = bytesOf(message("/note", 61, 100));
  for (const packet of [new Uint8Array(0), new Uint8Array(65_000).fill(47), note.subarray(0, -1), note.subarray(1)]) {
    await osc.sendPacket(packet);
    assert.match((await osc.next("/error"))[0], /the packet is not OSC/);
  }
  await osc.send("/error", "no such address", "/error");
  await osc.send("/note", 60, 100);
  await osc.ask();
  assert.deepEqual([osc.heard.length, await bench.api.held()], [5, [60]]);
});

Deno.test("a thousand mistakes in one packet get few answers", async () => {
  await using bench = await OscBench.start();
  const osc = bench.socket();
  const start = performance.now();
  await osc.sendPacket(bundle(AT_ONCE, ...Array.from({ length: 1000 }, (_, index) => message(`/${index}`))));
  await osc.ask();
  assert.equal((await bench.status()).errors, 1000);
  assert.ok(osc.heard.length - 1 <= 50 * (2 + (performance.now() - start) / 1000), `${osc.heard.length}`);
});

Deno.test("during a flood, HTTP and another sender are served, and the flooder's keys do not hang", async () => {
  await using bench = await OscBench.start();
  const { api } = bench;
  const [flooder, player] = [bench.socket(), bench.socket()];
  await flooder.send("/note", 40, 100);
  const packet = many(1500, message("/param/pll/mix", 0.5));
  await until(async () => {
    for (let count = 0; count < 3; count++) await flooder.sendPacket(packet);
    return (await bench.status()).dropped > 0;
  });
  await player.send("/note", 60, 100);
  await player.ask();
  // The flooder's key is lifted only when its last packet has been read, so these came in the middle of them.
  assert.deepEqual(await api.held(), [40, 60]);
  assert.match((await flooder.next("/error"))[0], /too fast/);
  await becomes(() => api.held(), [60]);
});

Deno.test("bundles for later cannot fill the schedule, and the ends of their notes still get in", async () => {
  await using bench = await OscBench.start();
  const osc = bench.socket();
  for (let count = 0; count < 6; count++) {
    await osc.sendPacket(many(1, bundle(tagIn(3000), ...Array(1800).fill(message("/note", 60, 100)))));
    await osc.ask();
  }
  assert.match((await bench.status()).last_error, /8000 events are waiting/);
  const { scheduled, seconds } = await bench.api.ok("GET /api/clock");
  await osc.sendPacket(bundle(tagIn(3001), message("/note", 60, 0)));
  await osc.ask();
  await bench.api.ok("POST /api/notes", { notes: Array(1000).fill({ note: 60 }), time: seconds + 3000 });
  await becomes(async () => (await bench.api.ok("GET /api/clock")).scheduled, scheduled + 1001);
});

// Only Linux has all of 127.0.0.0/8 on its loopback.
Deno.test(
  "a sender that is not allowed is ignored, and named once",
  { ignore: Deno.build.os !== "linux" },
  async () => {
    await using bench = await OscBench.start({ allowed: ["127.0.0.2", "127.0.1.0/24"] });
    const [stranger, named, neighbour] = ["127.0.0.3", "127.0.0.2", "127.0.1.9"].map((host) => bench.socket(host));
    await stranger.send("/note", 60, 100);
    await stranger.send("/load");
    await named.send("/note", 62, 100);
    await neighbour.send("/note", 64, 100);
    await neighbour.ask();
    assert.deepEqual([await bench.api.held(), stranger.heard, (await bench.status()).dropped], [[62, 64], [], 2]);
    assert.deepEqual(bench.api.warnings, ["OSC from 127.0.0.3 is ignored; add it to --osc-allow to let it in"]);
  },
);
