import assert from "node:assert/strict";
import { FACTORY_MULTIS } from "../../../../engine/multi/factory.ts";
import type { Multi } from "../../../../engine/multi/multi.ts";
import { parseMulti } from "../../../../engine/multi/parse_multi.ts";
import { INIT, type Patch } from "../../../../engine/patch/patch.ts";
import { DataFolder } from "../../../../io/files/store/data_folder.ts";
import { PatchLibrary } from "../../../../io/files/store/library.ts";
import { readMultiFile } from "../../../../io/files/store/multi_file.ts";
import { MultiLibrary } from "../../../../io/files/store/multi_library.ts";
import { ScratchFolder } from "../../../support/scratch_folder.ts";

const patch = (name: string, level = 0.5): Patch => ({ format: 1, name, params: { "op2.level": level } });
const multi = (name: string, level = -3): Multi => ({
  format: 1,
  name,
  parts: [{ keys: [0, 54], patch: patch("Low") }, { level, patch: patch("High") }],
});

class Store extends ScratchFolder {
  readonly patches = new PatchLibrary(new DataFolder(this.path), [INIT]);
  readonly multis = new MultiLibrary(this.patches.folder, this.patches);

  /** The file is given an age, since only then does the library trust what it has read before. */
  drop(name: string, content: object | string): string {
    Deno.mkdirSync(this.multis.path, { recursive: true });
    const file = this.file(`multis/${name}`, typeof content === "string" ? content : JSON.stringify(content));
    Deno.utimeSync(file, 1e9, 1e9);
    return file;
  }

  async problems(): Promise<string[]> {
    return (await this.multis.read()).problems.map(({ message }) => message);
  }
}

