/** The `jack` back end. */
import { MAX_PARTS } from "../../../../engine/multi/part_settings.ts";
import { type CvWiring, UNWIRED } from "../../../cv/patchbay.ts";
import { entryPoint } from "../../../package_files.ts";
import { Turns } from "../../../turns.ts";
import type { AudioLink } from "../../link/link.ts";
import { AudioWorker } from "../../thread/audio_worker.ts";
import { priorityProblems } from "../../thread/realtime.ts";
import {
  type AudioDevice,
  type AudioOptions,
  type DeviceListing,
  type DeviceOpener,
  findByName,
  parseInput,
} from "../device.ts";
import type { DirectOutputs } from "../direct_outputs.ts";
import { Cables } from "./cables.ts";
import { type JackCallbacks, JackClient, type JackPort } from "./client.ts";
import { type DirectCables, DirectPorts } from "./direct_ports.ts";
import { AUDIO_TYPE, MIDI_TYPE, PortIs } from "./library.ts";
import { JackMidi } from "./midi_bridge.ts";
import type { JackSetup } from "./worker.ts";

/** As a device's name, it leaves the ports for the user to connect. */
const UNCONNECTED = "none";
/** The server complains in its log of each port that it has no room for, so it is not asked at every check. */
const PORT_RETRY_CHECKS = 8;

/** One of our ports, as it lasts from one client to the next. */
interface Socket {
  readonly name: string;
  readonly type: string;
  readonly direction: typeof PortIs.INPUT | typeof PortIs.OUTPUT;
  readonly cables: Cables;
  /** The connection that the command line asks for, until it has been made. After that, cables are the user's. */
  wanted?: { readonly device: string; readonly channel: number };
}

function clientOf(port: string): string {
  return port.slice(0, port.indexOf(":"));
}

/** Other clients' audio ports in one direction, by client. The sound card's come first. */
function audioClients(client: JackClient, direction: number, ownPorts: readonly string[] = []): Map<string, string[]> {
  const ports = new Set([
    ...client.ports(AUDIO_TYPE, direction | PortIs.PHYSICAL),
    ...client.ports(AUDIO_TYPE, direction),
  ]);
  return Map.groupBy([...ports].filter((port) => !ownPorts.includes(port)), clientOf);
}

/** The ports that `device` stands for: the sound card's, a client's, or one named in full. */
function portsOf(client: JackClient, device: string, direction: number, ownPorts: readonly string[] = []): string[] {
  if (device === "default") return client.ports(AUDIO_TYPE, direction | PortIs.PHYSICAL);
  const clients = audioClients(client, direction, ownPorts);
  if ([...clients.values()].flat().includes(device)) return [device];
  return findByName([...clients], device, ([name]) => name)?.[1] ?? [];
}

function makeSockets({ device = "default", outputChannels = [1, 2], input }: AudioOptions): Socket[] {
  const socket = (name: string, type: string, direction: Socket["direction"], wanted?: Socket["wanted"]): Socket => (
    { name, type, direction, cables: new Cables(), wanted: wanted?.device === UNCONNECTED ? undefined : wanted }
  );
  return [
    socket("out_left", AUDIO_TYPE, PortIs.OUTPUT, { device, channel: outputChannels[0] }),
    socket("out_right", AUDIO_TYPE, PortIs.OUTPUT, { device, channel: outputChannels[1] }),
    ...input === undefined ? [] : [socket("in", AUDIO_TYPE, PortIs.INPUT, parseInput(input))],
    socket("midi_in", MIDI_TYPE, PortIs.INPUT),
    socket("midi_out", MIDI_TYPE, PortIs.OUTPUT),
  ];
}

