import assert from "node:assert/strict";
import { findByName, parseInput } from "../../../../../io/audio/devices/device.ts";
import { findCvChannels } from "../../../../../io/audio/devices/web_audio/cv_channels.ts";
import { nameInLabel } from "../../../../../io/audio/devices/web_audio/library.ts";
import { Patchbay } from "../../../../../io/cv/patchbay.ts";

const INPUTS = ["Microphone (Realtek(R) Audio)", "Line (2- ES-8)", "Line (ES-8)"];
const PROFILE = { inputs: { gate1: 3 }, outputs: { pitch1: 5 } };

async function wire(name: string, devices: object) {
  const patchbay = Object.assign(new Patchbay(), { devices });
  const { cv, cvInput } = await findCvChannels({ name, channels: 8 }, undefined, { patchbay }, ({ input }) => {
    const name = findByName(INPUTS, parseInput(input).device, String);
    return Promise.resolve({ input: name && { name, channels: 4 } });
  });
  return [cv.outputs, cv.inputs, cvInput?.name];
}

Deno.test("on Windows, what is assigned to a card reaches its output and its own input", async () => {
  const devices = { "ES-8": PROFILE };
  assert.deepEqual(await wire("Speakers (ES-8)", devices), [PROFILE.outputs, PROFILE.inputs, "Line (ES-8)"]);
  assert.deepEqual(await wire("Speakers (2- ES-8)", devices), [PROFILE.outputs, PROFILE.inputs, "Line (2- ES-8)"]);
});

Deno.test("it reaches no other card, and gives way to what is assigned to the whole name", async () => {
  for (const name of ["Speakers (ES8389)", "Speakers (Realtek(R) Audio)", "ES-8 monitors (Scarlett)"]) {
    assert.deepEqual(await wire(name, { "ES-8": PROFILE }), [{}, {}, undefined]);
  }
  const devices = { "ES-8": PROFILE, "Speakers (ES-8)": { outputs: { gate: 7 } } };
  assert.deepEqual(await wire("Speakers (ES-8)", devices), [{ gate: 7 }, {}, undefined]);
});

Deno.test("a device's name leaves out what the library adds, and nothing else", () => {
  const labels = ["Speakers (ES-8) [Speaker] via USB", "Line (ES-8) via Line", "Rack [left] via Mixer"];
  assert.deepEqual(labels.map(nameInLabel), ["Speakers (ES-8)", "Line (ES-8)", "Rack [left] via Mixer"]);
});
