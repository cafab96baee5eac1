import assert from "node:assert/strict";
import { PARAMETERS } from "../../../engine/parameters/table.ts";
import { AT_ONCE, bundle, message, OscBench, tagAt, tagIn } from "../../support/osc.ts";
import { assertNear } from "../../support/playing.ts";
import { cents, pitch } from "../../support/spectrum.ts";
import { realTimeTest } from "../../support/stalls.ts";
import { becomes, until } from "../../support/until.ts";

const TWO_PARTS = { parts: [{ channel: 1 }, { channel: 5 }] };

Deno.test("a parameter takes its value in whatever type the sender has", async () => {
  await using bench = await OscBench.start();
  const osc = bench.socket();
  const cases = [
    ["pll.mix", 0.1, 0.1],
    ["pll.mix", { type: "double", value: 1 / 3 }, 1 / 3],
    ["pll.mix", true, 1],
    ["pll.multiplier", 2.7, 3],
    ["pll.multiplier", 5n, 5],
    ["pll.on", true, true],
    ["pll.on", 0, false],
    ["pll.on", "on", true],
    ["op1.wave", "Saw", "saw"],
    ["op1.wave", { type: "integer", value: 1 }, "triangle"],
    ["op1.wave", { type: "symbol", value: "square" }, "square"],
    ["voices.oversampling", 4, 4],
    ["mod1.target", "filter.cutoff", "filter.cutoff"],
  ] as const;
  for (const [id, sent, value] of cases) {
    await osc.send(`/param/${id.replace(".", "/")}`, sent);
    await osc.ask();
    assert.equal(await bench.param(id), value, id);
  }
  await osc.send("/param/hall/decay", 7);
  assert.equal(await osc.ask("/param/hall/decay"), 7);
  assert.equal((await bench.api.ok("GET /api/multi")).params["hall.decay"], 7);
});

Deno.test("every parameter answers, and takes its own answer and both its ends back as 32-bit floats", async () => {
  await using bench = await OscBench.start();
  const osc = bench.socket();
  const before = await bench.api.ok("GET /api/patch");
  await osc.send("/param/*/*");
  await until(() => osc.heard.length === PARAMETERS.length);
  const ends = PARAMETERS.flatMap((row) =>
    row.kind === "range" ? [row.min, row.max].map((end) => message(`/param/${row.id.replace(".", "/")}`, end)) : []
  );
  await osc.sendPacket(bundle(AT_ONCE, ...ends));
  await osc.sendPacket(bundle(AT_ONCE, ...osc.heard.map(([address, value]) => message(address, value))));
  await osc.ask();
  assert.equal((await bench.status()).last_error, null);
  assert.deepEqual(await bench.api.ok("GET /api/patch"), before);
});

Deno.test("a ramp, a knob and a pattern reach the parts that they name", async () => {
  await using bench = await OscBench.start();
  await bench.api.ok("PUT /api/multi", TWO_PARTS);
  const osc = bench.socket();
  await osc.send("/part/2/knob/fm1", 0.5);
  assert.equal(await osc.ask("/part/2/knob/fm1"), 0.5);
  assert.deepEqual([await bench.param("op2.level"), await bench.param("op2.level", 2)], [0, 0.25]);

  await osc.send("/part/*/param/op[23]/ratio", 7);
  await osc.send("/param/op3/level", 1, 3000);
  await osc.ask();
  for (const part of [1, 2]) {
    assert.deepEqual(await Promise.all([1, 2, 3].map((op) => bench.param(`op${op}.ratio`, part))), [1, 7, 7]);
  }
  assert.ok(await until(() => bench.param("op3.level")) < 0.1);
});

Deno.test("a key is held in its part until velocity 0, from whichever port that comes", async () => {
  await using bench = await OscBench.start();
  await bench.api.ok("PUT /api/multi", { parts: [{}, {}] });
  await bench.socket().send("/note", 60, 99.6);
  await bench.socket().send("/part/2/note", 60, 0.2);
  await bench.socket().send("/part/2/note", 64, 100, 0.05);
  await bench.socket().ask();
  await becomes(() => Promise.all([bench.heldIn(1), bench.heldIn(2)]), [[60], [60]]);
  await bench.socket().send("/part/2/note", 60, 0);
  await becomes(() => Promise.all([bench.heldIn(1), bench.heldIn(2)]), [[60], []]);
});

