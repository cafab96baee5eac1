/** Plays a MIDI file on the live instrument, a little ahead at a time, so that any length fits the schedule. */
import type { SynthState } from "../../engine/state/state.ts";
import { BusyError, type LiveEvent } from "../../io/audio/link/event_writer.ts";
import type { OpenSource } from "../../io/audio/sources.ts";
import { type MidiFile, packSong } from "../../io/files/midi_file.ts";
import type { StreamedSong } from "../../io/files/song.ts";
import type { InstrumentContext } from "../context/context.ts";
import type { Scheduler } from "../context/scheduler.ts";
import type { Settings } from "../settings/settings.ts";
import type { CurrentMulti } from "../sound/current_multi.ts";
import { type FeedOptions, LocalFeed, type SongFeed, type SongPlan } from "./song_feed.ts";
import type { Loop } from "./song_loop.ts";
import { WorkerFeed } from "./worker_feed.ts";

/** In seconds: time for the first events to reach the audio thread, and how long this thread may then be held up. */
const LEAD_IN = 0.1;
const LOOK_AHEAD = 1;

/** In bytes. A file up to this size is read in less time than a worker takes to start. */
const LARGEST_QUICK_FILE = 16_384;

/** How many seconds a song's last notes may ring before its controllers are reset. */
const LONGEST_RING = 3;

export interface Playing {
  readonly name: string;
  /** When the song begins on the audio clock, and how long it lasts, in seconds. */
  readonly start: number;
  readonly duration: number;
  /** The length of a pass, if it repeats until it is stopped. */
  readonly loop: Loop | null;
  /** What was wrong with the file, or is left out of it. */
  readonly warnings: readonly string[];
}

export type PlayOptions = Omit<FeedOptions, "channel" | "parts">;

interface Run {
  readonly playing: Playing;
  readonly feed: SongFeed;
  readonly source: OpenSource;
  readonly tag: number;
  readonly end: PromiseWithResolvers<void>;
  readonly reset?: LiveEvent;
  /** When the first event that is still in the feed comes. */
  next: number;
  /** Taken from the song, and not yet accepted. */
  batch: LiveEvent[];
  sending: boolean;
}

function isQuiet({ parts, tails }: SynthState): boolean {
  return tails === 0 && parts.every(({ voices }) => voices.every(({ state }) => state === "idle"));
}

export class SongPlayback {
  private run?: Run;
  /** A large song that is being read, while any other plays on. */
  private coming?: SongFeed;
  /** Set after a song whose controllers would otherwise stay on the keyboard, such as a fade to silence. */
  private owed?: { readonly reset: LiveEvent; readonly by: number };

  constructor(
    private readonly context: InstrumentContext,
    private readonly helpers: { schedule: Scheduler; settings: Settings; multi: CurrentMulti },
  ) {
    context.defer(context.live.ticks.add(() => this.advance()));
    context.defer(() => this.stop());
  }

  get current(): Playing | null {
    return this.run?.playing ?? null;
  }

  /** Resolves when the song now playing ends or is stopped. */
  get finished(): Promise<void> {
    return this.run?.end.promise ?? Promise.resolve();
  }

  /** Starts a song in place of any that is playing. */
  async play(song: StreamedSong, name: string, options: PlayOptions = {}): Promise<Playing> {
    this.expect(undefined);
    const feed = new LocalFeed(song);
    return await this.start(feed, feed.prepare(this.withListeners(options)), name);
  }

  /**
   * The same for a file, whose bytes it may take away. It is refused if a stop or another song comes while it is read.
   *
   * @param makeWay Called once the file is known to be good, and before the parts that will play it are looked at.
   */
  async playFile(file: MidiFile, options: PlayOptions = {}, makeWay?: () => Promise<void>): Promise<Playing> {
    if (file.bytes.length <= LARGEST_QUICK_FILE) {
      const song = packSong(file);
      await makeWay?.();
      return await this.play(song, file.source, options);
    }
    const feed = new WorkerFeed(file.source);
    this.expect(feed);
    try {
      await feed.open(file);
      await makeWay?.();
      const plan = await feed.prepare(this.withListeners(options));
      this.coming = undefined;
      return await this.start(feed, plan, file.source);
    } catch (error) {
      if (this.run?.feed !== feed) feed.close();
      throw error;
    }
  }

