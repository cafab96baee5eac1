/** Looks at each topic for as long as anybody wants it, once for all of them. */
import type { LiveInstrument } from "../../instrument/instrument.ts";
import type { Peer } from "./peer.ts";
import { type TopicName, TOPICS } from "./topics.ts";

interface Watch {
  /** Each subscriber, and the last message that it was sent. */
  readonly peers: Map<Peer, string>;
  readonly timer: ReturnType<typeof setInterval>;
}

/** What a message says besides its topic. Those of part 1 say nothing. */
function whose(topic: TopicName, part: number): { part?: number } {
  return TOPICS[topic].perPart && part > 1 ? { part } : {};
}

function keyOf(topic: TopicName, part: number): string {
  return `${topic} ${whose(topic, part).part}`;
}

export class Subscriptions {
  private readonly watches = new Map<string, Watch>();

  constructor(private readonly instrument: LiveInstrument) {}

  add(peer: Peer, topic: TopicName, part = 1): void {
    if (!peer.closed.aborted) (this.watches.get(keyOf(topic, part)) ?? this.start(topic, part)).peers.set(peer, "");
  }

  remove(peer: Peer, topic: TopicName, part = 1): void {
    this.leave(peer, keyOf(topic, part));
  }

  removeAll(peer: Peer): void {
    for (const key of this.watches.keys()) this.leave(peer, key);
  }

  private leave(peer: Peer, key: string): void {
    const watch = this.watches.get(key);
    if (!watch?.peers.delete(peer) || watch.peers.size > 0) return;
    clearInterval(watch.timer);
    this.watches.delete(key);
  }

  private start(topic: TopicName, part: number): Watch {
    const peers = new Map<Peer, string>();
    const look = TOPICS[topic].watch(this.instrument, part);
    const timer = setInterval(() => {
      const value = look();
      if (value === undefined) return;
      const message = JSON.stringify({ type: topic, ...whose(topic, part), [topic]: value });
      for (const [peer, last] of peers) {
        if (message !== last && peer.offer(message) && peers.has(peer)) peers.set(peer, message);
      }
    }, 1000 / TOPICS[topic].rate);
    const watch = { peers, timer };
    this.watches.set(keyOf(topic, part), watch);
    return watch;
  }
}
