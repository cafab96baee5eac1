/** The manual's set-up, in a real Ardour. It takes minutes, so it runs only with QUADRATURE_DAW set. */
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { parseMidiFile } from "../../io/files/midi_file.ts";
import { ARDOUR_PROGRAMS, type Job, recordMidi, throughArdour } from "../support/ardour/ardour.ts";
import { CLICKS, lateness, note, songOf } from "../support/ardour/grid.ts";
import { JACK_PROGRAMS, JackServer } from "../support/jack.ts";
import { assertNear, hertzOf } from "../support/playing.ts";
import { type Service, startService } from "../support/service.ts";
import { decibels, peak, pitch, toneAt } from "../support/spectrum.ts";
import { systemTest } from "../support/system.ts";
import { until } from "../support/until.ts";

const [RATE, PERIOD] = [48_000, 256];
/** A period for the way round, the engine's look-ahead and Ardour's own resampler. */
const WAY_ROUND = PERIOD + 24 + 16;
const TOLERANCE = 0.0015 * RATE;
const ARPEGGIO = { params: { "arp.on": true } };

/** Synced to JACK on a busy machine, Ardour sometimes skips the song's start and sends no note at all. */
async function untilPlayed(jack: JackServer, service: Service, job: Job): Promise<Float32Array> {
  for (let tries = 1;; tries++) {
    const { seconds } = await service.get("/api/clock");
    const take = await throughArdour(jack, job);
    const heard = (await service.get("/api/monitor")).some(({ time, bytes }) => time > seconds && bytes[0] === 0x90);
    if (job.sync !== "jack" || heard || peak(take) > 1e-4 || tries === 8) return take;
  }
}

function inArdour(
  name: string,
  fn: (run: (job: Job) => Promise<Float32Array>, service: Service, jack: JackServer) => Promise<void>,
) {
  if (!Deno.env.get("QUADRATURE_DAW")) return Deno.test(name, { ignore: true }, () => {});
  systemTest(name, [...JACK_PROGRAMS, ...ARDOUR_PROGRAMS, "jack_midisine"], async () => {
    await using jack = await new JackServer().start({ buffer: PERIOD });
    const flags = ["--audio", "jack", "--device", "none", "--patch", "init", "--set", "amp.release=0.005"];
    await using service = await startService(flags, jack);
    await fn((job) => untilPlayed(jack, service, job), service, jack);
    assert.equal((await service.get("/api/status")).audio.restarts, 0);
  });
}

function assertOnGrid(offsets: number[], least: number) {
  assert.ok(offsets.length >= least && offsets.every((offset) => Math.abs(offset) <= TOLERANCE), `${offsets} frames`);
}

inArdour("an export and a take are on the grid, and live play goes on after the export", async (run, service, jack) => {
  // Sysex goes by way of the main thread, and must still come before a note 25 ms later.
  const octaveUp = [7.95, 0xf0, 7, 0x7f, 0x7f, 4, 4, 0, 76, 0xf7];
  const song = songOf([...CLICKS, ...note(81, 15.5, 0.1), ...note(84, 15.5, 0.1), octaveUp]);
  const bounced = await run({ job: "export", song, seconds: 8, early: WAY_ROUND });
  assertOnGrid(lateness(bounced, 120, 2), 16);
  const struck = (await service.get("/api/monitor")).filter(({ bytes }) => bytes[0] === 0x90).map(({ bytes }) =>
    bytes[1]
  );
  assert.deepEqual(struck.toSorted(), [...Array(15).fill(69), 81, 84]);
  const pitches = [7, 8].map((beat) => pitch(bounced.subarray(beat * RATE / 2, (beat + 0.1) * RATE / 2), RATE));
  assert.deepEqual(pitches.map((hertz) => 10 * Math.round(hertz / 10)), [440, 880]);
  await service.post("/api/midi", { bytes: [0x90, 45, 100] });
  assertNear(pitch((await jack.record(1, "quadrature:out_left"))[0].subarray(RATE / 2), RATE), 220, 0.01, "the pitch");
  await service.post("/api/panic");
  assertOnGrid(lateness(await run({ job: "record", song: songOf(CLICKS), seconds: 3, early: WAY_ROUND })), 3);
});

