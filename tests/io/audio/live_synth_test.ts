import assert from "node:assert/strict";
import { InputError } from "../../../engine/errors/input_error.ts";
import type { Notice } from "../../../engine/events/notices.ts";
import { paramsFromValues } from "../../../engine/patch/patch.ts";
import { deviceOpeners } from "../../../io/audio/backends.ts";
import { noneDevice } from "../../../io/audio/devices/none/device.ts";
import { BusyError, type LiveEvent } from "../../../io/audio/link/event_writer.ts";
import { LiveSynth } from "../../../io/audio/live_synth.ts";
import { cents, clickDecibels, peak, pitch } from "../../support/spectrum.ts";
import { realTimeTest } from "../../support/stalls.ts";
import { until } from "../../support/until.ts";

const start = () => LiveSynth.start({ backend: "none" });
const press = (note: number, source = 0): LiveEvent => ({ type: "midi", bytes: [0x90, note, 100], source });
const held = (live: LiveSynth) => live.state.voices.filter(({ state }) => state === "held").map(({ note }) => note);
const params = (live: LiveSynth) => paramsFromValues(live.state.values, "all");

/** The left channel over the next `seconds`. */
async function listen(live: LiveSynth, seconds: number): Promise<Float32Array> {
  const frames = Math.round(seconds * live.rate);
  const end = live.state.frame + frames;
  await until(() => live.state.frame >= end);
  return live.link.tap.read(end, frames).left;
}

/** A sound card that can be pulled out, and plugged in again at another rate. */
function pluggableCard(rate: number | undefined) {
  const card = { rate };
  const system = () => {
    const { rate } = card;
    if (!rate) return Promise.reject(new Error("waiting for the card"));
    const check = () => Promise.resolve(card.rate === rate ? undefined : "the card has gone");
    return Promise.resolve({ ...noneDevice({ rate }), backend: "system" as const, check });
  };
  return { card, openers: { ...deviceOpeners({}), system } };
}

Deno.test("the state shows a batch as soon as its send resolves, and a bad batch changes nothing", async () => {
  await using live = await start();
  for (const value of [0.1, 0.2, 0.3]) {
    await live.send({ type: "set", id: "op2.level", value });
    assert.equal(params(live)["op2.level"], value);
  }
  await assert.rejects(live.send([press(60), { type: "set", id: "op2.level", value: 99 }]), InputError);
  await assert.rejects(live.send([press(60), { type: "note", note: 62, after: 3601 }]), /an hour ahead/);
  await assert.rejects(live.send({ type: "note", note: 62, time: NaN }), InputError);
  await live.send(press(64));
  assert.deepEqual(held(live), [64]);
});

realTimeTest("the notes of a batch keep their spacing to the sample", async () => {
  await using live = await start();
  const frames: number[] = [];
  live.notices.add((notice) => notice.type === "midi" && frames.push(notice.frame));
  await live.send([0, 0.0125, 0.1].map((after, index) => ({ ...press(60 + index), after })));
  const time = Math.ceil(live.clock.seconds * 10 + 5) / 10;
  await live.send({ ...press(70), time });
  await until(() => frames.length === 4);
  assert.deepEqual(frames.slice(0, 3).map((frame) => frame - frames[0]), [0, 600, 4800]);
  assert.equal(frames[3], Math.round(time * 48_000));
});

Deno.test("a full schedule refuses a batch whole, and still takes a note-off", async () => {
  await using live = await start();
  const later = (count: number) =>
    Array.from({ length: count }, (): LiveEvent => ({ ...press(40), after: 600, tag: 5 }));
  await live.send([press(60), ...later(9_990)]);
  await assert.rejects(live.send([press(61), ...later(20)]), BusyError);
  assert.deepEqual([held(live), live.state.waiting], [[60], 9_990]);
  await live.send(later(10));
  await live.send({ type: "midi", bytes: [0x80, 60, 0] });
  assert.deepEqual(held(live), []);
  await live.send({ type: "cancel", cancelTag: 5 });
  assert.equal(live.state.waiting, 0);
});

Deno.test("a panic takes nothing with it that was sent just before or after", async () => {
  await using live = await start();
  await Promise.all([
    live.send({ type: "set", id: "op2.level", value: 0.5 }),
    live.send({ type: "panic" }),
    live.send([press(62), { ...press(64), after: 600 }]),
  ]);
  assert.deepEqual([params(live)["op2.level"], held(live), live.state.waiting], [0.5, [62], 1]);
});

Deno.test("a source that closes lets go of its own notes only", async () => {
  await using live = await start();
  const socket = live.sources.open("socket");
  await live.send([press(60, socket.number), press(64)]);
  socket.close();
  await live.send([]);
  assert.deepEqual(held(live), [64]);
});

