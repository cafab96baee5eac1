/** Looks at each topic for as long as anybody wants it, once for all of them. */
import type { LiveInstrument } from "../../instrument/instrument.ts";
import type { Peer } from "./peer.ts";
import { type TopicName, TOPICS } from "./topics.ts";

interface Watch {
  /** Each subscriber, and the last message that it was sent. */
  readonly peers: Map<Peer, string>;
  readonly timer: ReturnType<typeof setInterval>;
}

export class Subscriptions {
  private readonly watches = new Map<TopicName, Watch>();

  constructor(private readonly instrument: LiveInstrument) {}

  add(peer: Peer, topic: TopicName): void {
    if (!peer.closed.aborted) (this.watches.get(topic) ?? this.start(topic)).peers.set(peer, "");
  }

  remove(peer: Peer, topic: TopicName): void {
    const watch = this.watches.get(topic);
    if (!watch?.peers.delete(peer) || watch.peers.size > 0) return;
    clearInterval(watch.timer);
    this.watches.delete(topic);
  }

  removeAll(peer: Peer): void {
    for (const topic of this.watches.keys()) this.remove(peer, topic);
  }

  private start(topic: TopicName): Watch {
    const peers = new Map<Peer, string>();
    const look = TOPICS[topic].watch(this.instrument);
    const timer = setInterval(() => {
      const value = look();
      if (value === undefined) return;
      const message = JSON.stringify({ type: topic, [topic]: value });
      for (const [peer, last] of peers) {
        if (message !== last && peer.offer(message) && peers.has(peer)) peers.set(peer, message);
      }
    }, 1000 / TOPICS[topic].rate);
    return this.watches.set(topic, { peers, timer }).get(topic)!;
  }
}