  /** Ends the song that is playing, and any that is being read. */
  stop(): Promise<void> {
    this.expect(undefined);
    return this.end();
  }

  /** Lifts the song's keys, and goes back to the instrument's own tempo. A song that is being read will still begin. */
  async end(): Promise<void> {
    const run = this.run;
    if (!run) return;
    this.run = undefined;
    run.feed.close();
    const { live } = this.context;
    const cancelled = live.send({ type: "cancel", cancelTag: run.tag });
    run.source.close();
    if (run.reset) this.owed = { reset: run.reset, by: live.clock.seconds + LONGEST_RING };
    this.context.changed("playback");
    await Promise.all([cancelled, live.send({ type: "tempo", bpm: null })]).finally(run.end.resolve);
  }

  private expect(feed: SongFeed | undefined): void {
    this.coming?.close();
    this.coming = feed;
  }

  private withListeners(options: PlayOptions): FeedOptions {
    const { settings, multi } = this.helpers;
    const parts = multi.isOnePatch ? undefined : multi.parts.map((part) => part.settings);
    return { ...options, channel: settings.values.channel, parts };
  }

  private async start(feed: SongFeed, { duration, loop, warnings, reset }: SongPlan, name: string): Promise<Playing> {
    const { live } = this.context;
    const source = live.sources.open(name);
    const ended = this.end();
    this.resetControllers();
    // On a frame, so that passes of a whole number of frames are all rounded alike.
    const start = Math.ceil((live.clock.seconds + LEAD_IN) * live.rate) / live.rate;
    const playing = { name, start, duration, loop, warnings };
    const [tag, end] = [this.helpers.schedule.privateTag(), Promise.withResolvers<void>()];
    this.run = { playing, feed, source, tag, end, reset, next: 0, batch: [], sending: false };
    this.advance();
    this.context.changed("playback");
    await ended;
    return playing;
  }

  private resetControllers(): void {
    if (this.owed) this.context.live.sendAndForget(this.owed.reset);
    this.owed = undefined;
  }

  private advance(): void {
    const { run, owed, context: { live } } = this;
    if (owed && (live.clock.seconds > owed.by || isQuiet(live.state))) this.resetControllers();
    if (!run || run.sending) return;
    const { start, duration } = run.playing;
    const position = live.clock.seconds - start;
    const hasMore = run.batch.length > 0 || run.next < position + LOOK_AHEAD;
    const isOver = run.next === Infinity && position > duration + LEAD_IN;
    const step = hasMore ? this.send(run, position + LOOK_AHEAD) : isOver ? this.end() : undefined;
    step?.catch((error) => this.context.warn(`${run.playing.name}: ${error.message}`));
  }

  private async send(run: Run, until: number): Promise<void> {
    run.sending = true;
    try {
      if (run.batch.length === 0) await this.fill(run, until);
      if (run === this.run) await this.context.live.send(run.batch);
      run.batch = [];
    } catch (error) {
      // The schedule empties as it plays, so a batch that found it full is offered again.
      if (error instanceof BusyError) return;
      run.batch = [];
      throw error;
    } finally {
      run.sending = false;
    }
  }

  private async fill(run: Run, until: number): Promise<void> {
    const { playing: { start }, source, tag } = run;
    try {
      const { events, next } = await run.feed.take(until);
      run.batch = events.map((event) => ({ ...event, time: start + event.time, source: source.number, tag }));
      run.next = next;
    } catch (error) {
      // The feed of a song that has ended is closed, which is no fault.
      if (run !== this.run) return;
      await this.end();
      throw error;
    }
  }
}
