/** The instrument's MIDI ports: which are listened to, and what becomes of what they send. */
import { InputError } from "../../engine/errors/input_error.ts";
import { Status } from "../../engine/midi/controllers.ts";
import type { MessageKind } from "../../engine/midi/message_kinds.ts";
import { MidiParser } from "../../engine/midi/parser.ts";
import { findByName } from "../audio/devices/device.ts";
import { BusyError, type LiveEvent } from "../audio/link/event_writer.ts";
import type { LiveSynth } from "../audio/live_synth.ts";
import { Listeners } from "../listeners.ts";
import { HAS_VIRTUAL_PORTS, missingMidiSystem } from "./driver.ts";
import { type MidiNews, MidiThread } from "./midi_thread.ts";
import { isChosen, isLoopback, type PortKind } from "./port_names.ts";
import { unplugged } from "./unplugged.ts";

export interface MidiOptions {
  /** The instrument's name, which its virtual port takes. */
  readonly name?: string;
  /** `all`, `virtual`, `none` or part of an input's name. JACK's port hears what is connected to it in any case. */
  readonly selection?: string;
}

/** What is worth remembering from one run to the next. */
export interface MidiSettings {
  /** Switches inputs on and off by name. */
  readonly ports?: Readonly<Record<string, boolean>>;
  /** Copies what comes in to the output. */
  readonly thru?: boolean;
  /** A port that gets replies and thru, as the instrument's own virtual output does. */
  readonly output?: string | null;
  /** By an input's name: the kinds of message that have no effect. */
  readonly ignore?: Readonly<Record<string, readonly MessageKind[]>>;
  /** Whether the arpeggiators' notes, and clock, go to the outputs. */
  readonly send_notes?: boolean;
  readonly send_clock?: boolean;
}

const INITIAL_SETTINGS: Required<MidiSettings> = {
  ports: {},
  thru: false,
  output: null,
  ignore: {},
  send_notes: false,
  send_clock: false,
};

export const PORT_SETTINGS: readonly string[] = Object.keys(INITIAL_SETTINGS);

export interface MidiInputStatus {
  readonly name: string;
  readonly kind: PortKind;
  readonly enabled: boolean;
  readonly open: boolean;
  readonly source: number;
}

export interface MidiStatus {
  readonly inputs: readonly MidiInputStatus[];
  readonly outputs: readonly string[];
  /** What is wrong, each with its remedy. */
  readonly problems: readonly string[];
}

/** What the input of the JACK back end is called. */
const JACK_INPUT = "JACK MIDI";
const RETRY_MILLISECONDS = 1000;

function topicOf({ type, source }: LiveEvent): string {
  return `${type} ${source}`;
}

export class MidiPorts {
  readonly statuses = new Listeners<[MidiStatus]>();
  /** Sysex from a port, which the synth has already been given, and its source. */
  readonly sysex = new Listeners<[Uint8Array, number]>();
  /** Sysex that its port is set to ignore, and its source. */
  readonly filtered = new Listeners<[Uint8Array, number]>();
  /** Told why a message was refused. */
  readonly warnings = new Listeners<[string]>();
  private readonly name: string;
  private readonly selection: string;
  private readonly jackSysex = new MidiParser();
  private readonly flagged = new Set<number>();
  private readonly stops: (() => void)[];
  private settings = INITIAL_SETTINGS;
  /** What the engine was last told. */
  private readonly told = new Map<string, string>();
  private thread?: MidiThread;
  private routed = { summary: "", done: Promise.resolve() };
  private announced = "";
  private jackEnabled = false;

  /** A missing MIDI system is no error: it shows in `status.problems`, and is waited for. */
  static async open(live: LiveSynth, options: MidiOptions = {}): Promise<MidiPorts> {
    const ports = new MidiPorts(live, options);
    await ports.startThread();
    await ports.update();
    return ports;
  }

