import assert from "node:assert/strict";
import { WavWriter } from "../../io/files/wav_writer.ts";
import { runCli, spawnProgram } from "../support/cli.ts";
import { PULSE_PROGRAMS as PROGRAMS, PulseServer, RATE } from "../support/pulse.ts";
import { Background, startService } from "../support/service.ts";
import { sineWave } from "../support/spectrum.ts";
import { systemTest } from "../support/system.ts";
import { until } from "../support/until.ts";

const FLAGS = ["--audio", "auto", "--buffer", "2048", "--patch", "init"];

for (const [way, wayEnv] of [["ALSA", {}], ["Web Audio", { QUADRATURE_WEB_AUDIO: "1" }]] as const) {
  systemTest(
    `through ${way}, a note reaches a PulseAudio sink, and is still held after the server is restarted`,
    PROGRAMS,
    async () => {
      await using pulse = await new PulseServer().start();
      await using service = await startService(FLAGS, { env: { ...pulse.env, ...wayEnv } });
      const backend = async () => (await service.get("/api/status")).audio.backend;
      assert.equal(await backend(), "system", service.stderr);
      await service.patch("/api/patch", { params: { "voices.transpose": 12 } });
      await service.post("/api/midi", { bytes: [0x90, 57, 100] });
      await pulse.hear(440, 440);

      await pulse.server!.stop();
      await until(async () => await backend() === "none");
      await pulse.start();
      await until(async () => await backend() === "system");
      await pulse.hear(440, 440);
      await service.post("/api/midi", { bytes: [0x80, 57, 0, 0x90, 69, 100] });
      await pulse.hear(880, 880);
      assert.equal((await service.stop()).code, 0, service.stderr);
    },
  );

  systemTest(`through ${way}, one channel of the input is heard on both sides`, PROGRAMS, async () => {
    await using pulse = await new PulseServer().start();
    const path = pulse.folder.file("input.wav");
    using writer = await WavWriter.record(path, { rate: RATE, channels: 2, bits: 16 });
    await writer.write([sineWave(300, 0.4, 30, RATE), sineWave(500, 0.2, 30, RATE)]);
    await writer.finish();
    await using service = await startService([...FLAGS, "--input", "default:2"], { env: { ...pulse.env, ...wayEnv } });
    await using _player = new Background(spawnProgram("paplay", ["--device=microphone", path], pulse));
    await pulse.hear(500, 500);
    if (way === "ALSA") {
      await pulse.server!.stop();
      await until(async () => (await service.get("/api/status")).audio.backend === "none");
      await pulse.start();
      await using _again = new Background(spawnProgram("paplay", ["--device=microphone", path], pulse));
      await pulse.hear(500, 500);
    }
    assert.equal((await service.stop()).code, 0, service.stderr);
  });
}

systemTest(
  "a named device that is missing is waited for, and the default is not taken in its place",
  PROGRAMS,
  async () => {
    await using pulse = await new PulseServer().start();
    await using service = await startService([...FLAGS, "--device", "stage"], pulse);
    const { audio } = await service.get("/api/status");
    assert.equal(audio.backend, "none");
    assert.match(audio.problems.join("\n"), /waiting for audio output "stage"/);
    Deno.writeTextFileSync(pulse.env.ALSA_CONFIG_PATH, "pcm.stage { type pulse hint.description Stage }\n", {
      append: true,
    });
    await until(async () => (await service.get("/api/status")).audio.device === "stage");
    assert.match((await runCli(["devices"], pulse)).stdout, /output +stage/);
  },
);

systemTest(
  "through Web Audio, an input channel that is not there is refused, and the synth plays",
  PROGRAMS,
  async () => {
    await using pulse = await new PulseServer().start();
    const env = { ...pulse.env, QUADRATURE_WEB_AUDIO: "1" };
    await using service = await startService([...FLAGS, "--input", "default:5"], { env });
    const { backend, input, problems } = (await service.get("/api/status")).audio;
    assert.deepEqual([backend, input], ["system", null]);
    assert.match(problems.join(), /input "default" cannot be opened: it has no channel 5; choose from 1 to 2/);
  },
);
