import { addressesAt, cString, standardLibrary, stringAt } from "../../thread/c_library.ts";
import { jackAdvice, jackLibrary, NO_START_SERVER } from "./library.ts";

export interface JackPort {
  readonly address: bigint;
  /** With the client's name in front. */
  readonly name: string;
}

/** Their addresses. */
export type JackCallbacks = Readonly<Record<"process" | "freewheel" | "latency", bigint>>;

/** A connection to the JACK server. The main thread holds it, so that it can be closed whatever befalls the audio thread. */
export class JackClient {
  private readonly jack = jackLibrary();
  private readonly shutDownAt = new BigInt64Array(new ArrayBuffer(8));

  /** Throws if no server runs. It never starts one. */
  static async open(name: string): Promise<JackClient> {
    const jack = jackLibrary();
    if (!Deno.env.get("QUADRATURE_DEBUG")) {
      jack.jack_set_error_function(jack.doNothing);
      jack.jack_set_info_function(jack.doNothing);
    }
    // A colon would end the client's part of a port name, and old servers allow 32 bytes.
    const address = await jack.jack_client_open(cString(name.replaceAll(":", "-").slice(0, 32)), NO_START_SERVER, null);
    if (address === 0n) throw new Error(`no JACK server is running; ${jackAdvice().start}`);
    return new JackClient(address);
  }

  private constructor(readonly address: bigint) {
    // Not a callback of ours: closing cancels JACK's threads, and one that is waiting inside Deno would abort it.
    this.jack.jack_on_shutdown(address, standardLibrary().stampCallback, this.shutDownAt);
  }

  get serverGone(): boolean {
    return this.shutDownAt[0] !== 0n;
  }

  /** The server numbers a name that is taken. */
  get name(): string {
    return stringAt(this.jack.jack_get_client_name(this.address));
  }

  get rate(): number {
    return this.jack.jack_get_sample_rate(this.address);
  }

  get buffer(): number {
    return this.jack.jack_get_buffer_size(this.address);
  }

  async register(name: string, type: string, flags: number): Promise<JackPort> {
    const address = await this.jack.jack_port_register(this.address, cString(name), cString(type), BigInt(flags), 0n);
    if (address === 0n) throw new Error(`JACK has no room for the port "${name}"; raise the server's --port-max`);
    return { address, name: stringAt(this.jack.jack_port_name(address)) };
  }

  async activate({ process, freewheel, latency }: JackCallbacks): Promise<void> {
    this.jack.jack_set_process_callback(this.address, process, 0n);
    this.jack.jack_set_freewheel_callback(this.address, freewheel, 0n);
    this.jack.jack_set_latency_callback(this.address, latency, 0n);
    if (await this.jack.jack_activate(this.address) !== 0) throw new Error("the JACK server refused to run the client");
  }

  /** The names of all ports of this type (any, if it is empty) that have these flags. */
  ports(type = "", flags = 0): string[] {
    return this.takeNames(this.jack.jack_get_ports(this.address, 0n, cString(type), BigInt(flags)));
  }

  peersOf(port: JackPort): string[] {
    return this.takeNames(this.jack.jack_port_get_all_connections(this.address, port.address));
  }

  async connect(from: string, to: string): Promise<boolean> {
    return await this.jack.jack_connect(this.address, cString(from), cString(to)) === 0;
  }

  async close(): Promise<void> {
    await this.jack.jack_client_close(this.address);
  }

  private takeNames(list: bigint): string[] {
    const names = addressesAt(list).map(stringAt);
    if (list !== 0n) this.jack.jack_free(list);
    return names;
  }
}
