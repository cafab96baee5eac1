/** The UDP socket, and who may send to it. */
/// <reference lib="deno.unstable" />
import { BlockList, isIP } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../engine/errors/input_error.ts";
import { isLoopback } from "../http/access.ts";

export interface PortOptions {
  /** 0 picks a free one. */
  readonly port: number;
  /** Anything but loopback needs `allowed`. */
  readonly host?: string;
  /** Addresses, and networks such as `192.168.1.0/24`. */
  readonly allowed?: readonly string[];
}

/** One socket of another program. */
export interface Remote {
  readonly host: string;
  readonly port: number;
}

export const nameOf = ({ host, port }: Remote): string => `${host.includes(":") ? `[${host}]` : host}:${port}`;

const LARGEST_PACKET = 65_536;

const familyOf = (address: string): "ipv4" | "ipv6" => isIP(address) === 6 ? "ipv6" : "ipv4";

function listOf(allowed: readonly string[]): BlockList {
  const list = new BlockList();
  for (const entry of allowed) {
    const [, address = "", bits] = /^([^/]+)(?:\/(\d+))?$/.exec(entry) ?? [];
    const width = familyOf(address) === "ipv6" ? 128 : 32;
    if (!isIP(address) || Number(bits) > width) {
      throw new InputError(`--osc-allow takes addresses such as 192.168.1.20 or 192.168.1.0/24, not "${entry}"`);
    }
    list.addSubnet(address, Number(bits ?? width), familyOf(address));
  }
  return list;
}

function bind(hostname: string, port: number): Deno.DatagramConn {
  try {
    // node:dgram takes 64 KiB for each packet, and cannot be made to wait, so a flood swells it by hundreds of MiB.
    return Deno.listenDatagram({ transport: "udp", hostname, port });
  } catch (error) {
    const cause = error instanceof Deno.errors.AddrInUse
      ? "the port is in use; choose another with --osc"
      : error instanceof Deno.errors.PermissionDenied
      ? "permission denied; choose an --osc port above 1023"
      : `--osc-host must be a name or address of this machine (${(error as Error).message})`;
    throw new InputError(`cannot listen for OSC on ${hostname} port ${port}: ${cause}`);
  }
}

export class UdpPort implements Remote, Disposable {
  readonly host: string;
  readonly port: number;
  readonly allowed: readonly string[];
  private readonly list: BlockList;
  private readonly socket: Deno.DatagramConn;
  /** The last host that was checked, since a flood comes from one and a check costs more than a packet. */
  private checked = { host: "", admitted: false };
  private closed = false;

  /** Listens, or throws an `InputError` that says why it cannot. */
  constructor({ port, host = "127.0.0.1", allowed = [] }: PortOptions) {
    if (allowed.length === 0 && !isLoopback(host)) {
      throw new InputError(`--osc-host ${host} lets other machines in, so it needs --osc-allow with their addresses`);
    }
    this.allowed = allowed;
    this.list = listOf(allowed);
    this.socket = bind(host.replace(/^\[(.*)\]$/, "$1"), port);
    ({ hostname: this.host, port: this.port } = this.socket.addr as Deno.NetAddr);
  }

  admits(host: string): boolean {
    if (this.allowed.length === 0) return true;
    if (host !== this.checked.host) this.checked = { host, admitted: this.list.check(host, familyOf(host)) };
    return this.checked.admitted;
  }

  /** Whether what is sent there would come back here. */
  isSelf({ host, port }: Remote): boolean {
    if (port !== this.port) return false;
    const plain = host.replace(/^::ffff:/, "");
    return isLoopback(plain) || Deno.networkInterfaces().some(({ address }) => address === plain);
  }

  /** Hands over each packet until the port is closed. Its bytes are only good during the call. */
  async listen(hear: (bytes: Uint8Array, sender: Remote) => void): Promise<void> {
    const buffer = new Uint8Array(LARGEST_PACKET);
    while (!this.closed) {
      // Windows fails a read to say that an earlier packet found nobody listening.
      const packet = await this.socket.receive(buffer).catch(() => this.closed ? undefined : sleep(1));
      if (!packet || this.closed) continue;
      const { hostname: host, port } = packet[1] as Deno.NetAddr;
      hear(packet[0], { host, port });
    }
  }

  /** As always with UDP, a packet that cannot be delivered is lost. */
  send(bytes: Uint8Array, { host: hostname, port }: Remote): void {
    if (!this.closed) this.socket.send(bytes, { transport: "udp", hostname, port }).catch(() => {});
  }

  [Symbol.dispose](): void {
    if (!this.closed) this.socket.close();
    this.closed = true;
  }
}
