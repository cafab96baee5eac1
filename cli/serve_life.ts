/** What ends `serve`, and what must not. */
import { entryPoint } from "../io/package_files.ts";

const STOP_SIGNALS: Deno.Signal[] = Deno.build.os === "windows" ? ["SIGINT", "SIGBREAK"] : ["SIGINT", "SIGTERM"];

/** The listeners stay, because one Ctrl-C can arrive twice, and the second must not cut the saving short. */
export function stopSignal(): Promise<void> {
  const { promise, resolve } = Promise.withResolvers<void>();
  for (const signal of STOP_SIGNALS) Deno.addSignalListener(signal, resolve);
  // Node forgets that `nohup` asked it to ignore a hang-up, but `nohup` also takes every stream off the terminal.
  const onTerminal = [Deno.stdin, Deno.stdout, Deno.stderr].some((stream) => stream.isTerminal());
  if (Deno.build.os !== "windows") Deno.addSignalListener("SIGHUP", () => onTerminal && resolve());
  else new Worker(entryPoint("cli/console_worker.ts"), { type: "module", name: "console" }).onmessage = () => resolve();
  return promise;
}

/** Deno's console throws when a write fails, so a log on a full disk would end the music at its next line. */
export function outliveTheLog(): void {
  for (const method of ["log", "error"] as const) {
    const print = console[method];
    console[method] = (...data: unknown[]): void => {
      try {
        print(...data);
      } catch {
        // There is nowhere left to say so.
      }
    };
  }
}
