/** The one object through which HTTP, sockets and the display's menu play and change the instrument. */
import { INIT, type Params } from "../engine/patch/patch.ts";
import type { LiveSynth } from "../io/audio/live_synth.ts";
import type { Recorder } from "../io/audio/recorder.ts";
import type { CvSettings, CvSettingsChange } from "../io/cv/settings.ts";
import type { Setup } from "../io/files/setup.ts";
import { DataFolder } from "../io/files/store/data_folder.ts";
import { instrumentFiles } from "../io/files/store/instrument_files.ts";
import { PatchLibrary } from "../io/files/store/library.ts";
import { Listeners } from "../io/listeners.ts";
import type { MidiPorts } from "../io/midi/ports.ts";
import { unlessHung } from "../io/waiting.ts";
import { Autosave } from "./context/autosave.ts";
import type { InstrumentContext } from "./context/context.ts";
import { Scheduler } from "./context/scheduler.ts";
import { Display } from "./display/display.ts";
import { Renders } from "./offline/renders.ts";
import { LiveCv } from "./playing/live_cv.ts";
import { Monitor } from "./playing/monitor.ts";
import { SongPlayback } from "./playing/playback.ts";
import { Recordings } from "./playing/recordings.ts";
import { RemoteKeyboard } from "./playing/remote_keyboard.ts";
import { Controllers } from "./settings/controllers.ts";
import { SECTIONS } from "./settings/sections.ts";
import { Settings } from "./settings/settings.ts";
import { CurrentSound, setEvents } from "./sound/current_sound.ts";
import { DisplacedSounds } from "./sound/displaced.ts";
import { LastSound } from "./sound/last_sound.ts";
import { Patches } from "./sound/patches.ts";
import { Tokens } from "./sound/tokens.ts";

const WARNINGS_KEPT = 20;
/** How long closing waits for the audio thread's last word, which a hung device never gives. */
const LAST_WORD_SECONDS = 0.5;

/** How to start. What is left out comes from the stored settings and the sound last played. */
export interface StartingPoint extends Partial<Setup> {
  /** Set after the patch is loaded. */
  readonly params?: Params;
  readonly cv?: CvSettingsChange;
}

export interface InstrumentOptions {
  /** These three stay the caller's to close, after the instrument. */
  readonly live: LiveSynth;
  readonly midi: MidiPorts;
  readonly recorder: Recorder;
  /** Each name has its own settings. */
  readonly name?: string;
  /** The data folder; without it, the platform's usual one. */
  readonly data?: string;
  /** For this run only: it is not written to the settings. */
  readonly start?: StartingPoint;
  /** Told of trouble that no request caused, such as a damaged file. */
  readonly warn?: (message: string) => void;
}

export class LiveInstrument implements InstrumentContext {
  readonly name: string;
  readonly live: LiveSynth;
  readonly midi: MidiPorts;
  readonly schedule: Scheduler;
  readonly patches: Patches;
  readonly displaced: DisplacedSounds;
  readonly settings: Settings;
  readonly sound: CurrentSound;
  readonly controllers: Controllers;
  readonly monitor: Monitor;
  readonly keyboard: RemoteKeyboard;
  readonly playback: SongPlayback;
  readonly recordings: Recordings;
  readonly cv: LiveCv;
  readonly renders: Renders;
  /** Told the name of each part of the state that may have changed, whoever changed it. */
  readonly changes = new Listeners<[part: string]>();
  display!: Display;
  /** The latest, oldest first. */
  warnings: readonly string[] = [];

  private readonly lastSound: LastSound;
  private readonly cleanUp = new AsyncDisposableStack();
  private closing?: Promise<void>;

  /** Resolves once the stored sound and settings are in force. */
  static async open(options: InstrumentOptions): Promise<LiveInstrument> {
    const instrument = new LiveInstrument(options);
    try {
      await instrument.recall(options.start ?? {});
      instrument.display = new Display(instrument);
      return instrument;
    } catch (error) {
      await instrument.close();
      throw error;
    }
  }

