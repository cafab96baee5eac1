import assert from "node:assert/strict";
import { dirname, join } from "node:path";
import { patchToSysex } from "../../engine/midi/sysex.ts";
import { DEFAULT_PATCH, INIT, Synth } from "../../engine/mod.ts";
import { readWav } from "../../io/files/wav_reader.ts";
import { listenTo, onExamplePage, renderInWorklet } from "../support/worklet.ts";
import manifest from "../../package.json" with { type: "json" };
import { filesUnder, ROOT } from "../../scripts/project.ts";
import { outcomeOf, runProgram, spawnProgram, succeed } from "../support/cli.ts";
import { largeSong, SHAPES } from "../support/large_songs.ts";
import { midiFile } from "../support/midi_files.ts";
import { OscSocket } from "../support/osc.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { Background } from "../support/service.ts";
import { cents, peak, pitch } from "../support/spectrum.ts";
import { systemTest } from "../support/system.ts";
import { until } from "../support/until.ts";

const PROGRAM = `
import { type Client, INIT, type Note, renderNotes, writeWav } from "quadrature";
import { Synth } from "quadrature/engine";
// @ts-expect-error: the engine by itself has types too.
new Synth().rate satisfies string;
// @ts-expect-error: this passes the check only if the types are real.
export const wrong: Note = { note: "A4" };
export const now = (client: Client) => client.call("get_clock").then(({ seconds }) => {
  // @ts-expect-error: and this only if those that the client infers from the routes are.
  seconds satisfies string;
});
await writeWav("program.wav", renderNotes([{ note: 69 }], { patch: INIT }));
`;

/** Lays out what `npm install` would, but with the dependencies linked from here, so that it needs no network. */
async function installPacked(folder: ScratchFolder): Promise<string> {
  const installed = folder.file("node_modules/quadrature");
  Deno.mkdirSync(installed, { recursive: true });
  await succeed(ROOT, "npm", "pack", "--pack-destination", folder.path);
  await succeed(installed, "tar", "xzf", folder.file(`quadrature-${manifest.version}.tgz`), "--strip-components=1");
  for (const name of Object.keys(manifest.dependencies)) {
    Deno.mkdirSync(dirname(folder.file(`node_modules/${name}`)), { recursive: true });
    Deno.symlinkSync(join(ROOT, "node_modules", name), folder.file(`node_modules/${name}`));
  }
  folder.file("package.json", JSON.stringify({ type: "module", dependencies: { quadrature: manifest.version } }));
  return join(installed, manifest.bin.quadrature);
}

async function assertPlaysA4(path: string) {
  const { rate, channels: [left] } = await readWav(path);
  assert.ok(Math.abs(cents(pitch(left.subarray(rate / 10, rate / 2), rate), 440)) < 0.1);
}

