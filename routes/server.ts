/** Puts an instrument on the network. */
import type { LiveInstrument } from "../instrument/instrument.ts";
import { createApp } from "./http/app.ts";
import { addressOf, listenError, type ServerOptions } from "./http/listening.ts";
import { Sockets } from "./socket/sockets.ts";

/** How long requests under way may take to finish once the server is closing. */
const GRACE_MS = 1000;

export interface Server extends AsyncDisposable {
  /** Such as `http://127.0.0.1:7400`. */
  readonly url: string;
  /** The link for a browser, with the token if there is one. */
  readonly panelUrl: string;
  close(): Promise<void>;
}

/** Listens, or throws an `InputError` that says why it cannot. */
export function startServer(instrument: LiveInstrument, options: ServerOptions = {}): Server {
  const { hostname: host, port } = addressOf(options);
  const { token } = options;
  const sockets = new Sockets(instrument);
  const app = createApp(instrument, sockets, { host, token });
  let server: Deno.HttpServer<Deno.NetAddr>;
  try {
    server = Deno.serve({ hostname: host, port, onListen(): void {} }, (request) => app.fetch(request));
  } catch (error) {
    sockets.close();
    throw listenError(error, host, port);
  }

  const shown = host === "0.0.0.0" || host === "::" ? Deno.hostname() : host.includes(":") ? `[${host}]` : host;
  const url = `http://${shown}:${server.addr.port}`;
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> =>
    closing ??= (async () => {
      sockets.close();
      const late = Promise.withResolvers<void>();
      const timer = setTimeout(late.resolve, GRACE_MS);
      await Promise.race([server.shutdown(), late.promise]);
      clearTimeout(timer);
      server.unref();
    })();
  const panelUrl = token === undefined ? `${url}/` : `${url}/?token=${encodeURIComponent(token)}`;
  return { url, panelUrl, close, [Symbol.asyncDispose]: close };
}
