import assert from "node:assert/strict";
import { slotOf } from "../../../../engine/parameters/table.ts";
import { readState } from "../../../../engine/state/state.ts";
import { encodeBatch, EventWriter, type LiveEvent } from "../../../../io/audio/link/event_writer.ts";
import { AudioLink, Flag } from "../../../../io/audio/link/link.ts";
import { Outbox } from "../../../../io/audio/link/outbox.ts";
import { pause, takeOver } from "../../../../io/audio/recovery/handover.ts";
import { BlockPlayer } from "../../../../io/audio/thread/block_player.ts";

const key = (note: number, velocity: number): LiveEvent => ({ type: "midi", bytes: [0x90, note, velocity] });

/** An audio thread whose blocks the test asks for. */
function thread(rate: number, previous?: AudioLink) {
  const link = AudioLink.create(rate, previous);
  const player = new BlockPlayer(link.memory);
  const finish = () => player.finish([new Float32Array(128), new Float32Array(128)], []);
  const sounding = () =>
    readState(link.copyState()).voices.filter(({ state }) => state === "held").map(({ note }) => note);
  return { link, player, finish, sounding, block: () => (player.begin(128), finish()) };
}

/** A thread that holds C, E and G, and the answers to what is posted to it afterwards. */
function holdingChord() {
  const old = thread(48_000);
  const outbox = new Outbox(old.link);
  const answers: string[] = [];
  const post = (...events: LiveEvent[]) =>
    outbox.post({ events, seconds: 0, accepted: () => answers.push("taken"), refused: () => answers.push("refused") });
  post(key(60, 99), key(64, 99), key(67, 99));
  old.block();
  outbox.collect(() => {});
  answers.length = 0;
  return { old, outbox, post, answers };
}

Deno.test("note-offs that come between two audio threads are not lost, from a client or from a port", async () => {
  const { old, outbox, post, answers } = holdingChord();
  await pause(old.link);
  const next = thread(44_100, old.link);
  post(key(60, 0));
  new EventWriter(old.link.midi).write(encodeBatch([key(64, 0)], 48_000, 0), old.link.seconds - 0.001);
  old.block();
  next.block();
  let moved: Outbox;
  const taken = takeOver(outbox, next.link, (outbox) => moved = outbox);
  post(key(72, 99));
  next.block();
  assert.deepEqual(next.sounding(), [67]);
  await taken;
  next.block();
  moved.collect(() => {});
  assert.deepEqual([next.sounding().sort(), answers], [[67, 72], ["taken", "taken"]]);
});

Deno.test("a block that crashes is undone: its letters are refused, and no note can crash the next thread", async () => {
  const { old, outbox, post, answers } = holdingChord();
  const pedal = (value: number): LiveEvent => ({ type: "midi", bytes: [0xb0, 64, value] });
  post({ type: "set", id: "op2.level", value: 0.25 }, { ...key(40, 99), after: 5 }, pedal(127));
  old.block();
  outbox.collect(() => {});
  post(key(72, 99), { type: "set", id: "op2.level", value: 0.75 }, { ...key(41, 99), after: 5 });
  old.player.begin(128);
  old.link.reportFault("unreachable");
  post(pedal(0), key(74, 99));
  await pause(old.link);
  const next = thread(48_000, old.link);
  let moved: Outbox;
  const taken = takeOver(outbox, next.link, (outbox) => (moved = outbox).collect(() => {}));
  next.block();
  await taken;
  const { voices, values, waiting } = readState(next.link.copyState());
  assert.deepEqual([values[slotOf("op2.level")], waiting, answers], [0.25, 1, ["taken", "refused", "refused"]]);
  assert.ok(voices.every(({ state }) => state === "idle"));
  moved.post({ events: [key(60, 99), key(60, 0)], seconds: 0, accepted() {}, refused: assert.fail });
  next.block();
  assert.ok(readState(next.link.copyState()).voices.every(({ state }) => state !== "sustained"), "the pedal came up");
});

Deno.test("a thread that fails between blocks loses nothing", async () => {
  const { old, outbox, post, answers } = holdingChord();
  post(key(72, 99), key(60, 0));
  old.link.reportFault("the device is broken");
  await pause(old.link);
  const next = thread(48_000, old.link);
  const taken = takeOver(outbox, next.link, (outbox) => outbox.collect(() => {}));
  next.block();
  await taken;
  assert.deepEqual([next.sounding().sort(), answers], [[64, 67, 72], ["taken"]]);
});

Deno.test("of the keys that a port played between two audio threads, only those still down make a sound", async () => {
  const { old, outbox } = holdingChord();
  await pause(old.link);
  const port = new EventWriter(old.link.midi);
  for (const event of [key(60, 0), key(64, 0), key(67, 0), key(40, 99), key(40, 0), key(41, 99)]) {
    port.write(encodeBatch([event], 48_000, 0), 0);
  }
  const next = thread(48_000, old.link);
  const taken = takeOver(outbox, next.link, () => {});
  next.block();
  await taken;
  assert.deepEqual(readState(next.link.copyState()).voices.map(({ note }) => note), [41, null, null, null]);
});

Deno.test("a pause waits for the end of the block under way", async () => {
  const { old } = holdingChord();
  old.player.begin(128);
  const paused = pause(old.link).then(() => old.link.get(Flag.BLOCKS));
  setTimeout(old.finish, 20);
  assert.equal(await paused, 2);
});

Deno.test("if the new audio thread fails, the old one plays on", async () => {
  const { old, outbox, post } = holdingChord();
  await pause(old.link);
  const next = thread(48_000, old.link);
  post(key(60, 0));
  next.link.reportFault("no luck");
  await assert.rejects(takeOver(outbox, next.link, assert.fail), /no luck/);
  old.block();
  assert.deepEqual(old.sounding(), [64, 67]);
});
