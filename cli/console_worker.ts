/**
 * Tells the main thread when a Windows console closes. Windows ends the process as soon as the handler returns, which
 * Deno's own does at once. This one never returns, and so leaves the five seconds that Windows allows.
 */
import { workerScope } from "../io/audio/thread/worker_scope.ts";

/** The events from this one up are closing the console, logging off and shutting down. */
const CTRL_CLOSE_EVENT = 2;

const { symbols: kernel } = Deno.dlopen("kernel32.dll", {
  SetConsoleCtrlHandler: { parameters: ["function", "i32"], result: "i32" },
});
const handler = Deno.UnsafeCallback.threadSafe({ parameters: ["u32"], result: "i32" }, (event): number => {
  if (event < CTRL_CLOSE_EVENT) return 0;
  workerScope<never, null>().postMessage(null);
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  return 1;
});
kernel.SetConsoleCtrlHandler(handler.pointer, 1);
