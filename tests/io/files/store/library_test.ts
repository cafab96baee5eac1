import assert from "node:assert/strict";
import { INIT, type Patch } from "../../../../engine/patch/patch.ts";
import { DataFolder, defaultDataFolder } from "../../../../io/files/store/data_folder.ts";
import { PatchLibrary } from "../../../../io/files/store/library.ts";
import { VERSIONS_KEPT } from "../../../../io/files/store/versions.ts";
import { ScratchFolder } from "../../../support/scratch_folder.ts";

const patch = (name: string, level = 0.5): Patch => ({ format: 1, name, params: { "op2.level": level } });
const FACTORY = [patch("default", 1), INIT, patch("Bell", 2)];

class Shelf extends ScratchFolder {
  readonly library = new PatchLibrary(new DataFolder(this.path), FACTORY);

  drop(name: string, content: object | string | Uint8Array): string {
    Deno.mkdirSync(this.file(`patches/${name}/..`), { recursive: true });
    const raw = typeof content === "string" || content instanceof Uint8Array;
    return this.file(`patches/${name}`, raw ? content : JSON.stringify(content));
  }

  async ownNames(): Promise<string[]> {
    return (await this.library.read()).list().filter(({ factory }) => !factory).map(({ name }) => name);
  }

  files(): string[] {
    return Array.from(Deno.readDirSync(this.library.path), ({ name }) => name).sort();
  }
}

Deno.test("a saved patch is one readable file with its name", async () => {
  using shelf = new Shelf();
  await shelf.library.save(patch("Glass"));
  assert.equal(
    Deno.readTextFileSync(shelf.file("patches/Glass.json")),
    `{\n  "format": 1,\n  "name": "Glass",\n  "params": {\n    "op2.level": 0.5\n  }\n}\n`,
  );
});

