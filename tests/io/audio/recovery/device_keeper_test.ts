import assert from "node:assert/strict";
import type { AudioDevice, BackendName, DeviceOpener } from "../../../../io/audio/devices/device.ts";
import { noneDevice } from "../../../../io/audio/devices/none/device.ts";
import { AudioLink } from "../../../../io/audio/link/link.ts";
import { DeviceKeeper } from "../../../../io/audio/recovery/device_keeper.ts";
import { until } from "../../../support/until.ts";

const server = (own: Partial<AudioDevice> = {}): AudioDevice => ({ ...noneDevice({}), backend: "jack", ...own });

/** A keeper with little patience, whose devices start no threads. */
function keep(jack: DeviceOpener) {
  const played: BackendName[] = [];
  const link = AudioLink.create(48_000);
  const keeper = new DeviceKeeper({ backend: "jack" }, { jack, system: jack, none: jack }, {
    fadeOut: () => Promise.resolve(),
    moveTo: ({ backend }) => (played.push(backend), Promise.resolve(link)),
    statusChanged(): void {},
  }, 0.01);
  return { keeper, played };
}

Deno.test("a server that hangs at the start does not hold the instrument up, and is taken when it answers", async () => {
  const opening = Promise.withResolvers<AudioDevice>();
  const { keeper, played } = keep(() => opening.promise);
  await keeper.start();
  assert.deepEqual(played, ["none"]);
  assert.match(keeper.problems.join(), /JACK server does not answer/);
  opening.resolve(server());
  await until(() => keeper.problems.length === 0);
  assert.deepEqual(played, ["none", "jack"]);
  await keeper.stop();
});

for (const step of ["close", "open again"]) {
  Deno.test(`a device that has gone, and is slow to ${step}, is stood in for meanwhile`, async () => {
    const answer = Promise.withResolvers<void>();
    const check = () => Promise.resolve("it has gone");
    const devices = [server({ check, ...step === "close" && { close: () => answer.promise } })];
    const { keeper, played } = keep(async () => devices.pop() ?? await answer.promise.then(() => server()));
    await keeper.start();
    await until(() => played.length === 2);
    answer.resolve();
    await until(() => played.length === 3);
    assert.deepEqual(played, ["jack", "none", "jack"]);
    await keeper.stop();
  });
}
