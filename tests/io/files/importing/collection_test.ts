import assert from "node:assert/strict";
import { patchToSysex } from "../../../../engine/midi/sysex.ts";
import { MEBIBYTE } from "../../../../io/files/disk.ts";
import { Collection } from "../../../../io/files/importing/collection.ts";
import { IMPORT_LIMITS, type ImportLimits } from "../../../../io/files/importing/limits.ts";
import { Refusal } from "../../../../io/refusal.ts";
import { succeed } from "../../../support/cli.ts";
import { bankFile, joined, madeVoice, madeVoices, seeded, voiceFile, zipOf } from "../../../support/dx7_files.ts";
import { ScratchFolder } from "../../../support/scratch_folder.ts";
import { systemTest } from "../../../support/system.ts";

const VOICES = madeVoices();
const BANK = bankFile(VOICES);

async function collect(bytes: Uint8Array, limits: Partial<ImportLimits> = {}, file = "all.zip"): Promise<Collection> {
  const collection = new Collection({ ...IMPORT_LIMITS, ...limits });
  await collection.addBytes(bytes, file);
  return collection;
}

const banksOf = ({ banks }: Collection) => banks.map(({ file, name, sounds }) => [file, name, sounds.length]);
const notesOf = ({ notes }: Collection) =>
  notes.map(({ file, kind, message }) => `${file} ${kind} ${message}`).join("\n");
const tooLarge = (cause: RegExp) => (error: unknown) =>
  error instanceof Refusal && error.kind === "too_large" && cause.test(error.message);

Deno.test("an archive gives its banks by path, stored, deflated or nested, and names what it passes over", async () => {
  const collection = await collect(zipOf([
    { path: "b/", bytes: [] },
    { path: "b\\Fl\x81gel.SYX", bytes: joined(BANK, BANK), method: 0 },
    { path: "inner", bytes: zipOf([{ path: "../../Fl\xc3\xb6te v1.2", bytes: voiceFile(VOICES[0]) }]) },
    { path: "a.syx", bytes: BANK },
    { path: "__MACOSX/._a.syx", bytes: BANK },
    { path: "README", bytes: "Thirty-two pianos." },
    { path: "notes.rtf", bytes: "{\\rtf1 Pianos}" },
    { path: "more.rar", bytes: "Rar!\x1a\x07" },
  ]));
  assert.deepEqual(banksOf(collection), [
    ["all.zip/a.syx", "a", 32],
    ["all.zip/b/Flügel.SYX", "Flügel 1", 32],
    ["all.zip/b/Flügel.SYX", "Flügel 2", 32],
    ["all.zip/inner/../../Flöte v1.2", "Flöte v1.2", 1],
  ]);
  assert.deepEqual(collection.banks[0].sounds, VOICES);
  assert.deepEqual(notesOf(collection).split("\n"), [
    "all.zip passed_over the system's own data, such as __MACOSX (1 file)",
    "all.zip/README passed_over a file with no DX7 voices",
    "all.zip/more.rar left_out a RAR archive; unpack it first",
    "all.zip/notes.rtf passed_over a file with no DX7 voices",
  ]);
});

Deno.test("a file that cannot be unpacked costs only itself", async () => {
  const collection = await collect(zipOf([
    { path: "locked", bytes: BANK, flags: 1 },
    { path: "imploded", bytes: BANK, method: 6 },
    { path: "liar", bytes: new Uint8Array(MEBIBYTE), size: 10 },
    { path: "manual", bytes: "x", size: 17 * MEBIBYTE },
    { path: "good", bytes: BANK },
  ]));
  assert.deepEqual(banksOf(collection), [["all.zip/good", "good", 32]]);
  assert.match(
    notesOf(collection),
    /manual left_out .*16 MiB.*\n.*imploded left_out .*method 6.*\n.*liar left_out .*damaged.*\n.*password/,
  );
});

