/** Names for the rows of a list, so that a change reaches the row that was meant even if the list has changed since. */
import { Refusal } from "../../io/refusal.ts";

/** An item with the name of its row. The name is not stored, and lasts until the service stops. */
export type InRow<Item> = Item & { readonly row: string };

/** Random, so that a name from before a restart matches nothing. */
export function newRow(): string {
  return crypto.randomUUID().slice(0, 8);
}

export function missingRow(noun: string): Refusal {
  return new Refusal("missing", `that ${noun} has been removed or replaced`, { field: "row" });
}

/** The same for items that differ only in the order of their fields. */
function textOf(item: object): string {
  return JSON.stringify(item, Object.keys(item).filter((field) => field !== "row").sort());
}

function isSameList(first: readonly object[], second: readonly object[]): boolean {
  return first.length === second.length && first.every((item, index) => textOf(item) === textOf(second[index]));
}

/** For a list of flat items that is stored without names, and may also be replaced whole. */
export class Rows<Item extends object> {
  private present: readonly InRow<Item>[] = [];
  /** What the last edit made, until the stored list shows it. */
  private edited?: readonly InRow<Item>[];

  /** `noun` is what a refusal calls an item. */
  constructor(private readonly noun: string) {}

  /** The stored list with its names. After a replacement, an item that is unchanged keeps its name. */
  of(items: readonly Item[]): readonly InRow<Item>[] {
    if (this.edited && isSameList(this.edited, items)) [this.present, this.edited] = [this.edited, undefined];
    if (isSameList(this.present, items)) return this.present;
    const unclaimed = Map.groupBy(this.present, textOf);
    return this.present = items.map((item) => ({
      ...item,
      row: unclaimed.get(textOf(item))?.shift()?.row ?? newRow(),
    }));
  }

  /** Throws a `Refusal` if the row has gone. */
  indexOf(items: readonly Item[], row: string): number {
    const index = this.of(items).findIndex((item) => item.row === row);
    if (index < 0) throw missingRow(this.noun);
    return index;
  }

  /** This and the next two give the list to store. */
  add(items: readonly Item[], item: Item): Item[] {
    return this.plan([...this.of(items), { ...item, row: newRow() }]);
  }

  remove(items: readonly Item[], row: string): Item[] {
    return this.plan(this.of(items).toSpliced(this.indexOf(items, row), 1));
  }

  /** `by` moves the row so many places towards the end, as far as there are any. */
  change(items: readonly Item[], row: string, change: (item: Item) => Item, by = 0): Item[] {
    const index = this.indexOf(items, row);
    const others = this.of(items).toSpliced(index, 1);
    return this.plan(others.toSpliced(Math.max(index + by, 0), 0, { ...change(items[index]), row }));
  }

  private plan(rows: readonly InRow<Item>[]): Item[] {
    this.edited = rows;
    return rows.map(({ row: _, ...item }) => item as Item);
  }
}
