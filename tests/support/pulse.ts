import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { runProgram, spawnProgram } from "./cli.ts";
import { ScratchFolder } from "./scratch_folder.ts";
import { Background } from "./service.ts";
import { cents, rms, spectralPeaks, strongestTone } from "./spectrum.ts";
import { PATIENCE_SECONDS, until } from "./until.ts";

export const RATE = 48_000;
export const PULSE_PROGRAMS = ["pulseaudio", "pactl", "parec", "paplay"];
const WINDOW = 4096;

/** 0 for silence, and for the scrap of sound beside a dropout, which may have no peak in its spectrum. */
function toneIn(samples: Float32Array): number {
  return rms(samples) > 0.02 && spectralPeaks(samples, RATE).length > 0 ? strongestTone(samples, RATE).hertz : 0;
}

/** A private server, whose `speakers` and `microphone` are null sinks, behind ALSA's default device. */
export class PulseServer {
  readonly folder = new ScratchFolder();
  readonly env = {
    ALSA_CONFIG_PATH: this.folder.file("asound.conf", "pcm.default { type pulse }\n"),
    PULSE_SERVER: `unix:${this.folder.file("socket")}`,
    PULSE_COOKIE: this.folder.file("cookie"),
    PULSE_RUNTIME_PATH: this.folder.file("run"),
    PULSE_STATE_PATH: this.folder.file("state"),
    PULSE_SINK: "speakers",
    PULSE_SOURCE: "microphone.monitor",
    JACK_DEFAULT_SERVER: `absent-${Deno.pid}`,
  };
  server?: Background;

  async start(): Promise<this> {
    const modules = [
      `module-native-protocol-unix socket=${this.folder.file("socket")} auth-anonymous=1`,
      ...["speakers", "microphone"].map((name) =>
        `module-null-sink sink_name=${name} rate=${RATE} format=float32le norewinds=1`
      ),
    ];
    const flags = ["-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no"];
    this.server = new Background(
      spawnProgram("pulseaudio", [...flags, ...modules.map((module) => `--load=${module}`)], this),
    );
    await until(async () =>
      (await runProgram("pactl", ["list", "short", "sinks"], this)).stdout.includes("microphone")
    );
    return this;
  }

  /** A four-channel card called `rack`, whose every output is patched to the input of the same number. */
  async addLoopedCard(description = "rack"): Promise<void> {
    const described = `sink_properties='device.description="${description}"'`;
    const sink = `sink_name=rack format=float32le rate=48000 norewinds=1 ${described}`;
    const channels = "channels=4 channel_map=front-left,front-right,rear-left,rear-right";
    await runProgram("pactl", ["load-module", "module-null-sink", `${sink} ${channels}`], this);
    const ends = `playback.pcm { type pulse device rack } capture.pcm { type pulse device "rack.monitor" }`;
    Deno.writeTextFileSync(this.env.ALSA_CONFIG_PATH, `pcm.rack { type asym ${ends} hint.description rack }\n`, {
      append: true,
    });
  }

  hear(left: number, right: number): Promise<void> {
    return this.hearOn("speakers", [left, right]);
  }

  /** Listens to a sink until each channel has held its pitch, within a cent, for a whole window. 0 Hz is silence. */
  async hearOn(sink: string, pitches: number[]): Promise<void> {
    const frameBytes = 4 * pitches.length;
    const flags = [
      `--device=${sink}.monitor`,
      "--format=float32le",
      `--rate=${RATE}`,
      `--channels=${pitches.length}`,
      "--no-remap",
      "--latency-msec=50",
    ];
    await using parec = spawnProgram("parec", flags, this);
    const impatience = setTimeout(() => parec.kill(), 1000 * PATIENCE_SECONDS);
    let heard = pitches.map(() => NaN);
    const inTune = () => heard.every((hz, index) => hz === pitches[index] || Math.abs(cents(hz, pitches[index])) < 1);
    let bytes = Buffer.alloc(0);
    for await (const chunk of parec.stdout) {
      bytes = Buffer.concat([bytes, chunk]);
      if (bytes.length < frameBytes * WINDOW) continue;
      const sides = pitches.map((_, channel) =>
        Float32Array.from({ length: WINDOW }, (_, frame) => bytes.readFloatLE(frameBytes * frame + 4 * channel))
      );
      bytes = bytes.subarray(frameBytes * WINDOW);
      heard = sides.map(toneIn);
      if (inTune()) break;
    }
    clearTimeout(impatience);
    await parec.stderr.cancel();
    assert.ok(inTune(), `heard ${heard} Hz`);
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.server?.stop();
    this.folder[Symbol.dispose]();
  }
}
