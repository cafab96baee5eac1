/** What MIDI has left in force: the wheels, the pedal and any retuning. */
import assert from "node:assert/strict";
import { Api } from "../../support/api.ts";
import { assertNear } from "../../support/playing.ts";

const AT_REST = { bend: 0, wheel: 0, sustain: false };

Deno.test("the wheels and the pedal are told for each channel, with one part or more, until a panic", async () => {
  await using api = await Api.start();
  for (const parts of [1, 2]) {
    if (parts === 2) await api.ok("POST /api/multi/parts", { channel: 5 });
    await api.ok("POST /api/midi", { bytes: [0xb2, 1, 127, 0xb2, 64, 127, 0xe2, 0, 0] });
    const wheels = await api.ok("GET /api/wheels");
    assert.deepEqual(wheels, Array(16).fill(AT_REST).with(2, { bend: -1, wheel: 1, sustain: true }));
    await api.ok("POST /api/panic");
    assert.deepEqual(await api.ok("GET /api/wheels"), Array(16).fill(AT_REST));
  }
});

Deno.test("every kind of tuning sysex shows in the pitches, and can be undone to the stored tuning", async () => {
  await using api = await Api.start();
  const kbm = "0\n0\n127\n60\n69\n432\n0\n";
  assert.deepEqual((await api.ok("PUT /api/tuning/kbm", kbm)).reference, { note: 69, hz: 432 });
  const retunings = [
    { body: [8, 2, 0, 1, 69, 70, 0, 0], hertz: 440 * 2 ** (1 / 12) },
    { body: [4, 4, 0, 66], hertz: 432 * 2 ** (2 / 12) },
    { body: [4, 3, 0, 96], hertz: 432 * 2 ** (50 / 1200) },
    { body: [8, 8, 0, 0, 1, ...Array(12).fill(64).with(9, 44)], hertz: 432 * 2 ** (-20 / 1200) },
  ];
  for (const { body, hertz } of retunings) {
    await api.ok("POST /api/midi", { bytes: [0xf0, 0x7f, 0x7f, ...body, 0xf7] });
    const retuned = await api.ok("GET /api/pitches");
    assertNear(retuned.frequencies[69], hertz, 0.01);
    const stored = await api.ok("DELETE /api/pitches");
    assertNear(stored.frequencies[69], 432, 0.01);
    assert.deepEqual([retuned.retuned, stored.retuned], [true, false]);
  }
  await api.refused(404, /no part 2/, "GET /api/pitches?part=2");

  await api.ok("PUT /api/tuning/scl", "Fifths\n1\n3/2\n");
  const { description, reference } = await api.ok("DELETE /api/tuning/kbm");
  assert.deepEqual([description, reference], ["Fifths", undefined]);
});
