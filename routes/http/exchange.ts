/** Carries a `Request` in from a connection and a `Response` out, and gives up on a client that stops halfway. */
import type { IncomingMessage, ServerResponse } from "node:http";
import { Refusal } from "../../io/refusal.ts";

/** Each slice of an answer has a deadline of its own, so that a long answer can cross a slow network. */
const SLICE_BYTES = 64 * 1024;

/** Settles as `step` does, or with what `late` gives or throws once `seconds` have passed. */
async function within<T>(seconds: number, step: Promise<T>, late: () => T): Promise<T> {
  const expired = Promise.withResolvers<void>();
  const timer = setTimeout(expired.resolve, 1000 * seconds);
  try {
    return await Promise.race([step, expired.promise.then(late)]);
  } finally {
    clearTimeout(timer);
  }
}

export class Exchange {
  /** Absent if the request has no body. */
  private readonly chunks?: AsyncIterator<Uint8Array>;
  private stalled = false;

  /** @param patience How many seconds the client may send or read nothing. A slow one has all the time it needs. */
  constructor(
    private readonly incoming: IncomingMessage,
    private readonly outgoing: ServerResponse,
    private readonly patience: number,
  ) {
    const { headers } = incoming;
    if (Number(headers["content-length"]) > 0 || "transfer-encoding" in headers) {
      this.chunks = incoming[Symbol.asyncIterator]();
    }
  }

  /** Throws a `TypeError` for what a `Request` cannot hold, such as the method TRACE. */
  request(): Request {
    const { method, url = "/", headers, rawHeaders } = this.incoming;
    // The access rules refuse a Host that is no name.
    const origin = URL.parse(`http://${headers.host ?? "localhost"}`)?.origin ?? "http://localhost";
    const pairs: [string, string][] = [];
    for (let at = 0; at < rawHeaders.length; at += 2) pairs.push([rawHeaders[at], rawHeaders[at + 1]]);
    const gone = new AbortController();
    this.outgoing.once("close", () => this.outgoing.writableEnded || gone.abort());
    const body = this.chunks && method !== "GET" && method !== "HEAD" ? this.body() : null;
    // In a URL a backslash would become a slash, and many DX7 voices have one in their name.
    const target = (url.startsWith("/") ? origin + url : url).replaceAll("\\", "%5C");
    return new Request(target, { method, headers: pairs, body, signal: gone.signal });
  }

  /** Never rejects: an answer that cannot be sent whole ends the connection, which is how the client learns of it. */
  async respond({ status, headers, body }: Response): Promise<void> {
    const { incoming, outgoing } = this;
    const { socket } = incoming;
    try {
      outgoing.statusCode = status;
      for (const [name, value] of headers) outgoing.appendHeader(name, value);
      if (this.stalled) outgoing.setHeader("Connection", "close");
      const whole = body && !headers.has("Content-Length") ? await new Response(body).bytes() : undefined;
      if (whole) outgoing.setHeader("Content-Length", whole.length);
      // Leaving the loop early closes the file behind the stream.
      for await (const chunk of whole ? [whole] : body ?? []) {
        for (let at = 0; at < chunk.length; at += SLICE_BYTES) {
          await this.sent((done) => outgoing.write(chunk.subarray(at, at + SLICE_BYTES), done));
        }
      }
      await this.sent((done) => outgoing.end(done));
      // A client that is refused halfway through its upload may not read the refusal until it has sent the rest.
      while (!this.stalled && await this.nextChunk());
    } catch {
      socket.destroy();
    }
  }

  private body(): ReadableStream<Uint8Array> {
    return new ReadableStream({
      pull: async (stream) => {
        const chunk = await this.nextChunk();
        if (chunk) stream.enqueue(chunk);
        else stream.close();
      },
    }, { highWaterMark: 0 });
  }

  private async nextChunk(): Promise<Uint8Array | undefined> {
    if (!this.chunks) return;
    const { value } = await within(this.patience, this.chunks.next(), () => {
      this.stalled = true;
      throw new Refusal("timeout", `the request body stopped coming for ${this.patience} s; send it again, whole`);
    });
    return value;
  }

  /** Waits until the system has taken what `write` hands over. Throws if the client has gone, or does not read. */
  private async sent(write: (done: (error?: Error | null) => void) => void): Promise<void> {
    const { outgoing } = this;
    const taken = Promise.withResolvers<boolean>();
    const lost = (): void => taken.resolve(outgoing.writableFinished);
    if (outgoing.destroyed) lost();
    outgoing.once("close", lost);
    write((error) => taken.resolve(!error));
    const succeeded = await within(this.patience, taken.promise, () => false);
    outgoing.off("close", lost);
    if (!succeeded) throw new Error("the client is not reading");
  }
}
