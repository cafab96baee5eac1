import assert from "node:assert/strict";
import { Flag } from "../../../io/audio/link/link.ts";
import { OscBench, type OscSocket } from "../../support/osc.ts";
import { becomes, until } from "../../support/until.ts";

async function subscriber(bench: OscBench): Promise<OscSocket> {
  const osc = bench.socket();
  await osc.send("/subscribe");
  await osc.ask();
  return osc;
}

const heardAt = ({ heard }: OscSocket, address: string) =>
  heard.filter(([each]) => each === address).map(([, value]) => value);

/** Waits until a change that is made now, after the instrument has had time to echo, has come to a subscriber. */
async function settle({ api }: OscBench, osc: OscSocket): Promise<void> {
  await api.playedUntil(api.instrument.live.clock.seconds + 0.3);
  await api.ok("PATCH /api/patch", { params: { "echo.mix": Math.random() } });
  await osc.next("/param/echo/mix");
}

Deno.test("changes come back at the addresses that would set them", async () => {
  await using bench = await OscBench.start();
  const { api } = bench;
  await api.ok("PUT /api/multi", { parts: [{}, {}] });
  const osc = await subscriber(bench);
  await api.ok("PATCH /api/patch", { params: { "op2.level": 0.25, "op1.wave": "saw", "pll.on": true } });
  await api.ok("PATCH /api/patch?part=2", { params: { "pll.multiplier": 7, "master.tempo": 90 } });
  await api.ok("PATCH /api/multi", { params: { "hall.decay": 9 } });
  await osc.next("/param/hall/decay");
  assert.deepEqual(Object.fromEntries(osc.heard.slice(1).filter(([address]) => !address.includes("ctl"))), {
    "/param/op2/level": 0.25,
    "/knob/fm1": 0.5,
    "/param/op1/wave": "saw",
    "/param/pll/on": 1,
    "/part/2/param/pll/multiplier": 7,
    "/param/master/tempo": 90,
    "/param/hall/decay": 9,
  });
  await api.ok("POST /api/patches/Tine piano/load?part=2");
  assert.deepEqual(await osc.next("/part/2/load"), ["Tine piano"]);
});

Deno.test("a subscriber is not told of its own moves, ramps and loads, but another is", async () => {
  await using bench = await OscBench.start();
  const [mover, other] = [await subscriber(bench), await subscriber(bench)];
  await mover.send("/load", "tine piano");
  assert.deepEqual(await other.next("/load"), ["Tine piano"]);
  await settle(bench, mover);
  assert.deepEqual(heardAt(mover, "/load"), ["init"]);

  mover.heard.length = 0;
  await mover.send("/param/echo/feedback", 0.75, 0.3);
  for (let step = 1; step <= 20; step++) {
    await mover.send("/knob/fm1", step / 23);
    await bench.api.held();
  }
  await until(() => heardAt(other, "/param/echo/feedback").at(-1) === 0.75);
  await until(() => heardAt(other, "/knob/fm1").at(-1) === Math.fround(20 / 23));
  await bench.api.playedUntil(bench.api.instrument.live.clock.seconds + 0.3);
  assert.deepEqual([heardAt(mover, "/knob/fm1"), heardAt(mover, "/param/echo/feedback")], [[], []]);
});

Deno.test("a subscriber learns that somebody else has overruled its change", async () => {
  await using bench = await OscBench.start();
  const osc = await subscriber(bench);
  await osc.send("/param/pll/multiplier", 3);
  await osc.ask();
  await bench.api.ok("PATCH /api/patch", { params: { "pll.multiplier": 6 } });
  assert.deepEqual(await osc.next("/param/pll/multiplier"), [6]);
});

Deno.test("a subscription that names a port has its changes, answers and errors there, until it ends", async () => {
  await using bench = await OscBench.start();
  const [sender, listener, witness] = [bench.socket(), bench.socket(), await subscriber(bench)];
  await sender.send("/subscribe", listener.port);
  await sender.send("/param/pll/multiplier", 5);
  await sender.send("/knob/fm1");
  await listener.next("/knob/fm1");
  await sender.send("/nonsense");
  await listener.next("/error");
  await settle(bench, listener);
  assert.deepEqual([sender.heard, heardAt(listener, "/param/pll/multiplier")], [[], []]);

  await sender.send("/unsubscribe");
  await becomes(async () => (await bench.status()).subscribers, [`127.0.0.1:${witness.port}`]);
});

Deno.test("subscribers that have gone give way, and one that is still heard from stays", async () => {
  await using bench = await OscBench.start();
  const faithful = await subscriber(bench);
  for (let count = 0; count < 40; count++) {
    (await subscriber(bench)).close();
    await faithful.ask();
  }
  assert.equal((await bench.status()).subscribers.length, 16);
  await settle(bench, faithful);
  await settle(bench, faithful);
});

Deno.test("an export, which hurries the instrument's ticks, does not hurry what subscribers are sent", async () => {
  await using bench = await OscBench.start();
  const osc = await subscriber(bench);
  const began = performance.now();
  bench.api.instrument.live.link.set(Flag.FREEWHEELING, 1);
  await bench.api.ok("PATCH /api/patch", { params: { "sub.level": 1 }, ramp: 1 });
  await until(() => heardAt(osc, "/param/sub/level").at(-1) === 1);
  const most = (performance.now() - began) / 1000 * 34 + 2;
  assert.ok(heardAt(osc, "/param/sub/level").length <= most, `${heardAt(osc, "/param/sub/level").length} of ${most}`);
});
