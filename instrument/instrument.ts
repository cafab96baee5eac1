/** The one object through which HTTP, sockets and the display's menu play and change the instrument. */
import { compactMulti, multiOfPatch } from "../engine/multi/multi.ts";
import { multiWarnings } from "../engine/multi/warnings.ts";
import { INIT, type Params, type Patch } from "../engine/patch/patch.ts";
import type { LiveSynth } from "../io/audio/live_synth.ts";
import type { Recorder } from "../io/audio/recorder.ts";
import type { CvSettings, CvSettingsChange } from "../io/cv/settings.ts";
import { scalaTuning } from "../io/files/scala.ts";
import { DataFolder } from "../io/files/store/data_folder.ts";
import { instrumentFiles } from "../io/files/store/instrument_files.ts";
import { PatchLibrary } from "../io/files/store/library.ts";
import { Listeners } from "../io/listeners.ts";
import type { MidiPorts } from "../io/midi/ports.ts";
import { unlessHung } from "../io/waiting.ts";
import { Autosave } from "./context/autosave.ts";
import type { InstrumentContext } from "./context/context.ts";
import { CLOSING_LOCK_SECONDS, keepDocuments, LOCK_SECONDS } from "./context/kept_documents.ts";
import type { OscStatus } from "./context/osc_status.ts";
import { Scheduler } from "./context/scheduler.ts";
import { Display } from "./display/display.ts";
import { History } from "./history/history.ts";
import { MidiOut } from "./midi_out/midi_out.ts";
import { Renders } from "./offline/renders.ts";
import { Demo } from "./playing/demo.ts";
import { Dx7Banks } from "./playing/dx7_banks.ts";
import { Dx7Sysex } from "./playing/dx7_sysex.ts";
import { LiveCv } from "./playing/live_cv.ts";
import { MidiState } from "./playing/midi_state.ts";
import { Monitor } from "./playing/monitor.ts";
import { SongPlayback } from "./playing/playback.ts";
import { Recordings } from "./playing/recordings.ts";
import { RemoteKeyboard } from "./playing/remote_keyboard.ts";
import { SetList } from "./playing/set_list.ts";
import { Controllers } from "./settings/controllers.ts";
import { SECTIONS } from "./settings/sections.ts";
import { Settings, type SettingsChange } from "./settings/settings.ts";
import { FURTHER_NAMES, furtherSettingsOf } from "./setup/further_settings.ts";
import type { Setup } from "./setup/setup.ts";
import { missingPortWarnings } from "./setup/setup_ports.ts";
import { CurrentMulti } from "./sound/current_multi.ts";
import { type CurrentSound, setEvents } from "./sound/current_sound.ts";
import { Displaced, type DisplacedMultis, type DisplacedSounds, MULTIS, SOUNDS } from "./sound/displaced.ts";
import { Imports } from "./sound/imports.ts";
import { LastSound } from "./sound/last_sound.ts";
import { Multis } from "./sound/multis.ts";
import { PartRows } from "./sound/part_rows.ts";
import { Patches } from "./sound/patches.ts";
import { Renames } from "./sound/renames.ts";
import { Tokens } from "./sound/tokens.ts";

const WARNINGS_KEPT = 20;
/** How long closing waits for the audio thread's last word, which a hung device never gives. */
const LAST_WORD_SECONDS = 0.5;
/** The parts of the state that a restart brings back through `LastSound`. */
const LAST_PLAYED = ["params", "patch", "other_sounds", "multi", "set_list"];

/** How to start. What is left out comes from the stored settings and the sound last played. */
export interface StartingPoint extends Partial<Omit<Setup, "cv">> {
  /** Set in part 1, after the patch or multi is loaded. */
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
  /** The seconds by which the history tells one gesture from the next. Without it, those that are played. */
  readonly now?: () => number;
}

