/** The manual's set-up, in a real Ardour. It takes minutes, so it runs only with QUADRATURE_DAW set. */
import assert from "node:assert/strict";
import { ARDOUR_PROGRAMS, type Job, throughArdour } from "../support/ardour/ardour.ts";
import { CLICKS, lateness, note, songOf } from "../support/ardour/grid.ts";
import { JACK_PROGRAMS, JackServer } from "../support/jack.ts";
import { assertNear, hertzOf } from "../support/playing.ts";
import { type Service, startService } from "../support/service.ts";
import { decibels, peak, pitch, toneAt } from "../support/spectrum.ts";
import { systemTest } from "../support/system.ts";

const [RATE, PERIOD] = [48_000, 256];
/** A period for the way round, the engine's look-ahead and Ardour's own resampler. */
const WAY_ROUND = PERIOD + 24 + 16;
const TOLERANCE = 0.0015 * RATE;
const ARPEGGIO = { params: { "arp.on": true } };

function inArdour(
  name: string,
  fn: (run: (job: Job) => Promise<Float32Array>, service: Service, jack: JackServer) => Promise<void>,
) {
  if (!Deno.env.get("QUADRATURE_DAW")) return Deno.test(name, { ignore: true }, () => {});
  systemTest(name, [...JACK_PROGRAMS, ...ARDOUR_PROGRAMS, "jack_midisine"], async () => {
    await using jack = await new JackServer().start({ buffer: PERIOD });
    const flags = ["--audio", "jack", "--device", "none", "--patch", "init", "--set", "amp.release=0.005"];
    await using service = await startService(flags, jack);
    await fn((job) => throughArdour(jack, job), service, jack);
    assert.equal((await service.get("/api/status")).audio.restarts, 0);
  });
}

function assertOnGrid(offsets: number[], least: number) {
  assert.ok(offsets.length >= least && offsets.every((offset) => Math.abs(offset) <= TOLERANCE), `${offsets} frames`);
}

inArdour("an export and a take are on the grid, and live play goes on after the export", async (run, service, jack) => {
  assertOnGrid(lateness(await run({ job: "export", song: CLICKS, seconds: 8, early: WAY_ROUND })), 15);
  await service.post("/api/midi", { bytes: [0x90, 57, 100] });
  assertNear(pitch((await jack.record(1, "quadrature:out_left"))[0].subarray(RATE / 2), RATE), 220, 0.01, "the pitch");
  await service.post("/api/panic");
  assertOnGrid(lateness(await run({ job: "record", song: CLICKS, seconds: 3, early: WAY_ROUND })), 3);
});

inArdour(
  "without the remedy an export is a period late, as that of JACK's own synthesizer is",
  async (run, _, jack) => {
    jack.spawn("jack_midisine");
    await jack.waitForPort("midisine:audio_out");
    const ports = { midi: "midisine:midi_in", left: "midisine:audio_out", right: "midisine:audio_out" };
    const [peer] = lateness(await run({ job: "export", song: CLICKS, seconds: 1, ports }));
    const [ours] = lateness(await run({ job: "export", song: CLICKS, seconds: 1 }));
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
