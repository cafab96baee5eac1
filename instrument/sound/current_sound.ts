/** The sound that one part is playing: its values, which the audio thread owns, and the name that goes with them. */
import { bytesFromName } from "../../engine/dx7/names.ts";
import { hasSixOperators, patchFromVoice, voiceNameOf } from "../../engine/dx7/patches.ts";
import { voiceFromParams } from "../../engine/dx7/voice.ts";
import type { Ramp } from "../../engine/events/events.ts";
import type { Notice } from "../../engine/events/notices.ts";
import type { PartSettings } from "../../engine/multi/part_settings.ts";
import { hallWarnings } from "../../engine/multi/warnings.ts";
import { type KnobName, type KnobPositions, knobPositions } from "../../engine/parameters/knobs.ts";
import { INIT_VALUES } from "../../engine/parameters/values.ts";
import {
  INIT,
  onlyPatchValues,
  type Params,
  paramsFromValues,
  type Patch,
  patchesAlike,
  soundAlike,
  withMacros,
  withoutInitValues,
} from "../../engine/patch/patch.ts";
import type { LiveEvent } from "../../io/audio/link/event_writer.ts";
import { parseName } from "../../io/files/store/names.ts";
import type { InstrumentContext } from "../context/context.ts";
import { latestTime, type Scheduler, type When } from "../context/scheduler.ts";
import type { DisplacedSounds } from "./displaced.ts";
import type { Patches } from "./patches.ts";

/** What a sysex dump is loaded with. */
const NO_TOKEN = 0;

/** The events that set these values. */
export function setEvents(params: Params, { ramp, ramp_beats }: Ramp = {}, part?: number): LiveEvent[] {
  return Object.entries(params).map(([id, value]) => ({ type: "set", id, value, ramp, ramp_beats, part }));
}

type Gradually = When & Ramp;

export interface SoundHelpers {
  readonly schedule: Scheduler;
  readonly patches: Patches;
  readonly displaced: DisplacedSounds;
}

export class CurrentSound {
  /** Its part's, from 1. */
  number = 1;
  /** The patch last loaded or saved, which gives the sound its name. */
  private origin: Patch = INIT;
  /** The values that the load now being reported has replaced, if they differ from the origin's. */
  private replaced?: Params;
  /** Held so that the library keeps it in memory, and `unsaved` need not read its file again. */
  private lastSent?: Patch;
  private dumped?: Patch;
  /** The origin, if a DX7 voice dump made it. */
  private sentVoice?: Patch;
  /** The patch that the sound last morphed into. */
  private morphedTo?: Patch;
  private values: Float64Array = INIT_VALUES;
  /** Worked out once for each change, when first asked for. */
  private named: { patch?: Patch; playing?: Patch; unsaved?: { catalog: unknown; is: boolean } } = {};

  constructor(
    private readonly context: InstrumentContext,
    private readonly helpers: SoundHelpers,
    readonly id: number,
  ) {}

  /** All of it but the values. */
  get heading(): Omit<Patch, "params"> {
    return this.origin;
  }

  /** As the engine stores them, by slot. The array is replaced, never changed. */
  get stored(): Float64Array {
    return this.values;
  }

  /** With a value for every parameter that a patch holds. */
  get patch(): Patch {
    return this.named.patch ??= { ...this.origin, params: paramsFromValues(this.values) };
  }

  /** The same with the player's values, so that whatever was set can be read back. */
  get playing(): Patch {
    return this.named.playing ??= { ...this.origin, params: paramsFromValues(this.values, "all") };
  }

  /** As a file holds it: without the values that `init` has. */
  get compactPatch(): Patch {
    return { ...this.origin, params: withoutInitValues(this.patch.params) };
  }

  /** The values of the parameters that belong to the player. */
  get playerParams(): Params {
    return paramsFromValues(this.values, "player");
  }

  get knobs(): KnobPositions {
    return knobPositions(this.values);
  }

