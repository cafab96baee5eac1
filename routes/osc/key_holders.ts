/** Who may be holding keys. UDP never says that a sender has gone, so one that falls silent has its keys lifted. */
import { wallSeconds } from "../../io/audio/link/wall_clock.ts";
import type { LiveSynth } from "../../io/audio/live_synth.ts";
import type { OpenSource } from "../../io/audio/sources.ts";
import { nameOf, type Remote } from "./udp_port.ts";

/** With the one that the rest share and the server's own, this is what ports, sockets and songs can spare. */
const MOST_OWN_SOURCES = 12;
const MOST_SHARERS_KNOWN = 1024;

interface Holder {
  readonly source: OpenSource;
  /** In `wallSeconds`: when it was last heard, or when the last thing that it scheduled will play. */
  silentFrom: number;
}

export class KeyHolders {
  private readonly own = new Map<string, Holder>();
  /** For the senders who came when no source was free. It is silent when they all are. */
  private shared?: Holder;
  private readonly sharers = new Set<string>();

  /** @param timeout In seconds. */
  constructor(private readonly live: LiveSynth, private readonly timeout: number) {}

  hasOwnSource(sender: Remote): boolean {
    return this.own.has(nameOf(sender));
  }

  /** Notes a sign of life, or that something of the sender's will play in `ahead` seconds. */
  hear(sender: Remote, ahead = 0): void {
    const holder = this.find(sender);
    if (holder) holder.silentFrom = Math.max(holder.silentFrom, wallSeconds() + ahead);
  }

  /** The number of the source with which a sender has pressed keys, if it has. */
  sourceOf(sender: Remote): number | undefined {
    return this.find(sender)?.source.number;
  }

  /** The same for one that is about to. */
  admit(sender: Remote): number {
    return this.sourceOf(sender) ?? this.add(nameOf(sender)).source.number;
  }

  /** Lifts a sender's keys now. It keeps its source, for what it has scheduled. */
  release(sender: Remote): void {
    const source = this.sourceOf(sender);
    if (source !== undefined) this.live.sendAndForget({ type: "release", source });
  }

  /** Lifts the keys of those who have been silent for too long, or with `Infinity` everybody's. */
  sweep(now = wallSeconds()): void {
    for (const [name, holder] of this.own) if (this.closeIfSilent(holder, now)) this.own.delete(name);
    if (!this.shared || !this.closeIfSilent(this.shared, now)) return;
    this.shared = undefined;
    this.sharers.clear();
  }

  private find(sender: Remote): Holder | undefined {
    const name = nameOf(sender);
    return this.own.get(name) ?? (this.sharers.has(name) ? this.shared : undefined);
  }

  private add(name: string): Holder {
    const open = (label: string): Holder => ({ source: this.live.sources.open(label), silentFrom: wallSeconds() });
    if (this.own.size < MOST_OWN_SOURCES) return this.own.set(name, open(`osc ${name}`)).get(name)!;
    this.sharers.add(name);
    if (this.sharers.size > MOST_SHARERS_KNOWN) this.sharers.delete(this.sharers.values().next().value!);
    this.shared ??= open("osc");
    this.shared.silentFrom = Math.max(this.shared.silentFrom, wallSeconds());
    return this.shared;
  }

  private closeIfSilent({ source, silentFrom }: Holder, now: number): boolean {
    const silent = now >= silentFrom + this.timeout;
    if (silent) source.close();
    return silent;
  }
}
