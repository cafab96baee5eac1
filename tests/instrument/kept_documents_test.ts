import assert from "node:assert/strict";
import { Api } from "../support/api.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { until } from "../support/until.ts";

const SETTINGS = "instruments/quadrature/settings.json";
const readAll = (api: Api) =>
  Promise.all(["patch", "settings", "mappings", "tuning", "displaced"].map((route) => api.ok(`GET /api/${route}`)));

async function setUp(data: string): Promise<Api> {
  const api = await Api.start({ data });
  await api.ok("PUT /api/patch", { name: "Displaced", params: { "op2.level": 1 } });
  await api.ok("PUT /api/patch", { name: "Playing", params: { "op2.level": 2 } });
  await api.ok("PATCH /api/settings", { channel: 3 });
  await api.ok("POST /api/mappings", { controller: 20, target: "op2.level" });
  await api.ok("PUT /api/tuning", { scl: "Fifths\n1\n3/2\n" });
  const stored = () => Deno.readTextFile(`${data}/instruments/quadrature/sound.json`).catch(() => "");
  await until(async () => (await stored()).includes("Playing"));
  return api;
}

function copiesIn(folder: ScratchFolder): string[] {
  return Array.from(Deno.readDirSync(folder.file("instruments/quadrature")))
    .filter(({ name }) => name.includes(".damaged-"))
    .map(({ name }) => Deno.readTextFileSync(folder.file(`instruments/quadrature/${name}`)));
}

const SLIPS: [string, (text: string) => string, RegExp][] = [
  ["a missing comma", (text) => text.replace(`"channel": 3,`, `"channel": 3`), /settings\.json, line \d+/],
  ["a bad value", (text) => text.replace(`"channel": 3`, `"channel": 33`), /channel cannot be 33/],
  ["a misspelt name", (text) => text.replace(`"mappings"`, `"mapings"`), /did you mean "mappings"\? It/],
  ["an emptied file", () => "", /settings\.json/],
];

for (const [slip, edit, cause] of SLIPS) {
  Deno.test(`${slip} in the settings of a running instrument loses nothing, and is told`, async () => {
    using folder = new ScratchFolder();
    await using api = await setUp(folder.path);
    const typed = edit(Deno.readTextFileSync(folder.file(SETTINGS)));
    folder.file(SETTINGS, typed);
    await api.ok("PATCH /api/patch", { params: { "master.volume": -7 } });
    const warning = await until(async () => (await api.ok("GET /api/status")).warnings[0]);
    assert.match(warning, cause);
    assert.match(warning, /now holds what is in force, and its text is kept as settings\.json\.damaged-\d+$/);
    assert.deepEqual(copiesIn(folder), [typed]);
    const before = await readAll(api);
    await api.instrument.close();
    await using again = await Api.start({ data: folder.path });
    assert.deepEqual([await readAll(again), again.warnings], [before, []]);
  });
}

for (const changed of [true, false]) {
  Deno.test(`a deleted data folder is written again ${changed ? "at the next change" : "at the end"}`, async () => {
    using folder = new ScratchFolder();
    const data = folder.file("data");
    await using api = await setUp(data);
    Deno.removeSync(data, { recursive: true });
    if (changed) await api.ok("PATCH /api/settings", { params: { "master.volume": -7 } });
    const before = await readAll(api);
    if (!changed) await api.instrument.close();
    const restored = () => api.warnings.flatMap((warning) => /(\w+)\.json had gone/.exec(warning)?.[1] ?? []).sort();
    await until(() => `${restored()}` === "displaced,settings,sound");
    await using again = await Api.start({ data });
    assert.deepEqual(await readAll(again), before);
  });
}

Deno.test("a sound edit of the settings file outlasts a change of another setting, with no warning", async () => {
  using folder = new ScratchFolder();
  await using api = await setUp(folder.path);
  folder.file(SETTINGS, Deno.readTextFileSync(folder.file(SETTINGS)).replace(`"channel": 3`, `"channel": 4`));
  await api.ok("PATCH /api/settings", { thru: true });
  await api.instrument.close();
  const { channel, thru } = JSON.parse(Deno.readTextFileSync(folder.file(SETTINGS)));
  assert.deepEqual([channel, thru, api.warnings, copiesIn(folder)], [4, true, [], []]);
});

Deno.test("a typo in programs.json loses no number when the next is assigned", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/programs/900", { name: "init" });
  const path = api.folder.file("programs.json");
  Deno.writeTextFileSync(path, Deno.readTextFileSync(path).replace(",", ""));
  await api.ok("PUT /api/programs/901", { name: "default" });
  assert.deepEqual(JSON.parse(Deno.readTextFileSync(path)).programs, { 900: "init", 901: "default" });
  assert.match(api.warnings.join(), /kept as programs\.json\.damaged/);
});

Deno.test("a save keeps a file's mode, and its copies are as private", {
  ignore: Deno.build.os === "windows",
}, async () => {
  await using api = await Api.start();
  const modeOf = (file: string) => Deno.statSync(api.folder.file(file)).mode! & 0o777;
  const files = ["patches/Glass.json", "multis/Pair.json", "programs.json", SETTINGS];
  const saveAll = async (number: number) => {
    await api.ok("PUT /api/patches/Glass", { description: `${number}` });
    await api.ok("PUT /api/multis/Pair", { description: `${number}` });
    await api.ok(`PUT /api/programs/${number}`, { name: "Glass" });
    await api.ok("PATCH /api/settings", { channel: number });
  };
  await saveAll(1);
  for (const [version, mode] of [[1, 0o600], [2, 0o666]]) {
    for (const file of files) Deno.chmodSync(api.folder.file(file), mode);
    await saveAll(version + 1);
    const [folder] = Deno.readDirSync(api.folder.file("versions"));
    for (const file of [...files, `versions/${folder.name}/${version}.json`]) assert.equal(modeOf(file), mode, file);
  }
  Deno.chmodSync(api.folder.file(files[0]), 0o600);
  await api.ok("POST /api/patches/Glass/rename", { to: "Ice" });
  assert.equal(modeOf("patches/Ice.json"), 0o600, "renamed");
  await api.ok("DELETE /api/patches/Ice");
  await api.ok("POST /api/undo");
  assert.equal(modeOf("patches/Ice.json"), 0o600, "brought back");
});