  /** Whether it differs from the library's patch of the same name, or there is none. */
  get unsaved(): boolean {
    const { catalog } = this.helpers.patches;
    if (this.named.unsaved?.catalog !== catalog) this.named.unsaved = { catalog, is: !this.isSaved(this.patch) };
    return this.named.unsaved.is;
  }

  /** Sets parameters, all on one sample, and gives what is then playing. With a ramp, they move there. */
  set(params: Params, when: Gradually = {}): Promise<Patch> {
    return this.send(setEvents(params, when, this.number), when);
  }

  /** With `pickup`, a knob has no effect until it passes the value that the sound has. */
  async turn(
    to: Partial<KnobPositions>,
    { pickup, ...when }: When & { pickup?: boolean } = {},
  ): Promise<KnobPositions> {
    const turns = Object.entries(to) as [KnobName, number][];
    await this.send(
      turns.map(([knob, position]) => ({ type: "knob", knob, position, pickup, part: this.number })),
      when,
    );
    return this.knobs;
  }

  /** With a ramp, the sound morphs into the patch instead, and keeps its name as after any edit. */
  async load(patch: Patch, { ramp, ramp_beats, ...when }: Gradually = {}): Promise<Patch> {
    for (const warning of hallWarnings(patch.params)) this.context.warn(warning);
    if (!ramp && !ramp_beats) return await this.send([this.loadEvent(patch, latestTime(when))], when);
    const token = this.helpers.patches.tokenFor(patch, latestTime(when));
    return await this.send([{ type: "morph", params: patch.params, ramp, ramp_beats, token, part: this.number }], when);
  }

  /** For a caller that must load a patch on the same sample as other events. */
  loadEvent(patch: Patch, time?: number, settings?: Partial<PartSettings>): LiveEvent {
    this.lastSent = patch;
    const token = this.helpers.patches.tokenFor({ ...patch, name: parseName(patch.name) }, time);
    return { type: "load", params: patch.params, token, part: this.number, settings };
  }

  /** Stores the sound in the library, and calls it by that name from now on. */
  async save(label: Pick<Patch, "name" | "description" | "tags" | "macros">): Promise<Patch> {
    const { origin, compactPatch } = this;
    // What init says of itself is true of no sound that was built on it.
    const inherited = origin.description === INIT.description ? undefined : origin.description;
    const { name, description = inherited, tags = origin.tags, macros = origin.macros } = label;
    const saved = await this.helpers.patches.save({ ...compactPatch, name, description, tags, macros });
    if (this.origin === origin) this.rename(saved);
    return saved;
  }

  /** Stores a sound that it had while it was called `earlier`. Unless a load has replaced that, it takes the new name. */
  async saveEarlier(patch: Patch, earlier: string): Promise<Patch> {
    const [{ origin }, isEditedFurther] = [this, this.origin.name === earlier && this.unsaved];
    const saved = await this.helpers.patches.save(patch);
    if (patchesAlike(saved, this.patch)) this.rename(saved);
    else if (isEditedFurther && this.origin === origin) this.rename(withMacros(saved, origin.macros ?? []));
    return saved;
  }

  /** Follows a patch of the library that has been renamed. */
  callBy(name: string): void {
    this.rename({ ...this.origin, name });
  }

  /** Gives the macros names, which count as an edit of the sound. */
  nameMacros(names: readonly string[]): Patch {
    this.rename(withMacros(this.origin, names));
    return this.playing;
  }

  /** Names the sound that a port's sysex dump loads, whether word of the load has come yet or not. */
  nameDump(patch: Patch): void {
    const named = this.dumped = { ...patch, name: parseName(patch.name) };
    if (this.context.live.state.token === NO_TOKEN && soundAlike(this.origin.params, named.params)) this.rename(named);
  }

  /** The sound with other values, under the name that it has now. */
  withParams(params: Params): Patch {
    return { ...this.origin, params: withoutInitValues(onlyPatchValues(params)) };
  }

