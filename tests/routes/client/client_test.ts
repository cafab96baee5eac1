import assert from "node:assert/strict";
import { ApiError, Client } from "../../../routes/client/client.ts";
import { startServer } from "../../../routes/server.ts";
import { Api } from "../../support/api.ts";
import { runProgram } from "../../support/cli.ts";
import { lastingPort } from "../../support/ports.ts";
import { until } from "../../support/until.ts";

Deno.test("a call resolves once the client's state shows it", async () => {
  await using api = await Api.start();
  const client = await api.client();
  await client.call("set", { params: { "op2.level": 0.25, "master.volume": -3 } });
  assert.deepEqual([client.value("op2.level"), client.value("master.volume")], [0.25, -3]);
  assert.deepEqual([client.state.knobs.fm1, client.state.unsaved], [0.5, true]);
  await client.call("save", { name: "Mine" });
  assert.deepEqual([client.state.patch.name, client.state.unsaved], ["Mine", false]);
  assert.equal(client.state.patches.at(-1)?.name, "Mine");
  await client.call("load", { name: "init" });
  const { patch, settings } = client.state;
  assert.deepEqual({ ...patch, params: { ...patch.params, ...settings.params } }, await api.ok("GET /api/patch"));
  assert.deepEqual(client.state.settings, await api.ok("GET /api/settings"));
});

Deno.test("a refusal rejects a call, and is an event for a send", async () => {
  await using api = await Api.start();
  const client = await api.client();
  const errors: ApiError[] = [];
  client.on("error", (error) => errors.push(error));
  await assert.rejects(client.call("load", { name: "inti" }), (error: ApiError) => error.problem.suggestion === "init");
  // @ts-expect-error: the types refuse it too.
  client.send("notes", { notes: [{ note: "C" }] });
  assert.equal((await until(() => errors[0])).problem.field, "notes[0].note");
  await assert.rejects(client.fetch("/api/patches/none"), ApiError);
});

Deno.test("the client reconnects, catches up and subscribes again", async () => {
  await using api = await Api.start({ port: lastingPort() });
  const client = await api.client();
  const connections: boolean[] = [];
  let notes: (number | null)[] = [];
  client.on("connection", (connected) => connections.push(connected));
  client.subscribe("voices", (voices) => notes = voices.map(({ note }) => note));

  await api.server.close();
  await until(() => !client.connected);
  await assert.rejects(client.call("panic"), /not connected/);
  assert.equal(client.sendMidi([0x90, 50, 100]), false);
  await api.instrument.sound.set({ "op3.level": 2 });

  await using _again = await startServer(api.instrument, { port: Number(new URL(api.url).port) });
  await until(() => client.connected);
  assert.equal(client.value("op3.level"), 2);
  client.sendMidi([0x90, 64, 100]);
  await until(() => notes.includes(64));
  assert.deepEqual([connections, notes.includes(50)], [[false, true], false]);
});

Deno.test("connecting says why it failed", async () => {
  await using api = await Api.start({ token: "right", port: lastingPort() });
  await assert.rejects(Client.connect(api.url, { token: "wrong" }), /token is missing or wrong/);
  using client = await Client.connect(new URL(api.url).host, { token: "right" });
  assert.equal((await (await client.fetch("/api/patch")).json()).name, "default");
  await api.server.close();
  await assert.rejects(Client.connect(api.url), /cannot reach quadrature/);
});

Deno.test("the client bundles for a browser with none of the server's code", async () => {
  const source = new URL(import.meta.resolve("../../../routes/client/client.ts")).href;
  const { stdout, stderr, code } = await runProgram(Deno.execPath(), ["bundle", "--platform=browser", source]);
  assert.equal(code, 0, stderr);
  assert.deepEqual(stdout.match(/(?<=^\/\/ .*)\w+\.[jt]s$/gm), ["mirror.ts", "client.ts"]);
});
