import assert from "node:assert/strict";
import { readWav } from "../../../io/files/wav_reader.ts";
import { Api } from "../../support/api.ts";
import { midiFile, type TrackEvent } from "../../support/midi_files.ts";
import { cents, peak, pitch } from "../../support/spectrum.ts";
import { realTimeTest } from "../../support/stalls.ts";
import { until } from "../../support/until.ts";

/** A4, for so many milliseconds. */
const song = (length: number, ...before: TrackEvent[]) =>
  midiFile([[...before, [0, 0x90, 69, 100], [length, 0x80, 69, 0]]]);

async function assertTone(api: Api, wav: Uint8Array, hertz: number) {
  const { rate, channels: [left], warnings } = await readWav(api.folder.file("answer.wav", wav));
  assert.deepEqual(warnings, []);
  assert.ok(Math.abs(cents(pitch(left, rate), hertz)) < 1, `${pitch(left, rate)} Hz`);
  return { rate, seconds: left.length / rate };
}

Deno.test("a MIDI file renders with the sound now playing, or with a named patch", async () => {
  await using api = await Api.start();
  await api.ok("PUT /api/patch", { params: { "op1.ratio": 2 } });
  await assertTone(api, await api.ok("POST /api/render", song(300)), 880);
  const cutOff = song(300).subarray(0, -2);
  const { body, headers } = await api.request("POST /api/render?patch=init&rate=44100&bits=16&tail=0", cutOff);
  assert.deepEqual(await assertTone(api, body, 440), { rate: 44_100, seconds: 0.3 });
  assert.equal(JSON.parse(headers.get("Quadrature-Warnings")!).length, 1);
  assert.equal(Number(headers.get("Content-Length")), body.length);
  // As Python and bc write them.
  const spelled = await api.ok("POST /api/render?patch=init&rate=8e3&tail=.0&programs=True", song(300, [0, 0xc0, 1]));
  assert.deepEqual(await assertTone(api, spelled, 440), { rate: 8000, seconds: 0.3 });
});

Deno.test("a song that is no MIDI file, too large or over ten minutes is refused", async () => {
  await using api = await Api.start();
  for (const route of ["POST /api/render", "POST /api/play"]) {
    await api.refused(400, /MIDI file/, route, "hello");
    await api.refused(400, /10 minutes/, route, song(601_000));
    await api.refused(413, /16 MiB/, route, new Uint8Array(16 * 2 ** 20 + 1));
  }
  await api.refused(404, /no patch is called/, "POST /api/render?patch=none", song(1));
  await api.refused(400, /bits cannot be 8: it takes 16 or 24 or 32/, "POST /api/render?bits=8", song(1));
});

Deno.test("two renders run at a time while the instrument plays on, and one that nobody waits for stops", async () => {
  await using api = await Api.start();
  const { renders } = api.instrument;
  const leaving = new AbortController();
  const long = { method: "POST", body: song(599_000), signal: leaving.signal };
  const running = Promise.allSettled([1, 2].map(() => fetch(`${api.url}/api/render?rate=192000`, long)));
  await until(() => renders.count === 2);
  await api.refused(429, /2 renders are running/, "POST /api/render", song(1));
  await api.ok("POST /api/midi", { bytes: [0x90, 60, 100] });
  assert.deepEqual([await api.held(), renders.count], [[60], 2]);
  leaving.abort();
  await running;
  await until(() => renders.count === 0, 10);
});

realTimeTest("an uploaded song plays live until it ends or is stopped", async () => {
  await using api = await Api.start();
  const client = await api.client();
  const { name, duration } = await api.ok("POST /api/play?name=long.mid", song(500_000));
  assert.deepEqual([name, Math.round(duration)], ["long.mid", 500]);
  for (const stop of ["DELETE /api/play", "POST /api/panic", "DELETE /api/scheduled"]) {
    await client.call("play", { file: song(500_000).toBase64() });
    await until(async () => `${await api.held()}` === "69");
    await api.ok(stop);
    assert.deepEqual([await api.held(), await api.ok("GET /api/play")], [[], null]);
  }
  await client.call("play", { file: song(50).toBase64(), name: "short" });
  assert.equal(client.state.playback?.name, "short");
  await until(() => client.state.playback === null);
  assert.equal((await api.ok("GET /api/clock")).source, "internal");
});

