/**
 * Works through `items`, `lanes` of them at a time. After a failure it starts no more, and rejects once those under way
 * have ended.
 */
export async function inParallel<T>(
  items: Iterable<T>,
  lanes: number,
  work: (item: T, lane: number) => Promise<unknown>,
): Promise<void> {
  const waiting = [...items].values();
  const failures: unknown[] = [];
  await Promise.all(Array.from({ length: lanes }, async (_, lane) => {
    for (const item of waiting) {
      if (failures.length > 0) return;
      await work(item, lane).catch((error) => failures.push(error));
    }
  }));
  if (failures.length > 0) throw failures[0];
}
