/** One client of `/ws`: its requests, in the order that it sent them, and its raw MIDI. */
import { Buffer } from "node:buffer";
import { z } from "zod";
import { isObject } from "../../engine/errors/checks.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import { didYouMean, likelyMeant } from "../../engine/errors/nearest.ts";
import { MidiParser } from "../../engine/midi/parser.ts";
import { splitMessages } from "../../instrument/playing/client_midi.ts";
import { parseJson } from "../../io/files/json.ts";
import { quoted } from "../../io/files/store/names.ts";
import { Refusal } from "../../io/refusal.ts";
import { validate } from "../../io/validation.ts";
import { OPERATIONS } from "../api/mod.ts";
import { DONE, type Done, PART } from "../api/schemas.ts";
import { type Caller, inputOf, type Operation } from "../protocol/operation.ts";
import { perform } from "../protocol/perform.ts";
import { problemOf } from "../protocol/problem.ts";
import { LARGEST_MESSAGE } from "../protocol/request.ts";
import type { Peer } from "./peer.ts";
import type { Hub } from "./sockets.ts";
import { type TopicName, TOPICS } from "./topics.ts";

/** How much of one client's input may wait its turn, counting each message as at least a kilobyte. */
const LARGEST_BACKLOG = 16 * LARGEST_MESSAGE;
const LEAST_COST = 1024;

const Envelope = z.looseObject({
  type: z.string(),
  id: z.union([z.string().max(100), z.number()]).optional(),
  quiet: z.boolean().optional(),
});
const Topics = z.strictObject({ topics: z.array(z.enum(Object.keys(TOPICS) as TopicName[])), ...PART });

const OPERATIONS_BY_TYPE = new Map(Object.entries<Operation>(OPERATIONS));
const TYPES = [...OPERATIONS_BY_TYPE.keys(), "subscribe", "unsubscribe", "ping"];

interface Task {
  /** Whether the next may start as soon as this one has. */
  readonly immediate?: boolean;
  run(): unknown;
}

type Id = string | number | undefined;

class Session {
  private readonly caller: Caller;
  private parser = new MidiParser();
  /** Settle when the latest message lets the next start, and when every message so far is done. */
  private started: Promise<unknown> = Promise.resolve();
  private finished: Promise<unknown> = Promise.resolve();
  private backlog = 0;

  constructor(private readonly peer: Peer, private readonly hub: Hub, wantsLists: boolean) {
    const { instrument, feed, subscriptions } = hub;
    const source = instrument.live.sources.open("websocket");
    const left = new AbortController();
    this.caller = { instrument, source: source.number, connection: left.signal };
    peer.onMessage((data) => this.receive(data));
    peer.onClose(() => {
      subscriptions.removeAll(peer);
      // What it sent before it left still happens, and so its keys are lifted after that.
      this.started.then(() => {
        left.abort();
        source.leave();
      });
    });
    feed.join(peer, wantsLists);
  }

  private receive(data: string | ArrayBuffer): void {
    let id: Id;
    try {
      const size = Buffer.byteLength(data);
      if (size > LARGEST_MESSAGE) {
        return this.dismiss(1009, new Refusal("too_large", "the message is larger than 1 MiB, the limit"));
      }
      if (this.backlog > LARGEST_BACKLOG) {
        return this.dismiss(1008, new Refusal("busy", "messages are coming faster than they can be carried out"));
      }
      if (typeof data !== "string") return this.enqueue(this.midiTask(new Uint8Array(data)), id, size);
      const json = parseJson(data, "the message");
      if (!isObject(json)) throw new InputError(`a message is a JSON object, such as {"type": "panic"}`);
      const { type, id: given, quiet, gesture, ...fields } = json;
      id = validate(Envelope, { type: "", id: given }).id;
      this.enqueue(this.taskFor(validate(Envelope, { type, quiet }).type, fields, gesture), id, size, quiet === true);
    } catch (error) {
      this.refuse(error, id);
    }
  }

  private midiTask(bytes: Uint8Array): Task {
    const { instrument, source } = this.caller;
    const { parser, parser: { discarded } } = this;
    // After a refusal, the next frame starts afresh.
    this.parser = new MidiParser();
    const messages = splitMessages(parser, bytes);
    this.parser = parser;
    const skipped = parser.discarded - discarded;
    // The rest still plays, as it would from a cable, so that no note-off is lost.
    if (skipped > 0) {
      this.refuse(new InputError(`skipped ${skipped} bytes that are no whole MIDI message, or a sysex over 1 MiB`));
    }
    const run = async (): Promise<void> => {
      for (const reply of await instrument.keyboard.send(messages, { source })) this.peer.send(Uint8Array.from(reply));
    };
    return { immediate: true, run };
  }

  private taskFor(type: string, fields: object, gesture: unknown): Task {
    if (type === "ping") return { run: () => DONE };
    if (type === "subscribe" || type === "unsubscribe") {
      const { topics, part } = validate(Topics, fields);
      const run = (): Done => {
        for (const topic of topics) {
          this.hub.subscriptions[type === "subscribe" ? "add" : "remove"](this.peer, topic, part);
        }
        return DONE;
      };
      return { immediate: true, run };
    }
    const operation = OPERATIONS_BY_TYPE.get(type);
    if (!operation) {
      const suggestion = "params" in fields && type !== "put_patch" ? "set" : likelyMeant(type, TYPES);
      const message = `unknown type ${quoted(type)}${didYouMean(suggestion)} (/docs lists them all)`;
      throw new InputError(message, { field: "type", allowed: TYPES.join(", "), suggestion });
    }
    if ("mediaType" in operation) {
      throw new InputError(`${type} answers with a file, so use ${operation.route}`, { field: "type" });
    }
    const input = inputOf(operation, fields);
    const immediate = operation.immediate && !operation.waits?.(input);
    return { immediate, run: () => perform(operation, input, this.caller, gesture) };
  }

  /** Notes and knobs follow each other without a pause. Anything else waits for all before it, and holds up all after. */
  private enqueue({ immediate, run }: Task, id: Id, size: number, quiet = false): void {
    const cost = Math.max(size, LEAST_COST);
    this.backlog += cost;
    const turn = immediate ? this.started : this.finished;
    const done = turn.then(run)
      .then((result) => this.reply(quiet ? undefined : result, id), (error) => this.refuse(error, id))
      .finally(() => this.backlog -= cost);
    const earlier = this.finished;
    this.finished = done.then(() => earlier);
    if (!immediate) this.started = done;
  }

  private reply(result: unknown, id: Id): void {
    if (id === undefined) return;
    this.hub.feed.reply(this.peer, JSON.stringify({ type: "reply", id, result }));
  }

  private refuse(error: unknown, id?: Id): void {
    this.peer.send(JSON.stringify({ type: "error", id, problem: problemOf(error) }));
  }

  private dismiss(code: number, refusal: Refusal): void {
    this.refuse(refusal);
    this.peer.close(code, refusal.message);
  }
}

export function openSession(peer: Peer, hub: Hub, wantsLists: boolean): void {
  new Session(peer, hub, wantsLists);
}
