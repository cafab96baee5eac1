/** OSC 1.0's address patterns: `?`, `*`, `[a-c]`, `[!a-c]` and `{one,two}`. */
import { InputError } from "../../engine/errors/input_error.ts";

/** Given the places in a name at which one piece of a pattern could start, gives those at which it could end. */
type Piece = (name: string, starts: readonly number[]) => number[];

const PIECES = /\[[^\]]*\]|\{[^}]*\}|\*+|[^]/g;

export function isPattern(text: string): boolean {
  return /[?*[{]/.test(text);
}

function oneCharacter(fits: (character: string) => boolean): Piece {
  return (name, starts) => starts.filter((at) => at < name.length && fits(name[at])).map((at) => at + 1);
}

function characterList(list: string): Piece {
  const negated = list.startsWith("!");
  const spans = Array.from(list.slice(Number(negated)).matchAll(/([^])(?:-([^]))?/g));
  return oneCharacter((character) =>
    spans.some(([, low, high = low]) => character >= low && character <= high) !== negated
  );
}

function anything(name: string, starts: readonly number[]): number[] {
  const ends = [];
  for (let at = Math.min(...starts); at <= name.length; at++) ends.push(at);
  return ends;
}

function oneWordOf(words: readonly string[]): Piece {
  return (name, starts) => {
    const ends = new Set<number>();
    for (const at of starts) for (const word of words) if (name.startsWith(word, at)) ends.add(at + word.length);
    return [...ends];
  };
}

function pieceOf(text: string): Piece {
  if (text === "[" || text === "{") throw new InputError(`the pattern has a "${text}" that is not closed`);
  if (text[0] === "*") return anything;
  if (text[0] === "[") return characterList(text.slice(1, -1));
  if (text[0] === "{") return oneWordOf(text.slice(1, -1).split(","));
  return oneCharacter((character) => text === "?" || text === character);
}

/**
 * The names that fit a pattern, which is what stands between two slashes. All the ways through a name are followed
 * together, where a regular expression would try them in turn, and could take years over one packet.
 */
export function matching(pattern: string, names: readonly string[]): string[] {
  const pieces = Array.from(pattern.matchAll(PIECES), ([text]) => pieceOf(text));
  return names.filter((name) => {
    let places = [0];
    for (const piece of pieces) {
      places = piece(name, places);
      if (places.length === 0) return false;
    }
    return places.includes(name.length);
  });
}
