import assert from "node:assert/strict";
import { FolderLock, LockHeld } from "../../../../io/files/store/folder_lock.ts";
import { ScratchFolder } from "../../../support/scratch_folder.ts";
import { SLOW } from "../../../support/slow.ts";

Deno.test("a wait for the lock ends with its holder's name, and the lock can be had once it is let go", async () => {
  using folder = new ScratchFolder();
  const [holder, waiter] = [new FolderLock(folder.file(".lock")), new FolderLock(folder.file(".lock"))];
  {
    using _held = await holder.take();
    const waiting = waiter.take();
    waiter.patienceSeconds = 0.05;
    await assert.rejects(waiting, Deno.build.os === "windows" ? LockHeld : new RegExp(`process ${Deno.pid}\\b`));
    waiter.patienceSeconds = Infinity;
    await assert.rejects(waiter.take(), LockHeld, "nobody waits twice for the same turn");
  }
  const next = await holder.take();
  const waiting = waiter.take();
  setTimeout(() => next[Symbol.dispose](), 50);
  using _taken = await waiting;
});

Deno.test("with no limit set, it waits for a holder at work but not for one that has stopped", {
  ignore: !SLOW,
}, async () => {
  using folder = new ScratchFolder();
  using _working = await new FolderLock(folder.file("working")).take();
  using stopped = Deno.openSync(folder.file("stopped", ""));
  stopped.lockSync(true);
  const patient = new FolderLock(folder.file("working"));
  const waiting = patient.take().catch(() => "gave up");
  await assert.rejects(new FolderLock(folder.file("stopped")).take(), /another program is holding/);
  assert.equal(await Promise.race([waiting, new Promise((resolve) => setTimeout(resolve, 1000, "waits"))]), "waits");
  patient.patienceSeconds = 0;
  assert.equal(await waiting, "gave up");
});
