/** The edit distance between two words, counting a swap of neighbours as one slip. */
function distance(a: string, b: string): number {
  let before: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const replace = above[column - 1] + (a[row - 1] === b[column - 1] ? 0 : 1);
      const swapped = row > 1 && column > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      const swap = swapped ? before[column - 2] + 1 : Infinity;
      current.push(Math.min(replace, swap, above[column] + 1, current[column - 1] + 1));
    }
    [before, above] = [above, current];
  }
  return above[b.length];
}

/** Enough to tell any two names apart, while a megabyte of nonsense costs no more than a typing slip. */
const LONGEST_COMPARED = 64;
const SHORTEST_PART = 3;

function holds(whole: string, part: string): boolean {
  return part.length >= SHORTEST_PART && whole.includes(part);
}

function lettersLacking(word: string, other: string): number {
  let count = 0;
  for (let at = 0; at < word.length; at++) if (!other.includes(word[at])) count++;
  return count;
}

/** The known name that is most like the typed one, however unlike that is. */
export function nearest(typed: string, names: Iterable<string>): string | undefined {
  const word = typed.slice(0, LONGEST_COMPARED).toLowerCase();
  let best: string | undefined;
  let least = Infinity;
  for (const name of names) {
    const known = name.toLowerCase();
    // A part of a name, such as "cutoff", is likelier than two slips and less likely than one. The shortest name wins.
    const slips = Math.min(distance(word, known), holds(known, word) ? 2 - word.length / known.length : Infinity);
    if (slips < least) [best, least] = [name, slips];
  }
  return best;
}

/** The known name that a mistyped one most likely means, or nothing if the word is unrelated to them all. */
export function likelyMeant(typed: string, names: Iterable<string>): string | undefined {
  const word = typed.slice(0, LONGEST_COMPARED).toLowerCase();
  const mostSlips = word.length < 5 ? 1 : word.length < 12 ? 2 : 3;
  const isRelated = (name: string): boolean => {
    const known = name.toLowerCase();
    if (holds(known, word) || holds(word, known)) return true;
    // Each letter that the other lacks takes a slip, which rules out most of a large library far sooner.
    return lettersLacking(word, known) <= mostSlips && distance(word, known) <= mostSlips;
  };
  return nearest(typed, Array.from(names).filter(isRelated));
}

/** The end of a message about an unknown name: the suggestion if there is one, or else the `choices` if given. */
export function didYouMean(suggestion: string | undefined, choices?: readonly string[]): string {
  if (suggestion !== undefined) return `; did you mean ${JSON.stringify(suggestion)}?`;
  return choices ? `; it takes ${choices.join(", ") || "none"}` : "";
}
