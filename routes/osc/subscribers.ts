/** Those who are told of changes, except of the changes that they made themselves. */
import type { ParameterValue } from "../../engine/parameters/row.ts";
import type { LiveInstrument } from "../../instrument/instrument.ts";
import type { Outbox } from "./outbox.ts";
import type { Message } from "./packets.ts";
import { nameOf, type Remote } from "./udp_port.ts";
import { type Values, ValueWatch } from "./values.ts";

const MOST_SUBSCRIBERS = 16;
/** Covers the time from a change in the audio thread to the look that finds it. */
const MARGIN_SECONDS = 0.1;

/** A subscriber's own change. It hears nothing of that address meanwhile, and afterwards only if the value is another. */
interface OwnChange {
  value: ParameterValue;
  /** On the audio clock. */
  readonly from: number;
  until: number;
  /** How many of its messages the synth has yet to take. */
  unanswered: number;
}

interface Subscriber {
  readonly receiver: Remote;
  /** The socket that subscribed, which need not be the one that listens. */
  readonly sender: string;
  readonly ownChanges: Map<string, OwnChange>;
}

/** Numbers are sent in 32 bits, and case does not tell a patch's names apart. */
function alike(a: ParameterValue, b: ParameterValue): boolean {
  if (typeof a === "number" && typeof b === "number") return Math.fround(a) === Math.fround(b);
  return String(a).toLowerCase() === String(b).toLowerCase();
}

export class Subscribers {
  /** By receiver, with the one that was heard from longest ago first. */
  private readonly all = new Map<string, Subscriber>();
  private watch?: ValueWatch;

  constructor(private readonly instrument: LiveInstrument, private readonly outbox: Outbox) {}

  get names(): string[] {
    return [...this.all.keys()].sort();
  }

  /** One that has gone never says so, and stays until a newcomer needs its place. */
  add(sender: Remote, receiver: Remote): void {
    this.look();
    this.watch ??= new ValueWatch(this.instrument.multi);
    const name = nameOf(receiver);
    const ownChanges = this.all.get(name)?.ownChanges ?? new Map<string, OwnChange>();
    this.all.delete(name);
    this.all.set(name, { receiver, sender: nameOf(sender), ownChanges });
    if (this.all.size > MOST_SUBSCRIBERS) this.all.delete(this.all.keys().next().value!);
  }

  /** Without a `port`, it removes whatever the sender subscribed. */
  remove(sender: Remote, port?: number): void {
    const receivers = port === undefined ? this.of(sender).map(({ receiver }) => receiver) : [{ ...sender, port }];
    for (const receiver of receivers) this.all.delete(nameOf(receiver));
    if (this.all.size === 0) this.watch = undefined;
  }

  has(sender: Remote): boolean {
    return this.of(sender).length > 0;
  }

  /** Notes a sign of life. */
  hear(sender: Remote): void {
    for (const subscriber of this.of(sender)) {
      this.all.delete(nameOf(subscriber.receiver));
      this.all.set(nameOf(subscriber.receiver), subscriber);
    }
  }

  /**
   * Answers a subscriber where it listens, and anybody else where it sent from. `oscsend` is gone by then, so the answer
   * also goes to the ports that were named from the same host.
   */
  answer(sender: Remote, message: Message, subject?: string): void {
    const own = this.of(sender);
    if (own.length === 0) this.outbox.offer(sender, message, subject);
    const isNamedPort = ({ receiver, sender: name }: Subscriber): boolean =>
      receiver.host === sender.host && name !== nameOf(receiver);
    for (const { receiver } of own.length > 0 ? own : this.all.values().filter(isNamedPort)) {
      this.outbox.tell(receiver, message, subject);
    }
  }

  /** Keeps a sender from hearing of the values that it sets. Call the result once the synth has taken or refused them. */
  expect(sender: Remote, values: Values, { time = 0, ramp = 0 }: { time?: number; ramp?: number }): () => void {
    const { live } = this.instrument;
    const changes = this.of(sender).flatMap(({ ownChanges }) =>
      Array.from(values, ([address, value]) => {
        const earlier = ownChanges.get(address);
        const change = earlier && earlier.from <= time ? earlier : { value, from: time, until: 0, unanswered: 0 };
        ownChanges.set(address, Object.assign(change, { value, unanswered: change.unanswered + 1 }));
        return change;
      })
    );
    return () => {
      for (const change of changes) {
        change.unanswered--;
        change.until = Math.max(time, live.clock.seconds) + ramp;
      }
    };
  }

  /** Sends what has changed since the last look. */
  look(): void {
    if (!this.watch) return;
    const { live } = this.instrument;
    const changes = this.watch.look();
    const played = live.link.frame / live.rate;
    for (const { receiver, ownChanges } of this.all.values()) {
      const tell = (address: string, value: ParameterValue): void =>
        this.outbox.tell(receiver, { address, args: [value] });
      for (const [address, value] of changes) {
        if (played + MARGIN_SECONDS < (ownChanges.get(address)?.from ?? Infinity)) tell(address, value);
      }
      for (const [address, { value, until, unanswered }] of ownChanges) {
        if (unanswered > 0 || played < until + MARGIN_SECONDS) continue;
        ownChanges.delete(address);
        const actual = this.watch.values.get(address);
        if (actual !== undefined && !alike(actual, value)) tell(address, actual);
      }
    }
  }

  private of(sender: Remote): Subscriber[] {
    const name = nameOf(sender);
    return [...this.all].filter(([receiver, each]) => receiver === name || each.sender === name).map(([, each]) =>
      each
    );
  }
}
