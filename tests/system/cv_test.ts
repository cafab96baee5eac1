import assert from "node:assert/strict";
import { Synth, type VoiceStatus } from "../../engine/mod.ts";
import { writeWav } from "../../io/files/wav_writer.ts";
import { assertRefused, runCli, spawnProgram } from "../support/cli.ts";
import { JACK_PROGRAMS, JackServer } from "../support/jack.ts";
import { assertNear, assertPitches, Take } from "../support/playing.ts";
import { PULSE_PROGRAMS, PulseServer } from "../support/pulse.ts";
import { Background, type Service, startService } from "../support/service.ts";
import { systemTest } from "../support/system.ts";
import { until } from "../support/until.ts";
import { sampled } from "../support/voltages.ts";

const PAIRS = [1, 2, 3, 4].flatMap((voice) => [`pitch${voice}`, `gate${voice}`]);
const EIGHT_CHANNELS = Object.fromEntries(PAIRS.map((jack, index) => [jack, index + 1]));

const assign = (service: Service, device: string, channels: object) =>
  service.patch("/api/cv/settings", { devices: { [device]: channels } });
const holds = (service: Service, ...notes: number[]) =>
  until(async () => `${await service.heldNotes()}` === `${notes}`);
const press = (service: Service, ...notes: number[]) =>
  service.post("/api/midi", { bytes: notes.flatMap((note) => [0x90, note, 100]) });
const underJack = (jack: JackServer, name: string, ...flags: string[]) =>
  startService(["--audio", "jack", "--name", name, "--patch", "init", ...flags], jack);

systemTest("under JACK, one instance's CV outputs play another's inputs", JACK_PROGRAMS, async () => {
  await using jack = await new JackServer().start();
  await using keys = await underJack(jack, "keys");
  await using rack = await underJack(jack, "rack");
  assert.doesNotMatch(await jack.run("jack_lsp"), /cv_/);
  await Promise.all([
    assign(keys, "jack", { outputs: EIGHT_CHANNELS }),
    assign(rack, "jack", { inputs: EIGHT_CHANNELS }),
  ]);
  assert.doesNotMatch(await jack.run("jack_lsp", "-c"), /^\s+.*cv_/m);
  for (const name of PAIRS) await jack.connect(`keys:cv_out_${name}`, `rack:cv_in_${name}`);

  await press(keys, 36, 55, 64, 95);
  await holds(rack, 36, 55, 64, 95);
  await press(keys, 70);
  await holds(rack, 55, 64, 70, 95);
  const [left] = await jack.record(1, "rack:out_left");
  assertPitches(new Take(left, left, new Synth()).between(0.3, 1), [55, 64, 70, 95], 0.1);

  await keys.post("/api/panic");
  await holds(rack);
  await until(async () => Object.values((await rack.get("/api/cv")).inputs).every((volts) => volts === 0));

  await press(keys, 72);
  await holds(rack, 72);
  assert.equal((await keys.stop()).code, 0, keys.stderr);
  await holds(rack);
});

systemTest("after JACK restarts, the audio's cables come back and the CV's do not", JACK_PROGRAMS, async () => {
  await using jack = await new JackServer().start();
  await using service = await underJack(jack, "rack", "--cv", "es-8", "--buffer", "1024");
  assert.equal((await service.get("/api/status")).audio.restarts, 0);
  await jack.connect("rack:cv_out_gate", "system:playback_3");
  await jack.connect("rack:out_left", "system:playback_4");
  await until(async () => (await jack.peersOf("rack:out_left")).length === 2);
  for (const frames of [2048, 512]) await jack.resizeUnder(service, frames);

  await jack.stop();
  await jack.start();
  await jack.waitForPort("rack:cv_out_gate");
  await until(async () => (await service.get("/api/cv/wiring")).device === "jack");
  await until(async () => (await jack.peersOf("rack:out_left")).length === 2);
  assert.deepEqual(await jack.peersOf("rack:cv_out_gate"), []);
});