Deno.test("an archive that is cut off gives what came before the cut", async () => {
  const whole = zipOf([{ path: "a", bytes: BANK }, { path: "b", bytes: bankFile(madeVoices(32, 50)) }]);
  const collection = await collect(whole.subarray(0, 0.75 * whole.length));
  const [a, b] = collection.banks.map(({ sounds }) => sounds);
  assert.deepEqual([a, b], [VOICES, madeVoices(b.length, 50)]);
  assert.match(notesOf(collection), /end of the archive.*\n.*b mended .*damaged.*\n.*b left_out .*cut short/);
});

Deno.test("whatever is done to an archive, it gives banks or a reason", async () => {
  const random = seeded(3);
  const small = voiceFile(VOICES[0]);
  const whole = zipOf([{ path: "a", bytes: small }, {
    path: "b.zip",
    bytes: zipOf([{ path: "c", bytes: small }]),
    method: 0,
  }]);
  for (let round = 0; round < 1500; round++) {
    const bytes = whole.slice(0, random(5) === 0 ? random(whole.length) : undefined);
    for (let edit = random(4); edit >= 0; edit--) {
      bytes.fill([0, 0xff, random(256)][random(3)], ...runOf(random(whole.length)));
    }
    const { banks, notes } = await collect(bytes);
    assert.ok(banks.length + notes.length > 0, `round ${round}`);
  }
  function runOf(at: number): [number, number] {
    return [at, at + 1 + 3 * random(2)];
  }
});

systemTest(
  "archives from zip itself are read: plain, stored, Zip64 and written to a pipe",
  ["zip", "bash"],
  async () => {
    using folder = new ScratchFolder();
    folder.file("pianos.syx", BANK);
    const commands = ["zip 0.zip", "zip -0 1.zip", "zip -fz 2.zip"].map((start) => `${start} pianos.syx`);
    await succeed(folder.path, "bash", "-ec", [...commands, "zip - pianos.syx | cat > 3.zip"].join("\n"));
    for (const name of ["0.zip", "1.zip", "2.zip", "3.zip"]) {
      const { banks, notes } = await collect(Deno.readFileSync(folder.file(name)));
      assert.deepEqual([banks.map(({ sounds }) => sounds), notes], [[VOICES], []], name);
    }
  },
);

Deno.test("a folder is read with all below it, once, whatever its links do", async () => {
  using folder = new ScratchFolder();
  Deno.mkdirSync(folder.file("deep/__MACOSX"), { recursive: true });
  folder.file("deep/pianos.syx", BANK);
  folder.file("deep/__MACOSX/pianos.syx", BANK);
  folder.file("pads.zip", zipOf([{ path: "pads.syx", bytes: BANK }]));
  Deno.truncateSync(folder.file("song.wav", "x"), 17 * MEBIBYTE);
  Deno.symlinkSync(folder.path, folder.file("deep/up"));
  Deno.symlinkSync(folder.file("gone"), folder.file("dangling"));
  Deno.symlinkSync(folder.file("self"), folder.file("self"));
  const collection = new Collection();
  await collection.addPath(folder.path);
  assert.deepEqual(collection.banks.map(({ name }) => name), ["pianos", "pads"]);
  assert.deepEqual(collection.notes.map(({ file, kind }) => `${file.slice(folder.path.length + 1)} ${kind}`), [
    "dangling left_out",
    "deep/__MACOSX passed_over",
    "deep/up passed_over",
    "self left_out",
    "song.wav left_out",
  ]);
  await assert.rejects(collection.addPath(folder.file("absent")), /cannot read .*absent: no such file/);
});

