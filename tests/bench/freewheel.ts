/** How fast a real-time JACK server freewheels, as for an export, with chords played on the instrument and on a peer. */
import { buildTimebase, JackServer } from "../support/jack.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { startService } from "../support/service.ts";
import { until } from "../support/until.ts";

const RATE = 48_000;
const SECONDS = 6;

using folder = new ScratchFolder();
const timebase = await buildTimebase(folder);

/** The server's transport counts the frames. */
async function timesRealTime(jack: JackServer, midiPort: string): Promise<number> {
  await jack.connect("seq:out", midiPort);
  await jack.run(timebase, "locate", "0");
  await jack.run(timebase, "play");
  const freewheel = jack.spawn(timebase, "freewheel");
  await until(() => freewheel.stdout);
  const began = performance.now();
  await new Promise((resolve) => setTimeout(resolve, 1000 * SECONDS));
  const seconds = (performance.now() - began) / 1000;
  await freewheel.stop();
  const frames = Number(freewheel.stdout.match(/\d+/));
  await jack.run(timebase, "stop");
  return Math.round(frames / RATE / seconds);
}

for (const buffer of [256, 1024]) {
  await using jack = await new JackServer().start({ buffer, patient: false });
  jack.spawn("jack_midiseq", "seq", "24000", ...[48, 55, 64, 71].flatMap((note) => ["0", `${note}`, "20000"]));
  const results = [];
  for (const patch of ["init", "default"]) {
    await using service = await startService(["--audio", "jack", "--patch", patch], jack);
    if (!(await service.get("/api/status")).audio.realtime) console.log("Real-time priority is not allowed here.");
    results.push(`${patch} ${await timesRealTime(jack, "quadrature:midi_in")}`);
  }
  jack.spawn("jack_midisine");
  results.push(`jack_midisine ${await timesRealTime(jack, "midisine:midi_in")}`);
  console.log(`Times real time at ${buffer} frames: ${results.join(", ")}`);
}
