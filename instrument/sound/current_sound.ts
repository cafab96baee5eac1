/** The sound now playing: its values, which the audio thread owns, and the name that goes with them. */
import type { Notice } from "../../engine/events/notices.ts";
import { type KnobName, type KnobPositions, knobPositions } from "../../engine/parameters/knobs.ts";
import {
  INIT,
  type Params,
  paramsFromValues,
  type Patch,
  soundAlike,
  withoutInitValues,
  withoutPlayerValues,
} from "../../engine/patch/patch.ts";
import { type LiveEvent, MAX_SECONDS_AHEAD } from "../../io/audio/link/event_writer.ts";
import { parseName } from "../../io/files/store/names.ts";
import type { InstrumentContext } from "../context/context.ts";
import type { Scheduler, When } from "../context/scheduler.ts";
import type { DisplacedSounds } from "./displaced.ts";
import type { Patches } from "./patches.ts";
import type { Tokens } from "./tokens.ts";

/** What a sysex dump is loaded with. */
const NO_TOKEN = 0;

/** The events that set these values. */
export function setEvents(params: Params, ramp?: number): LiveEvent[] {
  return Object.entries(params).map(([id, value]) => ({ type: "set", id, value, ramp }));
}

type Gradually = When & { readonly ramp?: number };

export interface SoundParts {
  readonly schedule: Scheduler;
  readonly tokens: Tokens;
  readonly patches: Patches;
  readonly displaced: DisplacedSounds;
}

export class CurrentSound {
  /** The patch last loaded or saved, which gives the sound its name. */
  private origin: Patch = INIT;
  /** The values that the load now being reported has replaced, if they differ from the origin's. */
  private replaced?: Params;
  private dumped?: Patch;
  /** The patch that the sound last morphed into. */
  private morphedTo?: Patch;
  private revision = -1;
  private values!: Float64Array;
  /** Worked out once for each change, when first asked for. */
  private named: { patch?: Patch; playing?: Patch } = {};

  constructor(private readonly context: InstrumentContext, private readonly parts: SoundParts) {
    context.defer(context.live.states.add(() => this.catchUp()));
    context.defer(context.live.notices.add((notice) => this.hear(notice)));
    this.catchUp();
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
    return !this.isSaved(this.patch);
  }

  /** Sets parameters, all on one sample, and gives what is then playing. With `ramp`, in seconds, they move there. */
  set(params: Params, { ramp, ...when }: Gradually = {}): Promise<Patch> {
    return this.send(setEvents(params, ramp), when);
  }

  /** With `pickup`, a knob has no effect until it passes the value that the sound has. */
  async turn(
    to: Partial<KnobPositions>,
    { pickup, ...when }: When & { pickup?: boolean } = {},
  ): Promise<KnobPositions> {
    const turns = Object.entries(to) as [KnobName, number][];
    await this.send(turns.map(([knob, position]) => ({ type: "knob", knob, position, pickup })), when);
    return this.knobs;
  }

  /** With `ramp`, in seconds, the sound morphs into the patch instead, and keeps its name as after any edit. */
  async load(patch: Patch, { ramp, ...when }: Gradually = {}): Promise<Patch> {
    if (!ramp) return await this.send([this.loadEvent(patch, when.time)], when);
    const token = this.tokenFor(patch, when.time);
    return await this.send([{ type: "morph", params: patch.params, ramp, token }], when);
  }

  /** For a caller that must load a patch on the same sample as other events. */
  loadEvent(patch: Patch, time?: number): LiveEvent {
    const token = this.tokenFor({ ...patch, name: parseName(patch.name) }, time);
    return { type: "load", params: patch.params, token };
  }

  /** Stores the sound in the library, and calls it by that name from now on. */
  async save(label: Pick<Patch, "name" | "description" | "tags">): Promise<Patch> {
    const { origin, compactPatch } = this;
    // What init says of itself is true of no sound that was built on it.
    const inherited = origin.description === INIT.description ? undefined : origin.description;
    const { name, description = inherited, tags = origin.tags } = label;
    const saved = await this.parts.patches.save({ ...compactPatch, name, description, tags });
    if (this.origin === origin) this.rename(saved);
    return saved;
  }

  /** Names the sound that a port's sysex dump loads, whether word of the load has come yet or not. */
  nameDump(patch: Patch): void {
    const named = this.dumped = { ...patch, name: parseName(patch.name) };
    if (this.context.live.state.token === NO_TOKEN && soundAlike(this.origin.params, named.params)) this.rename(named);
  }

  private catchUp(): void {
    if (this.context.live.revision === this.revision) return;
    const { revision, values } = this.context.live.state;
    [this.revision, this.values, this.named] = [revision, values, {}];
    this.context.changed("params");
  }

  private send(events: readonly LiveEvent[], when: When): Promise<Patch> {
    return this.parts.schedule.send(events, when).then(() => this.playing);
  }

  private tokenFor(patch: Patch, time = 0): number {
    const { tokens, patches } = this.parts;
    const due = Math.min(time, this.context.live.clock.seconds + MAX_SECONDS_AHEAD);
    const banked = patches.tokenOf(patch);
    return banked === undefined ? tokens.issue(patch, due) : tokens.reuse(banked, due);
  }

  private hear(notice: Notice): void {
    if (notice.type === "morphed") {
      const goal = this.parts.tokens.patchOf(notice.token) ?? INIT;
      this.displace({ ...this.origin, params: withoutInitValues(notice.params) }, goal);
      this.morphedTo = goal;
    }
    if (notice.type === "displaced") this.replaced = notice.params;
    if (notice.type !== "loaded") return;
    const params = withoutInitValues(withoutPlayerValues(this.replaced ?? this.origin.params));
    const next = this.parts.tokens.patchOf(notice.token) ?? this.dumpNowPlaying();
    this.displace({ ...this.origin, params }, next);
    this.replaced = undefined;
    this.rename(next);
    this.catchUp();
  }

  /** Keeps a sound, unless the library has it, under its own name or that of the patch that it has morphed into. */
  private displace(old: Patch, next: Patch): void {
    const stored = this.isSaved(old) || (this.morphedTo && this.isSaved({ ...old, name: this.morphedTo.name }));
    if (!stored && !soundAlike(old.params, next.params)) this.parts.displaced.add(old);
  }

  private dumpNowPlaying(): Patch {
    const params = paramsFromValues(this.context.live.state.values);
    return this.dumped && soundAlike(this.dumped.params, params)
      ? this.dumped
      : { format: INIT.format, name: "untitled", params };
  }

  private rename(origin: Patch): void {
    [this.origin, this.named] = [origin, {}];
    this.context.changed("patch");
  }

  private isSaved({ name, params }: Patch): boolean {
    const stored = this.parts.patches.catalog.find(name);
    return stored !== undefined && soundAlike(stored.params, params);
  }
}
