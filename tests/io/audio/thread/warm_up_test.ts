import assert from "node:assert/strict";
import { encodeBatch } from "../../../../io/audio/link/event_writer.ts";
import { AudioLink } from "../../../../io/audio/link/link.ts";
import { BlockPlayer } from "../../../../io/audio/thread/block_player.ts";
import { REHEARSAL_BARS, rehearsalBar, rehearsalSetUp } from "../../../../io/audio/thread/rehearsal.ts";

const [RATE, FRAMES] = [48000, 128];

/** The fields of every object within reach that hold a number which V8 cannot keep in a pointer. */
function* fractionalFields(object: object, seen = new Set<object>()): Generator<[object, string]> {
  seen.add(object);
  for (const [name, value] of ArrayBuffer.isView(object) ? [] : Object.entries(object)) {
    if (typeof value === "number" && value !== (value | 0)) yield [object, name];
    if (typeof value === "object" && value !== null && !seen.has(value)) yield* fractionalFields(value, seen);
  }
}

// V8 allocates for each fraction stored in a field that was once `undefined`. So is every field of a class that has
// parameter properties, because its initializers are moved into the constructor.
Deno.test("on the audio thread, a field that holds fractions is a number from its declaration on", () => {
  const link = AudioLink.create(RATE);
  const player = new BlockPlayer(link.memory);
  const outputs = [new Float32Array(FRAMES), new Float32Array(FRAMES)];
  const [checked, boxed] = [new Set<string>(), new Set<string>()];
  player.frame += 2 ** 32;
  link.commands.write(encodeBatch(rehearsalSetUp(), RATE, 0));
  for (let bar = 0; bar < REHEARSAL_BARS; bar++) {
    link.commands.write(encodeBatch(rehearsalBar(bar, FRAMES / RATE), RATE, 0));
    player.begin(FRAMES);
    player.finish(outputs, []);
    for (const [{ constructor }, field] of fractionalFields(player)) {
      checked.add(`${constructor.name}.${field}`);
      if (new RegExp(`[\\s/]${field};[^]*constructor\\(`).test(`${constructor}`)) {
        boxed.add(`${constructor.name}.${field}`);
      }
    }
  }
  assert.ok(checked.has("Arpeggiator.stepBeats") && checked.has("BlockPlayer.frame") && checked.has("Transport.frame"));
  assert.deepEqual([...boxed], []);
});
