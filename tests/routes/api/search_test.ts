import assert from "node:assert/strict";
import { FACTORY_PATCHES } from "../../../engine/factory/mod.ts";
import { Client } from "../../../routes/client/client.ts";
import { Api, type Json } from "../../support/api.ts";
import { DiskCount, fillLibrary, LARGE, voiceName, writeOld } from "../../support/large_library.ts";
import { ScratchFolder } from "../../support/scratch_folder.ts";
import { systemTest } from "../../support/system.ts";
import { becomes } from "../../support/until.ts";

const namesOf = (items: readonly { name: string }[]) => items.map(({ name }) => name);

Deno.test("a service with a large library", async (t) => {
  using data = new ScratchFolder();
  using disk = new DiskCount();
  fillLibrary(data.path);
  writeOld(data.file("programs.json"), { programs: { 100: voiceName(300) } });
  const size = FACTORY_PATCHES.length + LARGE;
  let unreadAtOpening;
  await using api = await Api.start({
    data: data.path,
    opened: ({ patches }) => unreadAtOpening = patches.catalog.unread,
  });

  await t.step("opens having read only the patches that have numbers, which program changes load", async () => {
    assert.equal(unreadAtOpening, LARGE - 1);
    await api.ok("POST /api/midi", { bytes: [0xc0, 100] });
    assert.equal((await api.ok("GET /api/patch")).params["op2.level"], 0.03);
  });

  await t.step("gives a released client the whole list, and again at each change", async () => {
    await api.instrument.patches.listed();
    const client = await api.client();
    assert.equal(client.state.patches.length, size);
    await api.ok("PUT /api/patches/Zebra", { params: {} });
    await becomes(() => client.state.patches.at(-1)?.name, "Zebra");
    await client.call("delete_patch", { name: "Zebra" });
    assert.equal(client.state.patches.length, size);
  });

  await t.step("gives a client that wants no lists only their sizes", async () => {
    const socket = await api.socket("/ws?lists=false");
    const state = await socket.next("state");
    assert.deepEqual([state.patches, state.multis, state.library.patches.size], [undefined, undefined, size]);
    using client = await Client.connect(api.url, { lists: false });
    await client.call("save", { name: "Zebra" });
    assert.deepEqual([client.state.patches, client.state.library.patches.size], [[], size + 1]);
    await client.call("delete_patch", { name: "Zebra" });
    await socket.next("library");
    assert.ok(!socket.messages.some(({ type }) => type === "patches"));
    await api.refused(400, /"lists" takes true or false/, "GET /ws?lists=some");
  });

  await t.step("searches by words, tags and pages, and reads no file for it", async () => {
    const all: Json[] = await api.ok("GET /api/patches");
    disk.take();
    const search = (query: string) => api.ok(`GET /api/search/patches?${query}`);
    assert.deepEqual((await search("offset=200&limit=30")).items, all.slice(200, 230));
    const found = await search("text=BELL+061+made&name=voice+0614");
    assert.deepEqual(namesOf(found.items), [611, 614, 617].map(voiceName));
    assert.deepEqual([found.total, found.position, found.named.name], [3, 1, voiceName(614)]);
    const pads = await search(`tag=PAD&factory=false&limit=3&name=${voiceName(2)}`);
    assert.deepEqual(namesOf(pads.items), [0, 1, 3].map(voiceName));
    assert.deepEqual([pads.position, pads.named.name], [null, voiceName(2)]);
    assert.deepEqual((await search("offset=99999")).items, []);
    const named = await api.ok("POST /api/search/patches", { names: ["nothing", voiceName(300)] });
    assert.deepEqual(named.map(({ programs }: Json) => programs), [[100]]);
    await api.refused(400, /limit/, "GET /api/search/patches?limit=5000");
    assert.equal(disk.take().reads, 0);
    assert.deepEqual((await api.ok("GET /api/search/multis")).items, await api.ok("GET /api/multis"));
  });

  await t.step("reads one file to load a patch, and none to save another", async () => {
    await api.ok(`POST /api/patches/${voiceName(77)}/load`);
    assert.ok(disk.take().reads <= 1);
    await api.ok("PUT /api/patches/Mine", { program: 101 });
    assert.equal(disk.take().reads, 0);
  });
});

systemTest("a file whose name is not UTF-8 is reported, be it a patch, a multi or a bank", ["sh"], async () => {
  if (Deno.build.os !== "linux") return;
  await using api = await Api.start();
  const script = `for in in patches multis banks; do mkdir -p $in; echo '{}' > "$in/$(printf 'Fl\\374gel').json"; done`;
  await new Deno.Command("sh", { args: ["-c", script], cwd: api.folder.path }).output();
  const library = await api.ok("GET /api/library");
  for (const { skipped } of [library, library.multis, library.banks]) {
    assert.match(skipped[0].message, /Fl.gel\.json: its name is not in UTF-8/);
  }
  assert.equal(api.warnings.filter((warning) => warning.includes("not in UTF-8")).length, 3);
});