realTimeTest("a fractional note sounds between the keys", async () => {
  await using bench = await OscBench.start();
  const { rate } = bench.api.instrument.live;
  const tape = bench.listen();
  await bench.socket().send("/note", 69.5, 100);
  await until(() => tape.samples.length > tape.onsets[0] + rate / 2);
  const hertz = pitch(tape.samples.slice(tape.onsets[0] + rate / 10, tape.onsets[0] + rate / 2), rate);
  assertNear(cents(hertz, 440), 50, 0.1);
});

Deno.test("MIDI comes as numbers, a blob or the m type, and a sysex request is answered", async () => {
  await using bench = await OscBench.start();
  await bench.api.ok("PUT /api/multi", TWO_PARTS);
  const osc = bench.socket();
  await osc.send("/midi", 144, 60, 100);
  await osc.send("/midi", Uint8Array.of(144, 62, 100, 64, 100));
  await osc.send("/midi", { type: "midi", value: [0, 0xd0, 9, 0] }, { type: "midi", value: [0, 144, 65, 100] });
  await osc.send("/part/2/midi", 144, 70, 100);
  await becomes(() => Promise.all([bench.heldIn(1), bench.heldIn(2)]), [[60, 62, 64, 65], [70]]);

  const identityRequest = [0xf0, 0x7e, 0x7f, 6, 1, 0xf7];
  await osc.send("/midi", Uint8Array.from(identityRequest));
  const [{ buffer, byteOffset, byteLength }] = await osc.next("/midi");
  const { replies } = await bench.api.ok("POST /api/midi", { bytes: identityRequest });
  assert.deepEqual([[...new Uint8Array(buffer, byteOffset, byteLength)]], replies);
});

Deno.test("what follows a load acts on the new sound, even from another port", async () => {
  await using bench = await OscBench.start();
  const [first, second] = [bench.socket(), bench.socket()];
  await first.send("/load", "tine", "piano");
  await second.send("/param/pll/mix", 0.77);
  assert.equal(await second.ask("/load"), "Tine piano");
  assert.equal(await bench.param("pll.mix"), 0.77);
});

Deno.test("a panic is for one part, for later, or for everything that sounds or waits", async () => {
  await using bench = await OscBench.start();
  await bench.api.ok("PUT /api/multi", TWO_PARTS);
  const osc = bench.socket();
  const state = async () => {
    await osc.ask();
    return [await bench.heldIn(1), await bench.heldIn(2), (await bench.api.ok("GET /api/clock")).scheduled];
  };
  await osc.send("/part/*/note", 60, 100);
  await osc.sendPacket(bundle(tagIn(1000), message("/panic")));
  await osc.send("/panic", 0);
  await becomes(state, [[60], [60], 1]);
  await osc.send("/part/2/panic");
  await becomes(state, [[60], [], 1]);
  await osc.sendPacket(bundle(tagIn(0.2), message("/panic")));
  await becomes(state, [[], [], 1]);
  await osc.send("/note", 62, 100);
  await osc.send("/panic", 1);
  await becomes(state, [[], [], 0]);
});

Deno.test("a fader's moves are undone and redone, and a button's release does nothing", async () => {
  await using bench = await OscBench.start();
  const osc = bench.socket();
  await osc.send("/param/pll/mix", 0.5);
  for (const [address, mix] of [["/undo", 1], ["/redo", 0.5]] as const) {
    for (const button of [1, 0]) await osc.send(address, button);
    assert.equal(await osc.ask("/param/pll/mix"), mix);
  }
  const refused = [
    [message("/redo"), /nothing to redo/],
    [message("/part/1/undo"), /one history/],
    [bundle(tagIn(1000), message("/undo")), /without a time tag/],
  ] as const;
  for (const [packet, cause] of refused) {
    await osc.sendPacket(packet);
    assert.match((await osc.next("/error")).join(), cause);
  }
  assert.equal(await bench.param("pll.mix"), 0.5);
});

