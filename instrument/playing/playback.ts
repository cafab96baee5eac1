/** Plays a MIDI file on the live instrument, a little ahead at a time, so that any length fits the schedule. */
import type { SynthState } from "../../engine/state/state.ts";
import { BusyError, type LiveEvent } from "../../io/audio/link/event_writer.ts";
import type { OpenSource } from "../../io/audio/sources.ts";
import type { Song } from "../../io/files/midi_file.ts";
import type { InstrumentContext } from "../context/context.ts";
import type { Scheduler } from "../context/scheduler.ts";
import { performSong, resetAfter, type SongEvent, type SongOptions } from "../offline/song_events.ts";
import type { Settings } from "../settings/settings.ts";
import type { CurrentMulti } from "../sound/current_multi.ts";
import { type Loop, looped, loopOf, type LoopOptions } from "./song_loop.ts";

/** In seconds: time for the first events to reach the audio thread, and how long this thread may then be held up. */
const LEAD_IN = 0.1;
const LOOK_AHEAD = 1;
const LARGEST_BATCH = 1000;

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

export type PlayOptions = Omit<SongOptions, "channel" | "parts"> & LoopOptions;

interface Run {
  readonly playing: Playing;
  readonly events: Iterator<SongEvent, undefined>;
  readonly source: OpenSource;
  readonly tag: number;
  readonly end: PromiseWithResolvers<void>;
  readonly reset?: LiveEvent;
  next?: SongEvent;
  /** Taken from the song, and not yet accepted. */
  batch: LiveEvent[];
  sending: boolean;
}

function isQuiet({ parts, tails }: SynthState): boolean {
  return tails === 0 && parts.every(({ voices }) => voices.every(({ state }) => state === "idle"));
}

export class SongPlayback {
  private run?: Run;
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
  async play(song: Song, name: string, options: PlayOptions = {}): Promise<Playing> {
    const { live } = this.context;
    const { settings, multi } = this.helpers;
    const { duration, warnings, ...performance } = performSong(song, {
      ...options,
      channel: settings.values.channel,
      parts: multi.isOnePatch ? undefined : multi.parts.map((part) => part.settings),
    });
    const loop = loopOf(song, options);
    const source = live.sources.open(name);
    const stopped = this.stop();
    this.resetControllers();
    const events = loop ? looped(performance.events, loop) : performance.events();
    // On a frame, so that passes of a whole number of frames are all rounded alike.
    const start = Math.ceil((live.clock.seconds + LEAD_IN) * live.rate) / live.rate;
    const playing = { name, start, duration, loop, warnings };
    const [tag, end] = [this.helpers.schedule.privateTag(), Promise.withResolvers<void>()];
    this.run = {
      playing,
      events,
      source,
      tag,
      end,
      reset: resetAfter(song),
      next: events.next().value,
      batch: [],
      sending: false,
    };
    this.advance();
    this.context.changed("playback");
    await stopped;
    return playing;
  }

  /** Lifts the song's keys, and goes back to the instrument's own tempo. */
  async stop(): Promise<void> {
    const run = this.run;
    if (!run) return;
    this.run = undefined;
    const { live } = this.context;
    const cancelled = live.send({ type: "cancel", cancelTag: run.tag });
    run.source.close();
    if (run.reset) this.owed = { reset: run.reset, by: live.clock.seconds + LONGEST_RING };
    this.context.changed("playback");
    await Promise.all([cancelled, live.send({ type: "tempo", bpm: null })]).finally(run.end.resolve);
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
    while (run.next && run.next.time < position + LOOK_AHEAD && run.batch.length < LARGEST_BATCH) {
      run.batch.push({ ...run.next, time: start + run.next.time, source: run.source.number, tag: run.tag });
      run.next = run.events.next().value;
    }
    const isOver = !run.next && position > duration + LEAD_IN;
    const step = run.batch.length > 0 ? this.send(run) : isOver ? this.stop() : undefined;
    step?.catch((error) => this.context.warn(`${run.playing.name}: ${error.message}`));
  }

  private async send(run: Run): Promise<void> {
    run.sending = true;
    try {
      await this.context.live.send(run.batch);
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
}
