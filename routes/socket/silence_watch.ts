import type { WebSocket } from "ws";

/**
 * Notices a client that sends nothing and answers no ping. It waits for no send to finish, since none does once the
 * client has stopped reading.
 */
export class SilenceWatch {
  /** When the client was last heard, by `performance.now`. */
  heardAt = performance.now();
  private timer: ReturnType<typeof setTimeout>;

  constructor(private readonly socket: WebSocket, private readonly seconds: number, private readonly gone: () => void) {
    for (const event of ["message", "ping", "pong"]) socket.on(event, () => this.heardAt = performance.now());
    socket.once("close", () => clearTimeout(this.timer));
    this.timer = setTimeout(() => this.pingIfSilent(), this.halfMs);
  }

  private get halfMs(): number {
    return 1000 * this.seconds / 2;
  }

  private pingIfSilent(): void {
    const { heardAt } = this;
    const left = heardAt + this.halfMs - performance.now();
    if (left > 0) {
      this.timer = setTimeout(() => this.pingIfSilent(), left);
      return;
    }
    this.socket.ping();
    // The wait counts from the ping, so a service that was itself suspended blames nobody.
    this.timer = setTimeout(() => this.heardAt === heardAt ? this.gone() : this.pingIfSilent(), this.halfMs);
  }
}
