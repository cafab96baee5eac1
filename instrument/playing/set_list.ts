/** The patches and multis of a performance, in order, mirrored in the audio thread. */
import { InputError } from "../../engine/errors/input_error.ts";
import { type Multi, multiOfPatch } from "../../engine/multi/multi.ts";
import { nameKey } from "../../io/files/store/names.ts";
import { Refusal } from "../../io/refusal.ts";
import { Turns } from "../../io/turns.ts";
import type { InstrumentContext } from "../context/context.ts";
import { type InRow, Rows } from "../context/rows.ts";
import type { Scheduler, When } from "../context/scheduler.ts";
import type { Entry } from "../settings/set_list.ts";
import type { Settings } from "../settings/settings.ts";
import type { Multis } from "../sound/multis.ts";
import type { Patches } from "../sound/patches.ts";

export interface SetListHelpers {
  readonly schedule: Scheduler;
  readonly settings: Settings;
  readonly patches: Patches;
  readonly multis: Multis;
}

export interface DescribedSetList {
  readonly channel: number | null;
  /** One is `missing` while nothing in the library has its name. Stepping skips it. */
  readonly entries: readonly (InRow<Entry> & { readonly missing: boolean })[];
  /** The entry last loaded, from 1. */
  readonly position: number | null;
}

/** What the audio thread has at one place. */
interface Mirrored {
  /** The library's patch or multi, and the same as text, which is slower to compare. */
  readonly stored: unknown;
  readonly text: string | undefined;
  retire(): void;
}

type StoredSetList = { readonly channel: number | null; readonly entries: Entry[] };

/** Where a row is after an edit. If it has gone, the one before it stands in. */
function positionOfRow(position: number | null, before: readonly string[], after: readonly string[]): number | null {
  return position && (after.indexOf(before[position - 1]) + 1 || position - 1 || null);
}

/** Where an entry is after its list has been replaced. If it has gone, the last one before it that is left stands in. */
function positionAfterEdit(position: number | null, before: readonly Entry[], after: readonly Entry[]): number | null {
  if (!position) return null;
  const text = JSON.stringify(before[position - 1]);
  const twins = after.flatMap((entry, index) => JSON.stringify(entry) === text ? [index + 1] : []);
  twins.sort((a, b) => Math.abs(a - position) - Math.abs(b - position));
  return twins[0] ?? positionAfterEdit(position - 1, before, after);
}

export class SetList {
  private position: number | null = null;
  private readonly mirrored: Mirrored[] = [];
  private readonly rows = new Rows<Entry>("entry of the set list");
  private readonly turns = new Turns();

  constructor(private readonly context: InstrumentContext, private readonly helpers: SetListHelpers) {
    context.defer(context.live.notices.add(({ type }) => type === "loaded_multi" && this.followPosition()));
    context.defer(() => this.turns.idle);
  }

  get described(): DescribedSetList {
    const { channel, entries } = this.helpers.settings.values.set_list;
    const marked = this.rows.of(entries).map((entry) => ({ ...entry, missing: this.find(entry) === undefined }));
    return { channel, entries: marked, position: this.position };
  }

  /** Puts the stored list in force, standing at `position`. */
  recall(position: number | null): Promise<void> {
    const { length } = this.helpers.settings.values.set_list.entries;
    return this.turns.take(() => this.install(position !== null && position <= length ? position : null));
  }

  /** Brings the audio thread's copies up to date with the library. */
  refresh(): Promise<void> {
    return this.turns.take(() => this.mirror());
  }

  replace(list: StoredSetList): Promise<void> {
    const { settings } = this.helpers;
    return this.turns.take(async () => {
      const before = settings.values.set_list.entries;
      await settings.update({ set_list: list });
      await this.install(positionAfterEdit(this.position, before, list.entries));
    });
  }

  setChannel(channel: number | null): Promise<void> {
    return this.edit(() => ({ channel }));
  }

  add(entry: Entry): Promise<void> {
    return this.edit((entries) => ({ entries: this.rows.add(entries, entry) }));
  }

  remove(row: string): Promise<void> {
    return this.edit((entries) => ({ entries: this.rows.remove(entries, row) }));
  }