Deno.test("a saved multi is one file, with whole patches and without what goes without saying", async () => {
  using store = new Store();
  const glass = { ...patch("Glass"), params: { "op2.level": 0.5, "pll.on": false } };
  const parts = [{ patch: glass, channel: 2, level: 0, keys: [0, 127] as const }];
  await store.multis.save({ format: 1, name: " Solo ", description: "One part", tags: ["live"], parts });
  assert.deepEqual(JSON.parse(Deno.readTextFileSync(store.file("multis/Solo.json"))), {
    format: 1,
    name: "Solo",
    description: "One part",
    tags: ["live"],
    parts: [{ channel: 2, patch: patch("Glass") }],
  });
  assert.deepEqual((await store.multis.read()).list().slice(FACTORY_MULTIS.length), [
    { name: "Solo", description: "One part", tags: ["live"], parts: 1, factory: false },
  ]);
  await assert.rejects(
    store.multis.get("Sollo"),
    /no multi is called "Sollo"; did you mean "Solo"\? \(quadrature multis/,
  );
  await assert.rejects(store.multis.save(multi("..")), /cannot be a name/);
  await assert.rejects(
    store.multis.save({ ...multi("Big"), description: "x".repeat(2 ** 20) }),
    /multi's file would be/,
  );
});

Deno.test("a multi that is saved over or deleted comes back from its versions", async () => {
  using store = new Store();
  const { multis } = store;
  for (const level of [-1, -2, -2]) await multis.save(multi("a/b", level));
  await multis.delete("A/B");
  assert.equal((await multis.read()).size, FACTORY_MULTIS.length);
  assert.deepEqual((await multis.deleted()).map(({ name, version }) => [name, version]), [["a/b", 2]]);
  assert.deepEqual(await multis.version("a/b", 1), multi("a/b", -1));
  await multis.save(await multis.version("a/b", 2));
  assert.deepEqual([await multis.get("a/b"), await multis.deleted()], [multi("a/b", -2), []]);
  await assert.rejects(multis.version("a/b", 3), /it has 2, 1/);
  await assert.rejects(multis.delete("Other"), /no multi is called "Other"/);
});

Deno.test("a patch and a multi with one name share neither a file nor versions", async () => {
  using store = new Store();
  for (const level of [1, 2, 3]) await store.patches.save(patch("Trio", level));
  await store.multis.save(multi("Trio"));
  await store.multis.delete("Trio");
  assert.deepEqual([(await store.patches.versions("Trio")).length, (await store.multis.versions("Trio")).length], [
    2,
    1,
  ]);
  assert.deepEqual([await store.patches.get("Trio"), await store.patches.deleted()], [patch("Trio", 3), []]);
  assert.deepEqual(store.list(), [".lock", "multi_versions", "multis", "patches", "versions"]);
});

Deno.test("a file that names a patch is skipped while it is missing, and follows it until the multi is saved", async () => {
  using store = new Store();
  const level = async () => (await store.multis.get("Duo")).parts[1].patch.params["op2.level"];
  store.drop("Duo.json", { parts: [{ patch: "init" }, { patch: "glass" }] });
  assert.match((await store.problems()).join(), /Duo\.json: part 2: "patch": no patch is called "glass"/);
  await assert.rejects(level(), /no patch is called "glass"/);
  await store.patches.save(patch("Glass", 1));
  assert.deepEqual([await store.problems(), await level()], [[], 1]);
  await store.patches.save(patch("Glass", 2));
  assert.equal(await level(), 2);
  await store.multis.save(await store.multis.get("Duo"));
  await store.patches.delete("Glass");
  assert.equal(await level(), 2);
});

Deno.test("a damaged multi is reported, stops no other, and is kept if saved over", async () => {
  using store = new Store();
  const damaged = `{\n"parts": [{"patch": "init"},\n`;
  store.drop("Cut.json", damaged);
  store.drop("Good.json", multi("Good"));
  store.drop("Good copy.json", multi("Good"));
  assert.deepEqual((await store.multis.read()).list().slice(FACTORY_MULTIS.length).map(({ name }) => name), [
    "Good",
    "Good copy",
  ]);
  assert.match((await store.problems()).join(), /Cut\.json, line 3/);
  await store.multis.save(multi("Cut"));
  assert.equal(Deno.readTextFileSync(store.file("multi_versions/cut/1.json")), damaged);
});

Deno.test("a multi from a newer release, or with a patch from one, is refused and left untouched", async () => {
  for (const json of [{ format: 2, layers: [] }, { parts: [{ patch: { format: 2, layers: [] } }] }]) {
    using store = new Store();
    const file = store.drop("Future.json", json);
    const refusal = /Future\.json: .* has format 2, from a newer release/;
    await assert.rejects(store.multis.get("Future"), refusal);
    await assert.rejects(store.multis.save(multi("Future")), refusal);
    await assert.rejects(store.multis.delete("Future"), refusal);
    assert.equal(Deno.readTextFileSync(file), JSON.stringify(json));
  }
});

Deno.test("a multi file takes its own name if it gives none, and may name the factory's patches", async () => {
  using store = new Store();
  const json = { parts: [{ patch: "Solid bass", channel: 1 }] };
  assert.deepEqual(await readMultiFile(store.drop("Set one.json", json)), parseMulti(json, "Set one"));
});

Deno.test("a bad multi file is refused with its path, the part and the field", async () => {
  using store = new Store();
  const cases: [object, RegExp][] = [
    [{ parts: [{}, { keys: [60, 40] }] }, /bad\.json: part 2: "keys" cannot be \[60,40\]/],
    [{ parts: [{ chanel: 1 }] }, /part 1: a part has no field "chanel"; did you mean "channel"/],
    [{ parts: [{}, {}, { params: { "op2.level": 9 } }] }, /part 3: "params": op2\.level/],
    [{ parts: [{ patch: "Solid bas" }] }, /part 1: "patch": .*did you mean "Solid bass"/],
    [{ parts: Array(17).fill({}) }, /"parts" must be a list of 1 to 16/],
    [patch("Glass"), /this is a patch, not a multi/],
  ];
  for (const [json, message] of cases) {
    await assert.rejects(readMultiFile(store.drop("bad.json", json)), { name: "InputError", message });
  }
});
