import assert from "node:assert/strict";
import { Cables } from "../../../../../io/audio/devices/jack/cables.ts";

const DAW = "daw:in_1";
const HERE = new Set([DAW]);

Deno.test("a cable is put back when its client returns, or the server does", () => {
  const cables = new Cables();
  cables.look([DAW], HERE);
  assert.deepEqual(cables.look([], HERE), [], "the client is closing");
  assert.deepEqual(cables.look([], new Set()), []);
  assert.deepEqual(cables.look([], HERE), [DAW]);
  cables.look([DAW], HERE);
  cables.unplugAll();
  assert.deepEqual(cables.look([], HERE), [DAW]);
});

Deno.test("a cable that the user pulls out stays out", () => {
  const cables = new Cables();
  cables.add(DAW);
  assert.deepEqual(cables.look([], HERE), [DAW]);
  cables.look([DAW], HERE);
  cables.look([], HERE);
  cables.look([], HERE);
  cables.unplugAll();
  assert.deepEqual(cables.look([], HERE), []);
});
