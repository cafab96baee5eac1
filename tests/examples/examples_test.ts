import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { Api } from "../support/api.ts";
import { runProgram } from "../support/cli.ts";
import { systemTest } from "../support/system.ts";
import { until } from "../support/until.ts";

async function runExample(program: string, flags: string[], name: string, ...args: string[]) {
  const path = fileURLToPath(import.meta.resolve(`../../examples/${name}`));
  const { code, stdout, stderr } = await runProgram(program, [...flags, path, ...args], { env: { no_proxy: "*" } });
  assert.equal(code, 0, stdout + stderr);
  return stdout;
}

/** Gathers the notes that have a voice, from now on. */
function notesHeard({ instrument: { live } }: Api): Set<number | null> {
  const notes = new Set<number | null>();
  live.ticks.add(() => live.state.voices.forEach(({ note }) => note && notes.add(note)));
  return notes;
}

systemTest("the curl example plays a chord and saves its sound", ["sh", "curl"], async () => {
  await using api = await Api.start();
  const notes = notesHeard(api);
  await runExample("sh", [], "tour.sh", api.url);
  await until(() => notes.size === 3);
  assert.deepEqual(notes, new Set([48, 55, 64]));
  const { params } = await api.ok("GET /api/patches/From curl");
  assert.deepEqual(params, { "op2.level": 0.6, "pll.on": true, "pll.mix": 0.4, "amp.release": 0.8 });
});

systemTest("the Python example plays its bass line", ["python3"], async () => {
  await using api = await Api.start();
  await api.ok("PATCH /api/patch", { params: { "master.tempo": 240, "amp.release": 10, "voices.count": 8 } });
  const notes = notesHeard(api);
  await runExample("python3", [], "sequencer.py", api.url, "1");
  await until(() => notes.size === 6);
  assert.deepEqual(notes, new Set([36, 48, 43, 46, 51, 50]));
});

Deno.test("the Deno example sees its PLL lock, and leaves no key down", async () => {
  await using api = await Api.start();
  assert.match(await runExample(Deno.execPath(), ["run", "-A"], "watch_lock.ts", api.url), /Hz, locked\n/);
  await until(async () => (await api.held()).length === 0);
});
