import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { Api, type Json } from "../../support/api.ts";
import { runCli } from "../../support/cli.ts";
import {
  bankFile,
  joined,
  madeVoice,
  madeVoices,
  packed,
  voiceFile,
  yamahaDump,
  zipOf,
} from "../../support/dx7_files.ts";
import { statusOf } from "../../support/raw_http.ts";
import { becomes } from "../../support/until.ts";

async function afterProgramChange(api: Api, program: number): Promise<string> {
  await api.ok("POST /api/midi", { bytes: [0xb0, 0, 0, 32, program >> 7, 0xc0, program % 128] });
  return (await api.ok("GET /api/patch")).name;
}

Deno.test("an imported bank is in the library and on its program numbers when the answer comes", async () => {
  await using api = await Api.start();
  const report = await api.ok("POST /api/import?name=Pianos.syx&programs=96", bankFile().with(4102, 0));
  assert.deepEqual([report.added, report.banks[0].name, report.programs.count], [32, "Pianos", 32]);
  assert.deepEqual(report.notes.map(({ file, kind }: Json) => [file, kind]), [["Pianos.syx", "mended"]]);
  assert.equal(await afterProgramChange(api, 98), "VOICE 3");

  const { replaced } = await api.ok("POST /api/banks/pianos/programs", { first: 65 });
  assert.deepEqual(replaced.at(-1), { program: 96, name: "VOICE 1" });
  assert.equal(await afterProgramChange(api, 96), "VOICE 32");
  await api.refused(400, /do not fit/, "POST /api/banks/Pianos/programs", { first: 1000 });
  await api.refused(404, /did you mean "Pianos"/, "POST /api/banks/Painos/programs", { first: 0 });

  assert.deepEqual(await api.ok("GET /api/banks"), [await api.ok("GET /api/banks/Pianos")]);
  await api.ok("DELETE /api/banks/Pianos");
  assert.deepEqual(await api.ok("GET /api/banks"), []);
  await api.ok("GET /api/patches/VOICE%203");
});

Deno.test("a deleted bank comes back by undo, and goes again by redo", async () => {
  await using api = await Api.start();
  await api.ok("POST /api/import?name=Pianos.syx", bankFile());
  const banks = await api.ok("GET /api/banks");
  await api.ok("DELETE /api/banks/pianos");
  assert.equal((await api.ok("POST /api/undo")).text, "Delete Pianos");
  assert.deepEqual(await api.ok("GET /api/banks"), banks);
  await api.ok("POST /api/redo");
  assert.deepEqual(await api.ok("GET /api/banks"), []);
});

Deno.test("a file may come as an archive, a form, a JSON patch or a socket message", async () => {
  await using api = await Api.start();
  const client = await api.client();
  const archive = new File([zipOf([{ path: "Pads.syx", bytes: bankFile() }])], "all.zip");
  assert.equal((await client.importFile(archive, { programs: 0 })).banks[0].file, "all.zip/Pads.syx");

  const body = new FormData();
  body.set("file", new File([zipOf([{ path: "a", bytes: voiceFile(madeVoice(40)) }])], "form.zip"));
  assert.equal(
    (await (await client.fetch("/api/import", { method: "POST", body })).json()).banks[0].file,
    "form.zip/a",
  );
  body.set("programs", "3");
  await assert.rejects(client.fetch("/api/import", { method: "POST", body }), /other fields go in the URL/);

  const own = await api.ok("POST /api/import", { name: "Clav", params: { "op2.level": 0.123 } });
  assert.deepEqual(own.banks[0].voices, [{ name: "Clav (2)", added: true }]);
  await client.call("import_file", { file: Buffer.from(voiceFile(madeVoice(41))).toString("base64") });
  assert.ok(client.state.patches.some(({ name }) => name === "VOICE 41"));
});