realTimeTest("time tags are kept to the sample, in separate packets and in nested bundles", async () => {
  await using bench = await OscBench.start();
  const { api, api: { instrument: { live } } } = bench;
  await api.ok("PATCH /api/patch", { params: { "amp.release": 0.005, "amp.attack": 0 } });
  const osc = bench.socket();
  const tape = bench.listen();
  const second = Math.ceil(Date.now() / 1000) + 2;
  const expected = (second - Date.now() / 1000 + live.clock.seconds) * live.rate;
  // A step is no whole number of blocks, so an event that waited for a block's edge would show.
  const step = 9001;
  const at = (index, ...inner) =>
    bundle(tagAt(second, index * step / live.rate), message("/note", 93, 100, 0.02), ...inner);
  for (const packet of [at(3), at(0, at(1, at(2))), at(4)]) {
    await osc.sendPacket(packet);
    await osc.ask();
  }
  await until(() => tape.onsets.length === 5);
  assert.deepEqual(tape.onsets.map((onset) => onset - tape.onsets[0]), [0, 1, 2, 3, 4].map((index) => index * step));
  // `Date.now` counts whole milliseconds, and the engine has its own delay of half of one.
  assertNear(tape.firstFrame + tape.onsets[0], expected, 0.004 * live.rate, "the first frame");
});

Deno.test("a bundle that is late plays at once", async () => {
  await using bench = await OscBench.start();
  await bench.socket().sendPacket(bundle(tagAt(0), message("/note", 60, 100)));
  await becomes(() => bench.api.held(), [60]);
});

Deno.test("a mistake is answered at /error with its remedy, and changes nothing", async () => {
  await using bench = await OscBench.start();
  const osc = bench.socket();
  const before = await bench.api.ok("GET /api/patch");
  const mistakes = [
    [message("/param/pll/mixx", 1), /did you mean "pll.mix"/],
    [message("/param/pll/mix", 2), /cannot be 2: it takes a number from 0 to 1/],
    [message("/param/pll/mix", NaN), /cannot be NaN/],
    [message("/param/pll/mix", 1, -1), /ramp cannot be -1/],
    [message("/param/op1/wave", 4), /it takes sine, triangle, saw, square/],
    [message("/param/pll.mix", 1), /did you mean "\/param\/GROUP\/NAME"/],
    [message("/param/zz*/mix", 1), /matches no parameter/],
    [message("/knob/fm3", 1), /did you mean "fm1"/],
    [message("/knob/fm1", "up"), /it takes a number/],
    [message("/notes", 60, 100), /did you mean "\/note"/],
    [message("/note", 60), /a note, a velocity and optional seconds, not 1 argument/],
    [message("/note", 128, 100), /note cannot be 128/],
    [message("/midi", 144, 60), /whole MIDI messages/],
    [message("/load", "Tine pianno"), /Tine piano/],
    [message("/part/3/note", 60, 100), /there is no part 3/],
    [message("/part/two/note", 60, 100), /a part's number/],
    [message("/1/fader1", 1), /there are \/param/],
    [message("/subscribe", 70_000), /from 1 to 65535/],
    [message("/subscribe", bench.port), /the instrument's own/],
    [bundle(tagIn(4000), message("/note", 60, 100)), /s ahead, and the most is an hour/],
  ] as const;
  for (const [packet, cause] of mistakes) {
    await osc.sendPacket(packet);
    const [detail, address] = await osc.next("/error");
    assert.match(detail, cause);
    assert.equal(address, "address" in packet ? packet.address : "/note");
  }
  assert.deepEqual([await bench.api.ok("GET /api/patch"), await bench.api.held()], [before, []]);
  assert.equal((await bench.status()).errors, mistakes.length);
});
