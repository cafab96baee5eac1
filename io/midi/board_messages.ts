/** Runs a `Switchboard` by messages, so that it can be on the MIDI thread or in a process of its own. */
import type { LiveEvent } from "../audio/link/event_writer.ts";
import { driverFailure, loadDriver } from "./driver.ts";
import { POLL_MILLISECONDS, type PortReport, type Routing, Switchboard } from "./switchboard.ts";

/** `route` and `close` are each answered by a report with the same `id`. */
export type BoardCommand =
  | { type: "route"; id: number; routing: Routing }
  | { type: "send"; bytes: Uint8Array; replyTo?: string }
  | { type: "send_to"; port: string; bytes: Uint8Array }
  | { type: "close"; id: number };

export type BoardReport = { type: "report"; id?: number; report?: PortReport; failure?: string };
export type BoardNews = BoardReport | { type: "event"; event: LiveEvent };

/** Answers `id` with the first report, and reports again after every poll. Gives the function that takes commands. */
export async function runBoard(
  name: string,
  id: number,
  tell: (news: BoardNews) => void,
): Promise<(command: BoardCommand) => void> {
  let board: Switchboard | undefined;
  const report = (id?: number): void => tell({ type: "report", id, report: board?.report });
  try {
    board = new Switchboard(await loadDriver(), name, (event) => tell({ type: "event", event }));
  } catch (error) {
    tell({ type: "report", id, failure: driverFailure(error) });
    return () => {};
  }
  report(id);
  setInterval(() => {
    board?.poll();
    report();
  }, POLL_MILLISECONDS);
  return (command) => {
    if (command.type === "send") return board?.send(command.bytes, command.replyTo);
    if (command.type === "send_to") return board?.sendTo(command.port, command.bytes);
    if (command.type === "route") board?.route(command.routing);
    else {
      board?.close();
      board = undefined;
    }
    report(command.id);
  };
}
