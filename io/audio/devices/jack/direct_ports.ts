/** The ports of direct parts, which are made on the running client. */
import { MAX_PARTS } from "../../../../engine/multi/part_settings.ts";
import { playingInMix } from "../direct_outputs.ts";
import { Cables } from "./cables.ts";
import type { JackClient, JackPort } from "./client.ts";
import { AUDIO_TYPE, PortIs } from "./library.ts";

const SIDES = ["left", "right"] as const;

/** The cables of each part that has ever been direct, left and right. They last from one client to the next. */
export type DirectCables = Map<number, readonly Cables[]>;

export interface DirectPortMemory {
  /** Two for each part. */
  readonly addresses: BigUint64Array;
  /** One word, with a bit for each part whose addresses are there. */
  readonly ready: Int32Array;
}

/** A port is never taken away, so that its cables outlast a change of multi. */
export class DirectPorts {
  readonly memory: DirectPortMemory = {
    addresses: new BigUint64Array(new SharedArrayBuffer(2 * MAX_PARTS * BigUint64Array.BYTES_PER_ELEMENT)),
    ready: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT)),
  };
  readonly ports = new Map<Cables, JackPort>();
  /** Why the last try did not make every port. */
  private refusal?: string;

  constructor(private readonly client: JackClient, private readonly cables: DirectCables) {}

  get incomplete(): boolean {
    return this.refusal !== undefined;
  }

  /** Makes the ports that are missing, of these parts first and then of those that had some before. */
  async register(parts: readonly number[]): Promise<void> {
    for (const part of parts) if (!this.cables.has(part)) this.cables.set(part, SIDES.map(() => new Cables()));
    try {
      for (const part of new Set([...parts, ...this.cables.keys()])) await this.registerPair(part);
      this.refusal = undefined;
    } catch (error) {
      this.refusal = (error as Error).message;
    }
  }

  problems(parts: readonly number[]): string[] {
    const ready = Atomics.load(this.memory.ready, 0);
    return this.refusal ? playingInMix(parts.filter((part) => !(ready >> part - 1 & 1)), this.refusal) : [];
  }

  private async registerPair(part: number): Promise<void> {
    for (const [side, cables] of this.cables.get(part)!.entries()) {
      if (this.ports.has(cables)) continue;
      const port = await this.client.register(`part${part}_${SIDES[side]}`, AUDIO_TYPE, PortIs.OUTPUT);
      cables.unplugAll();
      this.ports.set(cables, port);
      this.memory.addresses[2 * (part - 1) + side] = port.address;
    }
    Atomics.or(this.memory.ready, 0, 1 << part - 1);
  }
}
