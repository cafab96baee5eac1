/** The parts now playing, which the audio thread owns, and the name that goes with them. */
import type { Ramp } from "../../engine/events/events.ts";
import type { Notice } from "../../engine/events/notices.ts";
import {
  compactMulti,
  INIT_HALL,
  isOnePatch,
  type Multi,
  multiOfPatch,
  type MultiPart,
  playAlike,
} from "../../engine/multi/multi.ts";
import { parseHall } from "../../engine/multi/parse_multi.ts";
import { DEFAULT_PART, MAX_PARTS, type PartSettings } from "../../engine/multi/part_settings.ts";
import { HALL_PARAMETERS } from "../../engine/parameters/table.ts";
import { fromStored } from "../../engine/parameters/values.ts";
import { INIT, type Label, type Params, type Patch, withMacros } from "../../engine/patch/patch.ts";
import { type LiveEvent, MAX_SECONDS_AHEAD } from "../../io/audio/link/event_writer.ts";
import { parseName } from "../../io/files/store/names.ts";
import { Refusal } from "../../io/refusal.ts";
import { Turns } from "../../io/turns.ts";
import type { InstrumentContext } from "../context/context.ts";
import { latestTime, type When } from "../context/scheduler.ts";
import { CurrentSound, setEvents, type SoundHelpers } from "./current_sound.ts";
import type { DisplacedMultis } from "./displaced.ts";
import type { Multis } from "./multis.ts";

export interface MultiHelpers extends SoundHelpers {
  readonly multis: Multis;
  readonly displacedMultis: DisplacedMultis;
}

export interface CurrentPart {
  readonly settings: PartSettings;
  readonly sound: CurrentSound;
}

export type WholePart = PartSettings & { readonly patch: Patch };
export type WholeMulti = Omit<Multi, "parts"> & { readonly parts: readonly WholePart[] };

export interface PartChange {
  readonly settings: Partial<PartSettings>;
  readonly patch?: Patch;
  /** Set after the patch is loaded. */
  readonly params?: Params;
}

function withValidName<T extends Label>(named: T): T {
  return { ...named, name: parseName(named.name) };
}

/** With names that could be saved under, or an `InputError`. */
export function withValidNames(multi: Multi): Multi {
  return withValidName({ ...multi, parts: multi.parts.map((part) => ({ ...part, patch: withValidName(part.patch) })) });
}

export class CurrentMulti {
  /** In their order. */
  parts: readonly CurrentPart[] = [];
  /** Every value of the hall. */
  hall: Params = INIT_HALL;
  /** The multi last loaded or saved, which gives it its name. */
  private origin: Multi = multiOfPatch(INIT);
  private readonly byId: readonly CurrentSound[];
  private revision = -1;
  /** Adding and removing go one at a time, so that each is checked against what the last one left. */
  private readonly rearrangements = new Turns();

  constructor(private readonly context: InstrumentContext, private readonly helpers: MultiHelpers) {
    this.byId = Array.from({ length: MAX_PARTS }, (_, id) => new CurrentSound(context, helpers, id));
    context.defer(context.live.states.add(() => this.catchUp()));
    context.defer(context.live.notices.add((notice) => this.hear(notice)));
    this.catchUp();
  }

  /** All of it but the parts. */
  get heading(): Label & Pick<Multi, "params"> {
    const { name, description, tags } = this.origin;
    return { name, description, tags, params: this.briefHall(this.hall) };
  }

  /** With every setting, and a value for every parameter of each patch. */
  get whole(): WholeMulti {
    return this.with(this.hall, this.parts.map(({ settings, sound }) => ({ ...settings, patch: sound.patch })));
  }

  get isOnePatch(): boolean {
    return isOnePatch({ parts: this.parts.map(({ settings }) => settings) });
  }

  /** Whether it differs from the library's multi of the same name, or there is none. A lone patch speaks for itself. */
  get unsaved(): boolean {
    return !this.isOnePatch && !this.isSaved(this.whole);
  }

  /** Counted from 1. */
  part(number = 1): CurrentPart {
    const { parts, parts: { length } } = this;
    if (parts[number - 1]) return parts[number - 1];
    const allowed = length === 1 ? "1" : `1 to ${length}`;
    const message = `there is no part ${number}, only ${allowed}; POST /api/multi/parts adds one`;
    throw new Refusal("missing", message, { field: "part", allowed });
  }

  async load(multi: Multi, when: When = {}): Promise<void> {
    await this.helpers.schedule.send([this.loadEvent(multi, latestTime(when))], when);
  }

  /** For a caller that must load a multi on the same sample as other events. */
  loadEvent(given: Multi, time = 0): LiveEvent {
    const { multis, patches } = this.helpers;
    const multi = withValidNames(given);
    const parts = multi.parts.map((part) => ({ ...part, token: patches.tokenFor(part.patch, time) }));
    const due = Math.min(time, this.context.live.clock.seconds + MAX_SECONDS_AHEAD);
    return { type: "multi", parts, params: multi.params, token: multis.tokens.issue(multi, due) };
  }

  /** The audio thread knows nothing of names, so they are noted here, for when this multi is displaced. */
  nameMacros(number: number | undefined, names: readonly string[]): Patch {
    const { sound } = this.part(number);
    const playing = sound.nameMacros(names);
    const parts = this.origin.parts.map((part, index) =>
      index + 1 === sound.number ? { ...part, patch: withMacros(part.patch, names) } : part
    );
    this.origin = { ...this.origin, parts };
    return playing;
  }

  /** With a ramp, the values move there. */
  async setHall(params: Params, when: When & Ramp = {}): Promise<void> {
    await this.helpers.schedule.send(setEvents(parseHall(params), when), when);
  }

