/** HTTP by hand, for what `fetch` and `WebSocket` will not do: send any `Host`, or stop reading. */

const UPGRADE = {
  "Connection": "Upgrade",
  "Upgrade": "websocket",
  "Sec-WebSocket-Version": "13",
  "Sec-WebSocket-Key": "AAAAAAAAAAAAAAAAAAAAAA==",
};

export class RawConnection {
  status = 0;

  private constructor(readonly connection: Deno.TcpConn) {}

  /** Connects to a server on this machine, and sends some text. */
  static async begin(url: string, text: string): Promise<RawConnection> {
    const raw = new RawConnection(await Deno.connect({ hostname: "127.0.0.1", port: Number(new URL(url).port) }));
    await raw.write(text);
    return raw;
  }

  /** Sends a request, and reads no further than the head of the answer. */
  static async open(
    url: string,
    route: string,
    headers: Record<string, string> = {},
    body?: Uint8Array,
  ): Promise<RawConnection> {
    const fields = Object.entries({
      Host: new URL(url).host,
      ...(route.startsWith("GET /ws") && UPGRADE),
      ...(body && { "Content-Length": body.length }),
      ...headers,
    });
    const lines = [`${route} HTTP/1.1`, ...fields.map((field) => field.join(": ")), "\r\n"];
    const raw = await RawConnection.begin(url, lines.join("\r\n"));
    if (body) await raw.write(body);
    let head = "";
    const byte = new Uint8Array(1);
    while (!head.endsWith("\r\n\r\n") && await raw.connection.read(byte)) head += String.fromCharCode(byte[0]);
    raw.status = Number(head.split(" ")[1]);
    return raw;
  }

  /** Sends a WebSocket text frame of up to 125 bytes, masked with zeros. */
  send(message: object): Promise<void> {
    const text = new TextEncoder().encode(JSON.stringify(message));
    return this.write(Uint8Array.of(0x81, 0x80 | text.length, 0, 0, 0, 0, ...text));
  }

  /** All that comes until the server ends the connection. */
  async rest(): Promise<string> {
    const buffer = new Uint8Array(65_536);
    let text = "";
    for (let count; (count = await this.connection.read(buffer).catch(() => null));) {
      text += new TextDecoder().decode(buffer.subarray(0, count));
    }
    return text;
  }

  [Symbol.dispose](): void {
    this.connection.close();
  }

  async write(content: Uint8Array | string): Promise<void> {
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    for (let sent = 0; sent < bytes.length;) sent += await this.connection.write(bytes.subarray(sent));
  }
}

export async function statusOf(url: string, route: string, headers?: Record<string, string>): Promise<number> {
  using raw = await RawConnection.open(url, route, headers);
  return raw.status;
}
