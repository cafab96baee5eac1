import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { runCli } from "../../support/cli.ts";
import { assertRenders, assertServes, STARTING_SECONDS } from "../../support/platforms/everyday.ts";
import { Windows, WINDOWS_PROGRAMS } from "../../support/platforms/windows.ts";
import { PULSE_PROGRAMS, PulseServer } from "../../support/pulse.ts";
import { startService } from "../../support/service.ts";
import { slowTest } from "../../support/slow.ts";
import { becomes, until } from "../../support/until.ts";

slowTest("Windows renders, serves, plays and saves, even by the names of its devices", WINDOWS_PROGRAMS, async () => {
  using windows = await new Windows().start();
  await assertRenders(windows);
  await assertServes(windows, ["Glass", "aux .x", "NUL", "CONOUT$", "com¹"]);
});

slowTest("on Windows an ES-8 plays, takes its profile, and reports its own buffer", [
  ...WINDOWS_PROGRAMS,
  ...PULSE_PROGRAMS,
], async () => {
  await using pulse = await new PulseServer().start();
  await pulse.addLoopedCard("Speakers (ES-8)");
  using windows = await new Windows().start(pulse.env);
  const { audio: { system, jack } } = JSON.parse((await runCli(["devices", "--json"], windows)).stdout);
  assert.ok(system.outputs.some(({ name }) => name === "Speakers (ES-8)"));
  assert.match(jack.problems[0], /64-bit installer/);
  const flags = ["--audio", "system", "--device", "es-8", "--cv", "es-8", "--buffer", "2048", "--patch", "init"];
  await using service = await startService(flags, windows, STARTING_SECONDS);
  await service.post("/api/midi", { bytes: [0x90, 69, 100] });
  await pulse.hearOn("rack", [440, 440]);
  const { device, inputs, outputs } = await service.get("/api/cv/wiring");
  assert.deepEqual([device, inputs.ctl1, outputs], ["ES-8", 4, { pitch1: 3, gate1: 4 }]);
  // Whatever is asked for, Wine takes a few milliseconds at a time, and holds several times that.
  const { buffer, rate, latency } = (await service.get("/api/status")).audio;
  assert.ok(buffer <= 512 && latency > buffer / rate + 0.005, `${buffer} frames, ${latency} s`);
  await service.patch("/api/patch", { params: { "voices.transpose": 3 } });
  // The exit status says nothing here: once the service has ended, Wine 8 often crashes as it stops its own audio threads.
  await service.stop("SIGINT");
  assert.doesNotMatch(service.stderr, /still waiting|panic/);
  await using next = await startService(["--data", service.folder.path]);
  assert.equal((await next.get("/api/patch")).params["voices.transpose"], 3);
});

slowTest("without the Visual C++ runtime, Windows is told to install it", WINDOWS_PROGRAMS, async () => {
  using windows = await new Windows().start({ WINEDLLOVERRIDES: "vcruntime140=d" });
  await using service = await startService(["--audio", "system"], windows, STARTING_SECONDS);
  await until(() => /audio library cannot be loaded.*Visual C\+\+ Redistributable/.test(service.stderr));
  assert.doesNotMatch(service.stderr, /plug in/);
});

slowTest("closing the console on Windows saves the sound", WINDOWS_PROGRAMS, async () => {
  using windows = await new Windows().start();
  await using closed = await startService([], await windows.inConsole(), STARTING_SECONDS);
  await closed.patch("/api/patch", { params: { "voices.transpose": 3 } });
  windows.folder.file("close", "");
  await closed.status;
  await using next = await startService(["--data", closed.folder.path], windows, STARTING_SECONDS);
  assert.equal((await next.get("/api/patch")).params["voices.transpose"], 3);
});

slowTest("no fault in Windows's MIDI driver ends the sound", WINDOWS_PROGRAMS, async ({ step }) => {
  using windows = await new Windows().start();
  const { folder } = windows;
  for (const name of ["Keys", "Pads"]) folder.file(name, "");
  await using service = await startService(["--midi", "all", "--patch", "init"], windows, STARTING_SECONDS);
  const starts = () => Deno.statSync(folder.file("starts")).size;
  const press = (device: string, note: number) => folder.file(`${device}.in`, Uint8Array.of(0x90, note, 100));
  // The note from HTTP shows that the synth itself plays on.
  const holds = (...notes: number[]) => becomes(() => service.heldNotes(), [36, ...notes]);
  await service.post("/api/midi", { bytes: [0x90, 36, 100] });

  await step("keys play, and thru reaches an output", async () => {
    await service.patch("/api/settings", { thru: true, output: "Pads" });
    press("Keys", 60);
    await holds(60);
    await until(() => existsSync(folder.file("Pads.out")));
    await becomes(() => [...Deno.readFileSync(folder.file("Pads.out"))], [0x90, 60, 100]);
    press("Pads", 62);
    await holds(60, 62);
  });
  await step(
    "unplugging one keyboard ends its notes and not the other's, and it plays again when it is back",
    async () => {
      const before = starts();
      Deno.removeSync(folder.file("Pads"));
      await holds(60);
      folder.file("Pads", "");
      press("Pads", 64);
      await holds(60, 64);
      assert.equal(starts(), before);
    },
  );
  await step("it also comes back under a driver that opens it only once", async () => {
    folder.file("exclusive", "");
    Deno.removeSync(folder.file("Pads"));
    await holds(60);
    folder.file("Pads", "");
    press("Pads", 65);
    await holds(65);
  });
  for (const [fault, note, words] of [["crash", 67, /driver crashed/], ["hang", 69, /stopped answering/]] as const) {
    await step(`after a ${fault}, its notes end and the ports are opened again`, async () => {
      service.stderr = "";
      folder.file(fault, "");
      await holds();
      press("Keys", note);
      await holds(note);
      assert.match(service.stderr, words);
    });
  }
  assert.equal((await service.stop("SIGINT")).code, 0, service.stderr);
});
