/** Where the server may listen, and why it cannot. */
import { InputError } from "../../engine/errors/input_error.ts";
import { isLoopback } from "./access.ts";

export interface ServerOptions {
  /** Anything but loopback needs a token. */
  readonly host?: string;
  /** 0 picks a free one. */
  readonly port?: number;
  readonly token?: string;
  /** Seconds after which a client that has stalled is cut off: in a request, an answer or a socket. */
  readonly patience?: number;
}

export function listenError(error: unknown, host: string, port: number): InputError {
  const { code } = error as { code?: string };
  const cause = code === "EADDRINUSE" || error instanceof Deno.errors.AddrInUse
    ? "the port is in use, perhaps by another quadrature; choose another with --port"
    : code === "EACCES" || error instanceof Deno.errors.PermissionDenied
    ? "permission denied; choose a --port above 1023"
    : `--host must be a name or address of this machine (${(error as Error).message})`;
  return new InputError(`cannot listen on ${host} port ${port}: ${cause}`);
}

export function addressOf(
  { host = "127.0.0.1", port = 7400, token }: ServerOptions,
): { hostname: string; port: number } {
  if (token !== undefined && !/^[!-~]+$/.test(token)) {
    throw new InputError("a token is ASCII letters, digits and punctuation, with no spaces", { field: "token" });
  }
  if (token === undefined && !isLoopback(host)) {
    throw new InputError(`--host ${host} lets other machines in, so it needs --token`, { field: "token" });
  }
  return { hostname: host.replace(/^\[(.*)\]$/, "$1"), port };
}

/** Throws what `startServer` would, so that a command can give up before it opens any device. */
export function checkListening(options: ServerOptions): void {
  const { hostname, port } = addressOf(options);
  try {
    Deno.listen({ hostname, port }).close();
  } catch (error) {
    throw listenError(error, hostname, port);
  }
}
