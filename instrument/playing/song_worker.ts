/** Parses one large MIDI file and feeds its events to `WorkerFeed`, on a thread of its own. */
import { InputError, type InputErrorDetails } from "../../engine/errors/input_error.ts";
import { type MidiFile, packSong } from "../../io/files/midi_file.ts";
import { release } from "../../io/large_buffers.ts";
import { type FeedOptions, LocalFeed } from "./song_feed.ts";

export type FeedRequest = { readonly open: MidiFile } | { readonly prepare: FeedOptions } | { readonly take: number };

/** An error's class does not survive the trip between threads. */
export type FeedAnswer<Result> =
  | { readonly result: Result }
  | { readonly message: string; readonly details: InputErrorDetails };

let feed: LocalFeed;

function carryOut(request: FeedRequest): unknown {
  if ("take" in request) return feed.take(request.take);
  if ("prepare" in request) return feed.prepare(request.prepare);
  feed = new LocalFeed(packSong(request.open));
  release(request.open.bytes);
}

const scope = self as unknown as Worker;
scope.onmessage = ({ data }) => {
  try {
    scope.postMessage({ result: carryOut(data) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    scope.postMessage({ message: error.message, details: error.details });
  }
};
