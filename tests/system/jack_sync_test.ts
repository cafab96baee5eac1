/** Freewheeling, the transport, latencies and MIDI out, against a real JACK server. */
import assert from "node:assert/strict";
import { readWav } from "../../io/files/wav_reader.ts";
import { assertPaired, buildTimebase, JACK_PROGRAMS, JackServer } from "../support/jack.ts";
import { midiFile, type TrackEvent } from "../support/midi_files.ts";
import { assertNear } from "../support/playing.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { type Service, startService, threadsOf } from "../support/service.ts";
import { onsetFrames } from "../support/spectrum.ts";
import { systemTest } from "../support/system.ts";
import { becomes, until } from "../support/until.ts";

const RATE = 48_000;
const PLAIN = ["--audio", "jack", "--patch", "init", "--set", "amp.release=0.005"];

const clockOf = (service: Service) => service.get("/api/clock");

systemTest("a freewheeling server gets an ordinary thread, a song on its samples, and real time back", [
  ...JACK_PROGRAMS,
  "gcc",
], async () => {
  await using jack = await new JackServer().start({ patient: false });
  await using service = await startService(PLAIN, jack);
  await assertPaired(service);
  using folder = new ScratchFolder();
  const freewheel = jack.spawn(await buildTimebase(folder), "freewheel");
  await until(() => freewheel.stdout);
  await until(() => threadsOf(service).every(({ priority }) => priority <= 1));
  const { xruns } = (await service.get("/api/status")).audio;

  const { path } = await service.post("/api/recording", { bits: 16 });
  const beats = Array.from({ length: 120 }, (): TrackEvent[] => [[400, 0x90, 69, 100], [100, 0x80, 69, 0]]).flat();
  const played = await fetch(`${service.url}/api/play`, { method: "POST", body: midiFile([beats]) });
  const { start, duration } = await played.json();
  await until(async () => (await clockOf(service)).seconds > start + duration);
  await service.request("DELETE", "/api/recording");
  assert.equal((await service.get("/api/status")).audio.xruns, xruns);
  assert.equal((await freewheel.stop()).code, 0);
  const starts = onsetFrames((await readWav(path)).channels[0]);
  assert.equal(starts.length, 120);
  starts.forEach((frame, beat) => assertNear(frame - starts[0], beat * RATE / 2, 1, `note ${beat}`));

  await until(() => assertPaired(service).then(() => true, () => false));
  // The audio clock is tied to the wall's again: it cannot gain on it, and what is sent for now is played.
  const began = performance.now();
  const before = await clockOf(service);
  await service.post("/api/midi", { bytes: [0x90, 60, 100] });
  assert.deepEqual(await service.heldNotes(), [60]);
  const after = await clockOf(service);
  assert.ok(after.seconds - before.seconds < (performance.now() - began) / 1000 + 1);
  assert.equal((await service.get("/api/status")).audio.restarts, 0);
});

systemTest(
  "the tempo and the position follow JACK's transport through a start, locates and a stop",
  [...JACK_PROGRAMS, "gcc"],
  async () => {
    await using jack = await new JackServer().start();
    await using service = await startService(PLAIN, jack);
    using folder = new ScratchFolder();
    const timebase = await buildTimebase(folder);
    const say = (...args: string[]) => jack.run(timebase, ...args);
    const tempo = async () => (({ source, tempo }) => `${source} ${tempo}`)(await clockOf(service));

    const master = jack.spawn(timebase, "count", "90");
    await until(() => master.stdout);
    await say("play");
    await becomes(tempo, "jack 90");
    await say("locate", `${1000 * RATE}`);
    await until(async () => (await clockOf(service)).beat >= 1500);
    await say("locate", "0");
    await until(async () => (await clockOf(service)).beat < 1000);
    await say("stop");
    await becomes(tempo, "internal 120");
    await service.patch("/api/settings", { clock: "jack" });
    await becomes(tempo, "jack 90");
  },
);

systemTest("JACK is told of the engine's 24 frames, both ways", JACK_PROGRAMS, async () => {
  await using jack = await new JackServer().start();
  await using _service = await startService([...PLAIN, "--input", "system"], jack);
  const latency = async (port: string, way: string) =>
    Number((await jack.run("jack_lsp", "-l", port)).match(`${way} latency = \\[ \\d+ (\\d+)`)![1]);
  await becomes(() => latency("quadrature:midi_in", "playback"), await latency("system:playback_1", "playback") + 24);
  await becomes(() => latency("quadrature:out_left", "capture"), await latency("system:capture_1", "capture") + 24);
});

systemTest("the arpeggio and the clock leave JACK's port on their samples, and no note is left down", [
  ...JACK_PROGRAMS,
  "jack_midisine",
  "jack_midi_dump",
], async () => {
  await using jack = await new JackServer().start();
  await using service = await startService([...PLAIN, "--set", "arp.on=on"], jack);
  jack.spawn("jack_midisine");
  const dump = jack.spawn("stdbuf", "-oL", "jack_midi_dump", "-a");
  await jack.connect("quadrature:midi_out", "midisine:midi_in");
  await jack.connect("quadrature:midi_out", "midi-monitor:input");
  await service.patch("/api/settings", { send_notes: true, send_clock: true });
  await service.post("/api/midi", { bytes: [0x90, 69, 100] });
  const [ours, theirs] = (await jack.record(2, "quadrature:out_left", "midisine:audio_out")).map(onsetFrames);
  const delays = theirs.slice(1, -1).map((start) => ours.find((frame) => frame >= start)! - start);
  assert.ok(delays.length >= 8 && delays.every((delay) => Math.abs(delay - 24) <= 3), `delays of ${delays} frames`);

  // A note that is down all the time.
  await service.patch("/api/patch", { params: { "arp.gate": 1 } });
  assert.equal((await service.stop()).code, 0);
  const statuses = () => Array.from(dump.stdout.matchAll(/^ *\d+: (\w\w)/gm), ([, status]) => status);
  await becomes(() => statuses().findLast((status) => status !== "f8"), "80");
  const betweenNotes = statuses().join("").split("90").slice(1, -1).map((run) => run.split("f8").length - 1);
  assert.equal(betweenNotes.toSorted()[betweenNotes.length >> 1], 6);
});
