/** One open socket, written to without ever waiting for it. */

/** With more than this unsent, a client misses what can be missed. */
const LAGGING_BYTES = 128 * 1024;
/** With more than this beside its largest message, it is not reading at all. */
const HOPELESS_BYTES = 8 * 1024 * 1024;

export type SocketFrame = string | Uint8Array<ArrayBuffer> | Float32Array<ArrayBuffer>;

/** What a peer needs of a WebSocket. */
interface Wire {
  binaryType: string;
  readonly readyState: number;
  readonly bufferedAmount: number;
  addEventListener(type: "message", listener: (event: { data: unknown }) => void): void;
  addEventListener(type: "close" | "error", listener: () => void): void;
  send(frame: SocketFrame): void;
  close(code: number, reason: string): void;
}

export class Peer {
  private readonly ended = new AbortController();
  /** Aborts as soon as the socket is closed from either end, without waiting for the other to agree. */
  readonly closed: AbortSignal = this.ended.signal;
  private readonly held: string[] = [];
  private heldBytes = 0;
  /** Of the messages since it last had nothing unsent. A library's list can be of any size. */
  private largestBytes = 0;

  constructor(private readonly socket: Wire, private readonly onDropped: () => void) {
    socket.binaryType = "arraybuffer";
    for (const event of ["close", "error"] as const) socket.addEventListener(event, () => this.ended.abort());
  }

  get lagging(): boolean {
    return this.socket.bufferedAmount > LAGGING_BYTES;
  }

  private get hopeless(): boolean {
    return this.socket.bufferedAmount + this.heldBytes > HOPELESS_BYTES + this.largestBytes;
  }

  onMessage(listener: (data: string | ArrayBuffer) => void): void {
    this.socket.addEventListener("message", ({ data }) => {
      if (!this.closed.aborted) listener(data as string | ArrayBuffer);
    });
  }

  onClose(listener: () => void): void {
    if (this.closed.aborted) listener();
    else this.closed.addEventListener("abort", listener);
  }

  /** For what must arrive. A client that has stopped reading is dropped instead. */
  send(frame: SocketFrame): void {
    if (this.closed.aborted || this.socket.readyState !== WebSocket.OPEN) return;
    if (this.hopeless) {
      this.onDropped();
      return this.close(1008, "you are not reading what is sent to you");
    }
    const before = this.socket.bufferedAmount;
    this.socket.send(frame);
    this.largestBytes = Math.max(before > 0 ? this.largestBytes : 0, this.socket.bufferedAmount - before);
  }

  /** As `send`, but it waits for `sendHeld`, and counts as unsent until then. */
  hold(text: string): void {
    if (this.hopeless) return this.send(text);
    this.held.push(text);
    this.heldBytes += text.length;
  }

  sendHeld(): void {
    this.heldBytes = 0;
    for (const text of this.held.splice(0)) this.send(text);
  }

  /** For what something newer will replace. Gives false if the client is behind, and so was not sent it. */
  offer(frame: SocketFrame): boolean {
    if (this.lagging) return false;
    this.send(frame);
    return true;
  }

  close(code: number, reason: string): void {
    if (this.closed.aborted) return;
    this.ended.abort();
    this.socket.close(code, reason);
  }
}
