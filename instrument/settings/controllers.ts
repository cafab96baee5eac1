/** Learned controllers, and MIDI learn. */
import { InputError } from "../../engine/errors/input_error.ts";
import { type MappingMode, MAX_MAPPINGS, type PortMapping } from "../../engine/mapping/mapping.ts";
import { endOf, rowOfTarget } from "../../engine/mapping/target_range.ts";
import { targetIndex } from "../../engine/mapping/targets.ts";
import { Refusal } from "../../io/refusal.ts";
import type { InstrumentContext } from "../context/context.ts";
import { type FieldChange, withFields } from "./field_change.ts";
import { isSameMapping, type MappingKey, type StoredMapping, withMapping } from "./mappings.ts";
import type { Settings } from "./settings.ts";

export interface LearnOptions {
  readonly mode?: MappingMode;
  readonly part?: number;
  /** Whether a controller keeps the targets that it has. */
  readonly keep?: boolean;
}

function find(mappings: readonly StoredMapping[], key: MappingKey): StoredMapping {
  const found = mappings.find((mapping) => isSameMapping(mapping, key));
  if (!found) {
    throw new Refusal("missing", `CC ${key.controller} is not mapped to ${key.target}`, { field: "controller" });
  }
  return found;
}

function inverted(mapping: StoredMapping): StoredMapping {
  if (!rowOfTarget(mapping.target)) {
    throw new InputError(`${mapping.target} has no range to invert`, { field: "invert" });
  }
  return { ...mapping, min: endOf(mapping, "max"), max: endOf(mapping, "min") };
}

export class Controllers {
  /** The targets that wait for a controller, the next first. */
  learning: readonly string[] = [];

  constructor(private readonly context: InstrumentContext, private readonly settings: Settings) {
    context.defer(
      context.live.notices.add((notice) => notice.type === "learned" && this.store(notice.mapping, notice.keep)),
    );
  }

  get mappings(): readonly StoredMapping[] {
    return this.settings.values.mappings;
  }

  /** Gives these targets, in order, to the next controllers that move. With none, it stops learning. */
  async learn(targets: readonly string[], options: LearnOptions = {}): Promise<void> {
    targets.forEach(targetIndex);
    if (this.mappings.length + targets.length > MAX_MAPPINGS) {
      throw new Refusal("conflict", `there is room for ${MAX_MAPPINGS} learned controllers; delete some first`);
    }
    const earlier = this.learning;
    // The first controller may be learned before the send resolves.
    this.learning = targets;
    try {
      await this.context.live.send({ type: "learn", targets, ...options });
    } catch (error) {
      this.learning = earlier;
      throw error;
    }
    this.context.changed("learning");
  }

  /** Takes the place of any mapping for the same controller, or its low half, on that channel and port. See `withMapping`. */
  add(mapping: StoredMapping, keep?: boolean): Promise<void> {
    return this.settings.update(({ mappings }) => ({ mappings: withMapping(mappings, mapping, keep) }));
  }

  /** Changes some fields of one mapping, and then with `invert` swaps its ends. */
  change(key: MappingKey, change: FieldChange<Omit<StoredMapping, keyof MappingKey>>, invert = false): Promise<void> {
    return this.settings.update(({ mappings }) => {
      const changed = withFields<StoredMapping>(find(mappings, key), change);
      return { mappings: withMapping(mappings, invert ? inverted(changed) : changed, true) };
    });
  }

  removeOne(key: MappingKey): Promise<void> {
    return this.settings.update(({ mappings }) => ({
      mappings: mappings.toSpliced(mappings.indexOf(find(mappings, key)), 1),
    }));
  }

  /** Removes the mappings that have every field given, which with none given is all of them. */
  remove(like: Partial<StoredMapping>): Promise<void> {
    const wanted = Object.entries(like) as [keyof StoredMapping, unknown][];
    const matches = (mapping: StoredMapping): boolean =>
      wanted.every(([field, value]) => ({ part: 1, ...mapping })[field] === value);
    return this.settings.update(({ mappings }) => ({ mappings: mappings.filter((mapping) => !matches(mapping)) }));
  }

  private store({ source, channel, ...learned }: PortMapping, keep?: boolean): void {
    const { live } = this.context;
    const port = source === undefined ? undefined : live.sources.portOf(source);
    const mapping = { ...learned, channel: channel || undefined, port };
    const mappings = withMapping(this.mappings, mapping, keep);
    this.settings.follow("mappings", mappings);
    // A change that is on its way to the disk was worked out without this one.
    if (this.settings.updating) this.add(mapping, keep).catch(({ message }) => this.context.warn(message));
    // A socket's number means nothing once it closes, so what a socket taught is opened to every sender.
    if (port === undefined) {
      live.send(this.settings.events({ mappings })).catch(({ message }) => this.context.warn(message));
    }
    this.learning = this.learning.slice(this.learning.indexOf(learned.target) + 1);
    this.context.changed("learning");
  }
}
