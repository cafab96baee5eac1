/** The panel keeps no list of the library, which may hold tens of thousands. It asks for what it shows. */
import { useAnswer } from "./answer.ts";
import type { Collection, Found, Listed, Query } from "./collections.ts";
import { useInstrument } from "./service.ts";

/** The latest answer, which is asked for again when the library changes. Until the next comes, it is to an earlier query. */
export function useSearch(collection: Collection, query: Query): (Found & { readonly query: Query }) | undefined {
  const revision = useInstrument((state) => collection.described(state).revision);
  return useAnswer(async () => ({ ...await collection.search(query), query }), JSON.stringify([query, revision]));
}

/** What the library has under this name. */
export function useNamed(collection: Collection, name: string): Listed | undefined {
  return useSearch(collection, { name, limit: 0 })?.named ?? undefined;
}