class JackDevice implements AudioDevice {
  readonly backend = "jack";
  readonly rate: number;
  readonly midi = new JackMidi(() => ({
    senders: this.peers(MIDI_TYPE, PortIs.INPUT),
    ownOutput: this.portsOfKind(MIDI_TYPE, PortIs.OUTPUT)[0].name,
  }));
  readonly cv: CvWiring;
  readonly direct: DirectOutputs = {
    pairs: MAX_PARTS,
    packed: false,
    provide: (parts) => {
      this.directParts = parts;
      return this.requests.take(() => this.registerDirect());
    },
    problems: (parts) => this.directPorts.problems(parts),
  };
  name: string | null = null;
  input: string | null = null;
  problems: string[] = [];
  private readonly ports = new Map<Socket, JackPort>();
  private readonly directPorts: DirectPorts;
  private directParts: readonly number[] = [];
  /** A client has one line to its server, on which two requests at once would be mixed up. */
  private readonly requests = new Turns();
  private checks = 0;
  private worker?: AudioWorker<JackSetup, JackCallbacks>;
  private link?: AudioLink;
  private closing?: Promise<void>;

  constructor(
    private readonly client: JackClient,
    private readonly sockets: Socket[],
    directCables: DirectCables,
    private options: AudioOptions,
  ) {
    this.directPorts = new DirectPorts(client, directCables);
    this.rate = client.rate;
    this.cv = options.patchbay?.forJack() ?? UNWIRED;
  }

  async start(link: AudioLink): Promise<void> {
    for (const socket of this.sockets) {
      socket.cables.unplugAll();
      this.ports.set(socket, await this.client.register(socket.name, socket.type, socket.direction));
    }
    const addresses = (type: string, direction: number): bigint[] =>
      this.portsOfKind(type, direction).map(({ address }) => address);
    const cvInputs = await this.registerCv("cv_in", this.cv.inputs, PortIs.INPUT);
    const cvOutputs = await this.registerCv("cv_out", this.cv.outputs, PortIs.OUTPUT);
    await this.registerDirect();
    this.link = link;
    this.worker = new AudioWorker(entryPoint("io/audio/devices/jack/worker.ts"), link, {
      memory: link.memory,
      client: this.client.address,
      outputs: addresses(AUDIO_TYPE, PortIs.OUTPUT),
      direct: this.directPorts.memory,
      cvOutputs,
      inputs: [...addresses(AUDIO_TYPE, PortIs.INPUT), ...cvInputs],
      midi: {
        memory: this.midi.memory,
        input: addresses(MIDI_TYPE, PortIs.INPUT)[0],
        output: addresses(MIDI_TYPE, PortIs.OUTPUT)[0],
      },
    });
    await this.client.activate(await this.worker.ready);
    await this.tendCables();
  }

  async check(): Promise<string | undefined> {
    if (this.closing || this.client.serverGone) return "the JACK server has gone";
    if (this.client.rate !== this.rate) return `JACK's rate has changed to ${this.client.rate} Hz`;
    await this.requests.take(async () => {
      if (this.directPorts.incomplete && ++this.checks % PORT_RETRY_CHECKS === 0) await this.registerDirect();
      if (!this.closing) await this.tendCables();
    });
  }

  close(): Promise<void> {
    return this.closing ??= (async () => {
      if (!this.client.serverGone) await this.worker?.stop();
      await this.requests.idle;
      // This waits for a cycle without us before it cancels JACK's thread, so that is out of our callback by then.
      await this.client.close();
      // Only now can nothing call into it.
      await this.worker?.dismiss();
    })();
  }

  private async registerDirect(): Promise<void> {
    if (!this.closing && !this.client.serverGone) await this.directPorts.register(this.directParts);
  }

  /** These get no cables, not even the ones they had: after a restart the same port may be a loudspeaker. */
  private async registerCv(prefix: string, jacks: object, direction: number): Promise<bigint[]> {
    const ports = [];
    for (const jack of Object.keys(jacks)) {
      ports.push(await this.client.register(`${prefix}_${jack}`, AUDIO_TYPE, direction));
    }
    return ports.map(({ address }) => address);
  }

  private portsOfKind(type: string, direction: number): JackPort[] {
    return [...this.ports].flatMap(([socket, port]) =>
      socket.type === type && socket.direction === direction ? [port] : []
    );
  }

