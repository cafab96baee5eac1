/** Carries out one message, and answers it. */
import { InputError } from "../../engine/errors/input_error.ts";
import { StateAt } from "../../engine/state/state.ts";
import type { LiveInstrument } from "../../instrument/instrument.ts";
import { BusyError, MAX_SECONDS_AHEAD } from "../../io/audio/link/event_writer.ts";
import { Gauge } from "../../io/audio/link/link.ts";
import type { OpenSource } from "../../io/audio/sources.ts";
import { inputOf } from "../protocol/operation.ts";
import { expectArguments, numberOf } from "./arguments.ts";
import type { KeyHolders } from "./key_holders.ts";
import { actionsFor, type Call, type Question } from "./methods.ts";
import type { Argument, TaggedMessage } from "./packets.ts";
import type { Subscribers } from "./subscribers.ts";
import { TimeTags } from "./time_tags.ts";
import type { Remote, UdpPort } from "./udp_port.ts";

const LONGEST_ADDRESS = 200;
/** How many values may be on their way to the synth, or waiting to be read, before the next message waits. */
const MOST_UNANSWERED = 512;
/** The rest of the schedule is left to other clients, however many bundles come. */
const MOST_SCHEDULED = 8000;
/** Room beyond that for the ends of the notes that got in. */
const MOST_SCHEDULED_LIFTS = 9000;

export interface DispatcherParts {
  readonly port: UdpPort;
  readonly holders: KeyHolders;
  readonly subscribers: Subscribers;
  refuse(sender: Remote, error: unknown, address: string): void;
}

function portIn(args: readonly Argument[]): number | undefined {
  expectArguments(args, 0, 1, "an optional port");
  const port = args.length > 0 ? numberOf(args[0], "the port") : undefined;
  if (port === undefined || (Number.isInteger(port) && port >= 1 && port <= 65535)) return port;
  throw new InputError(`the port cannot be ${port}: it takes a whole number from 1 to 65535`);
}

export class Dispatcher implements Disposable {
  /** For all that leaves no key down. */
  private readonly source: OpenSource;
  private readonly tags: TimeTags;
  /** Settles when every action so far is done. */
  private finished: Promise<unknown> = Promise.resolve();
  private unanswered = 0;

  constructor(private readonly instrument: LiveInstrument, private readonly parts: DispatcherParts) {
    const { live } = instrument;
    this.source = live.sources.open("osc");
    this.tags = new TimeTags(() => live.link.gauges[Gauge.ORIGIN]);
  }

  /** If it gives a promise, the next message must wait for that. */
  dispatch(sender: Remote, message: TaggedMessage): Promise<unknown> | undefined {
    const { address, args } = message;
    const { subscribers, refuse } = this.parts;
    // To answer an error would start a loop with a program that does the same.
    if (address === "/error" || address === "/ping") return undefined;
    let holdsUp = false;
    try {
      if (address.length > LONGEST_ADDRESS) {
        throw new InputError(`an address has at most ${LONGEST_ADDRESS} characters`);
      }
      if (address === "/subscribe") return void this.subscribe(sender, portIn(args));
      if (address === "/unsubscribe") return void subscribers.remove(sender, portIn(args));
      for (const action of actionsFor(this.instrument, message, this.timeOf(message))) {
        const work = "read" in action ? this.answer(sender, action) : this.call(sender, action);
        const weight = "read" in action ? action.size : action.sets?.size ?? 1;
        this.track(work.catch((error) => refuse(sender, error, address)), weight);
        holdsUp ||= "operation" in action && !action.operation.immediate;
      }
    } catch (error) {
      refuse(sender, error, address);
    }
    return holdsUp || this.unanswered > MOST_UNANSWERED ? this.finished : undefined;
  }

  [Symbol.dispose](): void {
    this.source.close();
  }

  private subscribe(sender: Remote, port = sender.port): void {
    const receiver = { host: sender.host, port };
    if (this.parts.port.isSelf(receiver)) {
      throw new InputError(`port ${port} is the instrument's own; give the one that you listen on`);
    }
    this.parts.subscribers.add(sender, receiver);
  }

  /** Gives nothing for a message that is due already. */
  private timeOf({ tag }: TaggedMessage): number | undefined {
    if (!tag) return undefined;
    const time = this.tags.timeOf(tag);
    const ahead = time - this.instrument.live.clock.seconds;
    if (ahead <= MAX_SECONDS_AHEAD) return ahead > 0 ? time : undefined;
    throw new InputError(`the time tag is ${Math.round(ahead)} s ahead, and the most is an hour; check both clocks`);
  }

  private async answer(sender: Remote, { read }: Question): Promise<void> {
    await this.finished;
    for (const message of read()) this.parts.subscribers.answer(sender, message);
  }

  private async call(sender: Remote, { operation, fields, sets, keys }: Call): Promise<void> {
    const { instrument, parts: { holders, subscribers } } = this;
    const input = inputOf(operation, fields);
    if (fields.time !== undefined) this.checkRoom(keys === "lifts" ? MOST_SCHEDULED_LIFTS : MOST_SCHEDULED);
    const source = (keys === "holds" ? holders.admit(sender) : keys && holders.sourceOf(sender)) ?? this.source.number;
    if (keys && fields.time !== undefined) holders.hear(sender, fields.time - instrument.live.clock.seconds);
    const taken = sets && subscribers.expect(sender, sets, fields);
    try {
      const { replies = [] } = await operation.run(input, { instrument, source }) as { replies?: number[][] };
      for (const bytes of replies) {
        subscribers.answer(sender, { address: "/midi", args: [Uint8Array.from(bytes)] }, `/midi ${bytes.slice(0, 6)}`);
      }
    } finally {
      taken?.();
    }
  }

  private checkRoom(most: number): void {
    if (this.instrument.live.link.copyState(StateAt.WAITING + 1)[StateAt.WAITING] < most) return;
    throw new BusyError(`${most} events are waiting for their time already; send the rest later`);
  }

  private track(work: Promise<void>, weight: number): void {
    const earlier = this.finished;
    this.unanswered += weight;
    this.finished = work.then(() => {
      this.unanswered -= weight;
      return earlier;
    });
  }
}