systemTest(
  "the packed package works outside the checkout",
  ["node", "npm", "tar", "chromium", "ffmpeg"],
  async (test) => {
    using folder = new ScratchFolder();
    const bin = await installPacked(folder);
    folder.file("a.mid", midiFile([[[0, 0x90, 69, 100], [500, 0x80, 69, 0]]]));
    folder.file("long.mid", midiFile([[[0, 0x90, 69, 100], [3600_000, 0x80, 69, 0]]]));

    await test.step("the command renders and processes with the permissions that it asks for", async () => {
      await succeed(folder.path, "node", bin, "render", "a.mid", "-o", "a.wav", "--patch", "init");
      await succeed(folder.path, "node", bin, "process", "a.wav", "-o", "b.wav", "--patch", "init");
      await assertPlaysA4(folder.file("b.wav"));
      assert.match(await succeed(folder.path, "node", bin, "params"), /^pll\.multiplier /m);
      assert.equal((await runProgram("node", [bin, "render"])).code, 2);
    });

    await test.step("the command and the library find each decoder", async () => {
      const names = ["a.flac", "a.mp3", "a.ogg", "a.opus"];
      await succeed(folder.path, "ffmpeg", "-i", "a.wav", ...names);
      await succeed(folder.path, "node", bin, "process", "a.flac", "-o", "c.wav", "--patch", "init");
      await succeed(folder.path, "cmp", "b.wav", "c.wav");
      const program = `import { readAudio } from "quadrature";
      for (const name of Deno.args) console.log((await readAudio(name)).channels[0].length);`;
      const lengths = await succeed(
        folder.path,
        Deno.execPath(),
        "run",
        "-R",
        folder.file("read.ts", program),
        ...names,
      );
      assert.equal(lengths, `${(await readWav(folder.file("a.wav"))).channels[0].length}\n`.repeat(names.length));
    });

    await test.step("the service runs, workers and all, and stops when told", async () => {
      const args = [bin, "--port", "0", "--audio", "none", "--data", folder.file("data"), "--patch", "init"];
      await using service = new Background(spawnProgram("node", [...args, "--osc", "0"]));
      await until(() => service.stdout.includes("\n") || service.ended);
      assert.ok(!service.ended, service.stderr);
      const url = new URL("/api/render", service.stdout.trim());
      const response = await fetch(url, { method: "POST", body: Deno.readFileSync(folder.file("a.mid")) });
      await assertPlaysA4(folder.file("served.wav", await response.bytes()));
      const played = await fetch(new URL("/api/play", url), {
        method: "POST",
        body: largeSong(SHAPES.pressure, 20_000),
      });
      assert.ok((await played.json()).duration > 0);
      using osc = new OscSocket((await (await fetch(new URL("/api/status", url))).json()).osc.port);
      assert.equal(await osc.ask("/load"), "init");
      assert.equal((await service.stop()).code, 0, service.stderr);
    });

    await test.step("no dependency is bundled, since native ones would lose their binaries", () => {
      const scripts = filesUnder("dist").filter((path) => path.endsWith(".js"));
      assert.deepEqual(scripts.filter((path) => /^\/\/ .*node_modules/m.test(Deno.readTextFileSync(ROOT + path))), []);
    });

    await test.step("nothing in it refers to the folder that it was built in", () => {
      assert.deepEqual(filesUnder("dist").filter((path) => Deno.readTextFileSync(ROOT + path).includes(ROOT)), []);
    });

    await test.step("a program imports it, with types", async () => {
      await succeed(folder.path, Deno.execPath(), "run", "--check", "-RW", folder.file("program.ts", PROGRAM));
      await assertPlaysA4(folder.file("program.wav"));
      const inNode = `import { renderNotes } from "quadrature"; console.log(renderNotes([], { rate: 8000 }).rate)`;
      assert.equal(await succeed(folder.path, "node", "--input-type=module", "-e", inNode), "8000\n");
      const engine = `import { Synth } from "quadrature/engine"; console.log(new Synth().latency)`;
      assert.equal(await succeed(folder.path, "node", "--input-type=module", "-e", engine), "24\n");
    });

    await test.step("the engine plays in a real audio worklet, from the example page", () =>
      onExamplePage(folder.file("node_modules/quadrature"), async (page) => {
        await page.getByText("Ready").waitFor();
        await page.getByLabel("Sound").selectOption("init");
        await until(async () => {
          await page.getByText("Play A4").click();
          const { samples, rate } = await listenTo(page);
          return peak(samples.slice(0, 200)) > 0.05 && Math.abs(cents(pitch(samples, rate), 440)) < 1;
        });

        const dump = Array.from(patchToSysex({ ...INIT, params: { "op2.level": 1, "pll.on": true, "echo.on": true } }));
        const events = [{ type: "note", note: 57 }, { type: "midi", bytes: dump, frame: 10_000 }];
        const synth = new Synth({ rate: 44_100, patch: DEFAULT_PATCH });
        const left = new Float32Array(22_050);
        synth.send(events);
        synth.render(left, new Float32Array(left.length));
        const there = await renderInWorklet(page, events, synth.rate);
        assert.ok(peak(left) > 0.05 && peak(left.map((sample, frame) => sample - there[frame])) < 1e-4);
        assert.equal(there.length, left.length);
      }));

    for (const signal of ["SIGTERM", "SIGKILL"] as const) {
      await test.step(`${signal} to the launcher ends the work cleanly`, async () => {
        const before = folder.list();
        const launcher = spawnProgram("node", [bin, "render", "long.mid", "-o", "long.wav"], { cwd: folder.path });
        await Promise.race([folder.appears(/\.part$/), launcher.status]);
        launcher.kill(signal);
        // The output closes only when Deno, which shares it, has ended too.
        await outcomeOf(launcher);
        assert.deepEqual(folder.list(), before);
      });
    }
  },
);
