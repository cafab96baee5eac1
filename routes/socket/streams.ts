import { InputError } from "../../engine/errors/input_error.ts";
import type { LiveInstrument } from "../../instrument/instrument.ts";
import { unlessHung } from "../../io/waiting.ts";
import { audioStream } from "./audio_stream.ts";
import { oledStream } from "./oled_stream.ts";
import { openSession } from "./session.ts";
import type { Stream } from "./sockets.ts";

/** The typed client gives up on a socket that is silent for 4 s. */
const LIST_PATIENCE_SECONDS = 3;

type Query = Readonly<Record<string, string | undefined>>;

async function sessionFor({ lists = "true" }: Query, { patches, multis }: LiveInstrument): Promise<Stream> {
  if (lists !== "true" && lists !== "false") {
    throw new InputError(`"lists" takes true or false`, { field: "lists", allowed: "true, false" });
  }
  const wantsLists = lists === "true";
  if (wantsLists && patches.catalog.unread + multis.catalog.unread > 0) {
    await unlessHung(Promise.all([patches.listed(), multis.listed()]), LIST_PATIENCE_SECONDS);
  }
  return (peer, hub) => openSession(peer, hub, wantsLists);
}

/** Every WebSocket by its path, and what to do with one that was opened with this query. */
export const STREAMS: Readonly<Record<string, (query: Query, instrument: LiveInstrument) => Stream | Promise<Stream>>> =
  {
    "/ws": sessionFor,
    "/ws/audio": () => audioStream,
    "/ws/oled": () => oledStream,
  };
