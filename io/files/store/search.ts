/** Finding patches or multis by words and tags, a page at a time. It reads no file. */
import type { Label } from "../../../engine/patch/patch.ts";
import { nameKey } from "./names.ts";

/** More would be no help in choosing one. */
const MOST_TAGS = 100;

export interface Query {
  /** Each word must be in the name, the description or a tag. */
  readonly text?: string;
  readonly tag?: string;
  /** True for only the factory's, and false for only the user's. */
  readonly factory?: boolean;
  readonly offset: number;
  readonly limit: number;
  /** One to look up besides. */
  readonly name?: string;
}

export interface Page<Summary> {
  /** How many match. */
  readonly total: number;
  readonly items: readonly Summary[];
  /** The place among the matches of the one that was named, from 0. */
  readonly position: number | null;
  /** The one that was named, whether it matches or not. */
  readonly named: Summary | null;
  /** The most used tags of the whole library, in lower case. */
  readonly tags: readonly string[];
  /** How many files are still to be read, and so were not searched. */
  readonly unread: number;
}

export interface Searchable<Outline extends Label, Summary> {
  readonly outlines: readonly Outline[];
  readonly unread: number;
  outlineOf(name: string): Outline | undefined;
  isFactory(outline: Outline): boolean;
  summaryOf(outline: Outline): Summary;
}

/** Tags are told apart as names are, so `Pad` and `pad` are one. */
function mostUsedTags(labels: readonly Label[]): string[] {
  const spellings = new Map<string, number>();
  for (const { tags = [] } of labels) for (const tag of tags) spellings.set(tag, (spellings.get(tag) ?? 0) + 1);
  const uses = new Map<string, number>();
  for (const [tag, count] of spellings) uses.set(nameKey(tag), (uses.get(nameKey(tag)) ?? 0) + count);
  uses.delete("");
  return [...uses].sort(([, a], [, b]) => b - a).slice(0, MOST_TAGS).map(([tag]) => tag);
}

/** The searches of one catalog. */
export class Search<Outline extends Label, Summary> {
  private tags?: readonly string[];
  /** So that turning a page does not search again. */
  private last?: { readonly filter: string; readonly matches: readonly Outline[] };

  constructor(private readonly catalog: Searchable<Outline, Summary>) {}

  page(query: Query): Page<Summary> {
    const { catalog } = this;
    const { text, tag, factory, offset, limit, name } = query;
    const filter = JSON.stringify([text, tag, factory]);
    if (this.last?.filter !== filter) this.last = { filter, matches: this.matches(query) };
    const { matches } = this.last;
    const named = name === undefined ? undefined : catalog.outlineOf(name);
    const position = named ? matches.findIndex(({ name }) => name === named.name) : -1;
    return {
      total: matches.length,
      items: matches.slice(offset, offset + limit).map((outline) => catalog.summaryOf(outline)),
      position: position < 0 ? null : position,
      named: named ? catalog.summaryOf(named) : null,
      tags: this.tags ??= mostUsedTags(catalog.outlines),
      unread: catalog.unread,
    };
  }

  private matches({ text = "", tag, factory }: Query): Outline[] {
    const words = [...new Set(nameKey(text).split(/\s+/))].filter(Boolean);
    const wanted = tag === undefined ? undefined : nameKey(tag);
    return this.catalog.outlines.filter((outline) => {
      const { name, description = "", tags = [] } = outline;
      if (wanted !== undefined && !tags.some((own) => nameKey(own) === wanted)) return false;
      if (factory !== undefined && this.catalog.isFactory(outline) !== factory) return false;
      if (words.length === 0) return true;
      const all = nameKey(`${name} ${description} ${tags.join(" ")}`);
      return words.every((word) => all.includes(word));
    });
  }
}
