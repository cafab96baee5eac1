import assert from "node:assert/strict";
import { readSetupFile } from "../../../instrument/setup/setup_file.ts";
import { Api, type Json } from "../../support/api.ts";

const PENTATONIC = "! five.scl\nJust pentatonic\n5\n9/8\n5/4\n3/2\n5/3\n2/1\n";

Deno.test("a change of settings applies whole or not at all", async () => {
  await using api = await Api.start();
  const before = await api.ok("GET /api/settings");
  const { allowed } = await api.refused(400, /channel cannot be 17/, "PATCH /api/settings", {
    thru: true,
    channel: 17,
  });
  assert.equal(allowed, `"all" or a whole number from 1 to 16`);
  await api.refused(400, /unknown field "params.op2.level"/, "PATCH /api/settings", { params: { "op2.level": 1 } });
  assert.deepEqual(await api.ok("PATCH /api/settings", before), before);
  const after = await api.ok("PATCH /api/settings", { channel: 2, params: { "master.tempo": 90 } });
  assert.deepEqual(after, { ...before, channel: 2, params: { ...before.params, "master.tempo": 90 } });
  assert.equal((await api.ok("GET /api/clock")).tempo, 90);
});

Deno.test("ports are switched one at a time, and can be forgotten", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/ports/Keys%2F1", { enabled: false });
  await api.ok("PATCH /api/settings", { ports: { Pads: true, Old: false } });
  assert.deepEqual((await api.ok("PATCH /api/settings", { ports: { Old: null } })).ports, {
    "Keys/1": false,
    Pads: true,
  });
});

Deno.test("a Scala file retunes the keys, and a bad one is refused with its line while the old tuning stays", async () => {
  await using api = await Api.start();
  const tuning = await api.ok("PUT /api/tuning/scl", PENTATONIC.replaceAll("\n", "\r\n"));
  assert.equal(tuning.description, "Just pentatonic");
  assert.ok(Math.abs(tuning.frequencies[63] / tuning.frequencies[60] - 1.5) < 1e-12);
  await api.refused(400, /line 5/, "PUT /api/tuning", { scl: PENTATONIC.replace("5/4", "five") });
  await api.refused(400, /line 1/, "PUT /api/tuning/kbm", "nonsense");
  await api.refused(400, /frequencies can only be read/, "PUT /api/tuning", { frequencies: tuning.frequencies });
  await api.refused(413, /1 MiB/, "PUT /api/tuning/scl", "!".repeat(2 ** 20 + 1));
  assert.deepEqual(await api.ok("GET /api/tuning"), tuning);
  const mapped = await api.ok("PUT /api/tuning/kbm", "0\n0\n127\n60\n60\n200.0\n0\n");
  assert.ok(Math.abs(mapped.frequencies[63] - 300) < 1e-9);
  assert.ok(Math.abs((await api.ok("DELETE /api/tuning")).frequencies[69] - 440) < 1e-9);
  for (const answer of [await api.ok("GET /api/tuning"), tuning]) {
    assert.deepEqual(await api.ok("PUT /api/tuning", answer), answer);
  }
});

Deno.test("an exported setup is a setup file, and loading it brings everything back", async () => {
  await using api = await Api.start();
  const plain = await api.ok("GET /api/setup");
  await api.refused(400, /format 2, from a newer release/, "PUT /api/setup", { ...plain, format: 2, layers: [] });
  await api.ok("PATCH /api/patch", { params: { "op3.level": 2, "master.volume": -4 } });
  await api.ok("PATCH /api/settings", { channel: 7 });
  await api.ok("PUT /api/tuning", { scl: PENTATONIC });
  await api.ok("POST /api/mappings", { controller: 20, target: "fm1", port: "Keys" });
  const exported = await api.ok("GET /api/setup");
  const { patch, player, channel, tuning, mappings } = await readSetupFile(
    api.folder.file("a.json", JSON.stringify(exported)),
  );
  assert.deepEqual([patch.params["op3.level"], player?.["master.volume"], channel, tuning?.scl], [
    2,
    -4,
    7,
    PENTATONIC,
  ]);
  assert.deepEqual(mappings, [{ controller: 20, target: "fm1", mode: "absolute", port: "Keys" }]);

  await api.refused(400, /line 1/, "PUT /api/setup", { ...plain, tuning: { kbm: "x" } });
  await api.refused(400, /cannot be a name/, "PUT /api/setup", { ...plain, patch: { name: "..", params: {} } });
  assert.deepEqual(await api.ok("GET /api/setup"), exported);
  assert.deepEqual(await api.ok("PUT /api/setup", { patch: plain.patch }), plain);
  assert.deepEqual(await api.ok("PUT /api/setup", exported), exported);
});

Deno.test("controllers are mapped, replaced and forgotten, and reserved ones refused", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/mappings", {
    mappings: [{ controller: 20, target: "fm1" }, { controller: 21, target: "fm2" }],
  });
  const targets = (mappings: Json[]) => mappings.map(({ target }) => target);
  assert.deepEqual(targets(await api.ok("POST /api/mappings", { controller: 20, target: "sub.level" })), [
    "fm2",
    "sub.level",
  ]);
  await api.refused(400, /kept for a pedal/, "POST /api/mappings", { controller: 64, target: "fm1" });
  await api.refused(400, /did you mean "sub.level"/, "PUT /api/mappings", {
    mappings: [{ controller: 9, target: "sub.levl" }],
  });
  await api.ok("POST /api/midi", { bytes: [0xb3, 20, 127] });
  assert.equal((await api.ok("GET /api/patch")).params["sub.level"], 1);
  assert.deepEqual(targets(await api.ok("DELETE /api/mappings?controller=20")), ["fm2"]);
  await api.ok("POST /api/midi", { bytes: [0xb3, 20, 0] });
  assert.equal((await api.ok("GET /api/patch")).params["sub.level"], 1);
  assert.deepEqual(await api.ok("DELETE /api/mappings"), []);
});