  /** Gives the new part's number. */
  add(part: MultiPart): Promise<number> {
    return this.rearrangements.take(async () => {
      if (this.parts.length === MAX_PARTS) {
        throw new Refusal("conflict", `there are ${MAX_PARTS} parts already, which is the most; delete one first`);
      }
      const token = this.helpers.patches.tokenFor(withValidName(part.patch));
      await this.context.live.send({ type: "add_part", ...part, token });
      return this.parts.length;
    });
  }

  /** Works a change out from a part's settings as they are when its turn comes, and gives the part's number then. */
  adjust(part: () => number, change: (settings: PartSettings) => Partial<PartSettings>, when?: When): Promise<number> {
    return this.rearrangements.take(async () => {
      const number = part();
      await this.change(number, { settings: change(this.part(number).settings) }, when);
      return number;
    });
  }

  /** A function gives the part's number when its turn comes. */
  remove(part: number | (() => number)): Promise<void> {
    return this.rearrangements.take(async () => {
      const number = typeof part === "number" ? part : part();
      this.part(number);
      if (this.parts.length === 1) {
        throw new Refusal("conflict", "the last part cannot be deleted; load another patch into it");
      }
      await this.context.live.send({ type: "remove_part", part: number });
    });
  }

  /** Makes the whole change on one sample. Gives the part's number then, since another may have been removed meanwhile. */
  async change(number: number, { settings, patch, params = {} }: PartChange, when: When = {}): Promise<number> {
    const { sound } = this.part(number);
    await this.helpers.schedule.send([
      patch ? sound.loadEvent(patch, latestTime(when), settings) : { type: "set_part", part: number, settings },
      ...setEvents(params, undefined, number),
    ], when);
    return sound.number;
  }

  /** As `change`, but a setting that is left out goes back to its default. */
  replace(number: number, { patch, ...settings }: MultiPart, when?: When): Promise<number> {
    return this.change(number, { patch, settings: { ...DEFAULT_PART, ...settings } }, when);
  }

  /** Stores it in the library, and calls it by that name from now on. */
  async save({ name, description = this.origin.description, tags = this.origin.tags }: Label): Promise<Multi> {
    const { origin } = this;
    const saved = await this.helpers.multis.save(compactMulti({ ...this.whole, name, description, tags }));
    if (this.origin === origin) this.rename(saved);
    return saved;
  }

  /** Stores what it was while it was called `earlier`. Unless a load has replaced that, it takes the new name. */
  async saveEarlier(multi: Multi, earlier: string): Promise<Multi> {
    const [{ origin }, isEditedFurther] = [this, this.origin.name === earlier && this.unsaved];
    const saved = await this.helpers.multis.save(multi);
    if (playAlike(saved, this.whole) || isEditedFurther && this.origin === origin) this.rename(saved);
    return saved;
  }

  /** Follows a multi of the library that has been renamed. */
  callBy(name: string): void {
    this.rename({ ...this.origin, name });
  }

  private catchUp(): void {
    const { context } = this;
    if (context.live.revision === this.revision) return;
    const { revision, parts } = context.live.state;
    const before = this.parts;
    this.revision = revision;
    this.hall = Object.fromEntries(HALL_PARAMETERS.map((row) => [row.id, fromStored(row, parts[0].values[row.slot])]));
    this.parts = parts.map(({ id, settings, values }, index) => {
      const sound = this.byId[id];
      sound.number = index + 1;
      sound.follow(values);
      return { settings, sound };
    });
    const [first, ...others] = this.parts.map(({ sound }, index) => sound !== before[index]?.sound);
    if (first) context.changed("patch");
    if (others.includes(true) || parts.length !== before.length) context.changed("other_sounds");
    context.changed("params");
  }

  private hear(notice: Notice): void {
    if (notice.type === "loaded_multi") return this.hearLoad(notice);
    if (!("partId" in notice)) return;
    // First, so that the sound knows its part's number, and its new name never goes with its old values.
    this.catchUp();
    this.byId[notice.partId].hear(notice);
  }

  private hearLoad({ token, lonePartId, displaced, hall }: Extract<Notice, { type: "loaded_multi" }>): void {
    const next = this.helpers.multis.tokens.soundOf(token) ?? multiOfPatch(INIT);
    if (lonePartId !== undefined) {
      this.byId[lonePartId].giveWayTo(next.parts[0].patch);
    } else {
      const parts = displaced.map(({ partId, settings, params }) => ({
        ...settings,
        patch: this.byId[partId].withParams(params),
      }));
      const old = compactMulti(hall ? this.with(hall, parts) : this.origin);
      if (!this.isSaved(old) && !playAlike(old, next)) this.helpers.displacedMultis.add(old);
    }
    this.rename(next);
  }

  /** The hall's values that the multi was given, and any others that are not the initial ones. */
  private briefHall(hall: Params): Params | undefined {
    const kept = Object.entries(hall).filter(([id, value]) =>
      id in { ...this.origin.params } || value !== INIT_HALL[id]
    );
    return kept.length > 0 ? Object.fromEntries(kept) : undefined;
  }

  private with<Part>(hall: Params, parts: readonly Part[]): Omit<Multi, "parts"> & { readonly parts: readonly Part[] } {
    const { params: _, ...label } = this.origin;
    const params = this.briefHall(hall);
    return { ...label, ...params && { params }, parts };
  }

  private rename(origin: Multi): void {
    this.origin = origin;
    this.context.changed("multi");
  }

  private isSaved(multi: Multi): boolean {
    const stored = this.helpers.multis.catalog.find(multi.name);
    return stored !== undefined && playAlike(stored, multi);
  }
}
