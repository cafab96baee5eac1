import assert from "node:assert/strict";
import { FACTORY_MULTIS } from "../../engine/mod.ts";
import { runCli } from "../support/cli.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";

Deno.test("multis lists the stored multis, and reports one that it skips without failing", async () => {
  using folder = new ScratchFolder();
  Deno.mkdirSync(folder.file("multis"));
  folder.file("multis/Duo.json", JSON.stringify({ description: "Two\nlines", parts: [{ patch: "Flute" }, {}] }));
  folder.file("multis/Lost.json", JSON.stringify({ parts: [{ patch: "Gone" }] }));
  const json = await runCli(["multis", "--json", "--data", folder.path]);
  assert.deepEqual([json.code, JSON.parse(json.stdout).slice(FACTORY_MULTIS.length)], [0, [
    { name: "Duo", description: "Two\nlines", tags: [], parts: 2, factory: false },
  ]]);
  assert.match(json.stderr, /skipped .*Lost\.json: part 1: "patch": no patch is called "Gone"/);
  assert.match((await runCli(["multis", "--data", folder.path])).stdout, /^Duo +2 +Two lines$/m);
  assert.deepEqual(folder.list(), ["multis"]);
});