  private constructor(private readonly options: InstrumentOptions) {
    const { live, midi, recorder, name = "quadrature" } = options;
    [this.name, this.live, this.midi] = [name, live, midi];
    const folder = new DataFolder(options.data);
    const files = instrumentFiles(folder, name);
    const tokens = new Tokens(() => live.clock.seconds);
    const schedule = this.schedule = new Scheduler(live);
    const settings = this.settings = new Settings(this, files.settings);
    const patches = this.patches = new Patches(this, new PatchLibrary(folder), tokens);
    const displaced = this.displaced = new DisplacedSounds(this, files.displaced);
    this.lastSound = new LastSound(this, files.sound);
    const sound = this.sound = new CurrentSound(this, { schedule, tokens, patches, displaced });
    const monitor = this.monitor = new Monitor(this);
    this.controllers = new Controllers(this, settings);
    this.keyboard = new RemoteKeyboard(this, { schedule, sound, monitor });
    this.playback = new SongPlayback(this, { schedule, settings });
    this.recordings = new Recordings(this, recorder, folder.at("recordings"));
    this.renders = new Renders(this);
    this.cv = new LiveCv(this, settings, schedule);
    this.defer(live.statuses.add(() => this.changed("status")));
    this.defer(midi.statuses.add(() => this.changed("status")));
  }

  /** All that decides how a song sounds. A render has no ports, so the mappings are opened to every sender. */
  get setup(): Setup {
    const { channel, tuning, mappings } = this.settings.values;
    return {
      patch: this.sound.compactPatch,
      player: this.sound.playerParams,
      channel,
      tuning,
      mappings: mappings.map(({ port: _port, ...mapping }) => mapping),
    };
  }

  /** What the setup leaves out goes back to its initial value, as it does in a render. */
  async loadSetup({ patch, player, channel = "all", tuning = {}, mappings = [] }: Setup): Promise<void> {
    const params = { ...SECTIONS.params.initial, ...player };
    await this.settings.update({ params, channel, tuning, mappings: [...mappings] }, [this.sound.loadEvent(patch)]);
  }

  /** Silence now, with the song, the schedule, ramps and latch cleared. */
  async panic(): Promise<void> {
    await Promise.all([this.live.send({ type: "panic" }), this.playback.stop()]);
  }

  changed(part: string): void {
    this.changes.emit(part);
  }

  warn(message: string): void {
    this.warnings = [...this.warnings.filter((old) => old !== message), message].slice(-WARNINGS_KEPT);
    this.options.warn?.(message);
    this.changed("status");
  }

  defer(cleanUp: () => unknown): void {
    this.cleanUp.defer(async () => void await cleanUp());
  }

  /** Saves what is still unsaved, and stops watching. */
  close(): Promise<void> {
    return this.closing ??= this.cleanUp.disposeAsync();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  private async recall({ patch, params = {}, player, channel, tuning, mappings, cv }: StartingPoint): Promise<void> {
    const { live, sound, settings, patches } = this;
    const catalog = await patches.refresh();
    await this.displaced.recall();
    await settings.recall({
      params: player,
      channel,
      tuning,
      mappings: mappings && [...mappings],
      cv: cv as CvSettings,
    });
    const last = await this.lastSound.recall();
    // Loading one after the other keeps an unsaved last sound among the displaced.
    const loads = [last, patch].filter((patch) => patch !== undefined);
    if (loads.length === 0) loads.push(catalog.find("default") ?? INIT);
    await live.send([...loads.map((patch) => sound.loadEvent(patch)), ...setEvents(params)]);
    settings.assume("params", sound.playerParams);

    const autosave = new Autosave(this, () => this.lastSound.save(sound.compactPatch));
    autosave.request();
    this.defer(this.changes.add((part) => {
      if (part === "params") settings.follow("params", sound.playerParams);
      if (part === "params" || part === "patch") autosave.request();
    }));
    // The answer to an empty batch comes after every edit and load that is still on its way.
    this.defer(() => unlessHung(live.send([]).catch(() => {}), LAST_WORD_SECONDS));
    await this.cv.rewire();
  }
}
