import assert from "node:assert/strict";
import { exportBank, exportVoice } from "../../../../engine/dx7/export.ts";
import { patchFromVoice } from "../../../../engine/dx7/patches.ts";
import { Collection } from "../../../../io/files/importing/collection.ts";
import { importCollection } from "../../../../io/files/importing/import.ts";
import { BankLibrary, patchesOfBank } from "../../../../io/files/store/bank_library.ts";
import { DataFolder } from "../../../../io/files/store/data_folder.ts";
import { PatchLibrary } from "../../../../io/files/store/library.ts";
import { bankFile, joined, madeVoice, madeVoices, voiceFile, yamahaDump } from "../../../support/dx7_files.ts";
import { ScratchFolder } from "../../../support/scratch_folder.ts";
import { systemTest } from "../../../support/system.ts";
import { becomes } from "../../../support/until.ts";
import { paramsFromVoice } from "../../../support/voice_params.ts";

class Library extends ScratchFolder {
  readonly patches = new PatchLibrary(new DataFolder(this.path));
  readonly banks = new BankLibrary(this.patches.folder);

  async add(bytes: Uint8Array, file = "Pianos.syx", programs?: number) {
    const collection = new Collection();
    await collection.addBytes(bytes, file);
    const report = await importCollection(collection, this, programs);
    return { ...report, names: report.banks.flatMap(({ voices }) => voices.map(({ name }) => name)) };
  }

  async exported(bank: string) {
    return exportBank(patchesOfBank(await this.banks.get(bank), await this.patches.read()));
  }
}

Deno.test("a bank becomes 32 patches and a list of them, and a second import adds nothing", async () => {
  using library = new Library();
  const before = (await library.patches.read()).size;
  const first = await library.add(bankFile());
  assert.deepEqual([first.added, first.existing, first.banks[0].name, first.notes], [32, 0, "Pianos", []]);
  assert.deepEqual(first.names, madeVoices().map((_, place) => `VOICE ${place + 1}`));
  assert.deepEqual(await library.patches.get("voice 7"), patchFromVoice(madeVoice(7), "Pianos"));

  const again = await library.add(bankFile(), "Copy.syx");
  assert.deepEqual([again.added, again.existing, again.banks[0].name, again.names], [0, 32, "Pianos", first.names]);
  assert.deepEqual([(await library.patches.read()).size - before, (await library.banks.read()).size], [32, 1]);
});

Deno.test("a sound that is there under any name is not added, and its bank exports to the same bytes", async () => {
  using library = new Library();
  await library.patches.save({ format: 1, name: "My favourite", params: paramsFromVoice(madeVoice(2)) });
  const bank = bankFile(madeVoices().with(5, madeVoice(1, "TWIN")));
  const { added, banks: [{ voices }] } = await library.add(bank);
  assert.equal(added, 30);
  assert.deepEqual([voices[1], voices[5]], [{ name: "My favourite", added: false }, { name: "VOICE 1", added: false }]);
  assert.deepEqual(await library.exported("Pianos"), { bytes: bank, warnings: [] });
});

Deno.test("no name replaces or hides a patch, and each voice keeps its own for export", async () => {
  using library = new Library();
  await library.patches.save({ format: 1, name: "Mine", params: { "op2.level": 1 } });
  Deno.mkdirSync(library.file("patches/imported/Pianos"), { recursive: true });
  const inTheWay = library.file("patches/imported/Pianos/A_B.json", `{"name": "Other", "params": {}}`);
  library.file("patches/Broken.json", "{");
  // deno-fmt-ignore
  const names = [
    ["MINE", "MINE (2)"], ["mine", "mine (3)"], ["MARIMBA", "MARIMBA (2)"], ["INIT", "INIT (2)"],
    ["BROKEN", "BROKEN (2)"], ["A/B", "A/B"], ["A:B", "A:B"], ["../../x", "../../x"], ["", "Unnamed"],
    ["\0\0\0", "Unnamed (2)"], ["..", "Unnamed (3)"], [".hidden", ".hidden"], ["CON", "CON"], ["\\5 ~\x7f", "¥5 →←"],
    [" A\x01\x1b  B", "A B"],
  ];
  const voices = names.map(([name], seed) => madeVoice(seed, name));
  const report = await library.add(joined(...voices.map((voice) => voiceFile(voice))));
  assert.deepEqual(report.names, names.map(([, name]) => name));
  const catalog = await library.patches.read();
  assert.deepEqual(
    report.names.map((name) => exportVoice(catalog.get(name)).bytes),
    voices.map((voice) => voiceFile(voice)),
  );
  assert.deepEqual(catalog.get("Mine").params, { "op2.level": 1 });
  assert.match(Deno.readTextFileSync(inTheWay), /Other/);
  assert.deepEqual(library.list(), [".lock", "banks", "patches"]);
});

Deno.test("another bank with the same name is kept beside the first, and a lone voice makes none", async () => {
  using library = new Library();
  await library.add(bankFile());
  assert.equal((await library.add(bankFile(madeVoices(32, 20)))).banks[0].name, "Pianos (2)");
  assert.equal((await library.add(voiceFile(madeVoice(500)))).banks[0].name, null);
  assert.deepEqual((await library.banks.read()).list().map(({ name }) => name), ["Pianos", "Pianos (2)"]);
});

