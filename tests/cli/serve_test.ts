import assert from "node:assert/strict";
import { readWav } from "../../io/files/wav_reader.ts";
import { ROOT } from "../../scripts/project.ts";
import { assertRefused, LAUNCHER, runCli, spawnProgram } from "../support/cli.ts";
import { midiFile } from "../support/midi_files.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { Service, startService } from "../support/service.ts";
import { cents, clickDecibels, decibels, peak, pitch, rms } from "../support/spectrum.ts";
import { realTimeTest } from "../support/stalls.ts";
import { systemTest } from "../support/system.ts";
import { until } from "../support/until.ts";

const RATE = 48_000;

async function waitOnClock(service: Service, seconds: number): Promise<void> {
  const end = (await service.get("/api/clock")).seconds + seconds;
  await until(async () => (await service.get("/api/clock")).seconds > end);
}

for (const signal of ["SIGINT", "SIGTERM"] as const) {
  realTimeTest(`${signal}, even twice, fades out, finishes the recording and saves the sound`, async () => {
    using folder = new ScratchFolder();
    const take = folder.file("take.wav");
    await using service = await startService(["--data", folder.path, "--patch", "init", "--record", take]);
    assert.match(service.stdout, /^http:\/\/127\.0\.0\.1:\d+\/?\n$/);
    await service.patch("/api/patch", { params: { "voices.transpose": 12 } });
    await service.post("/api/midi", { bytes: [0x90, 57, 100] });
    await waitOnClock(service, 0.4);
    service.stop(signal);
    assert.equal((await service.stop(signal)).code, 0, service.stderr);

    const { channels: [left], warnings } = await readWav(take);
    const end = left.subarray(left.findLastIndex((sample) => sample !== 0) - RATE / 5);
    assert.deepEqual([warnings, left.at(-1)], [[], 0]);
    assert.ok(Math.abs(cents(pitch(end.subarray(0, RATE / 10), RATE), 440)) < 0.1);
    assert.ok(clickDecibels(end, RATE) < -90);
    await using again = await startService(["--data", folder.path]);
    assert.equal((await again.get("/api/patch")).params["voices.transpose"], 12);
  });
}

realTimeTest("a recording that SIGKILL cuts off still opens, and an earlier take is kept", async () => {
  using folder = new ScratchFolder();
  const earlier = folder.file("take.wav", "an earlier take");
  await using service = await startService(["--patch", "init", "--record", earlier, "--bits", "16"]);
  await service.post("/api/midi", { bytes: [0x90, 69, 100] });
  await waitOnClock(service, 0.1);
  const { size } = Deno.statSync(folder.file("take-2.wav"));
  await until(() => Deno.statSync(folder.file("take-2.wav")).size > size + 2 * RATE);
  await service.stop("SIGKILL");
  const [left] = (await readWav(folder.file("take-2.wav"))).channels;
  assert.ok(Math.abs(cents(pitch(left.subarray(-4800), RATE), 440)) < 0.1);
  assert.equal(Deno.readTextFileSync(earlier), "an earlier take");
  assert.match(service.stderr, /take\.wav exists, so recording to .*take-2\.wav/);
});

/** The service as a shell starts it: `script` runs "$@", which is `command` with the options of a test. */
async function startByShell(script: string, command: string[], env?: Record<string, string>): Promise<Service> {
  const folder = new ScratchFolder();
  const options = ["--port", "0", "--audio", "none", "--midi", "none", "--data", folder.path];
  const args = ["-c", script, "sh", "node", ...command, ...options, "--record", folder.file("take.wav")];
  const service = Object.assign(new Service(spawnProgram("sh", args, { env })), { folder });
  await until(() => service.url || service.ended);
  return service;
}

if (Deno.build.os === "linux") {
  systemTest("under nohup, and with its log on a full disk, it outlives a hang-up", ["node", "nohup"], async () => {
    await using service = await startByShell('exec nohup "$@" 2>/dev/full', [LAUNCHER]);
    service.child.kill("SIGHUP");
    await waitOnClock(service, 0.3);
    assert.equal((await service.stop()).code, 0);
  });

  systemTest("npm start ends in good order when npm's shell is ended", ["node"], async () => {
    const env = { npm_lifecycle_event: "start" };
    await using service = await startByShell('"$@"; exit', [`${ROOT}scripts/task.js`, "start"], env);
    service.stop();
    await until(() => /recorded .* in .*take\.wav/.test(service.stderr));
  });
}