Deno.test("any text is a name, and none leaves the folder or takes another's file", async () => {
  using shelf = new Shelf();
  const names = [
    "../x",
    "..\\x",
    "/etc/x",
    "<b>x</b>",
    "a/b",
    "a:b",
    ".hidden",
    "NUL",
    "Café crème",
    "ガラス",
    "🎹".repeat(100),
  ];
  for (const [index, name] of names.entries()) await shelf.library.save(patch(name, index / 10));
  for (const [index, name] of names.entries()) assert.deepEqual(await shelf.library.get(name), patch(name, index / 10));
  assert.deepEqual(shelf.list(), [".lock", "patches"]);
  assert.equal(shelf.files().length, names.length);
  for (const file of shelf.files()) assert.doesNotMatch(file, /[<>:"/\\|?*]|^\.|^nul\./i);
  for (const name of names) await shelf.library.delete(name);
  assert.deepEqual(new Set((await shelf.library.deleted()).map(({ name }) => name)), new Set(names));
});

Deno.test("a name that could not be shown or put in a URL is refused", async () => {
  using shelf = new Shelf();
  for (const name of ["", "  ", ".", "..", "a\nb", "a\0b", "\ud800", "x".repeat(101)]) {
    await assert.rejects(shelf.library.save(patch(name)), /cannot be a name/);
  }
  assert.deepEqual(shelf.list(), []);
});

Deno.test("case and the encoding of accents do not tell names apart", async () => {
  using shelf = new Shelf();
  await shelf.library.save(patch("Caf\u00e9"));
  await shelf.library.save(patch("CAFE\u0301", 1));
  assert.deepEqual([await shelf.ownNames(), shelf.files()], [["CAFÉ"], ["Café.json"]]);
});

Deno.test("files that are dropped in, edited, copied or filed in folders count at once", async () => {
  using shelf = new Shelf();
  shelf.drop("Glass.json", patch("Glass"));
  assert.deepEqual(await shelf.ownNames(), ["Glass"]);
  shelf.drop("Glass.json", patch("Glass", 0.7));
  shelf.drop("A copy.json", patch("Glass"));
  shelf.drop("pads/download (1).JSON", patch("Warm"));
  shelf.drop("Nameless.json", { params: {} });
  for (const ignored of ["README.md", "._Glass.json", ".git/x.json", "Glass.json~"]) shelf.drop(ignored, "?");
  assert.deepEqual(await shelf.ownNames(), ["A copy", "Glass", "Nameless", "Warm"]);
  assert.equal((await shelf.library.get("Glass")).params["op2.level"], 0.7);
  assert.deepEqual((await shelf.library.read()).problems, []);

  await shelf.library.save(patch("Warm", 3));
  assert.match(Deno.readTextFileSync(shelf.file("patches/pads/download (1).JSON")), /: 3/);
});

Deno.test("a copy keeps its own name and number when its original is damaged or deleted", async () => {
  using shelf = new Shelf();
  const { library } = shelf;
  const levels = async () => (await library.read()).programs.slice(3).map(({ patch }) => patch?.params["op2.level"]);
  shelf.drop("Glass.json", patch("Glass", 1));
  const copy = shelf.drop("Glass copy.json", `// spare\n${JSON.stringify(patch("Glass", 2))}`);
  await library.assign(10, "Glass");
  await library.assign(11, "Glass copy");
  shelf.drop("Glass.json", "{");
  await assert.rejects(library.get("Glass"), /Glass\.json, line 1/);
  assert.deepEqual(await levels(), [undefined, 2]);
  await library.delete("Glass");
  assert.deepEqual([await shelf.ownNames(), await levels()], [["Glass copy"], [undefined, 2]]);
  assert.deepEqual((await library.deleted()).map(({ name }) => name), ["Glass"]);
  assert.equal(Deno.readTextFileSync(copy), `// spare\n${JSON.stringify(patch("Glass copy", 2))}`);
});

Deno.test("no file stands in front of init, and any file's name makes a name that can be saved", async () => {
  using shelf = new Shelf();
  shelf.drop("init.json", patch("init"));
  shelf.drop("Reed.json", patch("Init"));
  for (const stem of ["y".repeat(120), " Spaced ", " "]) shelf.drop(`${stem}.json`, { params: {} });
  const names = ["init 2", "Reed", "Spaced", "untitled", "y".repeat(100)];
  assert.deepEqual([await shelf.ownNames(), await shelf.library.get("init")], [names, INIT]);
  for (const name of names) await shelf.library.save(patch(name));
  assert.deepEqual([await shelf.ownNames(), shelf.files().length], [names, names.length]);
});

Deno.test("a file as people save it loads the same as a clean one", async () => {
  using shelf = new Shelf();
  const text = JSON.stringify(patch("Café"), null, 2);
  const utf16 = new Uint8Array(Uint16Array.from(`\ufeff${text}`, (character) => character.charCodeAt(0)).buffer);
  const commented = `// mine\n${text.replace("0.5", "0.5, /* bright */")}`;
  for (const content of [`\ufeff${text}`, text.replaceAll("\n", "\r\n"), utf16, commented]) {
    shelf.drop("one.json", content);
    assert.deepEqual(await shelf.library.get("Café"), patch("Café"));
  }
});

Deno.test("a damaged file is reported with its cause, stops nothing else, and is kept if saved over", async () => {
  using shelf = new Shelf();
  const damaged = `{\n"name": "Cut",\n"params": {`;
  shelf.drop("Cut.json", damaged);
  shelf.drop("Typo.json", { params: { "op2.levle": 1 } });
  shelf.drop("Huge.json", " ".repeat(2 ** 20 + 1));
  shelf.drop("Good.json", patch("Good"));
  assert.deepEqual(await shelf.ownNames(), ["Good"]);
  const [cut, huge, typo] = (await shelf.library.read()).problems.map(({ message }) => message);
  assert.match(cut, /Cut\.json, line 3: a closing "}" is missing/);
  assert.match(huge, /Huge\.json is larger than 1 MiB/);
  assert.match(typo, /Typo\.json: unknown parameter "op2.levle"; did you mean "op2.level"/);
  await assert.rejects(shelf.library.get("Cut"), /line 3/);
  await shelf.library.save(patch("Cut"));
  assert.equal(Deno.readTextFileSync(shelf.file("versions/cut/1.json")), damaged);
});

Deno.test("a file from a newer release is refused by name and left untouched", async () => {
  using shelf = new Shelf();
  const text = JSON.stringify({ format: 2, name: "Future", layers: [] });
  const file = shelf.drop("from a friend.json", text);
  const refusal = /from a friend\.json: the patch has format 2, from a newer release/;
  await assert.rejects(shelf.library.get("Future"), refusal);
  await assert.rejects(shelf.library.save(patch("Future")), refusal);
  await assert.rejects(shelf.library.delete("Future"), refusal);
  await shelf.library.save(patch("from a friend"));
  assert.equal(Deno.readTextFileSync(file), text);
});

Deno.test("overwriting and deleting keep the earlier versions, comments and all", async () => {
  using shelf = new Shelf();
  const { library } = shelf;
  shelf.drop("Glass.json", `// by hand\n${JSON.stringify(patch("Glass", 1))}`);
  await library.save(patch("Glass", 2));
  await library.save(patch("Glass", 2));
  await library.delete("glass");
  assert.deepEqual((await library.versions("Glass")).map(({ version }) => version), [2, 1]);
  assert.deepEqual([await library.version("Glass", 1), await library.version("Glass", 2)], [
    patch("Glass", 1),
    patch("Glass", 2),
  ]);
  assert.match(Deno.readTextFileSync(shelf.file("versions/glass/1.json")), /by hand/);
  assert.deepEqual((await library.deleted()).map(({ name, version }) => [name, version]), [["Glass", 2]]);
  await assert.rejects(library.version("Glass", 3), /it has 2, 1/);
});

Deno.test("only the oldest versions are let go", async () => {
  using shelf = new Shelf();
  for (let count = 1; count <= VERSIONS_KEPT + 3; count++) await shelf.library.save(patch("Glass", count / 100));
  const versions = await shelf.library.versions("Glass");
  assert.deepEqual([versions.length, versions[0].version], [VERSIONS_KEPT, VERSIONS_KEPT + 2]);
  assert.deepEqual(await shelf.library.version("Glass", 3), patch("Glass", 0.03));
});

Deno.test("a user's patch stands in front of a factory one, which comes back when it is deleted", async () => {
  using shelf = new Shelf();
  await shelf.library.save(patch("bell", 3));
  assert.equal((await shelf.library.read()).programs[2].patch?.params["op2.level"], 3);
  await shelf.library.delete("Bell");
  assert.equal(await shelf.library.get("Bell"), FACTORY[2]);
  await assert.rejects(shelf.library.delete("Bell"), /is a factory patch/);
  await assert.rejects(shelf.library.save(patch("Init")), /never changes/);
});

Deno.test("no program number moves when patches are added or deleted, or the factory grows", async () => {
  using shelf = new Shelf();
  const { library } = shelf;
  const numbers = async (of = library) =>
    (await of.read()).programs.map(({ program, patch }) => [program, patch?.name]);
  await library.save(patch("M"));
  await library.save(patch("Z"));
  await library.assign(3, "z");
  await library.assign(0, "M");
  await library.save(patch("A"));
  await library.delete("M");
  assert.deepEqual(await numbers(), [[0, undefined], [1, "init"], [2, "Bell"], [3, "Z"]]);
  await library.assign(0);
  const later = new PatchLibrary(library.folder, [...FACTORY, patch("New"), patch("Newer")]);
  assert.deepEqual(await numbers(later), [[0, "default"], [1, "init"], [2, "Bell"], [3, "Z"], [4, "Newer"]]);
  await assert.rejects(library.assign(1024, "Z"), /from 0 to 1023/);
  await assert.rejects(library.assign(5, "Y"), /no patch is called "Y"/);
});

Deno.test(
  { name: "saving through a link changes the file that it points to", ignore: Deno.build.os === "windows" },
  async () => {
    using shelf = new Shelf();
    Deno.mkdirSync(shelf.library.path);
    const target = shelf.file("in git.json", JSON.stringify(patch("Linked")));
    Deno.symlinkSync(target, shelf.file("patches/Linked.json"));
    await shelf.library.save(patch("Linked", 3));
    assert.match(Deno.readTextFileSync(target), /: 3/);
  },
);

Deno.test({ name: "the default folder is each platform's usual one", ignore: Deno.build.os === "windows" }, () => {
  const on = (os: typeof Deno.build.os, variables: Record<string, string>) =>
    defaultDataFolder(os, (name) => ({ HOME: "/home/me", ...variables })[name as "HOME"]);
  assert.equal(on("linux", {}), "/home/me/.local/share/quadrature");
  assert.equal(on("linux", { XDG_DATA_HOME: "/data" }), "/data/quadrature");
  assert.equal(on("darwin", {}), "/home/me/Library/Application Support/quadrature");
  assert.equal(on("windows", { APPDATA: "/roaming" }), "/roaming/quadrature");
});

Deno.test("program numbers that cannot be read are copied aside before they are written over", async () => {
  using data = new ScratchFolder();
  const text = `{"programs": ["Glass", "Bell"]}`;
  data.file("programs.json", text);
  await new PatchLibrary(new DataFolder(data.path)).assign(100, "init");
  const copies = [...Deno.readDirSync(data.path)].filter(({ name }) => name.startsWith("programs.json.damaged-"));
  assert.deepEqual(copies.map(({ name }) => Deno.readTextFileSync(data.file(name))), [text]);
});