Deno.test("a deleted voice's place in its bank goes to no other sound, and importing the bank fills it", async () => {
  using library = new Library();
  await library.add(bankFile());
  await library.patches.delete("VOICE 4");
  const stranger = await library.add(bankFile(madeVoices(32, 100).with(0, madeVoice(99, "VOICE 4"))), "Pads.syx");
  assert.equal(stranger.names[0], "VOICE 4 (2)");
  await assert.rejects(library.exported("Pianos"), /"Pianos" lists "VOICE 4", .*import the bank again/);

  const { added, banks, names } = await library.add(bankFile());
  assert.deepEqual([added, banks[0].name, names[3]], [1, "Pianos", "VOICE 4"]);
  assert.deepEqual(await library.exported("Pianos"), { bytes: bankFile(), warnings: [] });
});

Deno.test("every kind of import shows at a glance, by which a large library is watched", async () => {
  using library = new Library();
  await library.add(joined(...Array.from({ length: 16 }, (_, bank) => bankFile(madeVoices(32, 100 + 32 * bank)))));
  await library.add(bankFile());
  const watched = new PatchLibrary(library.patches.folder);
  await watched.read();
  assert.ok(watched.isLarge);
  const imports = [
    () => library.add(voiceFile(madeVoice(50))),
    () => library.add(bankFile(madeVoices(32, 60))),
    () => library.add(bankFile(), "Pianos.syx", 100),
  ];
  for (const add of imports) {
    await add();
    await becomes(async () => (await watched.glance()).list(), (await library.patches.read()).list());
  }
});

Deno.test("two imports at once add each sound once", async () => {
  using library = new Library();
  const reports = await Promise.all([library.add(bankFile()), library.add(bankFile(madeVoices(32, 17)))]);
  assert.equal(reports[0].added + reports[1].added, 48);
});

Deno.test("a bank takes 32 program numbers, and says whose they were", async () => {
  using library = new Library();
  await library.patches.assign(200, "Marimba");
  await library.patches.assign(232, "Clav");
  const { programs, names } = await library.add(bankFile(), "Pianos.syx", 200);
  assert.deepEqual(programs, { first: 200, count: 32, replaced: [{ program: 200, name: "Marimba" }] });
  const assigned = (await library.patches.read()).programs.filter(({ program }) => program >= 199);
  assert.deepEqual(assigned.map(({ patch }) => patch?.name), [...names, "Clav"]);
  assert.deepEqual((await library.add(bankFile(), "Pianos.syx", 200)).programs?.replaced, []);
  assert.deepEqual((await library.add(bankFile(), "Pianos.syx", 0)).programs?.replaced[1], {
    program: 1,
    name: "init",
  });
});

Deno.test("an import that is refused, or that the disk refuses, leaves no patch behind", async () => {
  using library = new Library();
  await assert.rejects(library.add(bankFile(), "a.syx", 993), /32 voices do not fit .* 0 to 992/);
  await assert.rejects(library.add(yamahaDump(4, Array(4096).fill(0))), /nothing to import; Pianos.syx: .*TX81Z/);
  assert.deepEqual(library.list(), []);
  const before = (await library.patches.read()).size;
  library.file("banks", "in the way");
  await assert.rejects(library.add(bankFile()), /cannot write .*banks/);
  assert.equal((await library.patches.read()).size, before);
});

const HEXTER = "/usr/share/hexter";

systemTest("all of hexter's banks import whole, and export to the bytes that they were", [HEXTER], async () => {
  using library = new Library();
  const files = Array.from(Deno.readDirSync(HEXTER), ({ name }) => name).filter((name) => name.endsWith(".dx7"));
  assert.ok(files.includes("dx7_roms.dx7") && files.length >= 5);
  for (const file of files) {
    const original = Deno.readFileSync(`${HEXTER}/${file}`);
    const { banks, notes, names } = await library.add(original, file);
    assert.deepEqual([names.length, notes], [original.length / 128, []], file);
    const catalog = await library.patches.read();
    names.forEach((name, place) => {
      const [voice, { params }] = [original.subarray(128 * place), catalog.get(name)];
      assert.deepEqual(
        [params["dx.algorithm"] ?? 1, params["dx.feedback"] ?? 0, params["dx6.rate1"] ?? 99, params["dx1.detune"] ?? 0],
        [voice[110] + 1, voice[111] % 8, voice[0], (voice[97] >> 3) - 7],
      );
    });
    for (const [index, { name, voices }] of banks.entries()) {
      const { bytes, warnings } = await library.exported(name!);
      const expected = original.subarray(4096 * index, 4096 * (index + 1));
      assert.deepEqual([bytes.subarray(6, 6 + 128 * voices.length), warnings], [expected, []], name!);
      if (voices.length === 32) assert.deepEqual(bytes, yamahaDump(9, expected));
    }
  }
});
