import assert from "node:assert/strict";
import { readSoundOptions } from "../../cli/sound_options.ts";
import { patchFromVoice } from "../../engine/dx7/patches.ts";
import { patchToSysex } from "../../engine/midi/sysex.ts";
import { readPatchFile } from "../../mod.ts";
import { assertRefused, runCli } from "../support/cli.ts";
import { bankFile, joined, madeVoice, madeVoices, packed, voiceFile, yamahaDump, zipOf } from "../support/dx7_files.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";

Deno.test("--patch plays a DX7 file's first voice, and --voice another by number or name", async () => {
  using folder = new ScratchFolder();
  const chosen = async (patch?: string, voice?: string) =>
    (await readSoundOptions({ patch, voice, multi: undefined, setup: undefined, set: [], data: folder.path })).patch;
  const bank = folder.file(
    "Pianos.syx",
    joined(bankFile(), voiceFile(madeVoice(40, "E.PIANO  1")), voiceFile(madeVoice(41, "808"))),
  );
  assert.deepEqual(await chosen(bank), patchFromVoice(madeVoice(1), "Pianos"));
  for (const [voice, name] of [["32", "VOICE 32"], ["33", "E.PIANO 1"], ["e.piano  1", "E.PIANO 1"], ["808", "808"]]) {
    assert.equal((await chosen(bank, voice))?.name, name);
  }
  assert.equal((await chosen(folder.file("raw", joined(...madeVoices(3).map(packed))), "3"))?.name, "VOICE 3");
  assert.equal(
    (await chosen(folder.file("own.syx", patchToSysex({ format: 1, name: "Own", params: {} }))))?.name,
    "Own",
  );
  assert.equal((await chosen(folder.file("plain.txt", `{"params": {}}`)))?.name, "plain.txt");

  for (const voice of ["0", "35"]) await assert.rejects(chosen(bank, voice), /has 34 voices, counted from 1/);
  await assert.rejects(chosen(bank, "E.PAINO 1"), /did you mean "E.PIANO 1"/);
  for (const patch of [undefined, "Clav", folder.file("plain.txt")]) {
    await assert.rejects(chosen(patch, "2"), /--voice picks/);
  }
  await assert.rejects(chosen("absent.syx"), /cannot read absent.syx/);
  await assert.rejects(chosen(folder.file("tx.syx", yamahaDump(4, Array(4096).fill(0)))), /no voice in .*TX81Z/);
  await assert.rejects(
    chosen(folder.file("a.zip", zipOf([{ path: "a", bytes: "" }]))),
    /ZIP archive.*quadrature import/,
  );
  await assert.rejects(readPatchFile(bank), /is a DX7 bank, not JSON/);
});

Deno.test("import reports each bank and fault, and export gives the same bytes back", async () => {
  using folder = new ScratchFolder();
  const run = (...args: string[]) => runCli([...args, "--data", "data"], { cwd: folder.path, launched: true });
  const written = () => Deno.readFileSync(folder.file("out.syx"));
  Deno.mkdirSync(folder.file("in"));
  folder.file(
    "in/all.zip",
    zipOf([{ path: "Pianos.syx", bytes: bankFile().subarray(0, -1) }, { path: "\x1b[2J", bytes: "Hi" }]),
  );
  folder.file("one.syx", voiceFile(madeVoice(2)));

  const { stdout, stderr } = await run("import", "in", "one.syx", "--programs", "900");
  assert.deepEqual([stderr, ...stdout.trimEnd().split("\n")], [
    "",
    `in/all.zip/Pianos.syx: bank "Pianos", 32 voices, 32 new`,
    `one.syx: already in the library as "VOICE 2"`,
    "in/all.zip/ [2J: passed over: a file with no DX7 voices",
    "in/all.zip/Pianos.syx: mended: the closing F7 is missing",
    "Added 32 patches to the library; 1 was there already.",
    "They are on programs 900 to 932.",
  ]);
  assert.match((await run("banks")).stdout, /^Pianos +32 +VOICE 1, /m);

  await run("export", "--bank", "Pianos", "-o", "out.syx");
  assert.deepEqual(written(), bankFile());
  await run("export", "--patch", "out.syx", "--voice", "5", "--channel", "2", "-o", "five.syx");
  assert.deepEqual(Deno.readFileSync(folder.file("five.syx")), voiceFile(madeVoice(5), 2));
  assert.match((await run("export", "out.syx", "-o", "first.syx")).stderr, /has 32 voices, and only the first/);
  assertRefused(await run("export", "pianos", "-o", "out.syx"), 2, /"pianos" is a bank.*--bank/);
  folder.file("Echo.json", `{"params": {"dx.on": true, "echo.on": true}}`);
  assert.match(
    (await run("export", "VOICE 9", "Echo.json", "-o", "out.syx")).stderr,
    /"Echo": a DX7 cannot hold .*echo\.on/,
  );
  assert.deepEqual([written().length, written().subarray(6, 134)], [4104, packed(madeVoice(9))]);

  assertRefused(await run("export", "init", "-o", "out.syx"), 1, /three operators/);
  assertRefused(await run("export", "out.syx", "-o", "out.syx"), 1, /is an input too/);
  assert.equal(written().length, 4104);
  assertRefused(await run("export", "-o", "out.syx"), 2, /PATCH is missing/);
  folder.file("none.zip", zipOf([{ path: "\x1b[2J", bytes: "Hi" }]));
  assertRefused(await run("import", "none.zip"), 1, /none.zip\/ \[2J: a file with no DX7 voices/);
  assertRefused(await run("import"), 2, /PATH… is missing/);
});
