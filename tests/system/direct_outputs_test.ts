import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { Synth } from "../../engine/mod.ts";
import { LiveSynth } from "../../io/audio/live_synth.ts";
import { readWav } from "../../io/files/wav_reader.ts";
import { JACK_PROGRAMS, JackServer } from "../support/jack.ts";
import { assertPitches, assertSilent, hertzOf, Take } from "../support/playing.ts";
import { PULSE_PROGRAMS, PulseServer } from "../support/pulse.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { type Service, startService } from "../support/service.ts";
import { clickDecibels, peak } from "../support/spectrum.ts";
import { systemTest } from "../support/system.ts";
import { becomes, until } from "../support/until.ts";

/** One key, A3, plays all three, each at its own pitch. */
const TRIO = {
  name: "Trio",
  parts: [
    { patch: "init" },
    { patch: "init", transpose: 7, output: "direct" },
    { patch: "init", transpose: 16, output: "direct", level: -3 },
  ],
};
const [FIRST, SECOND, THIRD] = [57, 64, 73];

async function playTrio(service: Service): Promise<void> {
  await service.request("PUT", "/api/multi", TRIO);
  await service.post("/api/midi", { bytes: [0x90, FIRST, 100] });
}

const audioOf = async (service: Service) => (await service.get("/api/status")).audio;
const directProblems = async (service: Service) =>
  (await audioOf(service)).problems.filter((problem: string) => problem.includes("direct")).join("\n");

/** Each port has these notes and no others, once the mixer's fades are over. */
async function assertCarried(jack: JackServer, notes: Record<string, number[]>, rate = 48_000): Promise<void> {
  const ports = Object.keys(notes).map((port) => `quadrature:${port}`);
  for (const port of ports) await jack.waitForPort(port);
  const recorded = await jack.record(1, ...ports);
  for (const [index, expected] of Object.values(notes).entries()) {
    const take = new Take(recorded[index], recorded[index], new Synth({ rate })).between(0.5, 1);
    if (expected.length > 0) assertPitches(take, expected, 0.1);
    else assertSilent(take);
  }
}

systemTest("under JACK, direct parts play on their own ports and not in the mix", JACK_PROGRAMS, async () => {
  await using jack = await new JackServer().start();
  await using service = await startService(["--audio", "jack"], jack);
  assert.doesNotMatch(await jack.run("jack_lsp"), /part/);
  await playTrio(service);
  await assertCarried(jack, { out_left: [FIRST], part2_left: [SECOND], part2_right: [SECOND], part3_right: [THIRD] });
  assert.deepEqual(await jack.peersOf("quadrature:part2_left"), []);

  await service.patch("/api/multi/parts/2", { output: "main" });
  await service.patch("/api/multi/parts/3", { pan: -1 });
  await assertCarried(jack, { out_right: [FIRST, SECOND], part2_left: [], part3_left: [THIRD], part3_right: [] });
  assert.deepEqual([(await audioOf(service)).restarts, await directProblems(service)], [0, ""]);
  assert.equal((await service.stop()).code, 0, service.stderr);
});

systemTest("a part that is made direct while playing leaves the mix without a click", JACK_PROGRAMS, async () => {
  await using jack = await new JackServer().start();
  using _client = jack.joinFromThisProcess();
  await using live = await LiveSynth.start({ backend: "jack" });
  const patch = { params: {} };
  await live.send([
    { type: "multi", parts: [{ patch }, { patch, transpose: 7 }] },
    { type: "midi", bytes: [0x90, FIRST, 100] },
  ]);
  await assertCarried(jack, { out_left: [FIRST, SECOND] });
  // The server waits for late clients, so its recording has no holes on a loaded machine.
  using folder = new ScratchFolder();
  const path = folder.file("mix.wav");
  const recorder = jack.spawn("jack_rec", "-f", path, "-d", "600", "-b", "32", "-B", "1048576", "quadrature:out_left");
  const recorded = () => existsSync(path) ? Deno.statSync(path).size / 4 : 0;
  await until(() => recorded() > live.rate / 2);
  await live.send({ type: "set_part", part: 2, settings: { output: "direct" } });
  await assertCarried(jack, { out_left: [FIRST], part2_left: [SECOND] });
  const changed = recorded();
  await until(() => recorded() > changed + live.rate / 2);
  await recorder.stop();
  const mix = (await readWav(path)).channels[0].subarray(live.rate / 4);
  assert.ok(peak(mix.subarray(0, 1024)) > 1.3 * peak(mix.subarray(-1024)), "the recording spans the change");
  assert.ok(clickDecibels(mix, live.rate) < -80, `a click of ${clickDecibels(mix, live.rate)} dB`);
  assert.equal(live.status.restarts, 0);
});

