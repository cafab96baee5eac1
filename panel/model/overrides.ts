/** The controls that do nothing just now, because something else sets what they would. */
import { signal } from "@preact/signals";
import { isSynced } from "../../engine/parameters/synced.ts";
import type { Heartbeat } from "../../routes/client/protocol.ts";
import { client } from "./service.ts";
import { valueOf } from "./sound.ts";

const TEMPO_SETTERS = { internal: undefined, clock: "Clock", file: "Song", jack: "JACK" };

const tempoSource = signal<Heartbeat["clock"]["source"]>("internal");
client.on("heartbeat", ({ clock }) => tempoSource.value = clock.source);
client.on("connection", () => tempoSource.value = "internal");

/** In a word, what is in a parameter's place. Nothing while it is live. */
export function overriderOf(id: string): string | undefined {
  if (id === "master.tempo") return TEMPO_SETTERS[tempoSource.value];
  return isSynced(id, valueOf) ? "Sync" : undefined;
}
