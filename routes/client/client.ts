/** A client for a running quadrature. It uses nothing but `WebSocket` and `fetch`, so it runs in a browser too. */
import type { ParameterValue } from "../../engine/parameters/row.ts";
import type { Params } from "../../engine/patch/patch.ts";
import { applyMessage, soundOf } from "./mirror.ts";
import type {
  ExportChoice,
  ExportedFile,
  Heartbeat,
  ImportOptions,
  ImportReport,
  PartParams,
  PartSound,
  Problem,
  RequestFields,
  RequestResult,
  RequestType,
  ServerMessage,
  State,
  TopicName,
  TopicValues,
} from "./protocol.ts";

const FIRST_RETRY_MS = 100;
const LAST_RETRY_MS = 2000;
/** Heartbeats come once a second, so a whole spell of this length without a message means a dead connection. */
const SILENCE_MS = 4000;

/** The service's refusal of a request. */
export class ApiError extends Error {
  override name = "ApiError";

  constructor(readonly problem: Problem) {
    super(problem.detail);
  }
}

export interface ClientOptions {
  readonly token?: string;
  /** Names the gesture of each `call` and `confirm` that names none. For a client that a person works by hand. */
  readonly gesture?: () => string;
  /**
   * False leaves `state.patches` and `state.multis` empty, which in a large library saves megabytes at each change.
   * `search_patches` and `search_multis` then give them a page at a time.
   */
  readonly lists?: boolean;
}

/** What `Client.on` can listen for. */
export interface ClientEvents {
  /** The whole state, on connecting and after each change. */
  state: State;
  /** The parameters that have just changed in part 1, other than by a load. */
  params: Params;
  /** The same for any other part. */
  part_params: PartParams;
  connection: boolean;
  heartbeat: Heartbeat;
  /** The refusal of something sent without waiting for a reply. */
  error: ApiError;
  /** The answer to a sysex request sent with `sendMidi`. */
  midi: Uint8Array;
}

/** Requests with the same `gesture`, any text, are one step of undo. */
type Marked<Type extends RequestType> = RequestFields<Type> & { readonly gesture?: string };

/** The fields may be left out if none is required. */
type Fields<Type extends RequestType> = Record<never, never> extends RequestFields<Type> ? [fields?: Marked<Type>]
  : [fields: Marked<Type>];

/** The topics that each part has of its own. */
type PartTopic = "voices" | "pll" | "operators" | "pitches";

function topicEvent(topic: string, part = 1): string {
  return `topic ${topic} ${part}`;
}

/**
 * Keeps a copy of the instrument's state, and reconnects until it is closed. Nothing is held back while it is
 * disconnected, since a note played late is worse than one not played.
 *
 * @example
 * ```ts ignore
 * using synth = await Client.connect("http://127.0.0.1:7400");
 * await synth.call("set", { params: { "pll.on": true } });
 * await synth.call("notes", { notes: [{ note: 60 }] });
 * synth.subscribe("meters", ({ left }) => console.log(left));
 * ```
 */
export class Client {
  private readonly base: URL;
  private readonly path: string;
  private readonly token?: string;
  private readonly gesture?: () => string;
  private readonly listeners = new Map<string, Set<(value: never) => void>>();
  private readonly topics = new Map<string, { topics: [TopicName]; part?: number }>();
  private readonly pending = new Map<unknown, PromiseWithResolvers<unknown>>();
  private socket?: WebSocket;
  private latest?: State;
  private live = false;
  private closed = false;
  private heard = false;
  private lastId = 0;
  private retryMs = FIRST_RETRY_MS;
  private timer?: ReturnType<typeof setTimeout>;

  /** Resolves once the state has come, and rejects with the reason if the first attempt fails. */
  static async connect(url?: string | URL, options?: ClientOptions): Promise<Client> {
    const client = new Client(url, options);
    const first = Promise.withResolvers<boolean>();
    const stops = [client.on("connection", first.resolve), client.listen("lost", () => first.resolve(false))];
    const connected = await first.promise;
    for (const stop of stops) stop();
    if (connected) return client;
    client.close();
    // A socket is not told why it was refused, but a plain request to the same place is.
    const error = await client.fetch("/ws", { signal: AbortSignal.timeout(SILENCE_MS) }).catch((error) => error);
    if (error instanceof ApiError && error.problem.status !== 426) throw error;
    throw new Error(`cannot reach quadrature at ${client.base.origin}; is it running?`);
  }

