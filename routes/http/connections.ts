/**
 * The listening socket and its connections. They are `node:http`'s and `ws`'s, because `Deno.serve` cannot end a
 * connection: neither one whose headers never finish, nor a WebSocket whose client has stopped reading.
 */
import type { Buffer } from "node:buffer";
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerOptions, ServerResponse } from "node:http";
import type { AddressInfo, Socket } from "node:net";
import { type WebSocket, WebSocketServer } from "ws";
import { MEBIBYTE } from "../../io/files/disk.ts";
import { problem, problemResponse } from "../protocol/problem.ts";
import { Exchange } from "./exchange.ts";
import { escapeRequestLine } from "./request_line.ts";

/** A browser sends the cookies of every program on the same host. */
const LARGEST_HEADERS = 64 * 1024;
/** Well above any stream's own limit, which a client is told of in words. */
const LARGEST_FRAME = 64 * MEBIBYTE;
/** After this long in silence, the system asks whether the machine at the other end is still there. */
const PROBE_AFTER_MS = 60_000;

/** What a handler is given beside the request. */
export interface Connection {
  /** Makes it a WebSocket, after which the handler's answer is not sent. Gives nothing if it did not ask to be one. */
  upgrade(): WebSocket | undefined;
}

export type Handler = (request: Request, connection: Connection) => Response | Promise<Response>;

export class Connections {
  private readonly server: Server;
  private readonly open = new Set<Socket>();
  private readonly upgrader = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: LARGEST_FRAME,
    // One message a turn of the event loop, so that a flood from one client holds up no other.
    allowSynchronousEvents: false,
  });

  /** @param patience How many seconds a client may take over its headers, or stall in a request or an answer. */
  constructor(private readonly handler: Handler, private readonly patience: number) {
    this.server = createServer({
      headersTimeout: Math.ceil(1000 * patience),
      connectionsCheckingInterval: Math.ceil(1000 * patience / 10),
      // A large upload may be slow, and a script may rest for as long as it likes between requests.
      requestTimeout: 0,
      keepAliveTimeout: 0,
      keepAlive: true,
      keepAliveInitialDelay: PROBE_AFTER_MS,
      maxHeaderSize: LARGEST_HEADERS,
      requireHostHeader: false,
      // A request that is typed into netcat, or printed by a microcontroller, may end its lines without a CR.
      insecureHTTPParser: true,
      // Some clients offer HTTP/2 this way with every request.
      shouldUpgradeCallback: ({ headers }: IncomingMessage) => /websocket/i.test(headers.upgrade ?? ""),
    } as ServerOptions);
    const [parse] = this.server.listeners("connection");
    this.server.removeAllListeners("connection");
    this.server.on("connection", (socket) => this.accept(socket, () => parse.call(this.server, socket)));
    // Whatever goes wrong with a connection ends only that one.
    this.server.on("request", (incoming, outgoing) => this.answer(incoming, outgoing).catch(() => outgoing.destroy()));
    this.server.on("upgrade", (incoming, socket, head) => {
      socket.on("error", () => socket.destroy());
      this.answerUpgrade(incoming, head).catch(() => socket.destroy());
    });
    // With a listener, `ws` leaves the refusal of a bad handshake to the handler.
    this.upgrader.on("wsClientError", () => {});
  }

  /** Gives the port. */
  async listen(host: string, port: number): Promise<number> {
    await once(this.server.listen({ host, port }), "listening");
    // Failing to accept one connection, as when no more files can be opened, must not end the music.
    this.server.on("error", (error) => console.error(`quadrature: cannot accept a connection: ${error.message}`));
    return (this.server.address() as AddressInfo).port;
  }

  /** Takes no more connections, and cuts off those that have not ended after `graceMs`. */
  async close(graceMs: number): Promise<void> {
    const ends = Array.from(this.open, (socket) => new Promise((resolve) => socket.once("close", resolve)));
    const timer = setTimeout(() => this.open.forEach((socket) => socket.destroy()), graceMs);
    await Promise.all([new Promise((resolve) => this.server.close(resolve)), ...ends]);
    clearTimeout(timer);
  }

  /** The server's own parser gets a connection only once its first bytes have been made fit for it. */
  private accept(socket: Socket, parse: () => void): void {
    const drop = (): void => void socket.destroy();
    const silence = setTimeout(drop, 1000 * this.patience);
    this.open.add(socket);
    socket.on("error", drop).on("end", drop).once("close", () => {
      clearTimeout(silence);
      this.open.delete(socket);
    });
    socket.once("data", (start: Buffer) => {
      clearTimeout(silence);
      socket.off("error", drop).off("end", drop).pause().unshift(escapeRequestLine(start));
      parse();
      socket.resume();
    });
  }

  private async answer(incoming: IncomingMessage, outgoing: ServerResponse, head?: Buffer): Promise<void> {
    const exchange = new Exchange(incoming, outgoing, this.patience);
    let request: Request;
    try {
      request = exchange.request();
    } catch (error) {
      return exchange.respond(problemResponse(problem(400, `the request cannot be read: ${(error as Error).message}`)));
    }
    let upgraded: WebSocket | undefined;
    const upgrade = (): WebSocket | undefined => {
      if (head) this.upgrader.handleUpgrade(incoming, incoming.socket, head, (socket) => upgraded = socket);
      return upgraded;
    };
    const response = await this.handler(request, { upgrade });
    if (upgraded) return;
    if (head) outgoing.assignSocket(incoming.socket);
    await exchange.respond(response);
    if (head) incoming.socket.destroySoon();
  }

  /** The server has let go of such a connection, so a refusal is its last answer. */
  private answerUpgrade(incoming: IncomingMessage, head: Buffer): Promise<void> {
    return this.answer(incoming, Object.assign(new ServerResponse(incoming), { shouldKeepAlive: false }), head);
  }
}
