/** The item whose `miss` is nearest to zero. Of equals, it is the first. */
export function nearestBy<T>(items: readonly T[], miss: (item: T) => number): T {
  const misses = items.map((item) => Math.abs(miss(item)));
  return items[misses.indexOf(Math.min(...misses))];
}
