/** A synced echo takes a new tempo without retuning what rings in it. */
import assert from "node:assert/strict";
import { assertNear, clock, lift, midi, onsets, play, press, send, set } from "../../../support/playing.ts";
import { cents, clickDecibels, peakDecibels, pitch } from "../../../support/spectrum.ts";

const ECHO = { "echo.on": true, "echo.sync": "1/4", "echo.feedback": 0.8, "echo.mix": 1, "echo.depth": 0 };
const A5 = [press(0.5, "A5"), lift(2, "A5")];
const tempo = (at, bpm) => send(at, { type: "tempo", bpm });

/** How far from A5 each tenth of a second is, in cents. */
function detunings(take, start, end) {
  return Array.from({ length: Math.round(10 * (end - start)) }, (_, index) => {
    const { left, rate } = take.between(start + index / 10, start + (index + 1) / 10);
    assert.ok(peakDecibels(left) > -50);
    return Math.abs(cents(pitch(left, rate), 880));
  });
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

const CHANGES = {
  "a clock that stops": [set(0, "master.tempo", 90), clock(0, 120, 2), midi(2, 0xfc)],
  "a clock that starts": [set(0, "master.tempo", 90), clock(2, 120, 3)],
  "a file that ends": [set(0, "master.tempo", 90), tempo(0, 120), tempo(2.2, null)],
  "a file's new tempo": [tempo(0, 120), tempo(2.2, 150)],
  "a tempo six times as fast": [tempo(0, 50), tempo(2.2, 300)],
  "the player's new tempo": [set(2.2, "master.tempo", 100)],
};

for (const [name, change] of Object.entries(CHANGES)) {
  Deno.test(`the echo stays in tune, and does not click, through ${name}`, () => {
    const take = play(ECHO, [...change, A5], { seconds: 4 });
    const heard = detunings(take, 2, 3.5);
    // A crossfade moves the phase, which a tenth of a second reads as up to half a cycle more: 10 cents at 880 Hz.
    assert.ok(Math.max(...heard) < 15 && median(heard) < 3.5, `${heard.map(Math.round)} cents`);
    assert.ok(clickDecibels(take.between(2.1, 3.5).left, take.rate) < -60);
  });
}

Deno.test("the echo stays in tune through a ritardando", () => {
  const heard = detunings(play(ECHO, [set(1.5, "master.tempo", 80, 2), A5], { seconds: 4 }), 1.5, 3.5);
  // A chip that followed it would be a semitone or two flat.
  assert.ok(Math.max(...heard) < 25 && median(heard) < 7, `${heard.map(Math.round)} cents`);
});

Deno.test("after the change the repeats keep to the new tempo", () => {
  const params = { ...ECHO, "echo.feedback": 0, "echo.mix": 0.5, "amp.release": 0.005 };
  const take = play(params, [
    press(0, "A5"),
    lift(0.3, "A5"),
    set(0.2, "master.tempo", 90),
    press(1.2, "A5"),
    lift(1.25, "A5"),
  ], { seconds: 2.2 });
  const loud = take.between(1.1, 2.2);
  loud.left.forEach((sample, frame) => loud.left[frame] = Math.abs(sample) > 0.01 ? sample : 0);
  const [note, repeat] = onsets(loud);
  assertNear(repeat - note, 60 / 90, 0.001, "the delay");
});

Deno.test("a hand on the note length still bends what rings, as the circuit does", () => {
  const take = play(ECHO, [A5, set(2, "echo.sync", "1/2")], { seconds: 3 });
  assertNear(pitch(take.between(2.2, 2.8).left, take.rate), 440, 0.5, "the pitch");
});
