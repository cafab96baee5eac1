/** The MIDI thread. It writes straight to the audio thread, so nothing that the main thread does can delay a note. */
import { InputError } from "../../engine/errors/input_error.ts";
import { Status } from "../../engine/midi/controllers.ts";
import { encodeBatch, EventWriter, type LiveEvent, mustArrive } from "../audio/link/event_writer.ts";
import { AudioLink, type LinkMemory } from "../audio/link/link.ts";
import { alignWallClock } from "../audio/link/wall_clock.ts";
import { raiseMidiPriority } from "../audio/thread/realtime.ts";
import { workerScope } from "../audio/thread/worker_scope.ts";
import { type BoardCommand, type BoardNews, type BoardReport, runBoard } from "./board_messages.ts";
import { EngineOutput } from "./engine_output.ts";
import { spawnBoard } from "./board_process.ts";

/** `start` is answered by a report with the same `id`. */
export type ToMidiThread =
  | { type: "start"; id: number; name: string; memory: LinkMemory; timeStep: number }
  | { type: "link"; memory: LinkMemory }
  | BoardCommand;

export type FromMidiThread =
  | BoardReport
  | { type: "lost"; reason: string }
  | { type: "sysex" | "filtered"; bytes: Uint8Array; source: number }
  | { type: "refused"; source: number; reason: string };

const scope = workerScope<ToMidiThread, FromMidiThread>();
let link: AudioLink;
let writer: EventWriter;
let engineOutput: EngineOutput;
let deafToSysex: readonly number[] = [];
let toBoard: ((command: BoardCommand) => void) | undefined;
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

function hear(news: BoardNews): void {
  if (news.type === "event") return play(news.event);
  writer.flush();
  const summary = JSON.stringify(news.report);
  if (news.id !== undefined || summary !== reported) scope.postMessage(news);
  reported = summary;
}

async function start(id: number, name: string): Promise<void> {
  // ALSA's part of RtMidi throws only where the addon catches.
  if (Deno.build.os === "linux") toBoard = await runBoard(name, id, hear);
  else toBoard = spawnBoard(name, id, hear, (reason) => scope.postMessage({ type: "lost", reason }));
  raiseMidiPriority();
}

scope.onmessage = ({ data }) => {
  if (data.type === "start") {
    alignWallClock(data.timeStep);
    link = new AudioLink(data.memory);
    writer = new EventWriter(link.midi);
    engineOutput = new EngineOutput(link, (bytes) => toBoard?.({ type: "send", bytes }));
    return start(data.id, data.name);
  }
  if (data.type === "link") return engineOutput.moveTo(link = new AudioLink(data.memory));
  if (data.type === "route") {
    deafToSysex = data.routing.deafToSysex ?? [];
    engineOutput.switchOn(Boolean(data.routing.sendsNotes || data.routing.sendsClock));
  } else if (data.type === "close") engineOutput.switchOn(false);
  toBoard?.(data);
};
