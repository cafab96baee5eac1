/**
 * Keeps the MIDI driver in a process of its own. On Windows and macOS, RtMidi throws where its addon does not catch,
 * as when it closes a keyboard that was unplugged, and that ends the whole process.
 */
import { fileURLToPath } from "node:url";
import { decodeLines, encodeLine } from "../json_lines.ts";
import { entryPoint } from "../package_files.ts";
import type { BoardCommand, BoardNews } from "./board_messages.ts";

const CHECK_MILLISECONDS = 1000;
/** Counted in checks, so that a computer that slept is not taken for a driver that hangs. A long sysex blocks for seconds. */
const SILENT_CHECKS = 15;

/** As `runBoard`. `lost` is told why, if the driver ends or hangs before it is closed. */
export function spawnBoard(
  name: string,
  id: number,
  tell: (news: BoardNews) => void,
  lost: (reason: string) => void,
): (command: BoardCommand) => void {
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "--allow-all", "--no-check", fileURLToPath(entryPoint("io/midi/board_child.ts")), name, `${id}`],
    stdin: "piped",
    stdout: "piped",
    stderr: Deno.env.get("QUADRATURE_DEBUG") ? "inherit" : "null",
  }).spawn();
  const commands = child.stdin.getWriter();
  let silentChecks = 0;
  let refused = false;
  const watch = setInterval(() => ++silentChecks === SILENT_CHECKS && child.kill("SIGKILL"), CHECK_MILLISECONDS);
  child.status.then(() => {
    clearInterval(watch);
    if (!refused) lost(silentChecks < SILENT_CHECKS ? "the MIDI driver crashed" : "the MIDI driver stopped answering");
  });
  (async () => {
    for await (const news of decodeLines<BoardNews>(child.stdout)) {
      silentChecks = 0;
      refused = news.type === "report" && news.failure !== undefined;
      tell(news);
      if (refused) await commands.close();
    }
  })();
  // If the process has gone, its status says so.
  return (command) => void commands.write(encodeLine(command)).catch(() => {});
}
