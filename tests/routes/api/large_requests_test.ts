/** Songs that are read on a thread of their own, and bodies that fill their limit. Their cost is a benchmark's matter. */
import assert from "node:assert/strict";
import { Api } from "../../support/api.ts";
import { BODIES } from "../../support/large_bodies.ts";
import { largeSong, SHAPES } from "../../support/large_songs.ts";
import { midiFile, type TrackEvent, variableLength } from "../../support/midi_files.ts";
import { until } from "../../support/until.ts";

/** A text that makes a file too large for the main thread. */
const PADDING: TrackEvent = [0, 0xff, 1, ...variableLength(70_000), ...Array(70_000).fill(0x20)];
const large = (...events: TrackEvent[]) => midiFile([[PADDING], events]);
const held = (note: number, length = 500_000) => large([0, 0x90, note, 100], [length, 0x80, note, 0]);

Deno.test("a large song plays every message in its order, to its end", async () => {
  await using api = await Api.start();
  const values = Array.from({ length: 2500 }, (_, index) => [0xb0, 20 + index % 7, index % 128]);
  const song = large(...values.map((bytes, index): TrackEvent => [index % 5 ? 0 : 1, ...bytes]));
  const { monitor, playback } = api.instrument;
  const { duration } = await api.ok("POST /api/play", song);
  assert.ok(Math.abs(duration - 0.5) < 1e-9);
  await playback.finished;
  await until(() => monitor.count >= values.length);
  assert.deepEqual(monitor.recent.map(({ bytes }) => bytes), values.slice(-200));
});

Deno.test("a large song that is refused leaves the one that is playing alone", async () => {
  await using api = await Api.start();
  await api.ok("POST /api/play?name=first", held(60));
  await api.refused(400, /MIDI file/, "POST /api/play", new Uint8Array(100_000));
  await api.refused(400, /10 minutes/, "POST /api/play", held(61, 601_000));
  await api.refused(400, /"loop" is false/, "POST /api/play?loop=false&loop_beats=4", held(61));
  await until(async () => `${await api.held()}` === "60");
  assert.equal((await api.ok("GET /api/play")).name, "first");
});

Deno.test("a stop, a panic or another song overtakes a song that is still being read", async () => {
  await using api = await Api.start();
  const { instrument, instrument: { playback } } = api;
  const play = (note: number) => playback.playFile({ bytes: held(note), source: `song ${note}` });
  for (const overtake of [() => playback.stop(), () => instrument.panic(), () => play(62)]) {
    await Promise.all([assert.rejects(play(60), /song 60 was stopped, or replaced/), overtake()]);
  }
  await until(async () => `${await api.held()}` === "62");
});

Deno.test("a large song comes by socket and in a form too", async () => {
  await using api = await Api.start();
  await (await api.client()).call("play", { file: held(60).toBase64() });
  await until(async () => `${await api.held()}` === "60");
  const body = new FormData();
  body.set("file", new File([held(64)], "form.mid"));
  assert.equal((await (await fetch(`${api.url}/api/play`, { method: "POST", body })).json()).name, "form.mid");
  await until(async () => `${await api.held()}` === "64");
});

Deno.test("a song that is packed with any kind of event is taken", async () => {
  await using api = await Api.start();
  for (const name of ["notes", "pressure", "one tick", "tempos", "short sysex", "patch dumps"] as const) {
    await api.ok("POST /api/play", largeSong(SHAPES[name], 50_000));
    await api.instrument.playback.finished;
  }
  assert.deepEqual(api.warnings, []);
});

Deno.test("a body that fills its limit is refused with its first fault", async () => {
  await using api = await Api.start();
  for (
    const [name, cause] of Object.entries({
      "MIDI, running status": /too much to apply at once/,
      "MIDI, dump requests": /at most 64 dump requests/,
      "MIDI, patch dumps": /at most 1024 sysex messages/,
      "MIDI, no bytes": /^bytes\[0\] cannot be -1/,
      "settings, ports": /^ports\.0 cannot be "x"/,
    })
  ) await api.refused(400, cause, BODIES[name][0], BODIES[name][1]());
  const bytes = Array(5000).fill(0xf8).with(4000, 256).with(4016, 257);
  await api.refused(400, /^bytes\[4000\] cannot be 256/, "POST /api/midi", { bytes });
});

Deno.test("as much MIDI as the limits allow is taken, and a socket goes on after too much", async () => {
  await using api = await Api.start();
  const times = (count: number, message: number[]) => ({ bytes: Array(count).fill(message).flat() });
  await api.ok("POST /api/midi", times(65_535, [0xd0, 1]));
  await api.refused(400, /too much/, "POST /api/midi", times(65_536, [0xd0, 1]));
  assert.equal((await api.ok("POST /api/midi", times(64, [0xf0, 0x7d, 0x51, 1, 0xf7]))).replies.length, 64);
  assert.equal((await api.ok("POST /api/midi", times(1024, [0xf0, 0x7e, 0x7f, 6, 1, 0xf7]))).replies.length, 1024);

  const listener = await api.socket();
  listener.socket.send(new Uint8Array(2 ** 20).fill(1).with(0, 0xd0));
  assert.match((await listener.next("error")).problem.detail, /too much/);
  listener.socket.send(Uint8Array.of(0x90, 60, 100));
  await until(async () => `${await api.held()}` === "60");
});
