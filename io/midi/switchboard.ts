/** Holds the open MIDI ports, and carries messages between them and the synth. */
import { Status } from "../../engine/midi/controllers.ts";
import { isTransport } from "../../engine/midi/message_kinds.ts";
import { MidiParser } from "../../engine/midi/parser.ts";
import type { LiveEvent } from "../audio/link/event_writer.ts";
import { wallSeconds } from "../audio/link/wall_clock.ts";
import { type Driver, HAS_VIRTUAL_PORTS, listAddresses, openAddress } from "./driver.ts";
import type { DriverInput, DriverOutput } from "./driver_ports.ts";
import { EchoGuard } from "./echo_guard.ts";
import { describePorts, isLoopback, outputFor, ownOutputName, type SystemPort } from "./port_names.ts";
import { SpacedMessages } from "./spaced_messages.ts";
import { ThruNotes } from "./thru_notes.ts";
import { unplugged } from "./unplugged.ts";

export const POLL_MILLISECONDS = 200;
/** A sender of active sensing promises a message every 300 ms. */
const SILENT_POLLS = 3;

export interface Routing {
  /** The source number of each input to listen to, by name. The instrument's own name is its virtual port. */
  readonly inputs: Readonly<Record<string, number>>;
  readonly thru: boolean;
  /** The output that gets what the virtual one does. */
  readonly output: string | null;
  /** The sources whose sysex is ignored. The engine filters all else. */
  readonly deafToSysex?: readonly number[];
  /** What the engine transmits. */
  readonly sendsNotes?: boolean;
  readonly sendsClock?: boolean;
}

export interface PortReport {
  readonly inputs: readonly SystemPort[];
  readonly outputs: readonly string[];
  readonly open: readonly string[];
  readonly problems: readonly string[];
}

/** An open port's tie to a device. */
interface Cable {
  readonly address: string;
  /** What opening it added to the device's connections. */
  readonly connections: readonly string[];
}

interface OpenInput {
  readonly port: DriverInput;
  readonly source: number;
  readonly passedOn: ThruNotes;
  /** The virtual port has none. */
  cable?: Cable;
  /** Polls since its last message, once it has sent active sensing. */
  silentPolls?: number;
}

function twinOf(port: SystemPort, ports: readonly SystemPort[]): number {
  return ports.filter(({ address }) => address === port.address).indexOf(port);
}

export class Switchboard {
  // Each new object costs an ALSA client, so these two do all the looking. The second is also the virtual output.
  private readonly inputLister: DriverInput;
  private readonly ownOutput: DriverOutput;
  private readonly openInputs = new Map<string, OpenInput>();
  private readonly openOutputs = new Map<string, { port: DriverOutput; cable: Cable }>();
  private readonly failures = new Map<string, string>();
  /** Inputs that went while open, where it is safer to leave them so. Collecting one would close it. */
  private readonly leftOpen: { name: string; port: DriverInput }[] = [];
  private readonly echoes = new EchoGuard();
  private readonly spaced = new SpacedMessages((bytes) => this.ownOutput.sendMessage([...bytes]));
  private inputs: SystemPort[] = [];
  private outputs: SystemPort[] = [];
  private routing: Routing = { inputs: {}, thru: false, output: null };

  constructor(
    private readonly driver: Driver,
    private readonly name: string,
    private readonly play: (event: LiveEvent) => void,
  ) {
    this.inputLister = new driver.Input();
    this.ownOutput = new driver.Output();
    if (HAS_VIRTUAL_PORTS) this.ownOutput.openVirtualPort(ownOutputName(name));
    this.poll();
  }

  get report(): PortReport {
    return {
      inputs: this.inputs,
      outputs: this.outputs.map(({ name }) => name),
      open: [...this.openInputs.keys()],
      problems: [...this.failures.values()],
    };
  }

  route(routing: Routing): void {
    if (!routing.thru || routing.output !== this.routing.output) {
      for (const input of this.openInputs.values()) this.endThruNotes(input);
    }
    this.routing = routing;
    this.connect();
  }

  /** Looks for ports that have come or gone. RtMidi has no event for that. */
  poll(): void {
    const own = [this.name, ownOutputName(this.name)];
    const others = (addresses: string[], known: SystemPort[]): SystemPort[] =>
      describePorts(addresses.filter(Boolean), known, own);
    this.inputs = others(listAddresses(this.inputLister), this.inputs);
    this.outputs = others(listAddresses(this.ownOutput), this.outputs);
    for (const input of this.openInputs.values()) {
      if (input.silentPolls === undefined || ++input.silentPolls < SILENT_POLLS) continue;
      input.silentPolls = undefined;
      this.letGo(input);
    }
    this.connect();
  }

  /** Writes to the outputs, and to the output of the device whose input is called `replyTo`. */
  send(bytes: Uint8Array, replyTo?: string): void {
    if (HAS_VIRTUAL_PORTS) this.ownOutput.sendMessage([...bytes]);
    const chosen = this.outputs.find(({ name }) => name === this.routing.output);
    const asker = replyTo && !isLoopback(replyTo) ? outputFor(replyTo, this.outputs) : undefined;
    for (const output of new Set([chosen, asker])) if (output) this.write(output, bytes);
  }

