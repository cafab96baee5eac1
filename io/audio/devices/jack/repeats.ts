/**
 * Finds the messages of a cycle that only repeat the run just before them. During an export Ardour 7 sends those of a
 * cycle's last instant twice, which would strike each note twice. Each message is a text that includes its frame.
 */
export function findRepeats(messages: readonly string[]): Set<number> {
  const repeats = new Set<number>();
  for (let start = 0; start < messages.length; start++) {
    const isRepeatedAt = (again: number): boolean =>
      messages.slice(start, again).every((message, at) => message === messages[again + at]);
    let again = start;
    do again = messages.indexOf(messages[start], again + 1); while (again >= 0 && !isRepeatedAt(again));
    if (again < 0) continue;
    for (let index = again; index < 2 * again - start; index++) repeats.add(index);
    start = 2 * again - start - 1;
  }
  return repeats;
}
