import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { DataFolder } from "../../../../io/files/store/data_folder.ts";
import { PatchLibrary } from "../../../../io/files/store/library.ts";
import { runProgram, spawnProgram } from "../../../support/cli.ts";
import { ScratchFolder } from "../../../support/scratch_folder.ts";
import { Background } from "../../../support/service.ts";
import { findProgram, systemTest } from "../../../support/system.ts";
import { until } from "../../../support/until.ts";
import { type Kind, openStore } from "./kinds.ts";

const LENGTH = 100_000;

function saver(folder: ScratchFolder, first: number, count: number, length = LENGTH, kind: Kind = "patch"): string[] {
  return [
    "run",
    "-A",
    fileURLToPath(import.meta.resolve("./saver.ts")),
    folder.path,
    kind,
    `${first}`,
    `${count}`,
    `${length}`,
  ];
}

/** The serial number of a patch or multi that is whole. */
function serialOf({ description = "" }: { description?: string }, length = LENGTH): number {
  const serial = parseInt(description);
  assert.ok(description === "".padEnd(length, `${serial} `), "it is whole");
  return serial;
}

/** Waits for a random step of a write. A random delay would reach none on a machine that is busy. */
async function someStepOfWriting(folder: ScratchFolder): Promise<void> {
  using watcher = Deno.watchFs(folder.path);
  let steps = Math.floor(Math.random() * 8);
  for await (const { paths } of watcher) {
    if (paths.some((path) => path.endsWith(".saving")) && steps-- === 0) return;
  }
}

/** Checks the folder after each kill, and gives how many fell in the middle of a write. */
async function killWhileSaving(kind: Kind, times: number): Promise<number> {
  using folder = new ScratchFolder();
  const { library, versionsFolder } = openStore(kind, folder.path);
  let interrupted = 0;
  for (let round = 0; round < times; round++) {
    await using process = new Background(spawnProgram(Deno.execPath(), saver(folder, round * 1e6, 1e6, LENGTH, kind)));
    await until(() => process.stdout.includes("\n") || assert.ok(!process.ended, process.stderr));
    await Promise.race([someStepOfWriting(folder), process.status]);
    assert.equal((await process.stop("SIGKILL")).signal, "SIGKILL");

    const catalog = await library.read();
    assert.deepEqual(catalog.problems, []);
    const acknowledged = new Map(process.stdout.trim().split("\n").map((line) => line.split(",") as [string, string]));
    for (const [name, serial] of acknowledged) {
      // The next save of this name may have landed without living to say so.
      assert.ok([0, 3].includes(serialOf(catalog.get(name)) - Number(serial)), `${name} in round ${round}`);
      const [newest] = await library.versions(name);
      if (newest) serialOf(await library.version(name, newest.version));
    }
    const unfinished = [library.path, ...[0, 1, 2].map((number) => folder.file(`${versionsFolder}/${kind} ${number}`))]
      .map((inside) => Deno.stat(`${inside}/.saving`));
    if (await Promise.any(unfinished).catch(() => false)) interrupted++;
  }
  return interrupted;
}

for (const kind of ["patch", "multi"] as const) {
  Deno.test(`killed at 100 random moments while saving, every acknowledged ${kind} is whole`, async () => {
    const [first, second] = await Promise.all([killWhileSaving(kind, 50), killWhileSaving(kind, 50)]);
    assert.ok(first + second > 0, "some of the kills fell in the middle of a write");
  });
}

Deno.test("two instances that save to one folder at once lose no version", async () => {
  using folder = new ScratchFolder();
  const outcomes = await Promise.all(
    [0, 999].map((first) => runProgram(Deno.execPath(), saver(folder, first, 60, 99))),
  );
  assert.deepEqual(outcomes.map(({ code, stderr }) => [code, stderr]), [[0, ""], [0, ""]]);
  const library = new PatchLibrary(new DataFolder(folder.path));
  const serials = new Set<number>();
  for (const name of ["patch 0", "patch 1", "patch 2"]) {
    serials.add(serialOf(await library.get(name), 99));
    for (const { version } of await library.versions(name)) {
      serials.add(serialOf(await library.version(name, version), 99));
    }
  }
  assert.equal(serials.size, 120);
});

systemTest("a write that the disk refuses halfway gives a clear error and keeps the old version", ["sh"], async () => {
  using folder = new ScratchFolder();
  await runProgram(Deno.execPath(), saver(folder, 0, 1, 99));
  // Past this size a write fails as it does on a full disk.
  const limited = ["-c", `trap "" XFSZ; ulimit -f 8; exec "$@"`, "sh", Deno.execPath(), ...saver(folder, 3, 1)];
  const { code, stdout, stderr } = await runProgram("sh", limited, { env: { DENO_DIR: folder.file("cache") } });
  assert.deepEqual([code, stdout], [1, ""]);
  assert.match(stderr, /cannot write .*patch 0\.json: File too large \(what was stored is unchanged\)/);
  assert.equal(serialOf(await new PatchLibrary(new DataFolder(folder.path)).get("patch 0"), 99), 0);
  assert.deepEqual(Array.from(Deno.readDirSync(folder.file("patches")), ({ name }) => name), ["patch 0.json"]);
});

const canMount = findProgram("unshare") &&
  (await runProgram("unshare", ["-rm", "mount", "-t", "tmpfs", "none", "/mnt"])).code === 0;

Deno.test(
  { name: "a full disk is called that, and keeps the old version (needs mount namespaces)", ignore: !canMount },
  async () => {
    using folder = new ScratchFolder();
    const save = (serial: number) => saver(folder, serial, 1).map((word) => `'${word}'`).join(" ");
    // The small disk exists only for this shell, so the shell also reads the result.
    const script = `mount -t tmpfs -o size=512k none "$1" && "$0" ${save(0)} && ! cat /dev/zero >"$1/filler" 2>&- &&
    ! "$0" ${save(3)} && ls -A "$1/patches" && cat "$1/patches/patch 0.json"`;
    const { code, stdout, stderr } = await runProgram("unshare", [
      "-rm",
      "sh",
      "-c",
      script,
      Deno.execPath(),
      folder.path,
    ]);
    assert.equal(code, 0, stderr);
    assert.match(stderr, /the disk is full; free some space \(what was stored is unchanged\)/);
    assert.ok(stdout.startsWith("patch 0,0\npatch 0.json\n{"), stdout.slice(0, 80));
    assert.equal(serialOf(JSON.parse(stdout.slice(stdout.indexOf("{")))), 0);
  },
);