realTimeTest("render --setup matches the live take", async () => {
  using folder = new ScratchFolder();
  const setup = folder.file(
    "song.json",
    JSON.stringify({
      format: 1,
      patch: { name: "Reed", params: { "op2.level": 0.4, "pll.on": true, "pll.mix": 0.5 } },
      player: { "master.volume": -4 },
      channel: 2,
      tuning: { scl: "Five equal steps\n5\n240.\n480.\n720.\n960.\n2/1\n" },
      mappings: [{ controller: 20, target: "op2.level" }],
    }),
  );
  const song = folder.file(
    "song.mid",
    midiFile([[
      [200, 0x91, 60, 100],
      [0, 0x90, 40, 127],
      [150, 0x91, 63, 80],
      [150, 0xb1, 20, 90],
      [200, 0x81, 60, 0],
      [100, 0x81, 63, 0],
    ]]),
  );
  await using service = await startService(["--setup", setup, "--play", song, "--record", folder.file("live.wav")]);
  await waitOnClock(service, 1.6);
  await service.stop();
  const rendering = await runCli(["render", song, "--setup", setup, "-o", folder.file("render.wav")]);
  assert.equal(rendering.code, 0, rendering.stderr);

  const [live, rendered] = await Promise.all(["live.wav", "render.wav"].map(async (name) => {
    const [left] = (await readWav(folder.file(name))).channels;
    const onset = left.findIndex((sample) => Math.abs(sample) > 0.01);
    return left.subarray(onset, onset + 0.6 * RATE);
  }));
  assert.ok(peak(rendered) > 0.05 && live.length === rendered.length);
  const difference = decibels(rms(live.map((sample, frame) => sample - rendered[frame])) / rms(rendered));
  assert.ok(difference < -60, `they differ by ${difference} dB`);
});

Deno.test("--loop and --loop-beats repeat the file of --play", async () => {
  using folder = new ScratchFolder();
  const song = folder.file("song.mid", midiFile([[[0, 0x90, 69, 100], [100, 0x80, 69, 0]]]));
  for (const [flags, beats] of [[["--loop"], 4], [["--loop-beats", "1.5"], 1.5]] as const) {
    await using service = await startService(["--play", song, ...flags]);
    assert.equal((await until(() => service.get("/api/play"))).loop.beats, beats);
  }
});

Deno.test("a port in use, a missing file or a bad option is refused, and leaves nothing behind", async () => {
  using folder = new ScratchFolder();
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const serve = (...args: string[]) =>
    runCli([
      "serve",
      "--audio",
      "none",
      "--midi",
      "none",
      "--port",
      "0",
      "--data",
      folder.file("data"),
      "--record",
      folder.file("take.wav"),
      ...args,
    ]);
  assertRefused(await serve("--port", `${listener.addr.port}`, "--set", "op2.level=1"), 1, /in use/);
  assertRefused(await serve("--play", folder.file("absent.mid")), 1, /absent\.mid/);
  assertRefused(await serve("--record", folder.file("absent/take.wav"), "--set", "op2.level=1"), 1, /cannot write/);
  assertRefused(await serve("--loop"), 2, /give --play/);
  assertRefused(await serve("--host", "0.0.0.0"), 2, /needs --token/);
  assertRefused(await serve("--audio", "asio"), 2, /auto, jack, system or none/);
  assertRefused(await serve("--output-channels", "0,1"), 2, /such as 3,4/);
  assertRefused(await serve("--direct-channels", "3,4"), 2, /--audio none/);
  assertRefused(await serve("--audio", "jack", "--direct-channels", "3,4,5"), 2, /such as 3,4,5,6/);
  assertRefused(await serve("--audio", "jack", "--direct-channels", "2,3"), 2, /channel 2, which has the stereo/);
  assertRefused(await serve("--input", "default"), 2, /--audio none/);
  assert.deepEqual(folder.list(), []);
});

Deno.test(
  "with no sound card it runs all the same, and says what to do",
  { ignore: Deno.build.os !== "linux" },
  async () => {
    using folder = new ScratchFolder();
    const env = {
      ALSA_CONFIG_PATH: folder.file("empty.conf", "# no devices\n"),
      JACK_DEFAULT_SERVER: `absent-${Deno.pid}`,
    };
    await using service = await startService(["--audio", "auto"], { env });
    await service.post("/api/midi", { bytes: [0x90, 60, 100] });
    assert.deepEqual([(await service.get("/api/status")).audio.backend, await service.heldNotes()], ["none", [60]]);
    await until(() => /plug in a sound card|install libasound2/.test(service.stderr));
    assert.match(service.stderr, /^(quadrature: .*\n)+$/, "only its own words reach the terminal");

    const listing = await runCli(["devices", "--json"], { env });
    const { audio } = JSON.parse(listing.stdout);
    assert.deepEqual([listing.code, audio.system.outputs, audio.jack.outputs], [0, [], []]);
    assert.match(audio.jack.problems[0], /JACK/);
  },
);
