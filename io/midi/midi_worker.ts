/** The MIDI thread. It writes straight to the audio thread, so nothing that the main thread does can delay a note. */
import { InputError } from "../../engine/errors/input_error.ts";
import { Status } from "../../engine/midi/controllers.ts";
import { encodeBatch, EventWriter, type LiveEvent, mustArrive } from "../audio/link/event_writer.ts";
import { AudioLink, type LinkMemory } from "../audio/link/link.ts";
import { alignWallClock } from "../audio/link/wall_clock.ts";
import { raiseMidiPriority } from "../audio/thread/realtime.ts";
import { workerScope } from "../audio/thread/worker_scope.ts";
import { driverFailure, loadDriver } from "./driver.ts";
import { EngineOutput } from "./engine_output.ts";
import { POLL_MILLISECONDS, type PortReport, type Routing, Switchboard } from "./switchboard.ts";

/** `start`, `route` and `close` are each answered by a report with the same `id`. */
export type ToMidiThread =
  | { type: "start"; id: number; name: string; memory: LinkMemory; timeStep: number }
  | { type: "link"; memory: LinkMemory }
  | { type: "route"; id: number; routing: Routing }
  | { type: "send"; bytes: Uint8Array; replyTo?: string }
  | { type: "send_to"; port: string; bytes: Uint8Array }
  | { type: "close"; id: number };

export type FromMidiThread =
  | { type: "report"; id?: number; report?: PortReport; failure?: string }
  | { type: "sysex" | "filtered"; bytes: Uint8Array; source: number }
  | { type: "refused"; source: number; reason: string };

const scope = workerScope<ToMidiThread, FromMidiThread>();
let link: AudioLink;
let writer: EventWriter;
let engineOutput: EngineOutput;
let deafToSysex: readonly number[] = [];
let board: Switchboard | undefined;
let reported = "";

function play(event: LiveEvent): void {
  const { seconds } = link;
  const source = event.source!;
  const sysex = event.type === "midi" && event.bytes[0] === Status.SYSEX && Uint8Array.from(event.bytes);
  if (sysex && deafToSysex.includes(source)) return scope.postMessage({ type: "filtered", bytes: sysex, source });
  if (writer.full && !mustArrive([event])) return;
  try {
    writer.write(encodeBatch([event], link.rate, seconds), seconds);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return scope.postMessage({ type: "refused", source, reason: error.message });
  }
  if (sysex) scope.postMessage({ type: "sysex", bytes: sysex, source });
}

function report(id?: number): void {
  const report = board?.report;
  const summary = JSON.stringify(report);
  if (id !== undefined || summary !== reported) scope.postMessage({ type: "report", id, report });
  reported = summary;
}

async function start(id: number, name: string): Promise<void> {
  try {
    board = new Switchboard(await loadDriver(), name, play);
  } catch (error) {
    return scope.postMessage({ type: "report", id, failure: driverFailure(error) });
  }
  raiseMidiPriority();
  report(id);
  setInterval(() => {
    board?.poll();
    writer.flush();
    report();
  }, POLL_MILLISECONDS);
}

scope.onmessage = ({ data }) => {
  if (data.type === "start") {
    alignWallClock(data.timeStep);
    link = new AudioLink(data.memory);
    writer = new EventWriter(link.midi);
    engineOutput = new EngineOutput(link, (bytes) => board?.send(bytes));
    start(data.id, data.name);
  } else if (data.type === "link") engineOutput.moveTo(link = new AudioLink(data.memory));
  else if (data.type === "send") board?.send(data.bytes, data.replyTo);
  else if (data.type === "send_to") board?.sendTo(data.port, data.bytes);
  else if (data.type === "route") {
    deafToSysex = data.routing.deafToSysex ?? [];
    engineOutput.switchOn(Boolean(data.routing.sendsNotes || data.routing.sendsClock));
    board?.route(data.routing);
    report(data.id);
  } else {
    engineOutput.switchOn(false);
    board?.close();
    board = undefined;
    report(data.id);
  }
};