Deno.test("quadrature's own patches are taken, as JSON or sysex, and other JSON is named", async () => {
  const collection = await collect(zipOf([
    { path: "1/Bare.json", bytes: `// mine\n{"params": {"op2.level": 1, "master.volume": -3},}` },
    { path: "2.syx", bytes: patchToSysex({ format: 1, name: "Dumped", params: { "pll.on": true } }) },
    { path: "3.json", bytes: `{"params": {"pll.multipler": 2}}` },
    { path: "4.json", bytes: `{"parts": []}` },
    { path: "5.json", bytes: `{"version": 1}` },
  ]));
  assert.deepEqual(collection.banks.flatMap(({ sounds }) => sounds), [
    { format: 1, name: "Bare", params: { "op2.level": 1 } },
    { format: 1, name: "Dumped", params: { "pll.on": true } },
  ]);
  assert.match(
    notesOf(collection),
    /left_out .*"pll.multiplier".*\n.*left_out a multi.*\n.*passed_over JSON that is not/,
  );
});

Deno.test("a file may have 16 MiB and an archive 256", async () => {
  using folder = new ScratchFolder();
  const add = (name: string, content: Uint8Array, size: number) => {
    Deno.truncateSync(folder.file(name, content), size);
    return new Collection().addPath(folder.file(name));
  };
  await add("a.syx", BANK, 16 * MEBIBYTE);
  await assert.rejects(add("a.syx", BANK, 16 * MEBIBYTE + 1), tooLarge(/a.syx is larger than 16 MiB/));
  await add("no extension", zipOf([{ path: "a", bytes: BANK }]), 17 * MEBIBYTE);
  await assert.rejects(add("a.zip", zipOf([]), 256 * MEBIBYTE + 1), tooLarge(/larger than 256 MiB/));
});

Deno.test("an archive that lists over 1 GiB is refused before any of it is unpacked", async () => {
  const claiming = (count: number) =>
    zipOf(Array.from({ length: count }, (_, index) => ({ path: `${index}`, bytes: BANK, size: 16 * MEBIBYTE })));
  assert.equal((await collect(claiming(63))).banks.length, 63);
  const collection = new Collection();
  await assert.rejects(collection.addBytes(claiming(65), "a.zip"), tooLarge(/unpacked size past 1,024 MiB/));
  assert.deepEqual(collection.banks, []);
});

Deno.test("the counts of files, voices and nested archives each have their limit", async () => {
  const twice = zipOf([{ path: "a", bytes: BANK }, { path: "b", bytes: joined(BANK, voiceFile(madeVoice(99))) }]);
  const limits = { files: 3, voices: 65, differentVoices: 33 };
  assert.equal((await collect(twice, limits)).banks.length, 3);
  await assert.rejects(collect(twice, { ...limits, files: 2 }), tooLarge(/past 2 files/));
  await assert.rejects(collect(twice, { ...limits, voices: 64 }), tooLarge(/past 64 voices/));
  await assert.rejects(collect(twice, { ...limits, differentVoices: 32 }), tooLarge(/past 32 different voices/));

  const nested = (depth: number): Uint8Array => depth === 0 ? BANK : zipOf([{ path: "in", bytes: nested(depth - 1) }]);
  assert.equal((await collect(nested(4))).banks.length, 1);
  assert.match(notesOf(await collect(nested(5))), /left_out an archive inside 4 others/);
});

Deno.test("an archive that cannot be opened is left out, not passed over as if it held nothing", async () => {
  const wrapped = joined("MZ", Array(500).fill(0), zipOf([{ path: "a.syx", bytes: BANK }]));
  for (const bytes of [joined("BZh91AY&SY"), joined("\xfd7zXZ\0"), joined("\x28\xb5\x2f\xfd"), wrapped]) {
    assert.match(notesOf(await collect(bytes)), /left_out .* archive; unpack it first$/);
  }
});

Deno.test("a name that is not UTF-8 is left out with a remedy", { ignore: Deno.build.os !== "linux" }, async () => {
  using folder = new ScratchFolder();
  await succeed(folder.path, "bash", "-c", String.raw`touch $'Fl\xf6te.syx'`);
  const collection = new Collection();
  await collection.addPath(folder.path);
  assert.match(notesOf(collection), /te.syx left_out its name is not UTF-8; rename it/);
});
