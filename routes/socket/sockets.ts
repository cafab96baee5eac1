/** Accepts sockets, up to the limit, and hands each to its stream. */
import type { LiveInstrument } from "../../instrument/instrument.ts";
import { Refusal } from "../../io/refusal.ts";
import { problem, problemOf, problemResponse } from "../protocol/problem.ts";
import { Peer } from "./peer.ts";
import { StateFeed } from "./state_feed.ts";
import { Subscriptions } from "./subscriptions.ts";

const MAX_CLIENTS = 64;

/** A client that sends nothing and answers no ping for this long has gone, and its notes are released. */
const IDLE_SECONDS = 30;

/** What all of a server's sockets share. */
export interface Hub {
  readonly instrument: LiveInstrument;
  readonly feed: StateFeed;
  readonly subscriptions: Subscriptions;
}

/** What is done with a socket once it is open. It cleans up with `peer.onClose`. */
export type Stream = (peer: Peer, hub: Hub) => void;

export class Sockets implements Hub {
  readonly feed: StateFeed;
  readonly subscriptions: Subscriptions;
  /** How many were closed for not reading. */
  dropped = 0;
  private readonly peers = new Set<Peer>();

  constructor(readonly instrument: LiveInstrument) {
    this.feed = new StateFeed(instrument);
    this.subscriptions = new Subscriptions(instrument);
  }

  get size(): number {
    return this.peers.size;
  }

  accept(request: Request, stream: Stream): Response {
    if (this.size >= MAX_CLIENTS) {
      throw new Refusal("unavailable", `${MAX_CLIENTS} WebSocket clients are connected, which is the limit; close one`);
    }
    let upgrade: Deno.WebSocketUpgrade;
    try {
      upgrade = Deno.upgradeWebSocket(request, { idleTimeout: IDLE_SECONDS });
    } catch {
      return problemResponse(problem(426, "this is a WebSocket; connect with ws://"), { Upgrade: "websocket" });
    }
    const peer = new Peer(upgrade.socket, () => this.dropped++);
    this.peers.add(peer);
    // One that was dropped keeps its place until it hangs up, since its unsent data stays in memory until then.
    for (const event of ["close", "error"]) upgrade.socket.addEventListener(event, () => this.peers.delete(peer));
    upgrade.socket.addEventListener("open", () => {
      try {
        stream(peer, this);
      } catch (error) {
        peer.send(JSON.stringify({ type: "error", problem: problemOf(error) }));
        peer.close(1011, "the stream could not start");
      }
    }, { signal: peer.closed });
    return upgrade.response;
  }

  close(): void {
    for (const peer of this.peers) peer.close(1001, "quadrature is stopping");
    this.feed.close();
  }
}
