/** OSC from liblo's tools, and the two examples in the programs that they are for. */
import assert from "node:assert/strict";
import { ROOT } from "../../scripts/project.ts";
import { spawnProgram, succeed } from "../support/cli.ts";
import { PAGES } from "../support/manual.ts";
import { freeUdpPort, OscBench, type Tape } from "../support/osc.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { Background } from "../support/service.ts";
import { cents, pitch } from "../support/spectrum.ts";
import { againIfStalled } from "../support/stalls.ts";
import { systemTest } from "../support/system.ts";
import { becomes, until } from "../support/until.ts";

/** With envelopes so short that there is silence between the notes. */
async function listenToShortNotes(bench: OscBench): Promise<Tape> {
  await bench.api.ok("PATCH /api/patch", { params: { "amp.attack": 0, "amp.release": 0.005 } });
  return bench.listen();
}

/** A copy of an example that talks to the test's own port. */
function copyOf(name: string, { api, port }: OscBench, folder = api.folder): string {
  return folder.file(name, Deno.readTextFileSync(`${ROOT}examples/${name}`).replaceAll("9000", `${port}`));
}

/** The pitch of each of the last twelve notes on a tape, in keys and to the nearest cent. */
function melodyOn({ samples, onsets, rate }: Tape): number[] {
  return onsets.filter((onset) => onset + 0.14 * rate < samples.length).slice(-12).map((onset) => {
    const hertz = pitch(samples.slice(onset + 0.02 * rate, onset + 0.14 * rate), rate);
    return (6900 + Math.round(cents(hertz, 440))) / 100;
  });
}

/** With no display and no settings. Its web engine will not run as root, so there it runs as nobody. */
function startSclang(file: string, home: ScratchFolder): Background {
  Deno.chmodSync(home.path, 0o777);
  const env = { HOME: home.path, XDG_CONFIG_HOME: home.path, XDG_DATA_HOME: home.path, QT_QPA_PLATFORM: "offscreen" };
  const user = Deno.uid() === 0 ? { uid: 65534, gid: 65534 } : {};
  const streams = { stdin: "null", stdout: "piped", stderr: "piped" } as const;
  return new Background(new Deno.Command("sclang", { args: [file], cwd: home.path, env, ...user, ...streams }).spawn());
}

systemTest("oscsend's every type is understood", ["oscsend"], async () => {
  await using bench = await OscBench.start();
  const send = (line: string) => succeed(ROOT, "oscsend", "127.0.0.1", `${bench.port}`, ...line.split(" "));
  const lines = ["/note ii 60 100", "/note hd 62 100", "/midi m 00904064", "/note ff 67 100", "/note ii 62 0"];
  for (const line of lines) await send(line);
  await becomes(() => bench.api.held(), [60, 64, 67]);
  for (const line of ["/param/pll/on T", "/param/op1/wave S saw", "/param/pll/multiplier c 7", "/panic I"]) {
    await send(line);
  }
  await becomes(() => bench.api.held(), []);
  const values = await Promise.all(["pll.on", "op1.wave", "pll.multiplier"].map((id) => bench.param(id)));
  assert.deepEqual([values, (await bench.status()).errors], [[true, "saw", 7], 0]);
});

systemTest("the manual's commands work with oscsend and oscdump", ["bash", "oscsend", "oscdump"], async () => {
  await using bench = await OscBench.start();
  const dumpPort = freeUdpPort();
  await using dump = new Background(spawnProgram("oscdump", ["-L", `${dumpPort}`]));
  await until(async () => {
    await succeed(ROOT, "oscsend", "127.0.0.1", `${dumpPort}`, "/ready");
    return dump.stdout.includes("/ready");
  });

  const blocks = PAGES.find(({ path }) => path === "docs/osc.md")!.blocksIn("sh");
  const script = blocks.join("\n").match(/^oscsend .*/gm)!.join("\n");
  const ports = { 9000: bench.port, 9001: dumpPort };
  await succeed(ROOT, "bash", "-ec", script.replace(/\b900[01]\b/g, (port) => ports[port]));
  await until(() => dump.stdout.includes("/param/pll/mix f 1.000000\n"));
  await until(() => /\/param\/op1\/wave s "sine"\n/.test(dump.stdout) && /\/param\/pll\/on i [01]\n/.test(dump.stdout));
  assert.equal((await bench.api.ok("GET /api/patch")).name, "Tine piano");

  await succeed(ROOT, "oscsend", "127.0.0.1", `${bench.port}`, "/knob/fm1", "f", "2");
  await until(() => /\/error ss "fm1 cannot be 2: .*" "\/knob\/fm1"/.test(dump.stdout));
  assert.equal((await bench.status()).errors, 1);
});

systemTest(
  "the Pure Data example plays its sequence, turns a knob and hears of changes",
  ["pd"],
  () =>
    againIfStalled(async () => {
      await using bench = await OscBench.start();
      const { api } = bench;
      const tape = await listenToShortNotes(bench);
      const options = ["-nogui", "-noaudio", "-nomidi", "-noprefs", "-nrt", "-stderr"];
      await using pd = new Background(spawnProgram("pd", [...options, copyOf("osc.pd", bench)]));
      // Pure Data sends no time tags, so on a busy machine two notes can run together. The sequence comes round again.
      await until(() => melodyOn(tape).join(" ").includes("57 60 64 69 57"));
      assert.equal(await bench.param("op2.level"), 0.25 ** 2);

      await api.ok("PATCH /api/patch", { params: { "op1.wave": "saw", "op2.level": 0.25 } });
      await until(() => pd.stderr.includes("quadrature: param op1 wave saw\n"));
      // The slider has taken the knob's new position, and has not sent it back.
      assert.doesNotMatch(pd.stderr, /error|knob|fm1/);
      assert.deepEqual([await bench.param("op2.level"), (await bench.status()).errors], [0.25, 0]);
    }),
);

systemTest(
  "the SuperCollider example plays on the sample, holds a chord and reads a value",
  ["sclang"],
  () =>
    againIfStalled(async () => {
      await using bench = await OscBench.start();
      const { api } = bench;
      const tape = await listenToShortNotes(bench);
      using home = new ScratchFolder();
      await using sclang = startSclang(copyOf("osc.scd", bench, home), home);
      await until(async () => sclang.ended || `${await api.held()}` === "45,52");
      assert.ok(!sclang.ended, sclang.stdout + sclang.stderr);
      await until(() => sclang.ended);
      assert.equal((await sclang.status).code, 0, sclang.stdout);
      assert.match(sclang.stdout, /FM depth is now 0.5\n/);
      await becomes(() => api.held(), []);

      assert.deepEqual(melodyOn(tape).slice(0, 8), [57, 64, 67.5, 69, 57, 64, 67.5, 69]);
      const barLengths = tape.onsets.slice(4, 8).map((onset, index) => onset - tape.onsets[index]);
      assert.deepEqual(barLengths, Array(4).fill(tape.rate));
      assert.equal((await bench.status()).errors, 0);
    }),
);
