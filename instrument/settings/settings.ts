/** What belongs to one instrument rather than to a patch, kept on the disk and in force in the audio thread. */
import { z } from "zod";
import { isObject } from "../../engine/errors/checks.ts";
import { InputError } from "../../engine/errors/input_error.ts";
import { didYouMean, likelyMeant } from "../../engine/errors/nearest.ts";
import { type Params, paramsFromValues } from "../../engine/patch/patch.ts";
import type { LiveEvent } from "../../io/audio/link/event_writer.ts";
import type { Fields, StoredDocument } from "../../io/files/store/document.ts";
import { quoted } from "../../io/files/store/names.ts";
import { PORT_SETTINGS } from "../../io/midi/ports.ts";
import { Turns } from "../../io/turns.ts";
import { validate } from "../../io/validation.ts";
import { Autosave } from "../context/autosave.ts";
import type { InstrumentContext } from "../context/context.ts";
import { besideOwn, type StoredMapping } from "./mappings.ts";
import type { Section } from "./section.ts";
import { GENERAL_NAMES, type GeneralSettings, SECTIONS, type SettingsValues } from "./sections.ts";

type Name = keyof SettingsValues;
export type SettingsChange = Partial<SettingsValues>;

const sectionOf = (name: Name): Section<unknown> => SECTIONS[name];

function namesIn(change: SettingsChange): Name[] {
  return (Object.keys(change) as Name[]).filter((name) => change[name] !== undefined);
}

function pick(values: SettingsChange, names: Iterable<Name>): SettingsChange {
  return Object.fromEntries(Array.from(names, (name) => [name, values[name]]));
}

/** The stored settings in the parts that stand or fall together: each section, and each of the player's parameters. */
function partsOf(fields: Fields): [Name, unknown][] {
  return (Object.keys(SECTIONS) as Name[]).flatMap((name): [Name, unknown][] => {
    const value = fields[name];
    if (name !== "params" || !isObject(value)) return [[name, value]];
    return Object.keys(value).map((id) => [name, { [id]: value[id] }]);
  });
}

export class Settings {
  values: SettingsValues = Object.fromEntries(
    Object.entries(SECTIONS).map(([name, { initial }]) => [name, initial]),
  ) as SettingsValues;
  private readonly followed = new Set<Name>();
  /** The player's parameters that have moved. Only they are stored, since the others may be the command line's. */
  private readonly moved = new Set<string>();
  /** Set while the command line's mappings stand in for the stored ones. */
  private hidden?: { own: StoredMapping[]; borrowed: StoredMapping[] };
  private updates = 0;
  private readonly autosave: Autosave;
  private readonly turns = new Turns();

  constructor(private readonly context: InstrumentContext, private readonly document: StoredDocument) {
    this.autosave = new Autosave(
      context,
      () => this.turns.take(() => document.keep(this.stored(this.standing(this.followed, this.moved)))),
    );
    document.checkEdit = (name, value, earlier) => this.checkEdit(name, value, earlier);
    context.defer(() => this.turns.idle);
  }

  get general(): GeneralSettings {
    return pick(this.values, GENERAL_NAMES) as GeneralSettings;
  }

  /** Whether an update is under way, which will write over what is followed meanwhile. */
  get updating(): boolean {
    return this.updates > 0;
  }

  /** Puts the stored settings in force, with `overrides` on top of them for this run only. See `update` for `whole`. */
  async recall(overrides: SettingsChange, whole: readonly Name[] = []): Promise<void> {
    const { fields, problem } = await this.document.read();
    if (problem) this.context.warn(`skipped ${problem.message}`);
    this.warnOfSlips(Object.keys(fields));
    for (const [name, value] of partsOf(fields)) {
      try {
        const values = this.merged({ [name]: value });
        // Making its events can fail too, as when it names more ports than can be told apart.
        this.events(pick(values, [name]));
        this.values = values;
      } catch (error) {
        this.document.damaged = true;
        this.context.warn(`skipped "${name}" in ${this.document.path}: ${(error as Error).message}`);
      }
    }
    const own = this.values.mappings;
    this.values = this.merged(overrides, whole);
    if (overrides.mappings) this.hidden = { own, borrowed: this.values.mappings };
    await this.context.live.send(this.events());
    await this.configurePorts();
  }

  /**
   * Checks, stores and applies a change, whole or not at all.
   *
   * @param change Or a function that makes it from the settings as they are when its turn comes.
   * @param alongside Other events, which act with it or not at all.
   * @param whole Sections of a setup, whose values replace the present ones where a change would be merged with them.
   */
  update(
    change: SettingsChange | ((values: SettingsValues) => SettingsChange),
    alongside: readonly LiveEvent[] = [],
    whole: readonly Name[] = [],
  ): Promise<void> {
    this.updates++;
    return this.turns.take(() =>
      this.apply(typeof change === "function" ? change(this.values) : change, alongside, whole)
    )
      .finally(() => this.updates--);
  }

