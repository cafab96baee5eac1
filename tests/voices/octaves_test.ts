/** An octave is the key that is tuned nearest to one, however many keys away that is. */
import assert from "node:assert/strict";
import { scalaTuning } from "../../io/files/scala.ts";
import { playMulti } from "../support/multis.ts";
import { type Action, assertNear, assertSilent, midi, play, press, send } from "../support/playing.ts";
import { cents, pitch } from "../support/spectrum.ts";

const equalSteps = (count: number, period = 1200) =>
  [`${count} steps`, count, ...Array.from({ length: count }, (_, step) => (period * (step + 1) / count).toFixed(6))]
    .join("\n");
const tuned = (scl: string, kbm?: string) => send(0, { type: "tuning", frequencies: scalaTuning({ scl, kbm }) });
/** Where a scale begins, unless its mapping says otherwise. */
const MIDDLE_C = 440 * 2 ** (-9 / 12);

function assertArpeggio(tuning: Action, expected: number[]) {
  const take = play({ "arp.on": true, "arp.octaves": 3, "arp.gate": 0.9, "amp.release": 0 }, [tuning, press(0, 60)]);
  expected.forEach((interval, step) => {
    const hertz = pitch(take.between(step / 8 + 0.01, step / 8 + 0.11).left, take.rate);
    assertNear(cents(hertz, MIDDLE_C), interval, 0.1, `step ${step + 1}`);
  });
}

Deno.test("an arpeggio climbs by octaves in any number of equal steps", () => {
  for (const count of [5, 12, 19, 31]) assertArpeggio(tuned(equalSteps(count)), [0, 1200, 2400, 0]);
});

Deno.test("and on a keyboard mapping with silent keys, and in a tuning that came by MIDI", () => {
  const nineKeys = ["9", 0, 127, 60, 60, MIDDLE_C, 7, 0, 1, "x", 2, 3, 4, "x", 5, 6].join("\n");
  assertArpeggio(tuned(equalSteps(7), nineKeys), [0, 1200, 2400]);
  const quarterTones = Array.from({ length: 128 }, (_, key) => [30 + (key >> 1), key % 2 * 64, 0]).flat();
  assertArpeggio(midi(0, 0xf0, 0x7e, 0x7f, 8, 1, 0, ...Array(16).fill(32), ...quarterTones, 0, 0xf7), [0, 1200, 2400]);
});

Deno.test("it keeps to a scale that has no true octave, and to the keyboard", () => {
  assertArpeggio(tuned(equalSteps(12, 1210)), [0, 1210, 2420]);
  const twelfth = 1200 * Math.log2(3);
  assertArpeggio(tuned(equalSteps(13, twelfth)), [0, twelfth * 8 / 13, twelfth * 16 / 13]);
  assertArpeggio(tuned(equalSteps(53)), [0, 1200, 1200, 0]);
});

Deno.test("a patch or a part that is transposed by octaves moves by the tuning's, and otherwise by keys", () => {
  const step = 1200 / 19;
  for (
    const [ofPatch, ofPart, expected] of [[12, 0, 1200], [0, -12, -1200], [24, -12, 1200], [12, 3, 1200 + 3 * step]]
  ) {
    const part = { params: { "voices.transpose": ofPatch }, transpose: ofPart };
    const take = playMulti([part], [tuned(equalSteps(19)), press(0, 60)]);
    assertNear(cents(pitch(take.between(0.1, 1).left, take.rate), MIDDLE_C), expected, 0.1);
  }
});

Deno.test("a silent key stays silent an octave up", () => {
  const frequencies = Array.from({ length: 128 }, (_, key) => key % 19 === 4 ? 0 : 440 * 2 ** ((key - 69) / 19));
  const take = play({ "voices.transpose": 12 }, [send(0, { type: "tuning", frequencies }), press(0, 61)]);
  assertSilent(take);
  assert.equal(take.synth.state.voices[0].state, "idle");
});
