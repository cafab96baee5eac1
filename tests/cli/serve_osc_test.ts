import assert from "node:assert/strict";
import { assertRefused, runCli } from "../support/cli.ts";
import { OscSocket } from "../support/osc.ts";
import { startService } from "../support/service.ts";
import { becomes, until } from "../support/until.ts";

Deno.test("OSC is off unless it is asked for", async () => {
  await using service = await startService();
  assert.equal((await service.get("/api/status")).osc, null);
  assert.doesNotMatch(service.stderr, /OSC/);
});

Deno.test("--osc listens on loopback under the launcher, says so, and stops with the service", async () => {
  await using service = await startService(["--osc", "0"], { launched: true });
  const { host, port, timeout } = (await service.get("/api/status")).osc;
  assert.deepEqual([host, timeout], ["127.0.0.1", 30]);
  await until(() => service.stderr.includes(`OSC: listening on UDP 127.0.0.1:${port}\n`));
  using osc = new OscSocket(port);
  await osc.send("/note", 60, 100);
  await becomes(() => service.heldNotes(), [60]);

  const second = await runCli(["serve", "--port", "0", "--osc", `${port}`]);
  assertRefused(second, 1, /the port is in use; choose another with --osc/);
  assert.equal((await service.stop()).code, 0, service.stderr);
});

Deno.test("OSC options that cannot work are refused before anything is opened", async () => {
  const serve = (...args: string[]) => runCli(["serve", "--port", "0", ...args]);
  assertRefused(await serve("--osc", "0", "--osc-host", "0.0.0.0"), 2, /needs --osc-allow/);
  assertRefused(await serve("--osc-allow", "127.0.0.1"), 2, /--osc-allow needs --osc PORT/);
  assertRefused(await serve("--osc", "65536"), 2, /--osc takes a whole number from 0 to 65535/);
  assertRefused(await serve("--osc", "0", "--osc-timeout", "0"), 2, /--osc-timeout takes a number/);
  assertRefused(await serve("--osc", "0", "--osc-allow", "127.0.0.1,tablet"), 1, /not "tablet"/);
  assertRefused(await serve("--osc", "0", "--osc-allow", "127.0.0.0/33"), 1, /not "127.0.0.0\/33"/);
});
