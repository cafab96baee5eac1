/** Puts an instrument on an OSC port. Nothing in this folder is loaded unless one is asked for. */
import { setImmediate as afterPendingReads, setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../engine/errors/input_error.ts";
import type { OscStatus } from "../../instrument/context/osc_status.ts";
import type { LiveInstrument } from "../../instrument/instrument.ts";
import { BusyError } from "../../io/audio/link/event_writer.ts";
import { problemOf } from "../protocol/problem.ts";
import { Dispatcher } from "./dispatcher.ts";
import { Inbox, type Turn } from "./inbox.ts";
import { KeyHolders } from "./key_holders.ts";
import { Outbox } from "./outbox.ts";
import { messagesIn, type TaggedMessage } from "./packets.ts";
import { Subscribers } from "./subscribers.ts";
import type { Remote, UdpPort } from "./udp_port.ts";

/** After this much work it rests, so that a flood leaves time for HTTP and the sockets. */
const WORK_MILLISECONDS = 2;
const REST_MILLISECONDS = 1;
const MESSAGES_A_TURN = 64;
/** The instrument's own ticks would not do, since an export hurries them. */
const TICK_MILLISECONDS = 10;
const LOOK_TICKS = 3;
const SECOND_TICKS = 1000 / TICK_MILLISECONDS;
/** This also ends an exchange with a program that answers an error with nonsense. */
const ERRORS_A_SECOND = 50;
/** After so many, the log has said enough. */
const STRANGERS_NAMED = 8;

type Item = TaggedMessage | InputError;

export class OscServer implements Disposable {
  private readonly inbox = new Inbox<Item>({ unpack: messagesIn, onLoss: (sender) => this.recoverFromLoss(sender) });
  private readonly outbox: Outbox;
  private readonly holders: KeyHolders;
  private readonly subscribers: Subscribers;
  private readonly dispatcher: Dispatcher;
  private readonly counts = { received: 0, dropped: 0, errors: 0 };
  private lastError: string | null = null;
  private errorsAnswered = 0;
  private readonly strangers = new Set<string>();
  private announced = "";
  private ticks = 0;
  private working = false;
  private workedMilliseconds = 0;
  private readonly cleanUp = new DisposableStack();

  /** @param timeout Seconds of silence after which a sender's keys are lifted. */
  constructor(
    private readonly instrument: LiveInstrument,
    private readonly port: UdpPort,
    private readonly timeout: number,
  ) {
    const { cleanUp } = this;
    this.outbox = new Outbox(port);
    const holders = this.holders = new KeyHolders(instrument.live, timeout);
    const subscribers = this.subscribers = new Subscribers(instrument, this.outbox);
    const refuse = this.refuse.bind(this);
    this.dispatcher = cleanUp.use(new Dispatcher(instrument, { port, holders, subscribers, refuse }));
    cleanUp.defer(() => holders.sweep(Infinity));
    cleanUp.adopt(setInterval(() => this.tick(), TICK_MILLISECONDS), clearInterval);
    cleanUp.use(port);
    instrument.oscStatus = () => this.status;
    port.listen((bytes, sender) => this.receive(bytes, sender));
  }

  get status(): OscStatus {
    const { port: { host, port, allowed }, timeout, subscribers, counts, lastError } = this;
    return { host, port, allowed, timeout, subscribers: subscribers.names, ...counts, last_error: lastError };
  }

  /** Closes the port, and lifts the keys that its senders hold. */
  [Symbol.dispose](): void {
    this.cleanUp.dispose();
  }

  private receive(bytes: Uint8Array, sender: Remote): void {
    const { counts, holders, subscribers } = this;
    counts.received++;
    if (!this.port.admits(sender.host)) return this.turnAway(sender);
    holders.hear(sender);
    if (!this.inbox.add(sender, bytes, holders.hasOwnSource(sender) || subscribers.has(sender))) counts.dropped++;
    if (!this.working) this.work();
  }

  /** A stranger gets no answer, since its address may be forged. */
  private turnAway({ host }: Remote): void {
    this.counts.dropped++;
    if (this.strangers.has(host) || this.strangers.size === STRANGERS_NAMED) return;
    this.strangers.add(host);
    this.instrument.warn(`OSC from ${host} is ignored; add it to --osc-allow to let it in`);
  }

  private async work(): Promise<void> {
    this.working = true;
    // The system keeps only a few hundred packets for a socket, so a burst is read before any of it is carried out.
    await afterPendingReads();
    for (let turn; !this.cleanUp.disposed && (turn = this.inbox.nextTurn());) await this.take(turn);
    this.working = false;
  }

  private async take({ sender, items }: Turn<Item>): Promise<void> {
    this.subscribers.hear(sender);
    for (let count = 0; count < MESSAGES_A_TURN && !this.cleanUp.disposed; count++) {
      const start = performance.now();
      const { done, value } = items.next();
      if (done) return;
      const wait = value instanceof InputError ? this.refuse(sender, value) : this.dispatcher.dispatch(sender, value);
      this.workedMilliseconds += performance.now() - start;
      if (!wait && this.workedMilliseconds < WORK_MILLISECONDS) continue;
      this.workedMilliseconds = 0;
      // Its turn ends too, so that slow messages do not keep the other senders waiting.
      return void await Promise.all([wait, sleep(REST_MILLISECONDS)]);
    }
  }

  /** A note-off may have been among the packets that were lost. */
  private recoverFromLoss(sender: Remote): void {
    this.holders.release(sender);
    // This error is answered however many others there have been.
    this.errorsAnswered = Math.min(this.errorsAnswered, ERRORS_A_SECOND - 1);
    this.refuse(sender, new BusyError("packets came too fast, so some were dropped and your keys were lifted"));
  }

  private refuse(sender: Remote, error: unknown, address = ""): void {
    const { detail } = problemOf(error);
    const shown = address.slice(0, 200);
    this.counts.errors++;
    this.lastError = shown ? `${shown}: ${detail}` : detail;
    if (this.errorsAnswered++ >= ERRORS_A_SECOND) return;
    this.subscribers.answer(sender, { address: "/error", args: [detail, shown] }, this.lastError);
  }

  private tick(): void {
    this.outbox.flush();
    if (++this.ticks % LOOK_TICKS === 0) {
      this.subscribers.look();
      this.holders.sweep();
    }
    if (this.ticks % SECOND_TICKS !== 0) return;
    this.errorsAnswered = 0;
    const summary = JSON.stringify(this.status);
    if (summary !== this.announced) this.instrument.changed("status");
    this.announced = summary;
  }
}