  private constructor(private readonly live: LiveSynth, { name = "quadrature", selection = "all" }: MidiOptions) {
    this.name = name;
    this.selection = selection;
    const retry = setInterval(() => this.startThread(), RETRY_MILLISECONDS);
    this.stops = [
      () => clearInterval(retry),
      live.ticks.add(() => this.readJack()),
      live.links.add(({ memory }) => {
        this.thread?.post({ type: "link", memory });
        // JACK's port goes with the audio thread, so what it held may have been let go unheard.
        if (this.jackEnabled) live.sendAndForget(unplugged(live.sources.forPort(JACK_INPUT)));
        this.update();
      }),
    ];
  }

  get status(): MidiStatus {
    const report = this.thread?.report;
    const { selection, settings: { ports, output } } = this;
    const inputs: MidiInputStatus[] = [];
    const problems = [...report?.problems ?? []];
    const add = (name: string, kind: PortKind, enabled: boolean): void => {
      const open = kind === "jack" ? enabled : report!.open.includes(name);
      try {
        inputs.push({ name, kind, enabled, open, source: this.live.sources.forPort(name) });
      } catch (error) {
        problems.push(`MIDI input "${name}" is left out: ${(error as Error).message}`);
      }
    };
    if (report && HAS_VIRTUAL_PORTS) add(this.name, "virtual", ports[this.name] !== false);
    for (const port of report?.inputs ?? []) {
      const loops = port.name === output && isLoopback(output);
      add(port.name, port.kind, !loops && isChosen(port, report!.inputs, { selection, ports }));
    }
    if (this.live.deviceMidi) add(JACK_INPUT, "jack", ports[JACK_INPUT] !== false);
    return { inputs, outputs: report?.outputs ?? [], problems: [...this.setupProblems(), ...problems] };
  }

  /** Changes the settings that are given. `ports` and `ignore` replace all that they said before. */
  configure(change: MidiSettings): Promise<void> {
    const given = Object.entries(change).filter(([name, value]) => name in INITIAL_SETTINGS && value !== undefined);
    this.settings = { ...this.settings, ...Object.fromEntries(given) };
    return this.update();
  }

  /** Writes one whole message to the outputs, and to the device that the source `replyTo` belongs to. */
  send(bytes: Uint8Array, replyTo?: number): void {
    this.thread?.post({ type: "send", bytes, replyTo: this.live.sources.portOf(replyTo ?? 0) });
    this.live.deviceMidi?.send(bytes);
  }

  /** Writes one whole message to one device alone, by the name of its input or output. */
  sendTo(port: string, bytes: Uint8Array): void {
    if (port === JACK_INPUT) this.live.deviceMidi?.send(bytes);
    else this.thread?.post({ type: "send_to", port, bytes });
  }