export class LiveInstrument implements InstrumentContext {
  readonly name: string;
  readonly live: LiveSynth;
  readonly midi: MidiPorts;
  readonly folder: DataFolder;
  readonly schedule: Scheduler;
  readonly patches: Patches;
  readonly imports: Imports;
  readonly multis: Multis;
  readonly renames: Renames;
  readonly displaced: DisplacedSounds;
  readonly displacedMultis: DisplacedMultis;
  readonly settings: Settings;
  readonly multi: CurrentMulti;
  readonly setList: SetList;
  readonly controllers: Controllers;
  readonly monitor: Monitor;
  readonly dx7Banks: Dx7Banks;
  readonly dx7: Dx7Sysex;
  readonly keyboard: RemoteKeyboard;
  readonly playback: SongPlayback;
  readonly demo: Demo;
  readonly recordings: Recordings;
  readonly cv: LiveCv;
  readonly midiState: MidiState;
  readonly partRows: PartRows;
  readonly renders: Renders;
  /** Told the name of each part of the state that may have changed, whoever changed it. */
  readonly changes = new Listeners<[part: string]>();
  history!: History;
  display!: Display;
  /** Set by the OSC server, if there is one. */
  oscStatus?: () => OscStatus;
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
      instrument.history = new History(instrument, options.now);
      instrument.display = new Display(instrument);
      for (const library of [instrument.patches, instrument.multis]) library.watch();
      return instrument;
    } catch (error) {
      await instrument.close();
      throw error;
    }
  }

  private constructor(private readonly options: InstrumentOptions) {
    const { live, midi, recorder, name = "quadrature" } = options;
    [this.name, this.live, this.midi] = [name, live, midi];
    const folder = this.folder = new DataFolder(options.data);
    folder.lock.patienceSeconds = LOCK_SECONDS;
    const files = instrumentFiles(folder, name);
    keepDocuments(this, folder, Object.values(files));
    const now = (): number => live.clock.seconds;
    const schedule = this.schedule = new Scheduler(live);
    const settings = this.settings = new Settings(this, files.settings);
    const patches = this.patches = new Patches(this, new PatchLibrary(folder), new Tokens<Patch>(now));
    this.imports = new Imports(this, patches);
    const multis = this.multis = new Multis(this, folder, patches, new Tokens(now));
    const displaced = this.displaced = new Displaced(this, files.displaced, SOUNDS);
    const displacedMultis = this.displacedMultis = new Displaced(this, files.displaced, MULTIS);
    this.lastSound = new LastSound(this, files.sound);
    const multi = this.multi = new CurrentMulti(this, { schedule, patches, multis, displaced, displacedMultis });
    this.setList = new SetList(this, { schedule, settings, patches, multis });
    this.renames = new Renames(this);
    const monitor = this.monitor = new Monitor(this);
    this.controllers = new Controllers(this, settings);
    const banks = this.dx7Banks = new Dx7Banks(this, { imports: this.imports, patches }, files.dx7);
    const dx7 = this.dx7 = new Dx7Sysex(this, { multi, monitor, banks });
    this.keyboard = new RemoteKeyboard(this, { schedule, multi, monitor, dx7 });
    this.playback = new SongPlayback(this, { schedule, settings, multi });
    this.demo = new Demo(this, { multi, playback: this.playback, partWarnings: () => this.partWarnings });
    this.recordings = new Recordings(this, recorder, folder.at("recordings"));
    this.renders = new Renders(this);
    this.cv = new LiveCv(this, settings, schedule);
    this.midiState = new MidiState(live, { settings, multi });
    this.partRows = new PartRows(this, multi);
    this.defer(live.statuses.add(() => this.changed("status")));
    this.defer(midi.statuses.add(() => this.changed("status")));
  }

  /** Part 1's. */
  get sound(): CurrentSound {
    return this.multi.part().sound;
  }

  /** Names each part that no key can reach. */
  get partWarnings(): string[] {
    const { channel, tuning } = this.settings.values;
    const frequencies = tuning.kbm === undefined ? undefined : scalaTuning(tuning);
    return multiWarnings(this.multi.parts.map(({ settings }) => settings), { channel, frequencies });
  }

  /** All that decides how a song sounds. */
  get setup(): Setup {
    const { channel, held_notes, tuning, mappings } = this.settings.values;
    return {
      patch: this.sound.compactPatch,
      // A controller can send even a lone patch to the hall.
      ...(!this.multi.isOnePatch || this.multi.heading.params) && { multi: compactMulti(this.multi.whole) },
      ...held_notes === "keep" && { held_notes },
      player: this.sound.playerParams,
      channel,
      tuning,
      mappings,
      ...furtherSettingsOf(this.settings.values),
    };
  }

  /** See `Setup` for what becomes of the settings that it leaves out. */
  async loadSetup(setup: Setup): Promise<void> {
    const {
      patch,
      multi = multiOfPatch(patch),
      player,
      channel = "all",
      held_notes = "follow",
      tuning = {},
      mappings = [],
    } = setup;
    const params = { ...SECTIONS.params.initial, ...player };
    const further = furtherSettingsOf(setup) as SettingsChange;
    const change = { ...further, params, channel, held_notes, tuning, mappings: [...mappings] };
    await this.history.during(
      { gesture: Symbol(), title: "Load setup" },
      () => this.settings.update(change, [this.multi.loadEvent(multi)], FURTHER_NAMES),
    );
    for (const warning of missingPortWarnings(setup, this.midi.status.inputs)) this.warn(warning);
  }

  /** Silence now, with the song, the schedule, ramps and latch cleared. */
  async panic(): Promise<void> {
    await Promise.all([this.live.send({ type: "panic" }), this.stopSong()]);
  }

  /** After the demo, it resolves once the player's sound is back. */
  async stopSong(): Promise<void> {
    await Promise.all([this.playback.stop(), this.demo.stop()]);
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
    this.folder.lock.patienceSeconds = CLOSING_LOCK_SECONDS;
    return this.closing ??= this.cleanUp.disposeAsync();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  private async recall(start: StartingPoint): Promise<void> {
    const { live, multi, settings, setList } = this;
    const { patch, params = {}, player, channel, held_notes, tuning, mappings, cv } = start;
    const catalog = await this.patches.glance();
    await this.multis.glance();
    await this.displaced.recall();
    await this.displacedMultis.recall();
    await settings.recall({
      ...furtherSettingsOf(start),
      params: player,
      channel,
      held_notes,
      tuning,
      mappings: mappings && [...mappings],
      cv: cv as CvSettings,
    }, FURTHER_NAMES);
    const last = await this.lastSound.recall();
    await setList.recall(last.entry);
    // Loading one after the other keeps an unsaved last sound among the displaced.
    const loads = [last.multi, start.multi ?? (patch && multiOfPatch(patch))].filter((load) => load !== undefined);
    if (loads.length === 0) loads.push(multiOfPatch(catalog.find("default") ?? INIT));
    await live.send([...loads.map((load) => multi.loadEvent(load)), ...setEvents(params)]);
    settings.assume("params", this.sound.playerParams);
    for (const warning of [...this.partWarnings, ...missingPortWarnings(start, this.midi.status.inputs)]) {
      this.warn(warning);
    }
    const midiOut = new MidiOut(this, settings);

    const autosave = new Autosave(
      this,
      () => this.lastSound.save({ multi: this.demo.interrupted ?? multi.whole, entry: setList.described.position }),
    );
    autosave.request();
    this.defer(this.changes.add((part) => {
      if (part === "params") settings.follow("params", this.sound.playerParams);
      if (part === "settings" || part === "mappings") midiOut.followSettings();
      if (LAST_PLAYED.includes(part)) autosave.request();
      // A full queue is tried again at the next look.
      if (part === "patches" || part === "multis") setList.refresh().catch(() => {});
    }));
    // The answer to an empty batch comes after every edit and load that is still on its way.
    this.defer(() => unlessHung(live.send([]).catch(() => {}), LAST_WORD_SECONDS));
    await this.cv.rewire();
  }
}
