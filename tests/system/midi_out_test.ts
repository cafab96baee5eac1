import assert from "node:assert/strict";
import { Synth } from "../../mod.ts";
import { JACK_PROGRAMS, JackServer } from "../support/jack.ts";
import { assertNear } from "../support/playing.ts";
import { startService } from "../support/service.ts";
import { againIfStalled } from "../support/stalls.ts";
import { systemTest } from "../support/system.ts";
import { becomes, until } from "../support/until.ts";

async function feedbackAndKnobs(): Promise<void> {
  await using jack = await new JackServer().start({ buffer: 256 });
  await using service = await startService(["--audio", "jack", "--patch", "init"], jack);
  const dump = jack.spawn("stdbuf", "-oL", "jack_midi_dump");
  await jack.connect("quadrature:midi_out", "midi-monitor:input");
  // This cable stands for a device that echoes, or a DAW that monitors what it records.
  await jack.connect("quadrature:midi_out", "quadrature:midi_in");
  const heard = () =>
    Array.from(dump.stdout.matchAll(/: (b\w) (\w\w) (\w\w)/g), ([, ...bytes]) => bytes.map((hex) => parseInt(hex, 16)));
  const cameBack = (count: number) => until(async () => (await service.get("/api/monitor")).length >= count);
  const params = async () => (await service.get("/api/patch")).params;

  await service.patch("/api/patch", { params: { "sub.level": 0.3, "echo.on": true } });
  const mappings = [
    { controller: 20, target: "sub.level", mode: "14bit", min: 1, max: 0 },
    { controller: 80, target: "echo.on", mode: "toggle" },
  ].map((mapping) => ({ ...mapping, port: "JACK MIDI", feedback: true }));
  await service.request("PUT", "/api/mappings", { mappings });
  // 0.7 × 16,383 is 89 × 128 + 76.
  await becomes(heard, [[0xb0, 20, 89], [0xb0, 52, 76], [0xb0, 80, 127]]);
  await cameBack(3);
  assert.deepEqual(await params().then((all) => [all["sub.level"], all["echo.on"]]), [0.3, true]);

  await service.patch("/api/settings", { send_knobs: true });
  await service.patch("/api/knobs", { fm1: 0.3 });
  await service.patch("/api/patch", { params: { "filter.cutoff": 1234, "voices.mode": "legato" } });
  await cameBack(3 + 9);
  await becomes(() => heard().length, 3 + 9);
  assert.deepEqual(await params().then((all) => [all["op2.level"], all["filter.cutoff"]]), [0.3 * 0.3, 1234]);
  const replay = new Synth();
  replay.send(heard().slice(3).map((bytes) => ({ type: "midi", bytes })));
  assertNear(Math.sqrt(replay.get("op2.level") as number), 0.3, 0.5 / 127);
  assertNear(replay.get("filter.cutoff") as number, 1234, 0.5);
  assert.equal(replay.get("voices.mode"), "legato");
}

systemTest(
  "feedback and knob moves leave by JACK, and their echoes change nothing and make no loop",
  [...JACK_PROGRAMS, "jack_midi_dump", "stdbuf"],
  () => againIfStalled(feedbackAndKnobs),
);
