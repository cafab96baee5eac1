/**
 * How soon the live instrument sounds: after starting, after an event from another thread, and after its input. It
 * needs jackd, and real-time priority for figures that mean anything.
 *
 *     deno run -A tests/bench/live_latency.ts
 */
import { setTimeout as sleep } from "node:timers/promises";
import { LiveSynth } from "../../io/audio/live_synth.ts";
import { JackServer } from "../support/jack.ts";
import { denoPidOf, residentMegabytes, startService } from "../support/service.ts";
import { until } from "../support/until.ts";

const RATE = 48_000;
const EVENTS = 3000;

const milliseconds = (frames: number) => `${(1000 * frames / RATE).toFixed(2)} ms`;
const quantile = (values: number[], share: number) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

async function startUp(jack: JackServer, backend: string): Promise<void> {
  const runs = [];
  for (let run = 0; run < 7; run++) {
    const began = performance.now();
    await using service = await startService(["--audio", backend, "--midi", "all"], { env: jack.env, launched: true });
    await service.post("/api/midi", { bytes: [0x90, 60, 100] });
    const time = performance.now() - began;
    const pid = denoPidOf(service);
    const launcher = pid === service.child.pid ? 0 : residentMegabytes(service).own;
    runs.push({ time, ...residentMegabytes({ child: { pid } }), launcher });
  }
  const spread = (figure: keyof typeof runs[0], unit: string) => {
    const values = runs.map((run) => run[figure]);
    const [least, median, most] = [0, 0.5, 1].map((share) => quantile(values, share).toFixed(0));
    return `${median} ${unit} (${least} to ${most})`;
  };
  console.log(`start to first note, ${backend}: ${spread("time", "ms")}`);
  console.log(`  resident ${spread("own", "MB")}, and ${spread("shared", "MB")} shared with JACK`);
  console.log(`  Node, which waits for it: ${spread("launcher", "MB")}`);
}

/** Sends notes at random moments, and compares the frames that they took effect on with the times that they were sent. */
async function eventDelay(buffer: number): Promise<void> {
  await using live = await LiveSynth.start({ backend: "jack" });
  const frames: number[] = [];
  live.notices.add((notice) => notice.type === "midi" && frames.push(notice.frame));
  await sleep(2000);
  const sent = [];
  const xruns = live.status.xruns;
  for (let count = 0; count < EVENTS; count++) {
    sent.push({ cycle: live.state.frame - buffer, wall: performance.now() * RATE / 1000 });
    await live.send({ type: "midi", bytes: [0x90, 60, count % 2 * 100] });
    await sleep(Math.random() * 4);
  }
  // Counted from the start of the cycle under way, the delay is least for an event sent just as that cycle began.
  const delay = quantile(sent.map(({ cycle }, index) => frames[index] - cycle), 0.01);
  // Against the median of its neighbours, which takes out the drift between the two clocks.
  const offsets = sent.map(({ wall }, index) => frames[index] - wall);
  const jitter = offsets.map((offset, index) =>
    Math.abs(offset - quantile(offsets.slice(Math.max(0, index - 50), index + 50), 0.5))
  );
  console.log(
    `event from the main thread, ${buffer} frames: delay ${milliseconds(delay)} (${
      (delay / buffer).toFixed(2)
    } buffers); ` +
      `jitter ${milliseconds(quantile(jitter, 0.99))} at the 99th percentile; ${live.status.xruns - xruns} dropouts`,
  );
}

async function inputDelay(jack: JackServer, buffer: number): Promise<void> {
  jack.spawn("jack_metro", "--name", "metro", "--bpm", "240");
  await using service = await startService(["--audio", "jack", "--patch", "init", "--input", "metro"], jack);
  const source = await until(async () => (await service.get("/api/status")).audio.input);
  const [input, output] = await jack.record(1, source, "quadrature:out_left");
  const mismatches = Array.from(
    { length: 500 },
    (_, lag) => input.subarray(0, -500).reduce((sum, sample, frame) => sum + (sample - output[frame + lag]) ** 2, 0),
  );
  const lag = mismatches.indexOf(Math.min(...mismatches));
  console.log(
    `input to output, ${buffer} frames: ${milliseconds(lag)} port to port; a card with two periods adds ${
      milliseconds(3 * buffer)
    }`,
  );
}

await using jack = new JackServer();
using _client = jack.joinFromThisProcess();
await jack.start({ buffer: 128, patient: false });
await startUp(jack, "none");
await startUp(jack, "jack");
await eventDelay(128);
await jack.run("jack_bufsize", "64");
await inputDelay(jack, 64);