Deno.test("what holds no voice, or is too large, or went to the wrong route, is refused with the cause", async () => {
  await using api = await Api.start();
  await api.refused(400, /tx.syx: .*TX81Z/, "POST /api/import?name=tx.syx", yamahaDump(4, Array(4096).fill(0)));
  await api.refused(400, /an empty file/, "POST /api/import");
  for (const file of [bankFile(), bankFile(madeVoices(), 2), zipOf([{ path: "a", bytes: bankFile() }])]) {
    await api.refused(400, /--data-binary/, "POST /api/import", file.filter((byte) => ![0, 10, 13].includes(byte)));
  }
  await api.refused(413, /larger than 16 MiB/, "POST /api/import", new Uint8Array(2 ** 24 + 1));
  assert.equal(await statusOf(api.url, "POST /api/import", { "Content-Length": `${2 ** 28 + 1}` }), 413);
  for (const bank of [bankFile(), joined(...madeVoices().map(packed))]) {
    await api.refused(400, /is a DX7 bank, not JSON; send it to POST \/api\/import/, "PUT /api/patch", bank);
  }
  await api.refused(400, /is a DX7 voice/, "PUT /api/patches/Mine", voiceFile(madeVoice(1)));
  await api.refused(400, /not JSON; it holds .*DX21/, "PUT /api/patch", yamahaDump(3, Array(93).fill(0)));
});

Deno.test("export gives the playing sound, a patch, a list or a bank, and says what is lost", async () => {
  await using api = await Api.start();
  const client = await api.client();
  const voices = madeVoices().with(0, madeVoice(1, "\\ A/B's"));
  await client.importFile(bankFile(voices), { name: "Pianos" });
  assert.deepEqual(await client.exportDx7({ bank: "Pianos" }), {
    name: "Pianos.syx",
    bytes: bankFile(voices),
    warnings: [],
  });
  assert.deepEqual(await api.ok("POST /api/export", { patch: "VOICE 2", channel: 5 }), voiceFile(voices[1], 5));
  const { bytes } = await client.exportDx7({ patches: ["VOICE 3", "VOICE 2"] });
  assert.deepEqual([bytes.length, bytes.subarray(6, 262)], [4104, joined(packed(voices[2]), packed(voices[1]))]);

  await api.ok("PUT /api/multi", { parts: [{ patch: "init" }, { patch: "¥ A/B's" }] });
  await api.ok("PATCH /api/patch?part=2", { params: { "dx6.rate1": 12, "pll.on": true } });
  assert.deepEqual(await client.exportDx7({ part: 2 }), {
    name: "¥ A_B's.syx",
    bytes: voiceFile(voices[0].with(0, 12)),
    warnings: [`"¥ A/B's": a DX7 cannot hold PLL (pll.on)`],
  });
  assert.equal((await api.ok("POST /api/export?part=2")).length, 163);
  await api.refused(400, /"init" plays three operators/, "POST /api/export");
  await api.refused(400, /only one of/, "POST /api/export", { patch: "VOICE 2", bank: "Pianos" });
  await api.refused(400, /32/, "POST /api/export", { patches: Array(33).fill("VOICE 2") });
});

Deno.test("a service with a large library has what the command imported, and each edit of a file", async () => {
  await using api = await Api.start();
  await api.ok("POST /api/import", joined(...madeVoices(600, 100).map(packed)));
  const file = api.folder.file("Pianos.syx", bankFile());
  await runCli(["import", file, "--programs", "96", "--data", api.folder.path]);
  await becomes(() => afterProgramChange(api, 97), "VOICE 2");

  api.folder.file("patches/imported/Import 1/VOICE 100.json", `{"params": {"op2.level": 1}}`);
  assert.deepEqual((await api.ok("GET /api/patches/VOICE%20100")).params, { "op2.level": 1 });
});

Deno.test("in a large library, an edited file that only a look at its versions has seen loads as saved", async () => {
  await using api = await Api.start();
  await api.ok("POST /api/import?programs=0", joined(...madeVoices(600, 100).map(packed)));
  const { patches } = api.instrument;
  const file = api.folder.file("patches/imported/Import 1/VOICE 100.json", `{"params": {"op2.level": 1}}`);
  Deno.utimeSync(file, 1000, 1000);
  await api.ok("GET /api/patches/VOICE%20100/versions");
  await api.ok("POST /api/patches/VOICE%20100/load");
  assert.deepEqual(patches.catalog.get("VOICE 100").params, { "op2.level": 1 });
  assert.equal(api.instrument.multi.part().sound.unsaved, false);
});