  /** Writes to one device alone. The instrument's own name stands for its virtual output. */
  sendTo(port: string, bytes: Uint8Array): void {
    const output = outputFor(port, this.outputs);
    if (port === this.name && HAS_VIRTUAL_PORTS) this.spaced.add(bytes);
    else if (output) this.write(output, bytes);
  }

  close(): void {
    this.route({ inputs: {}, thru: false, output: null });
    for (const { port } of this.openOutputs.values()) port.destroy();
    this.spaced.close();
    this.ownOutput.destroy();
    this.inputLister.destroy();
  }

  private connect(): void {
    const wanted = new Map(Object.entries(this.routing.inputs));
    for (const [name, input] of this.openInputs) {
      if (wanted.has(name) && (!input.cable || this.isWhole(input.cable, name, this.inputs))) continue;
      const gone = input.cable && !this.inputs.some((device) => device.name === name);
      if (gone && this.driver.crashesOnUnplugged) this.leftOpen.push({ name, port: input.port });
      else input.port.destroy();
      this.openInputs.delete(name);
      this.letGo(input);
    }
    for (const [name, { port, cable }] of this.openOutputs) {
      if (this.isWhole(cable, name, this.outputs)) continue;
      port.destroy();
      this.openOutputs.delete(name);
    }
    for (const name of this.failures.keys()) {
      // A port that failed is tried again once it has been replugged, or switched off and on.
      const there = name === this.name || this.inputs.some((input) => input.name === name);
      if (!wanted.has(name) || !there) this.failures.delete(name);
    }
    for (const [name, source] of wanted) {
      if (!this.openInputs.has(name) && !this.failures.has(name)) this.openInput(name, source);
    }
  }

  private letGo(input: OpenInput): void {
    this.play(unplugged(input.source));
    this.endThruNotes(input);
  }

  private endThruNotes({ passedOn }: OpenInput): void {
    for (const ending of passedOn.takeEndings()) this.send(ending);
  }

  private plug(port: DriverInput | DriverOutput, device: SystemPort, devices: readonly SystemPort[]): Cable {
    const { address } = device;
    const before = this.driver.connectionsOf?.(address);
    openAddress(port, address, twinOf(device, devices));
    const after = this.driver.connectionsOf?.(address) ?? [];
    return { address, connections: before ? after.filter((connection) => !before.includes(connection)) : [] };
  }

  private isWhole({ address, connections }: Cable, name: string, devices: readonly SystemPort[]): boolean {
    if (!devices.some((device) => device.name === name && device.address === address)) return false;
    const present = this.driver.connectionsOf?.(address) ?? connections;
    return connections.every((connection) => present.includes(connection));
  }

  private openInput(name: string, source: number): void {
    const found = this.inputs.find((input) => input.name === name);
    if (!found && name !== this.name) return;
    let port: DriverInput | undefined;
    try {
      port = new this.driver.Input();
      const input: OpenInput = { port, source, passedOn: new ThruNotes() };
      const parser = new MidiParser();
      port.ignoreTypes(false, false, false);
      port.on(
        "messageBuffer",
        (_, bytes) => parser.push(bytes).forEach((message) => this.receive(name, input, message)),
      );
      if (found) input.cable = this.plug(port, found, this.inputs);
      else port.openVirtualPort(name);
      this.openInputs.set(name, input);
    } catch (error) {
      port?.destroy();
      // It went after the last look. If it is back by the next, nothing else would show that it had been replugged.
      if (found && !listAddresses(this.inputLister).includes(found.address)) return;
      // A driver may let only one handle be open. The next poll tries again without the old one.
      const old = this.leftOpen.findIndex((input) => input.name === name);
      if (old >= 0) return this.leftOpen.splice(old, 1)[0].port.destroy();
      const remedy = "close any program that holds it, then replug it or switch it off and on";
      this.failures.set(name, `MIDI input "${name}" cannot be opened (${(error as Error).message}); ${remedy}`);
    }
  }

  private write(output: SystemPort, bytes: Uint8Array): void {
    const { name } = output;
    let port = this.openOutputs.get(name)?.port;
    try {
      if (!port) {
        port = new this.driver.Output();
        this.openOutputs.set(name, { port, cable: this.plug(port, output, this.outputs) });
      }
      port.sendMessage([...bytes]);
    } catch {
      // Another program holds it, or it has just gone, which on Windows makes sending throw. The next message tries again.
      port?.destroy();
      this.openOutputs.delete(name);
    }
  }

  private receive(name: string, input: OpenInput, bytes: Uint8Array): void {
    // A message that was on its way when its port closed would come after the release, and hang.
    if (this.openInputs.get(name) !== input) return;
    if (input.silentPolls !== undefined || bytes[0] === Status.ACTIVE_SENSING) input.silentPolls = 0;
    if (bytes[0] === Status.ACTIVE_SENSING) return;
    this.play({ type: "midi", bytes, source: input.source });
    // Two clocks on one cable would make one of twice the tempo.
    if (this.routing.sendsClock && isTransport(bytes[0])) return;
    if (this.routing.thru && !isLoopback(name) && this.echoes.passes(bytes, input.source, wallSeconds())) {
      input.passedOn.follow(bytes);
      this.send(bytes);
    }
  }
}