systemTest("a JACK server that restarts gets back the multi, its ports and their cables", JACK_PROGRAMS, async () => {
  await using jack = await new JackServer().start();
  await using service = await startService(["--audio", "jack", "--buffer", "1024"], jack);
  await playTrio(service);
  await service.patch("/api/multi/parts/3", { pan: 1, keys: [40, 80], params: { "voices.transpose": 12 } });
  await service.post("/api/multi/parts", { patch: "Tine piano", channel: 5, mute: true });
  await jack.connect("quadrature:part2_left", "system:playback_3");
  await jack.connect("quadrature:part3_right", "system:playback_4");
  for (const frames of [2048, 512]) await jack.resizeUnder(service, frames);
  const multi = await service.get("/api/multi");

  await jack.stop("SIGKILL");
  await until(async () => (await audioOf(service)).backend === "none");
  await jack.start({ rate: 44_100 });
  await until(async () => (await audioOf(service)).backend === "jack");
  assert.deepEqual(await service.get("/api/multi"), multi);
  await jack.hasPeers("quadrature:out_left", "system:playback_1");
  await jack.hasPeers("quadrature:part2_left", "system:playback_3");
  await jack.hasPeers("quadrature:part3_right", "system:playback_4");
  const carried = { out_left: [FIRST], part2_left: [SECOND], part3_left: [], part3_right: [THIRD + 12] };
  await assertCarried(jack, carried, 44_100);
  assert.equal((await service.stop()).code, 0, service.stderr);
});

systemTest("a direct part stays in the mix if the JACK server has no room for its ports", JACK_PROGRAMS, async () => {
  await using jack = await new JackServer().start({ ports: 16 });
  using _client = jack.joinFromThisProcess();
  await using live = await LiveSynth.start({ backend: "jack" });
  const parts = [1, 2, 3, 4, 5, 6].map((part) => ({
    patch: { params: {} },
    solo: part === 6,
    output: "direct" as const,
  }));
  await live.send({ type: "multi", parts });
  await until(() => /6 play in the mix: .*--port-max/.test(live.status.problems.join()));
  await live.send({ type: "midi", bytes: [0x90, FIRST, 100] });
  await until(() => live.state.meters.left > 0.05);
});

const SYSTEM = ["--audio", "system", "--buffer", "2048", "--device", "rack"];

systemTest("through ALSA, the direct parts take the pairs of --direct-channels in turn", PULSE_PROGRAMS, async () => {
  await using pulse = await new PulseServer().start();
  await pulse.addLoopedCard();
  await using service = await startService([...SYSTEM, "--direct-channels", "3,4"], pulse);
  await playTrio(service);
  assert.match(await directProblems(service), /direct part 3 plays in the mix: there is only one pair/);
  await service.patch("/api/multi/parts/1", { pan: -1 });
  await service.patch("/api/multi/parts/3", { pan: 1 });
  await pulse.hearOn("rack", [FIRST, THIRD, SECOND, SECOND].map(hertzOf));

  await service.patch("/api/multi/parts/2", { output: "main", pan: 1 });
  await pulse.hearOn("rack", [hertzOf(FIRST), hertzOf(SECOND), 0, hertzOf(THIRD)]);
  await becomes(() => directProblems(service), "");

  await service.patch("/api/cv/settings", { devices: { rack: { outputs: { gate: 3 } } } });
  assert.match((await service.get("/api/cv/wiring")).problems.join(), /gate is off: the direct outputs/);
  assert.equal((await service.stop()).code, 0, service.stderr);
});

// On Linux, Web Audio opens no more than two outputs of such a card.
systemTest("through Web Audio, a part whose channels are not there stays in the mix", PULSE_PROGRAMS, async () => {
  await using pulse = await new PulseServer().start();
  await pulse.addLoopedCard();
  const env = { ...pulse.env, QUADRATURE_WEB_AUDIO: "1" };
  await using service = await startService([...SYSTEM, "--direct-channels", "3,4"], { env });
  await playTrio(service);
  assert.match(
    await directProblems(service),
    /channels 3,4 are off: "rack" has too few.*\n.*parts 2, 3 play in the mix/,
  );
});
