import assert from "node:assert/strict";
import { takeNotices } from "../../../engine/events/notices.ts";
import { RecordRing } from "../../../engine/events/ring.ts";
import { MESSAGE_KINDS } from "../../../engine/midi/message_kinds.ts";
import { Synth } from "../../../engine/mod.ts";
import {
  assertPitches,
  assertSilent,
  control,
  from,
  lift,
  pedalDown,
  pedalUp,
  play,
  press,
  send,
} from "../../support/playing.ts";

const ignore = (at, ...kinds) => from(1, send(at, { type: "ignore", kinds }));

Deno.test("a port that ignores All Notes Off plays on through it, and another port's still ends the note", () => {
  const take = play({}, [
    ignore(0, "all_notes_off"),
    from(1, press(0, "A4")),
    from(1, control(0.04, 123, 0)),
    control(1, 123, 0),
  ], { seconds: 3 });
  assertPitches(take.between(0.5, 0.9), ["A4"]);
  assertSilent(take.between(2.5, 3));
});

Deno.test("a key and a pedal that are down when their port goes deaf can still be lifted", () => {
  const actions = [
    pedalDown(0),
    press(0, "A4"),
    ignore(0.1, ...MESSAGE_KINDS),
    lift(0.2, "A4"),
    press(0.2, "C4"),
    pedalUp(1),
  ];
  const take = play({}, actions.map((action) => from(1, action)), { seconds: 3 });
  assertPitches(take.between(0.5, 0.9), ["A4"]);
  assertSilent(take.between(2.5, 3));
});

Deno.test("a port whose keys and pedals are ignored does not lift another's", () => {
  const take = play({}, [
    ignore(0, "notes", "controllers"),
    press(0, "A4"),
    from(1, lift(0.1, "A4")),
    pedalDown(2),
    lift(2.1, "A4"),
    from(1, pedalUp(2.2)),
  ], { seconds: 4.5 });
  assertPitches(take.between(4, 4.4), ["A4"]);
});

Deno.test("each kind stops its own messages and no others, and the monitor says so", () => {
  const messages = {
    notes: [[0x93, 60, 1]],
    controllers: [[0xb0, 1, 5], [0xb0, 64, 127], [0xb0, 121, 0], [0xbf, 102, 9]],
    bend: [[0xe1, 0, 0]],
    pressure: [[0xa0, 60, 9], [0xd0, 9]],
    programs: [[0xb0, 0, 1], [0xb0, 32, 1], [0xc0, 3]],
    all_notes_off: [[0xb0, 120, 0], [0xb5, 123, 0]],
    clock: [[0xf2, 0, 0], [0xfa], [0xfb], [0xfc]],
  };
  for (const [kind, own] of Object.entries(messages)) {
    const notices = RecordRing.create(256);
    const synth = new Synth({ notices });
    synth.send({ type: "ignore", kinds: [kind] });
    synth.send(Object.values(messages).flat().map((bytes) => ({ type: "midi", bytes })));
    const stopped = takeNotices(notices).filter(({ ignored }) => /set to ignore/.test(ignored));
    assert.deepEqual(stopped.map(({ bytes }) => bytes), own);
  }
});

Deno.test("a kind that does not exist is refused with those that do", () => {
  assert.throws(
    () => new Synth().send({ type: "ignore", kinds: ["aftertouch"] }),
    /notes, controllers, bend, pressure/,
  );
});