inArdour(
  "without the remedy an export is a period late, as that of JACK's own synthesizer is",
  async (run, _, jack) => {
    jack.spawn("jack_midisine");
    await jack.waitForPort("midisine:audio_out");
    const ports = { midi: "midisine:midi_in", left: "midisine:audio_out", right: "midisine:audio_out" };
    const [peer] = lateness(await run({ job: "export", song: songOf(CLICKS), seconds: 1, ports }));
    const [ours] = lateness(await run({ job: "export", song: songOf(CLICKS), seconds: 1 }));
    assertNear(peer, PERIOD, TOLERANCE, "the peer's offset");
    assertNear(ours, peer, TOLERANCE, "our offset");
  },
);

inArdour("a loop plays its first chord on every pass once All Notes Off is ignored", async (run, service) => {
  const chord = [57, 61, 64];
  const song = songOf(chord.flatMap((key) => note(key, 0, 1.5)));
  /** By pass: the level of the chord's weakest note, in dB. */
  const passes = async () => {
    const take = await run({ job: "loop", song, seconds: 5, loopBeats: 2, early: WAY_ROUND });
    // Stop lifts the keys by itself.
    assert.deepEqual(await service.heldNotes(), []);
    return [0, 1, 2].map((pass) => {
      const middle = take.subarray((pass + 0.2) * RATE, (pass + 0.7) * RATE);
      return peak(middle) === 0
        ? -Infinity
        : Math.min(...chord.map((key) => decibels(toneAt(middle, RATE, hertzOf(key)).amplitude)));
    });
  };
  const [first, ...silenced] = await passes();
  assert.ok(first > -30 && silenced.every((level) => level < -80), `${first}, ${silenced}`);
  await service.patch("/api/settings", { ignore: { "JACK MIDI": ["all_notes_off"] } });
  for (const level of await passes()) assertNear(level, first, 0.1, "the chord's level");
});

inArdour(
  "under JACK's transport an arpeggio keeps to Ardour's tempo and grid, live and in an export",
  async (run, service) => {
    await service.patch("/api/patch", ARPEGGIO);
    const job = { song: songOf(note(69, 1, 4)), seconds: 4, bpm: 100, sync: "jack" } as const;
    // Under JACK sync Ardour lays a take one period later still.
    await service.patch("/api/settings", { clock: "jack", clock_lead: 2 * PERIOD / RATE });
    assertOnGrid(lateness(await run({ ...job, job: "record", early: WAY_ROUND + PERIOD }), 100, 4), 8);
    const bounced = lateness(await run({ ...job, job: "export", early: WAY_ROUND }), 100, 4);
    assertOnGrid(bounced, 16);
    assert.equal(bounced.length, 16);
  },
);

inArdour(
  "Ardour records the arpeggio and an edit, and its file makes the same edit again",
  async (_, service, jack) => {
    await service.patch("/api/patch", ARPEGGIO);
    await service.patch("/api/settings", { send_notes: true, send_knobs: true });
    // The knob is turned on every try of Ardour's, and for long enough to be in a take that begins late.
    let recording = true;
    const turning = (async () => {
      while (recording) {
        await until(async () => !recording || (await service.heldNotes()).length > 0, 600);
        for (const value of [0.25, 0.5, 0.75]) {
          await service.patch("/api/patch", { params: { "filter.resonance": value } });
          await sleep(100);
        }
        await sleep(1000);
      }
    })();
    const song = songOf([60, 64].flatMap((key) => note(key, 1, 8)));
    const file = await recordMidi(jack, { song, seconds: 12 }).finally(() => recording = false);
    await turning;
    const messages = Array.from(parseMidiFile(file).messages, ({ bytes }) => Array.from(bytes));
    const struck = messages.filter(([status]) => status === 0x90).map(([, key]) => key);
    assert.match(struck.join(), /(60,64,){4}/);

    await service.patch("/api/settings", { send_knobs: false });
    await service.patch("/api/patch", { params: { "filter.resonance": 0 } });
    const recorded = messages.filter(([status]) => status === 0xb0).flat();
    await service.post("/api/midi", { bytes: recorded });
    const resonance = (await service.get("/api/patch")).params["filter.resonance"];
    assertNear(resonance, 0.75, 1 / 16_383, `after ${recorded}, the resonance`);
  },
);