systemTest("quadrature calibrate measures round a JACK cable, and stores what it finds", JACK_PROGRAMS, async () => {
  await using jack = await new JackServer().start({ buffer: 512 });
  await using service = await underJack(jack, "rack");
  const calibrate = (answers: string[]) =>
    runCli(["calibrate", "--url", service.url, "--octaves", "2"], {
      stdin: new TextEncoder().encode(answers.join("\n")),
    });
  assertRefused(await calibrate([]), 1, /no CV channels to calibrate/);
  await assign(service, "jack", { inputs: { pitch1: 1 }, outputs: { pitch1: 3 } });
  await jack.connect("rack:cv_out_pitch1", "rack:cv_in_pitch1");

  assertRefused(await calibrate(["", "-2.02", ""]), 1, /answers ended early/);
  await until(async () => (await service.get("/api/cv")).outputs.pitch1 === 0);

  // The cable is perfect, so what the meter says that the output gains, the input must lose.
  const readings = [-2, -1, 0, 1, 2].map((sent) => [sent, +(1.03 * sent + 0.04).toFixed(3)]);
  const { code, stdout, stderr } = await calibrate(["", ...readings.map(([, volts]) => `${volts} V`), "", "", "", ""]);
  assert.equal(code, 0, stdout + stderr);
  const { inputs, outputs } = (await service.get("/api/cv/settings")).devices.jack.calibration;
  assert.deepEqual(outputs, { 3: readings });
  assertNear(inputs[1].gain, 1 / 1.03, 1e-5);
  assertNear(inputs[1].offset, -0.04 / 1.03, 1e-5);

  await service.patch("/api/cv", { hold: { pitch1: 4 } });
  await until(async () => Math.abs((await service.get("/api/cv")).inputs.pitch1 - 4) < 1e-4);
  assertNear((await jack.record(1, "rack:cv_out_pitch1"))[0].at(-1)!, 0.396 / 1.03, 1e-6);
});

const LOOPED = { outputs: { velocity3: 3, velocity4: 4 }, inputs: { pitch1: 3, gate1: 4 } };
const SYSTEM = ["--audio", "system", "--buffer", "2048", "--patch", "init"];

systemTest("through ALSA, CV goes out and comes in on the channels assigned to it", PULSE_PROGRAMS, async () => {
  await using pulse = await new PulseServer().start();
  await pulse.addLoopedCard();
  await using service = await startService([...SYSTEM, "--device", "rack", "--input", "rack:2"], pulse);
  await service.patch("/api/patch", { params: { "input.gain": -20 } });
  await assign(service, "rack", { inputs: LOOPED.inputs, outputs: { ...LOOPED.outputs, gate: 2 } });
  const { problems, ...wiring } = await service.get("/api/cv/wiring");
  assert.deepEqual(wiring, { device: "rack", ...LOOPED });
  assert.match(problems.join(), /gate is off: the stereo output/);

  await service.patch("/api/cv", { hold: { velocity3: 0.75, velocity4: 5 } });
  await holds(service, 69);
  await service.post("/api/panic");
  await until(async () => (await service.get("/api/cv")).inputs.gate1 === 0);
  assert.equal((await service.stop()).code, 0, service.stderr);
});

// On Linux, Web Audio opens no more than two outputs of such a card.
systemTest("through Web Audio, CV comes in, and channels that are not there are off", PULSE_PROGRAMS, async () => {
  await using pulse = await new PulseServer().start();
  await pulse.addLoopedCard();
  const env = { ...pulse.env, QUADRATURE_WEB_AUDIO: "1" };
  await using service = await startService([...SYSTEM, "--device", "rack"], { env });
  await assign(service, "rack", LOOPED);
  assert.match((await service.get("/api/cv/wiring")).problems.join(), /velocity3, velocity4 are off: "rack" has 2/);
  assert.match((await service.get("/api/cv/wiring")).problems.join(), /pitch1, gate1 are off: "rack" has 2 inputs/);
  await assign(service, "rack", { inputs: { pitch1: 1, gate1: 2 } });

  // The server mixes the four channels into the two that it shows.
  const path = pulse.folder.file("cv.wav");
  await writeWav(path, { rate: 8000, channels: [0.75, 5, 0.75, 5].map((volts) => sampled(volts, 240_000, 8000)) }, 16);
  const flags = ["--device=rack", "--no-remap", path];
  await using _player = new Background(spawnProgram("paplay", flags, pulse));
  await until(async () => {
    const voices: VoiceStatus[] = await service.get("/api/voices");
    return voices.some(({ state, hz }) => state === "held" && Math.abs(hz - 440) < 0.2);
  });
});

systemTest("on another device than the one it is assigned for, no CV goes out", PULSE_PROGRAMS, async () => {
  await using pulse = await new PulseServer().start();
  await pulse.addLoopedCard();
  const profile = pulse.folder.file("cv.json", JSON.stringify({ devices: { rack: { outputs: { gate: 1 } } } }));
  await using service = await startService([...SYSTEM, "--cv", profile], pulse);
  const { device, outputs } = await service.get("/api/cv/wiring");
  assert.deepEqual([device, outputs], [null, {}]);
  await until(() => /CV channels are off on "default", being assigned only for "rack"/.test(service.stderr));
});