  /** By so many places towards the end. */
  move(row: string, by: number): Promise<void> {
    return this.edit((entries) => ({ entries: this.rows.change(entries, row, (entry) => entry, by) }));
  }

  async goToRow(row: string, when?: When): Promise<void> {
    await this.turns.idle;
    await this.goTo(this.rows.indexOf(this.helpers.settings.values.set_list.entries, row) + 1, when);
  }

  /** Points the entries that name a patch or a multi to its new name. */
  followRename(kind: "patch" | "multi", from: string, to: string): Promise<void> {
    const { settings } = this.helpers;
    const isIt = (entry: Partial<Record<typeof kind, string>>): boolean => nameKey(entry[kind] ?? "") === nameKey(from);
    return this.turns.take(async () => {
      const { channel, entries } = settings.values.set_list;
      if (!entries.some(isIt)) return;
      const renamed = entries.map((entry) => isIt(entry) ? { [kind]: to } as Entry : entry);
      await settings.update({ set_list: { channel, entries: renamed } });
      await this.install(this.position);
    });
  }

  /** A step at the end of the list changes nothing. */
  async goTo(entry: number | "next" | "previous", when?: When): Promise<void> {
    const { settings, schedule, patches, multis } = this.helpers;
    await this.turns.idle;
    const { entries } = settings.values.set_list;
    if (entries.length === 0) throw new Refusal("conflict", "the set list is empty; PUT /api/set_list fills it");
    if (typeof entry === "number") {
      const allowed = `1 to ${entries.length}`;
      const wanted = entries[entry - 1];
      if (!wanted) {
        throw new InputError(`the set list has no entry ${entry}, only ${allowed}`, { field: "entry", allowed });
      }
      // These say why it is missing, if it is.
      if ("patch" in wanted) patches.catalog.get(wanted.patch);
      else multis.catalog.get(wanted.multi);
    }
    await schedule.send([{ type: "go_to_entry", entry }], when);
  }

  private edit(change: (entries: readonly Entry[]) => Partial<StoredSetList>): Promise<void> {
    const { settings } = this.helpers;
    const rows = (): string[] => this.rows.of(settings.values.set_list.entries).map(({ row }) => row);
    return this.turns.take(async () => {
      const before = rows();
      await settings.update(({ set_list }) => ({ set_list: { ...set_list, ...change(set_list.entries) } }));
      await this.install(positionOfRow(this.position, before, rows()));
    });
  }

  private find(entry: Entry): Multi | undefined {
    const { patches, multis } = this.helpers;
    if ("multi" in entry) return multis.catalog.find(entry.multi);
    const patch = patches.catalog.find(entry.patch);
    return patch && multiOfPatch(patch);
  }

  private async install(position: number | null): Promise<void> {
    const { channel, entries: { length } } = this.helpers.settings.values.set_list;
    await this.mirror();
    await this.context.live.send({ type: "set_list", length, channel, position });
    this.followPosition();
  }

  /** An entry at a time, which keeps each batch well inside the audio thread's queue. */
  private async mirror(): Promise<void> {
    const { settings, patches, multis } = this.helpers;
    const { entries } = settings.values.set_list;
    for (const [index, entry] of entries.entries()) {
      const multi = this.find(entry);
      const stored = "multi" in entry ? multi : multi?.parts[0].patch;
      const held = this.mirrored[index];
      if (held && (held.stored === stored || held.text === JSON.stringify(multi))) continue;
      const parts = multi?.parts.map((part) => ({ ...part, token: patches.tokens.issue(part.patch, Infinity) })) ??
        null;
      const token = multi ? multis.tokens.issue(multi, Infinity) : 0;
      const retire = (): void => {
        multis.tokens.retire(token);
        for (const part of parts ?? []) patches.tokens.retire(part.token);
      };
      await this.context.live.send({ type: "entry", entry: index + 1, parts, params: multi?.params, token }).catch(
        (error) => {
          retire();
          throw error;
        },
      );
      held?.retire();
      this.mirrored[index] = { stored, text: JSON.stringify(multi), retire };
      this.context.changed("set_list");
    }
    for (const dropped of this.mirrored.splice(entries.length)) dropped.retire();
  }

  private followPosition(): void {
    this.position = this.context.live.state.entry;
    this.context.changed("set_list");
  }
}
