/** How fast a real-time JACK server freewheels, as for an export: with the instrument playing, and with a peer. */
import { buildTimebase, JackServer } from "../support/jack.ts";
import { ScratchFolder } from "../support/scratch_folder.ts";
import { startService } from "../support/service.ts";

const [RATE, PERIOD, SECONDS] = [48_000, 256, 3];

using folder = new ScratchFolder();
const timebase = await buildTimebase(folder);

/** The server's transport counts the frames. */
async function timesRealTime(jack: JackServer): Promise<number> {
  await jack.run(timebase, "locate", "0");
  await jack.run(timebase, "play");
  const began = performance.now();
  await jack.run("jack_freewheel", "y");
  await new Promise((resolve) => setTimeout(resolve, 1000 * SECONDS));
  await jack.run("jack_freewheel", "n");
  await jack.run(timebase, "stop");
  const seconds = (performance.now() - began) / 1000;
  return Number(await jack.run(timebase, "frame")) / RATE / seconds;
}

await using jack = await new JackServer().start({ buffer: PERIOD, patient: false });
jack.spawn("jack_midiseq", "seq", "24000", ...[48, 55, 64, 71].flatMap((note) => ["0", `${note}`, "20000"]));
{
  await using service = await startService(["--audio", "jack", "--patch", "default"], jack);
  await jack.connect("seq:out", "quadrature:midi_in");
  const { realtime } = (await service.get("/api/status")).audio;
  console.log(
    `quadrature, ${realtime ? "with" : "without"} real-time priority: ${
      Math.round(await timesRealTime(jack))
    } times real time`,
  );
}
jack.spawn("jack_midisine");
await jack.connect("seq:out", "midisine:midi_in");
console.log(`jack_midisine: ${Math.round(await timesRealTime(jack))} times real time`);