Deno.test("a controller can keep its other targets, whether one is added or learned", async () => {
  await using api = await Api.start();
  const listed = async () => (await api.ok("GET /api/mappings")).map(({ target, max }: Json) => [target, max]);
  await api.ok("POST /api/mappings", { controller: 20, target: "sub.level" });
  await api.ok("POST /api/mappings", { controller: 20, target: "pll.mix", keep: true });
  await api.ok("POST /api/mappings", { controller: 20, target: "sub.level", max: 0.5, keep: true });
  await api.ok("POST /api/mappings/learn", { targets: ["noise.level"], keep: true });
  const { live } = api.instrument;
  await live.send({ type: "midi", bytes: [0xb4, 20, 0], source: live.sources.forPort("Keys") });
  assert.deepEqual(await listed(), [["sub.level", 0.5], ["pll.mix", undefined], ["noise.level", undefined]]);
  await api.ok("POST /api/midi", { bytes: [0xb0, 20, 127] });
  const { params } = await api.ok("GET /api/patch");
  assert.deepEqual([params["sub.level"], params["pll.mix"], params["noise.level"]], [0.5, 1, 1]);

  const fader = { controller: 20, target: "filter.cutoff" };
  await api.refused(400, /"min": filter.cutoff cannot be 1: it takes/, "POST /api/mappings", { ...fader, min: 1 });
  await api.refused(400, /needs the "port"/, "POST /api/mappings", { ...fader, feedback: true });
  await api.ok("POST /api/mappings", fader);
  assert.deepEqual(await listed(), [["filter.cutoff", undefined]]);
});

Deno.test("one pass learns the eight knobs; what a port teaches is its own, and what a socket teaches is anyone's", async () => {
  await using api = await Api.start();
  const client = await api.client();
  const { live } = api.instrument;
  assert.equal((await api.ok("POST /api/mappings/learn")).learning.length, 8);
  await live.send({ type: "midi", bytes: [0xb1, 20, 0], source: live.sources.forPort("Keys") });
  await client.call("midi", { bytes: [0xb0, 21, 0] });
  assert.deepEqual(client.state.mappings, [
    { controller: 20, channel: 2, port: "Keys", target: "fm1", mode: "absolute" },
    { controller: 21, channel: 1, target: "fm2", mode: "absolute" },
  ]);
  assert.equal(client.state.learning[0], "ratio1");
  assert.deepEqual(await api.ok("DELETE /api/mappings/learn"), { learning: [] });
  await api.ok("POST /api/midi", { bytes: [0xb1, 20, 127, 0xb0, 21, 127, 22, 127] });
  const { fm1, fm2 } = await api.ok("GET /api/knobs");
  assert.deepEqual([fm1 === 1, fm2, (await api.ok("GET /api/mappings")).length], [false, 1, 2]);
  await api.refused(400, /unknown parameter/, "POST /api/mappings/learn", { targets: ["nothing"] });
});

Deno.test("a pair that sends its low half first is stored as one mapping", async () => {
  await using api = await Api.start();
  const { live } = api.instrument;
  const source = live.sources.forPort("Keys");
  await api.ok("POST /api/mappings/learn", { targets: ["fm1", "fm2"] });
  await live.send([[0xb0, 48, 3], [0xb0, 16, 10]].map((bytes) => ({ type: "midi", bytes, source })));
  assert.deepEqual(await api.ok("GET /api/mappings"), [
    { controller: 16, channel: 1, port: "Keys", target: "fm1", mode: "14bit" },
  ]);
});

Deno.test("the monitor shows what came in, and why a message was ignored", async () => {
  await using api = await Api.start();
  await api.ok("PATCH /api/settings", { channel: 1 });
  await api.ok("POST /api/midi", { bytes: [0x90, 60, 100, 0xe1, 0, 0, 0xf0, 0x7e, 0x7f, 6, 1, 0xf7] });
  assert.deepEqual(
    (await api.ok("GET /api/monitor")).map(({ source, text, ignored }: Json) => [source, text, ignored]),
    [
      ["http", "channel 1: note on C4, velocity 100", undefined],
      ["http", "channel 2: bend -8192", "not on the channel that is listened to"],
      ["http", "sysex, 6 bytes", undefined],
    ],
  );
});

Deno.test("the monitor has words for each kind of channel message", async () => {
  await using api = await Api.start();
  const words = {
    "note off C4": [0x80, 60, 64],
    "note off D4": [0x90, 62, 0],
    "pressure 9 on A4": [0xa0, 69, 9],
    "CC 1 = 2": [0xb0, 1, 2],
    "program 3": [0xc0, 3],
    "pressure 4": [0xd0, 4],
  };
  await api.ok("POST /api/midi", { bytes: Object.values(words).flat() });
  assert.deepEqual(
    (await api.ok("GET /api/monitor")).map(({ text }: Json) => text),
    Object.keys(words).map((text) => `channel 1: ${text}`),
  );
});
