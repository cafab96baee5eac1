import assert from "node:assert/strict";
import { FACTORY_PATCHES } from "../../../engine/factory/mod.ts";
import { Api, type Json } from "../../support/api.ts";
import { bankFile } from "../../support/dx7_files.ts";
import { writeOld } from "../../support/large_library.ts";

Deno.test("renaming", async (t) => {
  await using api = await Api.start();
  const client = await api.client();
  const rename = (name: string, to: string) => client.call("rename_patch", { name, to });
  const own = () => client.state.patches.filter(({ factory }) => !factory).map(({ name }) => name);

  await t.step("a patch takes along all that names it, and undo brings all of that back", async () => {
    await api.ok("POST /api/import?name=Pianos&programs=96", bankFile());
    await client.call("load", { name: "VOICE 2" });
    await client.call("set", { params: { "pll.mix": 0.25 } });
    await client.call("save", { name: "VOICE 2" });
    writeOld(api.folder.file("multis/Duo.json"), { parts: [{ patch: "voice 2" }, { patch: "Flute" }] });
    await api.ok("PUT /api/set_list", { entries: [{ patch: "Flute" }, { patch: "VOICE 2" }] });
    await client.call("go_to_entry", { entry: 2 });

    async function assertCalled(name: string, other: string) {
      const { patch, unsaved, set_list } = client.state;
      assert.deepEqual([patch.name, unsaved, set_list.position], [name, false, 2]);
      assert.deepEqual(set_list.entries.map((entry: Json) => [entry.patch, entry.missing])[1], [name, false]);
      assert.equal((await client.call("read_bank", { name: "Pianos" })).patches[1], name);
      assert.equal((await client.call("read_multi", { name: "Duo" })).parts[0].patch.name, name);
      assert.equal((await client.call("list_versions", { name })).length, 1);
      assert.deepEqual(client.state.patches.find((patch) => patch.name === name)?.programs, [97]);
      assert.ok(!own().includes(other));
      assert.deepEqual((await client.call("get_library")).deleted, []);
    }

    assert.equal((await rename("voice 2", " Glass ")).params["pll.mix"], 0.25);
    await assertCalled("Glass", "VOICE 2");
    assert.ok(Deno.statSync(api.folder.file("patches/imported/Pianos/Glass.json")).isFile);
    assert.equal((await client.call("undo")).text, "Rename VOICE 2");
    await assertCalled("VOICE 2", "Glass");
    await client.call("redo");
    await assertCalled("Glass", "VOICE 2");
    for (
      const load of [
        () => api.ok("POST /api/midi", { bytes: [0xc0, 97] }),
        () => client.call("go_to_entry", { entry: 2 }),
      ]
    ) {
      await client.call("load", { name: "init" });
      await load();
      assert.equal((await api.ok("GET /api/patch")).name, "Glass");
    }
  });

  await t.step("only the case may change, and a file keeps its comments", async () => {
    const file = api.folder.file("patches/reed.json", `// For the encore\n{"params": {}}`);
    await rename("reed", "REED");
    assert.match(Deno.readTextFileSync(file), /^\/\/ For the encore\n.*"REED"/s);
    await client.call("undo");
    assert.ok(own().includes("reed"));
  });

  await t.step("a patch that hid one of the factory's keeps that number, until it is undone", async () => {
    const program = FACTORY_PATCHES.findIndex(({ name }) => name === "Marimba");
    await client.call("save", { name: "Marimba", params: {} });
    const before = await client.call("list_programs");
    await rename("Marimba", "Wood");
    assert.equal((await client.call("list_programs"))[program].name, "Wood");
    await client.call("undo");
    assert.deepEqual(await client.call("list_programs"), before);
    assert.ok(own().includes("Marimba"));
  });

  await t.step("what cannot be renamed is refused, and nothing changes", async () => {
    const before = await api.ok("GET /api/patches");
    for (const to of ["glass", "Flute", "init"]) {
      await api.refused(409, /already/, "POST /api/patches/reed/rename", { to });
    }
    await api.refused(400, /cannot be a name/, "POST /api/patches/reed/rename", { to: " " });
    await api.refused(409, /factory patch/, "POST /api/patches/Flute/rename", { to: "Pipe" });
    await api.refused(404, /did you mean "reed"/, "POST /api/patches/read/rename", { to: "Pipe" });
    assert.deepEqual(await api.ok("GET /api/patches"), before);
  });

  await t.step("a multi takes along its entries in the set list, and plays on under its new name", async () => {
    await api.ok("PUT /api/set_list", { entries: [{ multi: "Duo" }, { patch: "Duo" }] });
    await client.call("load_multi", { name: "Duo" });
    const shown = () => {
      const { multi, set_list: { entries: [first, second] } }: Json = client.state;
      return [multi.name, multi.unsaved, first.multi, first.missing, second.patch];
    };
    await client.call("rename_multi", { name: "Duo", to: "Pair" });
    assert.deepEqual(shown(), ["Pair", false, "Pair", false, "Duo"]);
    await client.call("undo");
    assert.deepEqual(shown(), ["Duo", false, "Duo", false, "Duo"]);
  });
});
