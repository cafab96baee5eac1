/** A real instrument behind a real listening server, whose every answer is checked against its own OpenAPI document. */
import assert from "node:assert/strict";
import { z } from "zod";
import { type InstrumentOptions, LiveInstrument } from "../../instrument/instrument.ts";
import { LiveSynth } from "../../io/audio/live_synth.ts";
import { Recorder } from "../../io/audio/recorder.ts";
import type { Openers } from "../../io/audio/recovery/device_keeper.ts";
import { MidiPorts } from "../../io/midi/ports.ts";
import { Client } from "../../routes/client/client.ts";
import type { ServerOptions } from "../../routes/http/listening.ts";
import { type Server, startServer } from "../../routes/server.ts";
import { ScratchFolder } from "./scratch_folder.ts";
import { until } from "./until.ts";

// deno-lint-ignore no-explicit-any -- a test looks into whatever JSON comes back
export type Json = any;

let document: Json;
const validators = new Map<object, z.ZodType>();

function validatorFor(schema: object): z.ZodType {
  if (!validators.has(schema)) {
    const whole = JSON.stringify({ ...schema, $defs: document.components.schemas });
    validators.set(schema, z.fromJSONSchema(JSON.parse(whole.replaceAll("#/components/schemas/", "#/$defs/"))));
  }
  return validators.get(schema)!;
}

function assertDocumented(method: string, url: URL, response: Response, body: unknown): void {
  const mediaType = response.headers.get("Content-Type")!;
  const entry = Object.entries<Json>(document.paths).find(([path, methods]) =>
    new RegExp(`^${path.replace(/\{\w+\}/g, "[^/]+")}/?$`).test(url.pathname) && methods[method.toLowerCase()]
  )?.[1][method.toLowerCase()];
  if (!entry) return assert.equal(mediaType, "application/problem+json", `${method} ${url.pathname} is undocumented`);
  const content = (entry.responses[response.status] ?? entry.responses.default).content[mediaType];
  assert.ok(content, `${entry.operationId} answered ${response.status} with ${mediaType}`);
  if (mediaType.endsWith("json")) validatorFor(content.schema).parse(body);
}

export interface ApiOptions extends ServerOptions, Pick<InstrumentOptions, "name" | "data" | "start" | "now"> {
  /** Stands in for the sound card. Without it there is none. */
  readonly openers?: Openers;
  /** Called before the server starts. */
  opened?(instrument: LiveInstrument): void;
}

export class Api {
  readonly warnings: string[] = [];
  folder!: ScratchFolder;
  instrument!: LiveInstrument;
  server!: Server;
  private readonly cleanUp = new AsyncDisposableStack();

  static async start(options: ApiOptions = {}): Promise<Api> {
    const api = new Api();
    const { cleanUp } = api;
    try {
      api.folder = cleanUp.use(new ScratchFolder());
      const live = cleanUp.use(
        await LiveSynth.start({ backend: options.openers ? "system" : "none" }, options.openers),
      );
      const midi = cleanUp.use(await MidiPorts.open(live, { selection: "none" }));
      const recorder = cleanUp.adopt(new Recorder(live), async (recorder) => void await recorder.stop());
      const warn = (message: string) => api.warnings.push(message);
      api.instrument = cleanUp.use(
        await LiveInstrument.open({ live, midi, recorder, data: api.folder.path, warn, ...options }),
      );
      options.opened?.(api.instrument);
      api.server = cleanUp.use(await startServer(api.instrument, { port: 0, ...options }));
      document ??= await (await fetch(`${api.url}/openapi.json?token=${options.token}`)).json();
      return api;
    } catch (error) {
      await cleanUp.disposeAsync();
      throw error;
    }
  }

  get url(): string {
    return this.server.url;
  }

  /** `route` is such as `PUT /api/patch`. Text and bytes are sent as they are, and anything else as JSON. */
  async request(route: string, body?: unknown, headers: Record<string, string> = {}) {
    const [method, path] = [route.split(" ", 1)[0], route.replace(/^\w+ /, "")];
    const url = new URL(this.url + path);
    const raw = typeof body === "string" || body instanceof Uint8Array || body instanceof ReadableStream;
    const response = await fetch(url, { method, headers, body: raw ? body as BodyInit : JSON.stringify(body) });
    const answer: Json = response.headers.get("Content-Type")?.endsWith("json")
      ? await response.json()
      : await response.bytes();
    assertDocumented(method, url, response, answer);
    return { status: response.status, headers: response.headers, body: answer };
  }

  /** The answer to a request that must succeed. */
  async ok(route: string, body?: unknown): Promise<Json> {
    const answer = await this.request(route, body);
    assert.equal(answer.status, 200, `${route}: ${answer.body?.detail}`);
    return answer.body;
  }

  /** The problem for a request that must be refused. */
  async refused(status: number, cause: RegExp, route: string, body?: unknown): Promise<Json> {
    const answer = await this.request(route, body);
    assert.deepEqual([answer.status, answer.body.status], [status, status], `${route}: ${answer.body?.detail}`);
    assert.match(answer.body?.detail, cause);
    return answer.body;
  }

  /** The notes of the voices whose keys are down, lowest first. */
  async held(): Promise<number[]> {
    const voices: Json[] = await this.ok("GET /api/voices");
    return voices.filter(({ state }) => state === "held").map(({ note }) => note).sort((a, b) => a - b);
  }

  /** The frames at which sound follows a stretch of silence, from now on. */
  onsets(): number[] {
    const onsets: number[] = [];
    let lastSound = -Infinity;
    this.instrument.live.outputs.add(({ left, frame }) =>
      left.forEach((sample, at) => {
        if (Math.abs(sample) < 1e-3) return;
        if (frame + at - lastSound > 1000) onsets.push(frame + at);
        lastSound = frame + at;
      })
    );
    return onsets;
  }

  /** Waits until the audio thread has played up to a time on its clock. */
  async playedUntil(seconds: number): Promise<void> {
    const { live } = this.instrument;
    await until(() => live.state.frame / live.rate > seconds);
  }

  /** A typed client, which is closed with the server. */
  async client(): Promise<Client> {
    return this.cleanUp.use(await Client.connect(this.server.panelUrl));
  }

  /** A plain socket, which is closed with the server. */
  async socket(path = "/ws"): Promise<Listener> {
    const listener = this.cleanUp.use(new Listener(new WebSocket(this.url.replace("http", "ws") + path)));
    await until(() => listener.socket.readyState !== WebSocket.CONNECTING);
    return listener;
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.cleanUp.disposeAsync();
  }
}

/** Keeps all that a socket receives: text as parsed JSON, and binary frames as they are. */
export class Listener {
  readonly messages: Json[] = [];
  closeCode?: number;
  private read = 0;

  constructor(readonly socket: WebSocket) {
    socket.binaryType = "arraybuffer";
    socket.onmessage = ({ data }) => this.messages.push(typeof data === "string" ? JSON.parse(data) : data);
    socket.onclose = ({ code }) => this.closeCode = code;
  }

  send(message: object): void {
    this.socket.send(JSON.stringify(message));
  }

  /** The next message of a type, passing over others. */
  async next(type: string): Promise<Json> {
    this.read = await until(() => this.messages.findIndex((each, at) => at >= this.read && each.type === type) + 1);
    return this.messages[this.read - 1];
  }

  [Symbol.dispose](): void {
    this.socket.close();
  }
}
