/** Some fields of an item. `null` takes one out, so that it has its default again. */
export type FieldChange<Item> = { readonly [Field in keyof Item]?: Item[Field] | null };

export function withFields<Item extends object>(item: Item, change: FieldChange<Item>): Item {
  const given = Object.entries(change).filter(([, value]) => value !== undefined);
  const fields = Object.entries({ ...item, ...Object.fromEntries(given) });
  return Object.fromEntries(fields.filter(([, value]) => value !== null)) as Item;
}
