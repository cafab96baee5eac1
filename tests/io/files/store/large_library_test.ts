import assert from "node:assert/strict";
import { INIT } from "../../../../engine/patch/patch.ts";
import { DataFolder } from "../../../../io/files/store/data_folder.ts";
import { PatchLibrary } from "../../../../io/files/store/library.ts";
import { DiskCount, fillLibrary, LARGE, voiceName, voicePath, writeOld } from "../../../support/large_library.ts";
import { ScratchFolder } from "../../../support/scratch_folder.ts";

Deno.test("a large library", async (t) => {
  using folder = new ScratchFolder();
  using disk = new DiskCount();
  fillLibrary(folder.path);
  const open = () => new PatchLibrary(new DataFolder(folder.path));
  const index = folder.file("cache/patches.index");

  await t.step("gives a patch without an index, and reads no other", async () => {
    const library = open();
    assert.equal((await library.get(voiceName(500))).params["op2.level"], 0.05);
    assert.equal((await library.get("Warm pad")).name, "Warm pad");
    assert.equal(disk.take().reads, 2);
    assert.equal(library.catalog.unread, LARGE - 1);
  });

  await t.step("is read once, and from then on listed from its index", async () => {
    const listed = (await open().read()).list();
    assert.equal(disk.take().reads, LARGE);
    assert.deepEqual((await open().read()).list(), listed);
    assert.deepEqual(disk.take(), { looks: LARGE, reads: 0 });
  });

  await t.step("looks at no other file to save, delete, glance or search", async () => {
    const library = open();
    await library.read();
    disk.take();
    await library.save({ ...INIT, name: "Mine", tags: ["PAD"] });
    await library.get("Mine");
    const { total, tags } = (await library.glance()).search.page({ tag: "pAd", factory: false, offset: 0, limit: 5 });
    assert.equal(total, Math.ceil(LARGE * 2 / 3) + 1);
    assert.deepEqual(tags.filter((tag) => /^pad$/i.test(tag)), ["pad"]);
    await library.delete("Mine");
    assert.deepEqual(disk.take(), { looks: 0, reads: 0 });
  });

  await t.step("believes its files over its index", async () => {
    writeOld(voicePath(folder.path, 1), { name: "Changed", params: { "op2.level": 0.5 } });
    writeOld(voicePath(folder.path, 3), { description: "Edited", params: { "op2.level": 0.25 } });
    Deno.removeSync(voicePath(folder.path, 2));
    const library = open();
    await library.useIndex();
    assert.equal((await library.get(voiceName(3))).params["op2.level"], 0.25);
    await assert.rejects(library.get(voiceName(1)), /no patch is called/);
    await assert.rejects(library.get(voiceName(2)), /no patch is called/);
    assert.equal((await open().get("changed")).params["op2.level"], 0.5);
  });

  await t.step("is the same when its index is lost, cut short or altered", async () => {
    const listed = (await open().read()).list();
    const text = Deno.readTextFileSync(index);
    for (const damaged of [undefined, text.slice(0, 5000), text.replace("Made", "Mode")]) {
      if (damaged === undefined) Deno.removeSync(folder.file("cache"), { recursive: true });
      else Deno.writeTextFileSync(index, damaged);
      assert.deepEqual((await open().read()).list(), listed);
    }
    disk.take();
    await open().read();
    assert.equal(disk.take().reads, 0);
  });

  await t.step("saves over a patch whose file is called otherwise", async () => {
    await open().save({ ...INIT, name: "Changed" });
    assert.deepEqual(JSON.parse(Deno.readTextFileSync(voicePath(folder.path, 1))).params, {});
  });
});