  /** Takes note of something that the audio thread has done already, for this run only. */
  assume<N extends Name>(name: N, value: SettingsValues[N]): void {
    this.values = { ...this.values, [name]: value };
  }

  /** Takes note of something that the audio thread has done already, and stores it soon. */
  follow<N extends Name>(name: N, value: SettingsValues[N]): void {
    if (JSON.stringify(value) === JSON.stringify(this.values[name])) return;
    const before = this.values.params;
    this.assume(name, value);
    this.followed.add(name);
    for (const id in before) if (before[id] !== this.values.params[id]) this.moved.add(id);
    this.autosave.request();
    this.announce([name]);
  }

  /** The events that put settings in force. */
  events(values: SettingsChange = this.values): LiveEvent[] {
    return namesIn(values).flatMap((name) => sectionOf(name).events?.(values[name], this.context) ?? []);
  }

  /** An unknown field may be a later release's, so it is kept, and told of only if it looks like a slip. */
  private warnOfSlips(fields: readonly string[]): void {
    for (const field of fields.filter((field) => !Object.hasOwn(SECTIONS, field))) {
      const meant = likelyMeant(field, Object.keys(SECTIONS));
      if (meant) this.context.warn(`skipped ${quoted(field)} in ${this.document.path}${didYouMean(meant)}`);
    }
  }

  /** Throws if the next start would skip what has been typed into the file. */
  private checkEdit(field: string, value: unknown, earlier: unknown): void {
    const meant = Object.hasOwn(SECTIONS, field) ? undefined : likelyMeant(field, Object.keys(SECTIONS));
    if (meant) throw new InputError(`there is no setting ${quoted(field)}${didYouMean(meant)}`);
    const before = new Set(partsOf({ [field]: earlier }).map((part) => JSON.stringify(part)));
    for (const [name, part] of partsOf({ [field]: value })) {
      if (!before.has(JSON.stringify([name, part]))) this.merged({ [name]: part });
    }
  }

  private async apply(change: SettingsChange, alongside: readonly LiveEvent[], whole: readonly Name[]): Promise<void> {
    const names = namesIn(change);
    const { params: _, ...next } = pick(this.merged(change, whole), names);
    // Only the parameters that were named are set and stored, since the others may be moving.
    const named = { ...next, ...(change.params && { params: change.params }) };
    const events = [...this.events(named), ...alongside];
    await this.document.update(this.stored(named));
    try {
      await this.context.live.send(events);
    } catch (error) {
      await this.document.keep(this.stored(this.standing(names, Object.keys(change.params ?? {}))));
      throw error;
    }
    this.values = { ...this.values, ...next };
    if (change.params) this.follow("params", paramsFromValues(this.context.live.state.values, "player"));
    if (PORT_SETTINGS.some((name) => name in next)) await this.configurePorts();
    this.announce(names);
  }

  private merged(change: Partial<Record<Name, unknown>>, whole: readonly Name[] = []): SettingsValues {
    const values: Record<string, unknown> = { ...this.values };
    for (const name of namesIn(change as SettingsChange)) {
      const { schema, merge, initial, inSetup } = sectionOf(name);
      const value = validate(z.object({ [name]: schema }), change)[name];
      // A section that a setup holds only some fields of keeps the others.
      const base = whole.includes(name) && inSetup === true ? initial : values[name];
      values[name] = merge ? merge(base, value) : value;
    }
    return values as SettingsValues;
  }

  /** Some settings as they now stand, and of the player's parameters only those with these ids. */
  private standing(names: Iterable<Name>, ids: Iterable<string>): SettingsChange {
    const params: Params = Object.fromEntries(Array.from(ids, (id) => [id, this.values.params[id]]));
    return pick({ ...this.values, params }, names);
  }

  /** What a change makes of the file's fields. */
  private stored({ params, ...fields }: SettingsChange): (stored: Fields) => Fields {
    return ({ params: stored }) => ({
      ...fields,
      ...(fields.mappings && this.hidden && { mappings: besideOwn(this.hidden, fields.mappings as StoredMapping[]) }),
      ...(params && { params: { ...SECTIONS.params.initial, ...(isObject(stored) && stored), ...params } }),
    });
  }

  private async configurePorts(): Promise<void> {
    await this.context.midi.configure({ ...this.values, ports: this.values.ports as Record<string, boolean> });
  }

  private announce(names: readonly Name[]): void {
    for (const name of names) this.context.changed(sectionOf(name).ownRoutes ? name : "settings");
  }
}