  /** Takes the values that the audio thread has published. */
  follow(values: Float64Array): void {
    if (values.some((value, slot) => value !== this.values[slot])) [this.values, this.named] = [values, {}];
  }

  /** Takes a notice about its own part. */
  hear(notice: Extract<Notice, { partId: number }>): void {
    if (notice.type === "displaced") {
      this.replaced = notice.params;
      return;
    }
    if (notice.type === "removed") return this.giveWayTo(INIT);
    if (notice.type === "voice_letter") return this.hearLetter(notice.place, notice.byte);
    if (notice.type === "loaded" && notice.voiceName) return this.hearVoice(notice.voiceName);
    const patch = this.helpers.patches.tokens.soundOf(notice.token);
    if (notice.type === "morphed") {
      this.displace(this.withParams(notice.params), patch ?? INIT);
      this.morphedTo = patch ?? INIT;
      // The rows of the matrix, which the names describe, change as the morph starts.
      if (this.origin.macros || patch?.macros) this.nameMacros(patch?.macros ?? []);
      return;
    }
    const next = patch ?? this.dumpNowPlaying();
    if (notice.type === "loaded") this.giveWayTo(next);
    this.rename(next);
  }

  /** Keeps the sound that has just been replaced, if it would otherwise be lost. */
  giveWayTo(next: Patch): void {
    this.displace(this.withParams(this.replaced ?? this.origin.params), next);
    this.replaced = undefined;
  }

  private send(events: readonly LiveEvent[], when: When): Promise<Patch> {
    return this.helpers.schedule.send(events, when).then(() => this.playing);
  }

  /** Keeps a sound, unless the library has it, under its own name or that of the patch that it has morphed into. */
  private displace(old: Patch, next: Patch): void {
    const { morphedTo } = this;
    const stored = this.isSaved(old) || (morphedTo && this.isSaved({ ...morphedTo, params: old.params }));
    const losesNames = old.macros !== undefined && !patchesAlike(old, next);
    if (!stored && (losesNames || !soundAlike(old.params, next.params))) this.helpers.displaced.add(old);
  }

  /** Its sender still has a voice that was not edited here, and stepping through a bank would push all else out. */
  private hearVoice(name: ArrayLike<number>): void {
    const next = { ...this.namedAsVoice(name), params: withoutInitValues(this.paramsNowPlaying()) };
    const wasOurs = this.replaced !== undefined || this.origin !== this.sentVoice;
    const staysOurs = wasOurs && soundAlike(this.replaced ?? this.origin.params, next.params);
    if (wasOurs) this.giveWayTo(next);
    this.sentVoice = staysOurs ? undefined : next;
    this.rename(next);
  }

  private hearLetter(place: number, byte: number): void {
    if (!hasSixOperators(this.patch)) return;
    const name = bytesFromName(voiceNameOf(this.origin)).with(place, byte);
    this.rename({ ...this.namedAsVoice(name), params: this.origin.params });
  }

  /** An editor sends back only ten characters of the name that it was given, which is no reason to lose the rest. */
  private namedAsVoice(name: ArrayLike<number>): Patch {
    const isSame = bytesFromName(voiceNameOf(this.origin)).every((byte, place) => byte === name[place]);
    return isSame ? this.origin : patchFromVoice(voiceFromParams({}, name));
  }

  private paramsNowPlaying(): Params {
    return paramsFromValues(this.context.live.state.parts.find(({ id }) => id === this.id)?.values ?? this.values);
  }

  private dumpNowPlaying(): Patch {
    const params = this.paramsNowPlaying();
    return this.dumped && soundAlike(this.dumped.params, params)
      ? this.dumped
      : { format: INIT.format, name: "untitled", params };
  }

  private rename(origin: Patch): void {
    [this.origin, this.named] = [origin, {}];
    this.context.changed(this.number === 1 ? "patch" : "other_sounds");
  }

  private isSaved(patch: Patch): boolean {
    const stored = this.helpers.patches.catalog.find(patch.name);
    return stored !== undefined && patchesAlike(stored, patch);
  }
}