  private peers(type: string, direction: number): string[] {
    return this.closing ? [] : this.portsOfKind(type, direction).flatMap((port) => this.client.peersOf(port));
  }

  private async tendCables(): Promise<void> {
    const { client } = this;
    const problems = new Set([
      ...this.sockets.flatMap((socket) => this.findWanted(socket) ?? []),
      ...priorityProblems(this.link),
    ]);
    const present = new Set(client.ports());
    const direct = Array.from(
      this.directPorts.ports,
      ([cables, port]) => [{ cables, direction: PortIs.OUTPUT }, port] as const,
    );
    for (const [{ cables, direction }, port] of [...this.ports, ...direct]) {
      for (const peer of cables.look(client.peersOf(port), present)) {
        const [from, to] = direction === PortIs.OUTPUT ? [port.name, peer] : [peer, port.name];
        if (await client.connect(from, to)) cables.plug(peer);
      }
    }
    this.name = [...new Set(this.peers(AUDIO_TYPE, PortIs.OUTPUT).map(clientOf))].join(", ") || null;
    this.input = this.peers(AUDIO_TYPE, PortIs.INPUT)[0] ?? null;
    if (this.options.buffer !== undefined && this.options.buffer !== client.buffer) {
      problems.add(
        `--buffer has no effect under JACK, whose server is set to ${client.buffer}; change it with jack_bufsize`,
      );
    }
    if (this.options.directChannels?.length) {
      problems.add(
        "--direct-channels has no effect under JACK; connect each direct part's own ports, such as part2_left",
      );
    }
    this.problems = [...problems];
  }

  /** Adds the cable that was asked for, or says why it cannot yet. */
  private findWanted(socket: Socket): string | undefined {
    if (!socket.wanted) return;
    const { device, channel } = socket.wanted;
    const playing = socket.direction === PortIs.OUTPUT;
    const own = [...this.ports.values(), ...this.directPorts.ports.values()].map(({ name }) => name);
    const ports = portsOf(this.client, device, playing ? PortIs.INPUT : PortIs.OUTPUT, own);
    const what = `JACK ${playing ? "output" : "input"} "${device}"`;
    if (ports.length === 0) return `waiting for ${what}; "quadrature devices" lists what is here`;
    if (channel > ports.length) return `${what} has no channel ${channel}; choose one from 1 to ${ports.length}`;
    socket.cables.add(ports[channel - 1]);
    socket.wanted = undefined;
  }
}

/** Each device that it opens gets the connections that the last one had. */
export function jackOpener(options: AudioOptions): DeviceOpener {
  const sockets = makeSockets(options);
  const directCables: DirectCables = new Map();
  const { name = "quadrature", backend = "auto", device = UNCONNECTED } = options;
  // Cables go by name, so two instruments of one name must not swap as they race back to a restarted server.
  let playedAs: string | undefined;
  return async () => {
    const client = await JackClient.open(playedAs ?? name);
    // The name may be that of one of the system's devices.
    if (
      backend === "auto" && !playedAs && ![UNCONNECTED, "default"].includes(device) &&
      portsOf(client, device, PortIs.INPUT).length === 0
    ) {
      await client.close();
      throw new Error(`JACK has no client "${device}" to play into`);
    }
    playedAs ??= client.name;
    return new JackDevice(client, sockets, directCables, options);
  };
}

/** The clients that can be given to `--device` and `--input`. Throws if no server runs. */
export async function listJack(): Promise<DeviceListing & { rate: number; buffer: number }> {
  const client = await JackClient.open("quadrature-devices");
  const list = (direction: number): DeviceListing["outputs"] =>
    [...audioClients(client, direction)].map(([name, ports]) => ({ name, description: `${ports.length} channels` }));
  const listing = {
    rate: client.rate,
    buffer: client.buffer,
    outputs: list(PortIs.INPUT),
    inputs: list(PortIs.OUTPUT),
  };
  await client.close();
  return listing;
}
