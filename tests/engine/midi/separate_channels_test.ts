/** What one channel is sent leaves the others alone. */
import assert from "node:assert/strict";
import {
  type Action,
  assertNear,
  assertPitches,
  control,
  hertzOf,
  lift,
  play,
  press,
  rpn,
  send,
} from "../../support/playing.ts";
import { cents, pitch } from "../../support/spectrum.ts";

const note = (
  at: number,
  name: string,
  channel: number,
) => [press(at, name, 127, channel), lift(at + 0.1, name, channel)];

/** The pitch of a B5 that is halfway through its glide, in cents above A5. */
function halfway(before: Action[][], channel: number): number {
  const take = play({ "voices.glide": 0.8, "amp.release": 0 }, [...before, press(0.4, "B5", 127, channel)]);
  return cents(pitch(take.between(0.79, 0.81).left, take.rate), hertzOf("A5"));
}

Deno.test("a note glides from the last of its own channel", () => {
  const notes = [note(0, "A5", 1), note(0.2, "A2", 2)];
  assertNear(halfway([[control(0, 65, 127)], ...notes], 1), 100, 2);
  assertNear(halfway(notes, 1), 100, 2);
});

Deno.test("a channel's first note does not glide", () => {
  const take = play({ "voices.glide": 0.8, "amp.release": 0 }, [note(0, "A2", 2), press(0.2, "B5")]);
  assertPitches(take.between(0.21, 0.4), ["B5"]);
});

Deno.test("an MPE zone glides as one, and apart from the channels outside it", () => {
  assertNear(halfway([rpn(0, 6, 3), note(0, "A5", 2), note(0.2, "A2", 9)], 3), 100, 2);
});

Deno.test("a reset of one channel leaves what another's controllers do to the effects", () => {
  const resets = (
    channel: number,
  ) => [control(0.1, 121, 0, channel), send(0.1, { type: "reset", channels: [channel] })];
  for (const [controller, source] of [[1, "wheel"], [2, "breath"], [4, "foot"], [74, "timbre"]] as const) {
    const params = { "mod1.source": source, "mod1.target": "master.trim", "mod1.amount": -0.3 };
    const heard = (...actions: Action[]) => play(params, [actions, press(0.3, "A4")]).left;
    const moved = control(0, controller, 127);
    assert.notDeepEqual(heard(moved), heard());
    assert.deepEqual(heard(moved, ...resets(2)), heard(moved), source);
    assert.deepEqual(heard(moved, ...resets(1)), heard(), source);
  }
  const wah = (...reset: Action[]) =>
    play({ "wah.on": true, "wah.mode": "pedal" }, [control(0, 4, 127), reset, press(0.3, "A4")]).left;
  assert.deepEqual(wah(...resets(2)), wah());
  assert.notDeepEqual(wah(...resets(1)), wah());
});
