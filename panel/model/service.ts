/** The connection to the instrument. */
import { effect, type Signal, signal } from "@preact/signals";
import { Client } from "../../routes/client/client.ts";
import type { State, TopicValues } from "../../routes/client/protocol.ts";
import { complain } from "./messages.ts";
import { selected } from "./selected.ts";

const RETRY_MS = 1000;

export const client = new Client(location.href);
export const connected = signal(false);

/** As it was last heard, so the panel stays readable while the service is away. */
export const state = signal<State | undefined>(undefined);

const hidden = signal(document.hidden);

document.addEventListener("visibilitychange", () => hidden.value = document.hidden);
client.on("connection", (live) => connected.value = live);
client.on("state", (latest) => {
  const { version, warnings } = (state.value ?? latest).status;
  // Another release has another parameter table, and a panel to match.
  if (latest.status.version !== version) return location.reload();
  for (const warning of latest.status.warnings) if (!warnings.includes(warning)) complain(warning);
  state.value = latest;
});
client.on("error", complain);

/** A part of the state. Nothing that uses this is drawn before the first connection. */
export function useInstrument<T>(select: (state: State) => T): T {
  return selected(state, (latest) => select(latest!));
}

/** A subscription that rests while the page is hidden, and falls back to `quiet` while the service is away. */
function follow<Name extends keyof TopicValues>(topic: Name, quiet: TopicValues[Name]): Signal<TopicValues[Name]> {
  const latest = signal(quiet);
  effect(() => hidden.value ? undefined : client.subscribe(topic, (value) => latest.value = value));
  connected.subscribe(() => latest.value = quiet);
  return latest;
}

export type Voices = TopicValues["voices"];
export type Output = TopicValues["scope"];
export type Levels = TopicValues["meters"];

export const voices = follow("voices", []);
export const output = follow("scope", { rate: 48000, left: [], right: [] });
export const levels = follow("meters", { left: 0, right: 0, input: 0 });

/** Keeps another of the service's sockets open whenever the service is there. Gives the function that ends it. */
export function stream(path: string, onMessage: (data: string | ArrayBuffer) => void): () => void {
  const resting = signal(false);
  return effect(() => {
    if (!connected.value || resting.value) return;
    const socket = Object.assign(new WebSocket(client.socketUrl(path)), { binaryType: "arraybuffer" });
    socket.onmessage = ({ data }) => onMessage(data);
    socket.onclose = () => {
      resting.value = true;
      setTimeout(() => resting.value = false, RETRY_MS);
    };
    return () => {
      socket.onmessage = socket.onclose = null;
      // Closing a socket that is still opening is logged as an error.
      if (socket.readyState === WebSocket.CONNECTING) socket.onopen = () => socket.close();
      else socket.close();
    };
  });
}
