/** Keeps every client's copy of the state the same as the instrument's. Each change is worked out once for all. */
import type { Params } from "../../engine/patch/patch.ts";
import type { LiveInstrument } from "../../instrument/instrument.ts";
import { clockOf, PARTS, type State } from "../protocol/state.ts";
import type { Peer } from "./peer.ts";

type Part = keyof State;

const HEARTBEAT_MS = 1000;
const CATCH_UP_MS = 50;
/** Updates are at least this far apart for each client, so that with many they merge, and cost what a few would. */
const GAP_A_CLIENT_MS = 0.4;

/** The parts that are worked out from others. */
const DEPENDENTS: Readonly<Record<string, readonly Part[]>> = {
  params: ["unsaved", "knobs"],
  patch: ["unsaved"],
  patches: ["unsaved"],
};

export class StateFeed {
  private readonly peers = new Set<Peer>();
  /** Those who missed a change. They get nothing more until they have read what they have, and then the whole state. */
  private readonly behind = new Set<Peer>();
  private readonly stale = new Set<string>();
  /** What the clients have: each part as JSON, and each parameter's value. */
  private readonly told = new Map<Part, string>();
  private toldParams: Params = {};
  private flushedAt = 0;
  private timer?: ReturnType<typeof setTimeout>;
  private readonly stops: (() => void)[];

  constructor(private readonly instrument: LiveInstrument) {
    const timers = [setInterval(() => this.beat(), HEARTBEAT_MS), setInterval(() => this.catchUp(), CATCH_UP_MS)];
    this.stops = [instrument.changes.add((part) => this.mark(part)), () => timers.forEach(clearInterval)];
  }

  join(peer: Peer): void {
    this.sendState(peer);
    peer.onClose(() => {
      this.peers.delete(peer);
      this.behind.delete(peer);
    });
  }

  /** Sends what has changed. Before a reply to `asker`, this makes sure that its state shows what it asked for. */
  flush(asker?: Peer): void {
    const stale = [...this.stale];
    this.stale.clear();
    clearTimeout(this.timer);
    if (stale.length > 0) this.flushedAt = performance.now();
    if (stale.includes("patch")) this.tell("patch", true);
    if (stale.includes("params")) this.tellParams();
    for (const part of stale) if (part !== "patch" && Object.hasOwn(PARTS, part)) this.tell(part as Part);
    if (asker && this.behind.has(asker) && !asker.lagging) this.sendState(asker);
  }

  close(): void {
    for (const stop of this.stops) stop();
    clearTimeout(this.timer);
  }

  private mark(part: string): void {
    if (this.peers.size === 0) return;
    if (this.stale.size === 0) {
      const wait = this.flushedAt + GAP_A_CLIENT_MS * this.peers.size - performance.now();
      if (wait < 1) queueMicrotask(() => this.flush());
      else this.timer = setTimeout(() => this.flush(), wait);
    }
    for (const name of [part, ...DEPENDENTS[part] ?? []]) this.stale.add(name);
  }

  private sendState(peer: Peer): void {
    this.flush();
    const parts = Object.entries(PARTS).map(([part, read]) => [part as Part, read(this.instrument)] as const);
    if (this.peers.size === 0) {
      for (const [part, value] of parts) this.told.set(part, JSON.stringify(value));
      this.toldParams = this.instrument.sound.playing.params;
    }
    this.peers.add(peer);
    this.behind.delete(peer);
    peer.send(JSON.stringify({ type: "state", ...Object.fromEntries(parts) }));
  }

  private tell(part: Part, evenIfSame = false): void {
    const json = JSON.stringify(PARTS[part](this.instrument));
    if (json === this.told.get(part) && !evenIfSame) return;
    this.told.set(part, json);
    if (part === "patch") this.toldParams = { ...this.toldParams, ...this.instrument.sound.patch.params };
    this.broadcast(`{"type":"${part}","${part}":${json}}`);
  }

  private tellParams(): void {
    const { params } = this.instrument.sound.playing;
    const changed = Object.entries(params).filter(([id, value]) => value !== this.toldParams[id]);
    this.toldParams = params;
    if (changed.length > 0) this.broadcast(JSON.stringify({ type: "params", params: Object.fromEntries(changed) }));
  }

  private broadcast(message: string): void {
    for (const peer of this.peers) if (!this.behind.has(peer) && !peer.offer(message)) this.behind.add(peer);
  }

  private catchUp(): void {
    for (const peer of [...this.behind]) if (!peer.lagging) this.sendState(peer);
  }

  private beat(): void {
    const { load, xruns } = this.instrument.live.status;
    const heartbeat = JSON.stringify({ type: "heartbeat", clock: clockOf(this.instrument), load, xruns });
    for (const peer of this.peers) peer.offer(heartbeat);
  }
}
