/** An instrument with an OSC port, and sockets that talk to it. */
/// <reference lib="deno.unstable" />
import { fromBuffer, type OscArgInput, type OscPacketInput, type TimeTag, toBuffer } from "osc-min";
import { OscServer } from "../../routes/osc/server.ts";
import { type PortOptions, UdpPort } from "../../routes/osc/udp_port.ts";
import { Api, type Json } from "./api.ts";
import { until } from "./until.ts";

/** Plain numbers go as floats, as Pure Data sends them. */
export const message = (address: string, ...args: OscArgInput[]) => ({ address, args });

export const bundle = (timetag: TimeTag, ...elements: OscPacketInput[]) => ({ timetag, elements });

export const AT_ONCE: TimeTag = [0, 1];

/** The tag for some seconds after a whole second of the system's time. */
export function tagAt(unixSecond: number, after = 0): TimeTag {
  return [unixSecond + 2_208_988_800 + Math.floor(after), Math.floor(after % 1 * 2 ** 32)];
}

export const tagIn = (seconds: number) => tagAt(Math.floor(Date.now() / 1000), Date.now() % 1000 / 1000 + seconds);

export function bytesOf(packet: OscPacketInput): Uint8Array {
  return new Uint8Array(toBuffer(packet).buffer);
}

export function freeUdpPort(): number {
  const socket = Deno.listenDatagram({ transport: "udp", hostname: "127.0.0.1", port: 0 });
  const { port } = socket.addr as Deno.NetAddr;
  socket.close();
  return port;
}

export class OscSocket {
  /** Each message as its address and then its arguments. */
  readonly heard: Json[][] = [];
  readonly port: number;
  private readonly socket: Deno.DatagramConn;
  private read = 0;
  private closed = false;

  constructor(private readonly target: number, hostname = "127.0.0.1") {
    this.socket = Deno.listenDatagram({ transport: "udp", hostname, port: 0 });
    this.port = (this.socket.addr as Deno.NetAddr).port;
    (async () => {
      for await (const [bytes] of this.socket) {
        const { address, args }: Json = fromBuffer(bytes);
        this.heard.push([address, ...args.map(({ value }: Json) => value)]);
      }
    })();
  }

  async sendPacket(packet: OscPacketInput | Uint8Array): Promise<void> {
    const bytes = packet instanceof Uint8Array ? packet : bytesOf(packet);
    await this.socket.send(bytes, { transport: "udp", hostname: "127.0.0.1", port: this.target });
  }

  send(address: string, ...args: OscArgInput[]): Promise<void> {
    return this.sendPacket(message(address, ...args));
  }

  /** The arguments of the next message at an address, passing over others. */
  async next(address: string): Promise<Json[]> {
    this.read = await until(() => this.heard.findIndex(([each], at) => at >= this.read && each === address) + 1);
    return this.heard[this.read - 1].slice(1);
  }

  /** The answer also shows that all that was sent before has acted. */
  async ask(address = "/load"): Promise<Json> {
    await this.send(address);
    return (await this.next(address))[0];
  }

  close(): void {
    if (!this.closed) this.socket.close();
    this.closed = true;
  }

  [Symbol.dispose](): void {
    this.close();
  }
}

export interface Tape {
  readonly samples: number[];
  /** The places among them where sound follows silence. */
  readonly onsets: number[];
  readonly rate: number;
  firstFrame: number;
}

export class OscBench {
  api!: Api;
  port!: number;
  private readonly cleanUp = new AsyncDisposableStack();

  /** It plays `init`, which is one sine. */
  static async start({ timeout = 3600, ...options }: Partial<PortOptions> & { timeout?: number } = {}) {
    const bench = new OscBench();
    const api = bench.api = bench.cleanUp.use(await Api.start());
    await api.ok("POST /api/patches/init/load");
    const port = new UdpPort({ port: 0, ...options });
    bench.cleanUp.use(new OscServer(api.instrument, port, timeout));
    bench.port = port.port;
    return bench;
  }

  socket(hostname?: string): OscSocket {
    return this.cleanUp.use(new OscSocket(this.port, hostname));
  }

  async status(): Promise<Json> {
    return (await this.api.ok("GET /api/status")).osc;
  }

  async param(id: string, part = 1): Promise<Json> {
    return (await this.api.ok(`GET /api/patch?part=${part}`)).params[id];
  }

  async heldIn(part: number): Promise<number[]> {
    const voices: Json[] = await this.api.ok(`GET /api/voices?part=${part}`);
    return voices.filter(({ state }) => state === "held").map(({ note }) => note).sort((a, b) => a - b);
  }

  /** Keeps the left output from now on. */
  listen(): Tape {
    const tape: Tape = { samples: [], onsets: [], firstFrame: NaN, rate: this.api.instrument.live.rate };
    let lastSound = -Infinity;
    this.api.instrument.live.outputs.add(({ left, frame }) => {
      if (tape.samples.length === 0) tape.firstFrame = frame;
      for (const sample of left) {
        const at = tape.samples.push(sample) - 1;
        if (Math.abs(sample) < 1e-3) continue;
        if (at - lastSound > 1000) tape.onsets.push(at);
        lastSound = at;
      }
    });
    return tape;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.cleanUp.disposeAsync();
  }
}
