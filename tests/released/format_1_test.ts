/** The files in format_1/ are as the first release wrote them. Never edit one: add others beside them. */
import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { readCvProfile } from "../../io/cv/profiles.ts";
import { readSetupFile } from "../../mod.ts";
import { ROOT } from "../../scripts/project.ts";
import { Api, type Json } from "../support/api.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { until } from "../support/until.ts";

const FOLDER = `${ROOT}tests/released/format_1/`;
const stored = (path: string): Json => JSON.parse(Deno.readTextFileSync(FOLDER + path));

/** All that the file says is there. A later release may add fields. */
function assertHolds(actual: Json, expected: Json, path = "the file"): void {
  if (typeof expected !== "object" || expected === null) return assert.equal(actual, expected, path);
  if (Array.isArray(expected)) assert.equal(actual.length, expected.length, path);
  for (const [name, value] of Object.entries(expected)) {
    if (name !== "format") assertHolds(actual?.[name], value, `${path}.${name}`);
  }
}

Deno.test("a data folder of format 1 opens whole", async (test) => {
  using folder = new ScratchFolder();
  cpSync(`${FOLDER}data`, folder.path, { recursive: true });
  await using api = await Api.start({ data: folder.path });
  assert.deepEqual(api.warnings, []);

  await test.step("the settings, learned controllers, tuning and CV calibration", async () => {
    const { mappings, tuning, cv, ...settings } = stored("data/instruments/quadrature/settings.json");
    assertHolds(await api.ok("GET /api/settings"), settings);
    assertHolds(await api.ok("GET /api/mappings"), mappings);
    assertHolds(await api.ok("GET /api/cv/settings"), cv);
    const retuned = await api.ok("GET /api/tuning");
    assertHolds(retuned, tuning);
    assert.ok(Math.abs(retuned.frequencies[63] - 256 * 3 / 2) < 1e-9);
  });

  await test.step("the sound last played, and the one that it displaced", async () => {
    assertHolds(await api.ok("GET /api/patch"), stored("data/instruments/quadrature/sound.json").patch);
    assertHolds(await api.ok("GET /api/displaced"), stored("data/instruments/quadrature/displaced.json").sounds);
  });

  await test.step("each patch, with every value", async () => {
    for (const { name } of Deno.readDirSync(`${FOLDER}data/patches`)) {
      const patch = stored(`data/patches/${name}`);
      assertHolds(await api.ok(`POST /api/patches/${encodeURIComponent(patch.name)}/load`), patch, name);
    }
  });

  await test.step("earlier versions, also of a name that is no file name", async () => {
    assertHolds(await api.ok("GET /api/patches/Glass/versions/1"), { params: { "op2.level": 0.25 } });
    const path = `/api/patches/${encodeURIComponent("AC/DC: live?")}/versions/1`;
    assertHolds(await api.ok(`GET ${path}`), { params: { "distortion.on": true } });
  });

  await test.step("program numbers, one of them taken from the factory", async () => {
    await api.ok("POST /api/patches/init/load");
    for (const [program, name] of Object.entries(stored("data/programs.json").programs)) {
      await api.ok("POST /api/midi", { bytes: [0xc2, Number(program)] });
      await until(async () => (await api.ok("GET /api/patch")).name === name);
    }
  });
});

Deno.test("a setup, a CV profile and a sysex dump of format 1 load whole", async () => {
  const setup = stored("setup.json");
  assertHolds(await readSetupFile(`${FOLDER}setup.json`), setup);
  assertHolds(await readCvProfile(`${FOLDER}cv_profile.json`), stored("cv_profile.json"));
  await using api = await Api.start();
  await api.ok("POST /api/midi", { bytes: [...Deno.readFileSync(`${FOLDER}dump.syx`)] });
  assertHolds(await api.ok("GET /api/patch"), setup.patch);
  await api.ok("POST /api/patches/init/load");
  await api.ok("PUT /api/setup", setup);
  assertHolds(await api.ok("GET /api/setup"), setup);
});

Deno.test("settings and a setup with ranges, feedback and routing open whole", async () => {
  using folder = new ScratchFolder();
  cpSync(`${FOLDER}routing/data`, folder.path, { recursive: true });
  await using api = await Api.start({ data: folder.path });
  const { mappings, cv, ...settings } = stored("routing/data/instruments/quadrature/settings.json");
  assert.deepEqual(api.warnings, []);
  assertHolds(await api.ok("GET /api/settings"), settings);
  assertHolds(await api.ok("GET /api/mappings"), mappings);
  assertHolds(await api.ok("GET /api/cv/settings"), cv);
  const setup = stored("routing/setup.json");
  assertHolds(await readSetupFile(`${FOLDER}routing/setup.json`), setup);
  await using other = await Api.start();
  assertHolds(await other.ok("PUT /api/setup", setup), setup);
});

Deno.test("multis, a set list and a setup with parts open whole", async () => {
  using folder = new ScratchFolder();
  cpSync(`${FOLDER}parts/data`, folder.path, { recursive: true });
  await using api = await Api.start({ data: folder.path });
  const own = (name: string) => stored(`parts/data/instruments/quadrature/${name}.json`);
  assert.deepEqual(api.warnings, []);
  assertHolds(await api.ok("GET /api/multi"), own("sound").multi);
  assertHolds(await api.ok("GET /api/set_list"), { ...own("settings").set_list, position: own("sound").entry });
  assertHolds(await api.ok("GET /api/mappings"), own("settings").mappings);
  assert.equal((await api.ok("GET /api/settings")).held_notes, "keep");
  assertHolds(await api.ok("GET /api/displaced_multis"), own("displaced").multis);
  assertHolds(await api.ok("POST /api/multis/Band/load"), stored("parts/data/multis/Band.json"));
  assertHolds(await api.ok("GET /api/multis/Band/versions/1"), { parts: [{ patch: { name: "Marimba" } }, {}] });
  assertHolds(await api.ok("PUT /api/setup", stored("parts/setup.json")), stored("parts/setup.json"));
});
