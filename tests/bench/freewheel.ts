/** How fast a real-time JACK server freewheels, as for an export: with the instrument playing, and with a peer. */
import { JackServer } from "../support/jack.ts";
import { startService } from "../support/service.ts";

const [RATE, PERIOD, SECONDS] = [48_000, 256, 3];

/** The server's transport counts the frames. */
async function timesRealTime(jack: JackServer): Promise<number> {
  const frames = async (): Promise<number> => {
    const shown = await jack.run("sh", "-c", "timeout -s KILL 0.5 stdbuf -oL jack_showtime | head -n 1");
    return Number(shown.match(/frame = (\d+)/)![1]);
  };
  const say = (command: string) => jack.run("sh", "-c", `echo ${command} | jack_transport`);
  await say("locate 0");
  await say("play");
  const began = performance.now();
  await jack.run("jack_freewheel", "y");
  await new Promise((resolve) => setTimeout(resolve, 1000 * SECONDS));
  await jack.run("jack_freewheel", "n");
  await say("stop");
  return await frames() / RATE / ((performance.now() - began) / 1000);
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
jack.spawn("fluidsynth", "-a", "jack", "-m", "jack", "-j", "-r", `${RATE}`);
await jack.connect("seq:out", "fluidsynth-midi:midi_00");
console.log(`FluidSynth: ${Math.round(await timesRealTime(jack))} times real time`);
