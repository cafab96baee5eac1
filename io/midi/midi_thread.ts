import type { AudioLink } from "../audio/link/link.ts";
import { systemTimeStep } from "../audio/link/wall_clock.ts";
import { entryPoint } from "../package_files.ts";
import type { FromMidiThread, ToMidiThread } from "./midi_worker.ts";
import type { PortReport, Routing } from "./switchboard.ts";

export type MidiNews = Exclude<FromMidiThread, { type: "lost" }>;

/** The main thread's handle on the MIDI thread. */
export class MidiThread {
  /** Resolves once the ports are known, or `failure` says why they cannot be. */
  readonly ready: Promise<void>;
  report?: PortReport;
  failure?: string;
  /** Whether it failed after a good start, so that another try is worth it. */
  crashed = false;
  private readonly worker = new Worker(entryPoint("io/midi/midi_worker.ts"), { type: "module", name: "midi" });
  private readonly waiting = new Map<number, () => void>();
  private lastId = 0;

  constructor(name: string, link: AudioLink, listener: (message: MidiNews) => void) {
    const fail = (reason: string): void => {
      this.worker.terminate();
      this.crashed = this.report !== undefined;
      this.report = undefined;
      this.failure = this.crashed ? `${reason}; opening the ports again` : `no MIDI ports, because ${reason}`;
      this.waiting.forEach((resolve) => resolve());
      listener({ type: "report" });
    };
    this.worker.onmessage = ({ data }: MessageEvent<FromMidiThread>) => {
      if (data.type === "lost") return fail(data.reason);
      if (data.type === "report") {
        this.report = data.report;
        this.failure = data.failure;
        this.waiting.get(data.id!)?.();
        this.waiting.delete(data.id!);
      }
      listener(data);
    };
    this.worker.onerror = (event) => {
      event.preventDefault();
      fail(`the MIDI thread crashed (${event.message})`);
    };
    this.ready = this.ask((id) => ({ type: "start", id, name, memory: link.memory, timeStep: systemTimeStep() }));
  }

  post(message: ToMidiThread): void {
    this.worker.postMessage(message);
  }

  route(routing: Routing): Promise<void> {
    return this.ask((id) => ({ type: "route", id, routing }));
  }

  async close(): Promise<void> {
    await this.ready;
    await this.ask((id) => ({ type: "close", id }));
    this.worker.terminate();
  }

  private ask(message: (id: number) => ToMidiThread): Promise<void> {
    if (this.failure) return Promise.resolve();
    return new Promise((resolve) => {
      this.waiting.set(++this.lastId, resolve);
      this.post(message(this.lastId));
    });
  }
}
