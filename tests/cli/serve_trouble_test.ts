/** The service on a disk that is locked, full, missing or stuck. */
import assert from "node:assert/strict";
import { readWav } from "../../io/files/wav_reader.ts";
import { LAUNCHER, runCli, runProgram, spawnCli, spawnProgram } from "../support/cli.ts";
import { midiFile } from "../support/midi_files.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { Background, Service, startService } from "../support/service.ts";
import { slowTest } from "../support/slow.ts";
import { findProgram } from "../support/system.ts";
import { until } from "../support/until.ts";

const SONG = midiFile([[[0, 0x90, 60, 100], [100, 0x80, 60, 0]]]);
const POSIX = { ignore: Deno.build.os === "windows" };

async function assertProblem(service: Service, route: string, status: number, cause: RegExp, body?: BodyInit) {
  const [method, path] = route.split(" ");
  const problem = await (await fetch(service.url + path, { method, body })).json();
  assert.equal(problem.status, status, JSON.stringify(problem));
  assert.match(problem.detail, cause);
}

Deno.test(
  "while the lock is held, saves say why they fail, Ctrl-C is obeyed and the sound is kept",
  POSIX,
  async () => {
    using data = new ScratchFolder();
    await using service = await startService(["--data", data.path]);
    using lock = Deno.openSync(data.file(".lock"), { write: true, create: true });
    lock.lockSync(true);
    await service.request("PUT", "/api/patch", { name: "First", params: { "op2.level": 1 } });
    await Promise.all(
      ["PUT /api/patches/First", "PUT /api/multis/First", "DELETE /api/programs/1", "PATCH /api/settings"]
        .map((route) =>
          assertProblem(service, route, 503, /another program is holding .*\.lock; .*resume it or end it/)
        ),
    );
    await service.request("PUT", "/api/patch", { name: "Second", params: { "op2.level": 2 } });
    await service.patch("/api/patch", { params: { "master.volume": -7 } });
    assert.equal((await service.stop("SIGINT")).code, 0, service.stderr);
    assert.equal(service.stderr.match(/is holding/g)?.length, 1, service.stderr);

    await using again = await startService(["--data", data.path]);
    const [{ name, params }, [displaced]] = [await again.get("/api/patch"), await again.get("/api/displaced")];
    assert.deepEqual([name, params["op2.level"], params["master.volume"]], ["Second", 2, -7]);
    assert.deepEqual([displaced.patch.name, displaced.patch.params], ["First", { "op2.level": 1 }]);
    lock.unlockSync();
    await again.request("PUT", "/api/patches/Second", {});
  },
);

slowTest("Ctrl-C ends a service whose disk never answers", ["mkfifo"], async () => {
  using data = new ScratchFolder();
  Deno.mkdirSync(data.file("instruments/quadrature"), { recursive: true });
  const pipe = data.file("instruments/quadrature/settings.json");
  await runProgram("mkfifo", [pipe]);
  await using service = new Background(
    spawnCli(["serve", "--port", "0", "--audio", "none", "--midi", "none", "--data", data.path]),
  );
  // This returns once the service has opened the other end, from which it then gets nothing.
  using _writer = await Deno.open(pipe, { write: true });
  assert.equal((await service.stop("SIGINT")).code, 1);
  assert.match(service.stderr, /still waiting for a disk or a device/);
});

Deno.test("a render without a temporary folder is refused with the variable's name", POSIX, async () => {
  using folder = new ScratchFolder();
  await using service = await startService([], { env: { TMPDIR: folder.file("absent") } });
  await assertProblem(service, "POST /api/render", 507, /cannot write .*absent: no such file.*TMPDIR/, SONG);
  Deno.mkdirSync(folder.file("absent"));
  const render = await fetch(`${service.url}/api/render?tail=0`, { method: "POST", body: SONG });
  assert.match(await render.text(), /^RIFF/);
});

const canMount = findProgram("unshare") && findProgram("node") &&
  (await runProgram("unshare", ["-rm", "mount", "-t", "tmpfs", "none", "/mnt"])).code === 0;

Deno.test("a full disk refuses a recording, or ends it with what it has (needs mount namespaces)", {
  ignore: !canMount,
}, async () => {
  const folder = new ScratchFolder();
  const script = `mkdir "$0/recordings" && mount -t tmpfs -o size=256k none "$0/recordings" && exec node "$@"`;
  const options = ["--port", "0", "--audio", "none", "--midi", "none", "--data", folder.path];
  const child = spawnProgram("unshare", ["-rm", "sh", "-c", script, folder.path, LAUNCHER, ...options]);
  await using service = Object.assign(new Service(child), { folder });
  await until(() => service.url || assert.ok(!service.ended, service.stderr));
  const names = async () => (await service.get("/api/recordings")).map(({ name }: { name: string }) => name);

  await service.post("/api/recording", { name: "long" });
  await until(() => /the disk is full.*the recording has stopped, and what was written is kept/.test(service.stderr));
  await assertProblem(service, "DELETE /api/recording", 409, /nothing is being recorded .*the disk is full/);
  const take = await (await fetch(`${service.url}/api/recordings/long.wav`)).bytes();
  assert.ok((await readWav(folder.file("copy.wav", take))).channels[0].length > 0);
  await assertProblem(service, "POST /api/recording", 507, /the disk is full/);
  assert.deepEqual(await names(), ["long.wav"]);

  await service.request("DELETE", "/api/recordings/long.wav");
  await service.post("/api/recording", { name: "next" });
});

Deno.test("escape codes in the name of a file or a patch do not reach the terminal", POSIX, async () => {
  using folder = new ScratchFolder();
  const codes = "\x1b[31m\x07\x9b0m";
  Deno.mkdirSync(folder.file("patches"));
  folder.file(`patches/damaged${codes}.json`, "{");
  folder.file(`patches/named${codes}.json`, JSON.stringify({ description: codes, tags: [codes], params: {} }));
  const song = folder.file(`song${codes}.mid`, SONG.subarray(0, -3));
  const data = ["--data", folder.path];
  await using service = await startService([...data, "--play", song, "--record", folder.file(`take${codes}.wav`)]);
  await service.stop();
  const json = await runCli(["patches", "--json", ...data]);
  const outputs = [
    service,
    json,
    await runCli(["patches", ...data]),
    await runCli(["import", folder.file("patches"), "--data", folder.file("other")]),
    await runCli(["render", `absent${codes}.mid`, "-o", folder.file("out.wav")]),
  ];
  for (const { stdout, stderr } of outputs) {
    assert.match(stdout + stderr, /\[31m/);
    assert.doesNotMatch(stdout + stderr, /(?!\n)\p{Cc}/u);
  }
  assert.equal(JSON.parse(json.stdout).at(-1).description, codes, "JSON keeps its meaning");
});