  /** Starts to connect, and keeps trying. The URL may leave out `http://`, and may hold the token as `?token=`. */
  constructor(url: string | URL = "http://127.0.0.1:7400", { token, gesture, lists = true }: ClientOptions = {}) {
    if (typeof WebSocket === "undefined") throw new Error("the client needs WebSocket, which Node has from version 22");
    this.base = new URL(String(url).includes("://") ? String(url).replace(/^ws/, "http") : `http://${url}`);
    this.token = token ?? this.base.searchParams.get("token") ?? undefined;
    this.gesture = gesture;
    this.path = lists ? "/ws" : "/ws?lists=false";
    this.open();
  }

  get connected(): boolean {
    return this.live;
  }

  /** As it was last heard. It is replaced, never changed. Before the first connection there is none, and this throws. */
  get state(): State {
    if (!this.latest) throw new Error(`not yet connected; use Client.connect, or wait for the "state" event`);
    return this.latest;
  }

  /** A part's sound, counted from 1. It throws if there is no such part. */
  sound(part = 1): PartSound {
    const sound = soundOf(this.state, part);
    if (!sound) throw new RangeError(`there is no part ${part}; the multi has ${this.state.multi.parts.length}`);
    return sound;
  }

  /** A parameter's value, whether it belongs to a part's patch, to the player or to the multi. */
  value(id: string, part = 1): ParameterValue {
    const { settings, multi } = this.state;
    return this.sound(part).patch.params[id] ?? settings.params[id] ?? multi.hall[id];
  }

  /** Resolves with the answer, by when `state` shows the change. Rejects with an `ApiError` if it is refused. */
  call<Type extends RequestType>(type: Type, ...[fields]: Fields<Type>): Promise<RequestResult<Type>> {
    const id = ++this.lastId;
    const gesture = fields?.gesture ?? this.gesture?.();
    if (!this.write({ ...fields, type, id, gesture })) return Promise.reject(new Error("not connected to quadrature"));
    const reply = Promise.withResolvers<unknown>();
    this.pending.set(id, reply);
    return reply.promise as Promise<RequestResult<Type>>;
  }

  /** As `call`, but the service leaves out the answer, which for `set` is the whole sound. */
  async confirm<Type extends RequestType>(type: Type, ...[fields]: Fields<Type>): Promise<void> {
    await this.call(type, ...[{ ...fields, quiet: true }] as unknown as Fields<Type>);
  }

  /** Asks for no answer, which suits a knob being dragged. Gives false while disconnected. */
  send<Type extends RequestType>(type: Type, ...[fields]: Fields<Type>): boolean {
    return this.write({ ...fields, type });
  }

  /**
   * The next beat that is a multiple of `every`, for a request's `beat`: with 4, the next bar. It is at least `margin`
   * seconds away, so that the request can get there first.
   */
  async nextBeat(every = 1, margin = 0.05): Promise<number> {
    if (!(every > 0)) throw new RangeError(`every cannot be ${every}: it takes a number of beats above 0`);
    const { beat, tempo } = await this.call("get_clock");
    return Math.ceil((beat + margin * tempo / 60) / every) * every;
  }

  /** Notes that it leaves held end when this client goes. Gives false while disconnected. */
  sendMidi(bytes: ArrayLike<number>): boolean {
    if (this.live) this.socket?.send(Uint8Array.from(bytes));
    return this.live;
  }

  /** Gives the function that stops listening. */
  on<Name extends keyof ClientEvents>(event: Name, listener: (value: ClientEvents[Name]) => void): () => void {
    return this.listen(event, listener);
  }

  /** Lasts through reconnections. Gives the function that unsubscribes. Only a `PartTopic` takes a part. */
  subscribe<Name extends TopicName>(
    topic: Name,
    listener: (value: TopicValues[Name]) => void,
    part?: Name extends PartTopic ? number : undefined,
  ): () => void {
    const event = topicEvent(topic, part);
    const stop = this.listen(event, listener);
    const subscription = { topics: [topic] as [TopicName], part: part === 1 ? undefined : part };
    this.topics.set(event, subscription);
    this.write({ type: "subscribe", ...subscription });
    return () => {
      stop();
      if (this.listeners.get(event)?.size || !this.topics.delete(event)) return;
      this.write({ type: "unsubscribe", ...subscription });
    };
  }

  /** An HTTP request with the token, for files in and out. Rejects with an `ApiError` if it is refused. */
  async fetch(path: string, init: RequestInit = {}): Promise<Response> {
    const headers = new Headers(init.headers);
    if (this.token !== undefined) headers.set("Authorization", `Bearer ${this.token}`);
    const response = await fetch(new URL(path, this.base), { ...init, headers });
    if (response.ok) return response;
    const { status, statusText: title } = response;
    const plain = { type: "about:blank", title, status, detail: `${status} ${title}` };
    throw new ApiError(await response.json().catch(() => plain));
  }