Deno.test("a song that fades out does not leave the keyboard silent, or lift its keys", async () => {
  await using api = await Api.start();
  const { live, playback } = api.instrument;
  await api.ok("POST /api/patches/init/load");
  await api.ok("POST /api/midi", { bytes: [0x90, 60, 100] });
  await api.ok("POST /api/play", song(20, [0, 0xb0, 7, 0]));
  await playback.finished;
  await until(() => peak(live.recentOutput(512).left) > 0.01);
  assert.equal(live.state.voices.find(({ note }) => note === 60)?.state, "held");
});

realTimeTest("a recording holds what was played, and never takes another's file", async () => {
  await using api = await Api.start();
  await api.ok("POST /api/patches/init/load");
  await api.ok("POST /api/midi", { bytes: [0x90, 69, 100] });
  await api.refused(409, /nothing is being recorded/, "DELETE /api/recording");
  const starts = await Promise.all([1, 2].map(() => api.request("POST /api/recording", { name: "../take" })));
  assert.deepEqual(starts.map(({ status }) => status).sort(), [200, 409]);
  const first = starts.find(({ status }) => status === 200)!.body;
  assert.equal(first.path, api.folder.file("recordings/_._take.wav"));
  await api.refused(409, /is being recorded/, "POST /api/recording");
  await until(async () => (await api.ok("GET /api/recording")).seconds > 0.3);
  assert.deepEqual(await api.ok("GET /api/recordings"), []);
  const { seconds } = await api.ok("DELETE /api/recording");
  assert.notEqual((await api.ok("POST /api/recording", { name: "../take" })).path, first.path);
  assert.equal((await assertTone(api, await api.ok(`GET /api/recordings/${first.name}`), 440)).seconds, seconds);
  await api.refused(404, /no finished recording/, "GET /api/recordings/..%2Fanswer.wav");
});

realTimeTest("a song that loops starts each pass on its sample, until it is stopped", async () => {
  await using api = await Api.start();
  const { live } = api.instrument;
  await api.ok("PUT /api/patch", { params: { "amp.release": 0.005, "amp.attack": 0 } });
  await api.playedUntil(live.clock.seconds + 0.1);
  const [onsets, client] = [api.onsets(), await api.client()];
  const { loop } = await api.ok("POST /api/play?loop_beats=0.75", song(50));
  assert.deepEqual(loop, { beats: 0.75, seconds: 0.375 });
  await until(() => onsets.length >= 8);
  // The first may be late on a busy machine, having been sent only a tenth of a second ahead.
  assert.deepEqual(onsets.slice(2, 8).map((frame) => (frame - onsets[1]) / live.rate / 0.375), [1, 2, 3, 4, 5, 6]);
  assert.deepEqual(client.state.playback?.loop, loop);

  const held = await client.call("play", { file: song(2000, [0, 0xb0, 64, 127]).toBase64(), loop: true });
  assert.deepEqual(held.loop, { beats: 4, seconds: 2 });
  await api.playedUntil(held.start + 2.1);
  await api.ok("DELETE /api/play");
  assert.deepEqual([await api.ok("GET /api/play"), (await api.ok("GET /api/clock")).scheduled], [null, 0]);
  await until(() => live.state.voices.every(({ state }) => state === "idle"));
  await api.refused(400, /loop_beats cannot be 0/, "POST /api/play?loop_beats=0", song(50));
});

Deno.test("a finished recording can be deleted, and nothing else can", async () => {
  await using api = await Api.start();
  const client = await api.client();
  const other = api.folder.file("other.wav", "not a recording");
  for (const name of ["Été 100%", "kept"]) {
    await client.call("start_recording", { name });
    await api.refused(
      409,
      /stop it first/,
      `DELETE /api/recordings/${encodeURIComponent(client.state.recording!.name)}`,
    );
    await client.call("stop_recording");
  }
  const names = async () => (await client.call("list_recordings")).map(({ name }) => name);
  const first = (await names()).find((name) => name !== "kept.wav")!;
  await api.ok(`DELETE /api/recordings/${encodeURIComponent(first)}`);
  assert.deepEqual(await names(), ["kept.wav"]);
  await assert.rejects(client.call("delete_recording", { name: first }), /no finished recording/);
  await api.refused(404, /no finished recording/, "DELETE /api/recordings/..%2Fother.wav");
  await client.call("delete_recording", { name: "kept.wav" });
  assert.deepEqual([...Deno.readDirSync(api.folder.file("recordings"))], []);
  assert.equal(Deno.readTextFileSync(other), "not a recording");
});
