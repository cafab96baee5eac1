/** Keeps every client's copy of the state the same as the instrument's. Each change is worked out once for all. */
import type { Params } from "../../engine/patch/patch.ts";
import type { LiveInstrument } from "../../instrument/instrument.ts";
import { clockOf, FIELDS, type PartSound, type State } from "../protocol/state.ts";
import type { Peer } from "./peer.ts";

type Field = keyof State;

const HEARTBEAT_MS = 1000;
const CATCH_UP_MS = 50;
/** Updates are at least this far apart for each client, so that with many they merge, and cost what a few would. */
const GAP_A_CLIENT_MS = 0.4;

/** The fields that are worked out from others. */
const DEPENDENTS: Readonly<Record<string, readonly Field[]>> = {
  params: ["unsaved", "knobs", "multi"],
  patch: ["unsaved", "knobs", "multi"],
  other_sounds: ["multi"],
  patches: ["unsaved", "multi", "library"],
  multis: ["multi", "library"],
  settings: ["multi"],
  tuning: ["multi"],
};

/** The fields that later messages amend. They are sent whole at each load, even of the same sound. */
const SOUNDS: readonly string[] = ["patch", "other_sounds"];

/** The fields that grow with the library. They are worked out only for the clients that want them. */
const LISTS = ["patches", "multis"] as const;
type List = typeof LISTS[number];
const isList = (field: string): field is List => LISTS.includes(field as List);

function changedValues(now: Params, before: Params): Params {
  return Object.fromEntries(Object.entries(now).filter(([id, value]) => value !== before[id]));
}

export class StateFeed {
  private readonly peers = new Set<Peer>();
  /** Those who missed a change. They get nothing more until they have read what they have, and then the whole state. */
  private readonly behind = new Set<Peer>();
  private readonly wantingLists = new Set<Peer>();
  /** The catalog that each list in `told` was made from. */
  private readonly listedFrom = new Map<List, unknown>();
  private readonly stale = new Set<string>();
  /** What the clients have: each field as JSON, and each parameter's value. */
  private readonly told = new Map<Field, string>();
  private toldParams: Params = {};
  private toldOthers: readonly PartSound[] = [];
  private flushedAt = 0;
  private timer?: ReturnType<typeof setTimeout>;
  private readonly stops: (() => void)[];

  constructor(private readonly instrument: LiveInstrument) {
    const timers = [setInterval(() => this.beat(), HEARTBEAT_MS), setInterval(() => this.catchUp(), CATCH_UP_MS)];
    this.stops = [instrument.changes.add((field) => this.mark(field)), () => timers.forEach(clearInterval)];
  }

  join(peer: Peer, wantsLists = true): void {
    if (wantsLists) {
      this.flush();
      // Those who have the lists already are told of any change first, so that all have the same.
      for (const list of LISTS) this.tellList(list, true);
      this.wantingLists.add(peer);
    }
    this.sendState(peer);
    peer.onClose(() => {
      this.peers.delete(peer);
      this.behind.delete(peer);
      this.wantingLists.delete(peer);
    });
  }

  /** Sends a reply after the changes that it caused. For a client that is behind, it waits for the next state. */
  reply(asker: Peer, message: string): void {
    this.flush();
    if (this.behind.has(asker) && !asker.lagging) this.sendState(asker);
    if (this.behind.has(asker)) asker.hold(message);
    else asker.send(message);
  }

  /** Sends what has changed. */
  flush(): void {
    const stale = [...this.stale];
    this.stale.clear();
    clearTimeout(this.timer);
    if (stale.length > 0) this.flushedAt = performance.now();
    for (const field of SOUNDS) if (stale.includes(field)) this.tell(field as Field, true);
    if (stale.includes("params")) this.tellParams();
    if (stale.includes("params") || stale.includes("patches")) this.tellPartParams();
    for (const field of stale) {
      if (isList(field)) this.tellList(field);
      else if (!SOUNDS.includes(field) && Object.hasOwn(FIELDS, field)) this.tell(field as Field);
    }
  }

  close(): void {
    for (const stop of this.stops) stop();
    clearTimeout(this.timer);
  }

  private mark(field: string): void {
    if (this.peers.size === 0) return;
    if (this.stale.size === 0) {
      const wait = this.flushedAt + GAP_A_CLIENT_MS * this.peers.size - performance.now();
      if (wait < 1) queueMicrotask(() => this.flush());
      else this.timer = setTimeout(() => this.flush(), wait);
    }
    for (const name of [field, ...DEPENDENTS[field] ?? []]) this.stale.add(name);
  }

  private sendState(peer: Peer): void {
    this.flush();
    const fields = Object.entries(FIELDS).filter(([field]) => !isList(field))
      .map(([field, read]) => [field as Field, read(this.instrument)] as const);
    if (this.peers.size === 0) {
      for (const [field, value] of fields) this.told.set(field, JSON.stringify(value));
      this.toldParams = this.instrument.sound.playing.params;
      this.toldOthers = FIELDS.other_sounds(this.instrument);
    }
    this.peers.add(peer);
    this.behind.delete(peer);
    const lists = this.wantingLists.has(peer) ? LISTS.map((list) => `,"${list}":${this.told.get(list)}`).join("") : "";
    peer.send(`${JSON.stringify({ type: "state", ...Object.fromEntries(fields) }).slice(0, -1)}${lists}}`);
    peer.sendHeld();
  }

  private tell(field: Field, evenIfSame = false): void {
    const json = JSON.stringify(FIELDS[field](this.instrument));
    if (json === this.told.get(field) && !evenIfSame) return;
    this.told.set(field, json);
    if (field === "patch") this.toldParams = { ...this.toldParams, ...this.instrument.sound.patch.params };
    if (field === "other_sounds") this.toldOthers = FIELDS.other_sounds(this.instrument);
    this.broadcast(`{"type":"${field}","${field}":${json}}`);
  }

  /** While a large library is being read, its list is sent again only when it is whole, or a client joins. */
  private tellList(list: List, joining = false): void {
    const { catalog } = this.instrument[list];
    if (catalog === this.listedFrom.get(list)) return;
    if (!joining && (this.wantingLists.size === 0 || catalog.unread > 0)) return;
    this.listedFrom.set(list, catalog);
    const json = JSON.stringify(FIELDS[list](this.instrument));
    if (json === this.told.get(list)) return;
    this.told.set(list, json);
    this.broadcast(`{"type":"${list}","${list}":${json}}`, this.wantingLists);
  }

  private tellParams(): void {
    const { params } = this.instrument.sound.playing;
    const changed = changedValues(params, this.toldParams);
    this.toldParams = params;
    if (Object.keys(changed).length > 0) this.broadcast(JSON.stringify({ type: "params", params: changed }));
  }

  private tellPartParams(): void {
    const before = this.toldOthers;
    this.toldOthers = FIELDS.other_sounds(this.instrument);
    this.toldOthers.forEach(({ patch, unsaved, knobs }, index) => {
      if (patch === before[index].patch && unsaved === before[index].unsaved) return;
      const params = changedValues(patch.params, before[index].patch.params);
      this.broadcast(JSON.stringify({ type: "part_params", part: index + 2, params, unsaved, knobs }));
    });
  }

  private broadcast(message: string, to = this.peers): void {
    for (const peer of to) if (!this.behind.has(peer) && !peer.offer(message)) this.behind.add(peer);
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