realTimeTest("the output comes without a gap, in real time, and ends in a fade", async () => {
  await using live = await start();
  const began = { wall: performance.now() / 1000, audio: live.state.frame / live.rate };
  const samples: number[] = [];
  let next: number | undefined;
  const gaps: number[] = [];
  live.outputs.add(({ left, frame }) => {
    if (frame !== (next ?? frame)) gaps.push(frame);
    next = frame + left.length;
    for (const sample of left) samples.push(sample);
  });
  await live.send(press(69));
  await listen(live, 0.6);
  assert.ok(live.state.frame / live.rate - began.audio < performance.now() / 1000 - began.wall + 0.5, "it ran ahead");
  await live.close();
  assert.deepEqual(gaps, []);
  // The audio thread may go on for a block or two after the fade, until it is ended.
  const { frame } = live.state;
  assert.equal(peak(live.link.tap.read(frame, frame - next! + 1).left), 0, "sound was left undelivered");
  const last = samples.slice(-12_000);
  assert.ok(peak(last) > 0.05 && last.at(-1) === 0);
  assert.ok(clickDecibels(last, live.rate) < -90);
  await assert.rejects(live.send(press(60)), /shutting down/);
});

realTimeTest("a card that comes back at another rate gets the same sound, keys, schedule and clock", async () => {
  const { card, openers } = pluggableCard(48_000);
  await using live = await LiveSynth.start({ backend: "system" }, openers);
  const fifthUp = Array.from({ length: 128 }, (_, key) => 660 * 2 ** ((key - 69) / 12));
  await live.send([
    { type: "tuning", frequencies: fifthUp },
    press(69),
    { type: "load", params: { "amp.release": 0.2 }, token: 7 },
    { type: "set", id: "amp.attack", value: 0.01 },
    { type: "set", id: "master.volume", value: -3 },
    { type: "note", note: 60, after: 900 },
    { type: "note", note: 61, after: 900, tag: 1 },
  ]);
  await live.send({ type: "cancel", cancelTag: 1 });
  const notices: Notice[] = [];
  live.notices.add((notice) => notices.push(notice));
  const before = { params: params(live), state: live.state, offset: performance.now() / 1000 - live.clock.seconds };
  live.ticks.add(() => assert.deepEqual(params(live), before.params));

  card.rate = undefined;
  await until(() => live.status.backend === "none");
  assert.deepEqual(live.status.problems, ["waiting for the card"]);
  card.rate = 44_100;
  await until(() => live.status.backend === "system");

  const { token, edited, waiting, revision } = live.state;
  assert.deepEqual({ token, edited, waiting, notices }, { token: 7, edited: true, waiting: 1, notices: [] });
  assert.deepEqual([live.rate, live.status.restarts, params(live)], [44_100, 2, before.params]);
  assert.ok(revision > before.state.revision);
  assert.ok(Math.abs(performance.now() / 1000 - live.clock.seconds - before.offset) < 0.1);
  assert.ok(Math.abs(cents(pitch((await listen(live, 0.3)).subarray(4410), 44_100), 660)) < 1);
});

Deno.test("a card that is missing at the start is waited for", async () => {
  const { card, openers } = pluggableCard(undefined);
  await using live = await LiveSynth.start({ backend: "system", device: "card" }, openers);
  assert.deepEqual([live.status.backend, live.status.problems], ["none", ["waiting for the card"]]);
  card.rate = 96_000;
  await until(() => live.status.backend === "system" && live.status.problems.length === 0);
  assert.equal(live.rate, 96_000);
});

Deno.test("an audio thread that crashes is replaced, and says so", async () => {
  await using live = await start();
  const problems: string[] = [];
  live.statuses.add((status) => problems.push(...status.problems));
  await live.send({ type: "load", params: { "op2.level": 0.25 }, token: 3 });
  live.link.reportFault(new Error("unreachable"));
  await until(() => live.status.restarts === 1);
  await live.send(press(60));
  assert.deepEqual([params(live)["op2.level"], live.state.token, live.state.edited], [0.25, 3, false]);
  assert.match(problems.join(), /crashed \(Error: unreachable\)/);
});

Deno.test("with no device, the status says for as long as a part is direct that it plays in the mix", async () => {
  await using live = await LiveSynth.start({ backend: "none" });
  const told: string[] = [];
  live.statuses.add(({ problems }) => told.push(problems.join()));
  await live.send({ type: "add_part", patch: { params: {} }, output: "direct" });
  assert.match(told.at(-1)!, /direct part 2 plays in the mix: there is no audio device/);
  await live.send({ type: "remove_part", part: 2 });
  assert.equal(told.at(-1), "");
});
