/** The bridge's connection to a running service, kept up for as long as the bridge runs. */
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../../engine/errors/input_error.ts";
import { Canvas } from "../canvas.ts";
import { FRAME_BYTES, type Picture } from "../frame.ts";
import type { EncoderGesture } from "../gesture.ts";
import { drawMessage } from "../layout.ts";

const RETRY_MILLISECONDS = 500;
/** The service speaks every two seconds. A pulled cable closes nothing, so silence is the only sign of it. */
const SILENCE_MILLISECONDS = 7000;

export interface LinkOptions {
  readonly url: URL;
  readonly token?: string;
  readonly show: (picture: Picture) => void;
  readonly silenceMilliseconds?: number;
}

/** Dimmed, since it may stand for hours. */
export function waitingPicture(url: URL): Picture {
  const canvas = new Canvas();
  drawMessage(canvas, { title: "quadrature", text: `Waiting for the synth at ${url.host}` });
  return { frame: canvas.frame, dimmed: true };
}

export class Link {
  private socket?: WebSocket;
  private readonly patience: number;

  constructor(private readonly options: LinkOptions) {
    this.patience = options.silenceMilliseconds ?? SILENCE_MILLISECONDS;
  }

  /** Dropped while the service is away: it would act on a page that the player never saw. */
  send(gesture: EncoderGesture): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(gesture));
  }

  /** Runs until `stop` aborts. Rejects if the service refuses the bridge, which no waiting would cure. */
  async run(stop: AbortSignal): Promise<void> {
    while (!stop.aborted) {
      this.options.show(waitingPicture(this.options.url));
      if (await this.knock(stop) && !stop.aborted) await this.listen(stop);
      await sleep(RETRY_MILLISECONDS, undefined, { signal: stop }).catch(() => {});
    }
  }

  private address(path: string): URL {
    const { url, token } = this.options;
    return new URL(token === undefined ? path : `${path}?${new URLSearchParams({ token })}`, url);
  }

  /** A WebSocket that fails does not say why, so HTTP is asked first. */
  private async knock(stop: AbortSignal): Promise<boolean> {
    const { url } = this.options;
    const signal = AbortSignal.any([stop, AbortSignal.timeout(this.patience)]);
    const response = await fetch(this.address("/api/oled"), { signal }).catch(() => undefined);
    await response?.body?.cancel();
    if (!response || response.status >= 500) return false;
    if (response.ok) return true;
    const cause = response.status === 401
      ? "the token is missing or wrong; give the service's with --token"
      : `it answered ${response.status}; check that --url is what quadrature serve printed`;
    throw new InputError(`${url.origin} refused the display: ${cause}`);
  }

  private async listen(stop: AbortSignal): Promise<void> {
    const socket = this.socket = new WebSocket(this.address("/ws/oled"));
    const { promise: ended, resolve } = Promise.withResolvers<void>();
    const end = (): void => resolve();
    let silence = setTimeout(end, this.patience);
    let picture: Picture = { frame: new Uint8Array(FRAME_BYTES), dimmed: false };
    socket.binaryType = "arraybuffer";
    socket.onopen = () => socket.send(JSON.stringify({ watch: "brightness" }));
    socket.onmessage = ({ data }) => {
      clearTimeout(silence);
      silence = setTimeout(end, this.patience);
      this.options.show(picture = updated(picture, data));
    };
    socket.onclose = socket.onerror = end;
    stop.addEventListener("abort", end);
    await ended;
    stop.removeEventListener("abort", end);
    clearTimeout(silence);
    socket.onmessage = null;
    socket.close();
  }
}

function updated(picture: Picture, message: string | ArrayBuffer): Picture {
  if (typeof message !== "string") {
    return message.byteLength === FRAME_BYTES ? { ...picture, frame: new Uint8Array(message) } : picture;
  }
  const { type, dimmed } = JSON.parse(message);
  return type === "brightness" ? { ...picture, dimmed } : picture;
}
