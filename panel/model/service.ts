/** The connection to the instrument. */
import { batch, computed, effect, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import { type Multi, MULTI_FORMAT } from "../../engine/multi/multi.ts";
import { Client } from "../../routes/client/client.ts";
import { soundOf } from "../../routes/client/mirror.ts";
import type { State, TopicValues } from "../../routes/client/protocol.ts";
import { gestureName } from "./gestures.ts";
import { complain } from "./messages.ts";
import { changeBetween, type PartChange } from "./part_changes.ts";
import { remembered } from "./remembered.ts";
import { Roster } from "./roster.ts";
import { selected } from "./selected.ts";

const RETRY_MS = 1000;

/** What cannot be said to go on while the service is away. */
const NOTHING_UNDER_WAY = {
  recording: null,
  playback: null,
  learning: [],
  history: { undo: null, redo: null },
} satisfies Partial<State>;

export const client = new Client(location.href, { gesture: gestureName, lists: false });
export const connected = signal(false);

/** As it was last heard, so the panel stays readable while the service is away. */
export const state = signal<State | undefined>(undefined);

export const roster = new Roster(remembered("sessionStorage", "part", 1));
export const chosenSound = computed(() => soundOf(state.value!, roster.chosen.value));

export const demoPlays = computed(() => state.value?.playback?.name === "the demo");

const hidden = signal(document.hidden);

export function multiOf(from: State): Multi {
  const { name, description, tags, params, parts } = from.multi;
  const whole = parts.map((part, index) => ({ ...part, patch: soundOf(from, index + 1).patch }));
  return { format: MULTI_FORMAT, name, description, tags, params, parts: whole };
}

/** The parts and their sounds come in separate messages. Between those, a sound could be shown as another part's. */
function isWhole(latest: State): boolean {
  const { multi: { parts }, other_sounds } = latest;
  return parts.length === other_sounds.length + 1 &&
    parts.every(({ name }, index) => name === soundOf(latest, index + 1).patch.name);
}

function publish(latest: State): void {
  const before = state.value;
  const change: PartChange | undefined = !before
    ? { kind: "replaced" }
    : before.multi === latest.multi
    ? undefined
    : changeBetween(multiOf(before), multiOf(latest), roster.leaving);
  batch(() => {
    if (change) roster.follow(change, latest.multi.parts.length);
    state.value = latest;
  });
}

document.addEventListener("visibilitychange", () => hidden.value = document.hidden);
client.on("connection", (live) =>
  batch(() => {
    connected.value = live;
    if (!live) state.value &&= { ...state.value, ...NOTHING_UNDER_WAY };
  }));
client.on("state", (latest) => {
  const { version, warnings } = (state.value ?? latest).status;
  // Another release has another parameter table, and a panel to match.
  if (latest.status.version !== version) return location.reload();
  if (!isWhole(latest)) return;
  for (const warning of latest.status.warnings) if (!warnings.includes(warning)) complain(warning);
  publish(latest);
});
client.on("error", complain);

/** A part of the state. Nothing that uses this is drawn before the first connection. */
export function useInstrument<T>(select: (state: State) => T): T {
  return selected(state, (latest) => select(latest!));
}

/** A subscription that rests while the page is hidden, and falls back to `quiet` while the service is away. */
export function follow<Name extends keyof TopicValues>(
  topic: Name,
  quiet: TopicValues[Name],
  { wanted, part }: { readonly wanted?: ReadonlySignal<boolean>; readonly part?: ReadonlySignal<number> } = {},
): Signal<TopicValues[Name]> {
  const latest = signal(quiet);
  effect(() => {
    latest.value = quiet;
    if (hidden.value || wanted?.value === false) return;
    return client.subscribe<keyof TopicValues>(
      topic,
      (value) => latest.value = value as TopicValues[Name],
      part?.value,
    );
  });
  connected.subscribe(() => latest.value = quiet);
  return latest;
}

export type Voices = TopicValues["voices"];
export type Output = TopicValues["scope"];
export type Levels = TopicValues["meters"];

/** The chosen part's. */
export const voices = follow("voices", [], { wanted: computed(() => state.value !== undefined), part: roster.chosen });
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