  /** Adds a DX7 file, a zip archive or a JSON patch to the library. Unlike `call`, it takes files of any size. */
  async importFile(file: Blob | Uint8Array, options: ImportOptions = {}): Promise<ImportReport> {
    const { name = (file as Partial<File>).name, programs } = options;
    const query = new URLSearchParams({
      ...name && { name },
      ...programs !== undefined && { programs: `${programs}` },
    });
    return await (await this.fetch(`/api/import?${query}`, { method: "POST", body: file as BodyInit })).json();
  }

  /** A voice or a bank as a DX7's sysex. Without a choice, the sound that part 1 is playing. */
  async exportDx7(choice: ExportChoice = {}): Promise<ExportedFile> {
    const response = await this.fetch("/api/export", { method: "POST", body: JSON.stringify(choice) });
    const { headers } = response;
    return {
      name: decodeURIComponent(headers.get("Content-Disposition")!.split("UTF-8''")[1]),
      bytes: new Uint8Array(await response.arrayBuffer()),
      warnings: JSON.parse(headers.get("Quadrature-Warnings")!),
    };
  }

  /** Where to open another of the service's sockets, such as `/ws/audio`. */
  socketUrl(path: string): URL {
    const url = new URL(path, this.base.href.replace(/^http/, "ws"));
    if (this.token !== undefined) url.searchParams.set("token", this.token);
    return url;
  }

  close(): void {
    this.closed = true;
    this.lose();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  private open(): void {
    const socket = this.socket = new WebSocket(this.socketUrl(this.path));
    socket.binaryType = "arraybuffer";
    socket.onmessage = ({ data }) => {
      this.heard = true;
      if (typeof data === "string") this.receive(JSON.parse(data));
      else this.emit("midi", new Uint8Array(data));
    };
    socket.onclose = socket.onerror = () => this.lose();
    this.watchForSilence();
  }

  private watchForSilence(): void {
    this.heard = false;
    this.timer = setTimeout(() => this.heard ? this.watchForSilence() : this.lose(), SILENCE_MS);
  }

  private lose(): void {
    clearTimeout(this.timer);
    const { socket, live } = this;
    [this.socket, this.live] = [undefined, false];
    if (socket) socket.onmessage = socket.onclose = socket.onerror = null;
    socket?.close();
    if (!this.closed) this.timer = setTimeout(() => this.open(), this.retryMs);
    this.retryMs = Math.min(2 * this.retryMs, LAST_RETRY_MS);
    for (const { reject } of this.pending.values()) reject(new Error("the connection closed before the reply came"));
    this.pending.clear();
    this.emit("lost", undefined);
    if (live) this.emit("connection", false);
  }

  private receive(message: ServerMessage): void {
    if (message.type === "state") return this.welcome(message);
    if (message.type === "reply" || message.type === "error") {
      const reply = this.pending.get(message.id);
      this.pending.delete(message.id);
      if (message.type === "reply") return reply?.resolve(message.result);
      return reply ? reply.reject(new ApiError(message.problem)) : this.emit("error", new ApiError(message.problem));
    }
    const before = this.state;
    this.latest = applyMessage(before, message);
    if (this.latest !== before) this.emit("state", this.latest);
    if (message.type === "params") this.emit("params", message.params);
    else if (message.type === "heartbeat" || message.type === "part_params") this.emit(message.type, message);
    else {this.emit(
        topicEvent(message.type, "part" in message ? message.part : 1),
        (message as Record<string, unknown>)[message.type],
      );}
  }

  private welcome({ type: _type, patches = [], multis = [], ...rest }: State & { type: "state" }): void {
    const state = { ...rest, patches, multis };
    const returned = !this.live;
    [this.latest, this.live, this.retryMs] = [state, true, FIRST_RETRY_MS];
    for (const subscription of returned ? this.topics.values() : []) this.write({ type: "subscribe", ...subscription });
    this.emit("state", state);
    if (returned) this.emit("connection", true);
  }

  private write(message: object): boolean {
    if (this.live) this.socket?.send(JSON.stringify(message));
    return this.live;
  }

  private listen(event: string, listener: (value: never) => void): () => void {
    const listeners = this.listeners.get(event) ?? new Set();
    this.listeners.set(event, listeners.add(listener));
    return () => void listeners.delete(listener);
  }

  private emit(event: string, value: unknown): void {
    for (const listener of [...this.listeners.get(event) ?? []]) listener(value as never);
  }
}