  /** Releases the ports and their notes. */
  async close(): Promise<void> {
    this.stops.splice(0).forEach((stop) => stop());
    const { thread } = this;
    this.thread = undefined;
    await thread?.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  private setupProblems(): string[] {
    const { selection, thread, settings: { output } } = this;
    if (selection === "none") return [];
    const report = thread?.report;
    if (!report) return [thread?.failure ?? missingMidiSystem() ?? []].flat();
    const problems = [];
    if (selection === "virtual" && !HAS_VIRTUAL_PORTS) {
      problems.push("Windows has no virtual MIDI ports; make one with loopMIDI, and give its name to --midi");
    } else if (!["all", "virtual"].includes(selection)) {
      const there = findByName(report.inputs, selection, ({ name }) => name) ??
        report.inputs.find(({ address }) => address === selection);
      if (!there) {
        problems.push(`waiting for MIDI input "${selection}"; "quadrature devices" lists those that are here`);
      }
    }
    if (output !== null && !report.outputs.includes(output)) {
      problems.push(`waiting for MIDI output "${output}"; plug it in, or choose another in the settings`);
    }
    return problems;
  }

  private async startThread(): Promise<void> {
    if (this.selection === "none" || (this.thread && !this.thread.crashed) || missingMidiSystem()) return;
    if (this.thread) this.live.sendAndForget([...this.flagged].map(unplugged));
    this.routed.summary = "";
    this.thread = new MidiThread(this.name, this.live.link, (message) => this.hear(message));
    await this.thread.ready;
  }

  private hear(message: MidiNews): void {
    if (message.type === "report") this.update();
    else if (message.type === "refused") this.warn(message.source, message.reason);
    else this[message.type].emit(message.bytes, message.source);
  }

  private warn(source: number, reason: string): void {
    this.warnings.emit(`a message from "${this.live.sources.nameOf(source)}" was refused: ${reason}`);
  }

  /** Brings the open ports in line with the settings and with what is plugged in. */
  private async update(): Promise<void> {
    const { thru, output, send_notes, send_clock } = this.settings;
    const { inputs } = this.status;
    const told = this.tellEngine(inputs);

    const jack = inputs.find(({ kind }) => kind === "jack");
    if (jack) this.live.deviceMidi?.configure(jack.source, jack.enabled, thru);
    if (jack && this.jackEnabled && !jack.enabled) this.live.sendAndForget(unplugged(jack.source));
    this.jackEnabled = jack?.enabled ?? false;

    const wanted = inputs.filter((input) => input.enabled && input !== jack);
    const routing = {
      inputs: Object.fromEntries(wanted.map(({ name, source }) => [name, source])),
      thru,
      output,
      deafToSysex: wanted.filter(({ name }) => this.ignoredBy(name).includes("sysex")).map(({ source }) => source),
      sendsNotes: send_notes,
      sendsClock: send_clock,
    };
    const summary = JSON.stringify(routing);
    if (this.thread?.report && summary !== this.routed.summary) {
      this.routed = { summary, done: this.thread.route(routing) };
    }
    await Promise.all([this.routed.done, told]);

    const status = this.status;
    if (JSON.stringify(status) === this.announced) return;
    this.announced = JSON.stringify(status);
    this.statuses.emit(status);
  }

  private ignoredBy(name: string): readonly MessageKind[] {
    return Object.hasOwn(this.settings.ignore, name) ? this.settings.ignore[name] : [];
  }

  /** Tells it what it does not yet know of the inputs and of what to transmit. */
  private async tellEngine(inputs: readonly MidiInputStatus[]): Promise<void> {
    const facts: LiveEvent[] = [
      { type: "send_notes", on: this.settings.send_notes },
      { type: "send_clock", on: this.settings.send_clock },
      ...inputs.flatMap(({ name, source, kind }): LiveEvent[] => [
        { type: "port", source, hardware: kind === "hardware" },
        { type: "ignore", source, kinds: this.ignoredBy(name) },
      ]),
    ];
    for (const { source } of inputs) this.flagged.add(source);
    const news = facts.filter((fact) => this.told.get(topicOf(fact)) !== JSON.stringify(fact));
    for (const fact of news) this.told.set(topicOf(fact), JSON.stringify(fact));
    if (news.length > 0) await this.live.send(news).catch(() => this.told.clear());
  }

  /** Decoding sysex allocates, so the audio thread leaves JACK's to this one. */
  private readJack(): void {
    const midi = this.live.deviceMidi;
    if (!midi) return;
    const pieces = midi.takeSysex();
    if (!this.jackEnabled) return midi.settle(pieces.length);
    const source = this.live.sources.forPort(JACK_INPUT);
    const sent = pieces.flatMap((piece) => this.jackSysex.push(piece)).map((bytes) => this.sendFromJack(bytes, source));
    if (pieces.length > 0) Promise.all(sent).finally(() => midi.settle(pieces.length));
    if (midi.takeUnplugged()) this.live.sendAndForget(unplugged(source));
  }

  private async sendFromJack(bytes: Uint8Array, source: number): Promise<void> {
    if (bytes[0] === Status.SYSEX && this.ignoredBy(JACK_INPUT).includes("sysex")) {
      return this.filtered.emit(bytes, source);
    }
    try {
      await this.live.send({ type: "midi", bytes, source });
    } catch (error) {
      if (!(error instanceof InputError || error instanceof BusyError)) throw error;
      return this.warn(source, error.message);
    }
    if (bytes[0] === Status.SYSEX) this.sysex.emit(bytes, source);
  }
}
