import assert from "node:assert/strict";
import { DEMO_MULTI } from "../../../engine/multi/factory.ts";
import { Api, type Json } from "../../support/api.ts";
import { midiFile } from "../../support/midi_files.ts";
import { ScratchFolder } from "../../support/scratch_folder.ts";
import { until } from "../../support/until.ts";

const MINE = { name: "Mine", params: { "op2.level": 0.3 } };

async function assertMineIsBack(api: Api): Promise<void> {
  const { name, params } = await api.ok("GET /api/patch");
  assert.deepEqual([name, params["op2.level"]], ["Mine", 0.3]);
}

Deno.test("the demo plays its own multi, and an unsaved sound comes back however it ends", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/patch", MINE);
  const song = midiFile([[[0, 0x90, 60, 100], [48, 0x80, 60, 0]]]);
  const endings = [
    () => api.ok("DELETE /api/play"),
    () => api.ok("POST /api/panic"),
    () => api.ok("POST /api/demo").then(() => api.ok("DELETE /api/play")),
    () => fetch(`${api.url}/api/play`, { method: "POST", body: song }).then((answer) => answer.json()),
  ];
  for (const end of endings) {
    const { name, warnings } = await api.ok("POST /api/demo");
    assert.deepEqual([name, warnings, (await api.ok("GET /api/multi")).name], ["the demo", [], DEMO_MULTI.name]);
    await until(async () => (await api.ok("GET /api/voices")).some(({ state }: Json) => state === "held"));
    await end();
    await assertMineIsBack(api);
  }
});

Deno.test("the player's sound comes back when the song ends by itself", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/patch", MINE);
  await api.ok("POST /api/demo");
  // As the playback does on reaching the end, and with no word to the demo.
  await api.instrument.playback.stop();
  await until(() => api.instrument.multi.isOnePatch);
  await assertMineIsBack(api);
});

Deno.test("a sound that is chosen or edited during the demo stays", async () => {
  await using api = await Api.start();
  await api.ok("POST /api/demo");
  await api.ok("PATCH /api/multi/parts/2", { level: -30 });
  await api.instrument.demo.stop();
  assert.equal((await api.ok("GET /api/multi")).parts[1].level, -30);
});

Deno.test("the demo says which of its parts the channel setting shuts out", async () => {
  await using api = await Api.start({ start: { channel: 2 } });
  assert.match((await api.ok("POST /api/demo")).warnings[0], /no key can reach part 1: it is on channel 1/);
});

Deno.test("quitting during the demo leaves the player's sound for the next start", async () => {
  using folder = new ScratchFolder();
  {
    await using api = await Api.start({ data: folder.path });
    await api.ok("PUT /api/patch", MINE);
    await api.ok("POST /api/demo");
  }
  await using api = await Api.start({ data: folder.path });
  await assertMineIsBack(api);
});
