/** Accepts sockets, up to the limit, and hands each to its stream. */
import type { WebSocket } from "ws";
import type { LiveInstrument } from "../../instrument/instrument.ts";
import { Refusal } from "../../io/refusal.ts";
import { problem, problemOf, problemResponse } from "../protocol/problem.ts";
import { Peer } from "./peer.ts";
import { SilenceWatch } from "./silence_watch.ts";
import { StateFeed } from "./state_feed.ts";
import { Subscriptions } from "./subscriptions.ts";

const MAX_CLIENTS = 64;

interface Place {
  readonly watch: SilenceWatch;
  /** Ends the connection at once, with whatever is unsent. */
  cutOff(): void;
}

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
  /** How many were closed for not reading or not answering. */
  dropped = 0;
  private readonly places = new Map<Peer, Place>();

  /** @param patience A client that sends nothing and answers no ping for this many seconds has gone. */
  constructor(readonly instrument: LiveInstrument, private readonly patience: number) {
    this.feed = new StateFeed(instrument);
    this.subscriptions = new Subscriptions(instrument);
  }

  get size(): number {
    return this.places.size;
  }

  /** @param upgrade Makes the request's connection a WebSocket, or gives nothing if it did not ask to be one. */
  accept(upgrade: () => WebSocket | undefined, stream: Stream): Response {
    const full = this.size >= MAX_CLIENTS;
    const givesWay = full ? this.longestStalled() : undefined;
    if (full && !givesWay) {
      throw new Refusal("unavailable", `${MAX_CLIENTS} WebSocket clients are connected, which is the limit; close one`);
    }
    const socket = upgrade();
    if (!socket) {
      return problemResponse(problem(426, "this is a WebSocket; connect with ws://"), { Upgrade: "websocket" });
    }
    givesWay?.cutOff();
    const peer = this.admit(socket);
    try {
      stream(peer, this);
    } catch (error) {
      peer.send(JSON.stringify({ type: "error", problem: problemOf(error) }));
      peer.close(1011, "the stream could not start");
    }
    return new Response(null, { status: 101 });
  }

  close(): void {
    for (const peer of this.places.keys()) peer.close(1001, "quadrature is stopping");
    this.feed.close();
  }

  private admit(socket: WebSocket): Peer {
    const peer = new Peer(socket, () => this.dropped++);
    const cutOff = (): void => {
      if (!peer.closed.aborted) this.dropped++;
      this.places.delete(peer);
      peer.close(1001, "you have stopped reading or answering");
      socket.terminate();
    };
    this.places.set(peer, { watch: new SilenceWatch(socket, this.patience, cutOff), cutOff });
    // One that was dropped keeps its place until its connection ends, since its unsent data stays in memory until then.
    socket.once("close", () => this.places.delete(peer));
    return peer;
  }

  /** Of those that are behind or have been told to go, the one that has been silent for longest. */
  private longestStalled(): Place | undefined {
    const stalled = [...this.places].filter(([peer]) => peer.lagging || peer.closed.aborted).map(([, place]) => place);
    return stalled.sort((a, b) => a.watch.heardAt - b.watch.heardAt)[0];
  }
}
