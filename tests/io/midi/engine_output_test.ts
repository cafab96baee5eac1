import assert from "node:assert/strict";
import { Field } from "../../../engine/events/records.ts";
import { AudioLink, Gauge } from "../../../io/audio/link/link.ts";
import { wallSeconds } from "../../../io/audio/link/wall_clock.ts";
import { EngineOutput } from "../../../io/midi/engine_output.ts";
import { until } from "../../support/until.ts";

Deno.test("what the engine transmitted as the output was switched off does not go out when it is next on", async () => {
  const link = AudioLink.create(48_000);
  link.gauges[Gauge.ORIGIN] = wallSeconds() - 60;
  const [STOP, START] = [0xfc, 0xfa];
  for (const [seconds, status] of [[1, STOP], [link.seconds + 0.2, START]]) {
    const at = link.transmitted.claim();
    link.transmitted.records[at + Field.FRAME] = seconds * link.rate;
    link.transmitted.records[at + Field.A] = status;
  }
  link.transmitted.publish();
  const sent: number[] = [];
  const output = new EngineOutput(link, (bytes) => sent.push(...bytes));
  output.switchOn(true);
  await until(() => link.transmitted.length === 0);
  output.switchOn(false);
  assert.deepEqual(sent, [START, STOP]);
});
