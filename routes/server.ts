/** Puts an instrument on the network. */
import type { LiveInstrument } from "../instrument/instrument.ts";
import { createApp } from "./http/app.ts";
import { Connections } from "./http/connections.ts";
import { addressOf, listenError, type ServerOptions } from "./http/listening.ts";
import { Sockets } from "./socket/sockets.ts";

/** How long requests under way may take to finish once the server is closing. */
const GRACE_MS = 1000;
const PATIENCE_SECONDS = 30;

export interface Server extends AsyncDisposable {
  /** Such as `http://127.0.0.1:7400`. */
  readonly url: string;
  /** The link for a browser, with the token if there is one. */
  readonly panelUrl: string;
  close(): Promise<void>;
}

/** Listens, or throws an `InputError` that says why it cannot. */
export async function startServer(instrument: LiveInstrument, options: ServerOptions = {}): Promise<Server> {
  const { hostname: host, port } = addressOf(options);
  const { token, patience = PATIENCE_SECONDS } = options;
  const sockets = new Sockets(instrument, patience);
  const connections = new Connections(createApp(instrument, sockets, { host, token }).fetch, patience);
  const boundPort = await connections.listen(host, port).catch((error) => {
    sockets.close();
    throw listenError(error, host, port);
  });

  const shown = host === "0.0.0.0" || host === "::" ? Deno.hostname() : host.includes(":") ? `[${host}]` : host;
  const url = `http://${shown}:${boundPort}`;
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => {
    if (!closing) sockets.close();
    return closing ??= connections.close(GRACE_MS);
  };
  const panelUrl = token === undefined ? `${url}/` : `${url}/?token=${encodeURIComponent(token)}`;
  return { url, panelUrl, close, [Symbol.asyncDispose]: close };
}
