/** The service numbers the parts and gives them no identity, so what became of them is worked out from two multis. */
import { INIT_HALL, type Multi, type MultiPart } from "../../engine/multi/multi.ts";
import { withoutDefaultSettings } from "../../engine/multi/part_settings.ts";
import { patchesAlike } from "../../engine/patch/patch.ts";

/** Parts count from 1. After `replaced`, no part is known to be the one that it was. */
export type PartChange =
  | { readonly kind: "added" | "removed" | "loaded"; readonly part: number }
  | { readonly kind: "replaced" };

type Parts = readonly MultiPart[];

const outline = (parts: Parts): string =>
  JSON.stringify(parts.map((part) => [part.patch.name, withoutDefaultSettings(part)]));

const settingsOf = (parts: Parts): string => JSON.stringify(parts.map(withoutDefaultSettings));

const soundsAlike = (a: MultiPart, b: MultiPart): boolean => patchesAlike(a.patch, b.patch);

function hallsAlike(a: Multi, b: Multi): boolean {
  return JSON.stringify({ ...INIT_HALL, ...a.params }) === JSON.stringify({ ...INIT_HALL, ...b.params });
}

function removedPart(before: Parts, after: Parts, expected?: number): number | undefined {
  const without = (part: number): Parts => before.toSpliced(part - 1, 1);
  const possible = before.map((_, index) => index + 1).filter((part) => outline(without(part)) === outline(after));
  return possible.find((part) => part === expected) ??
    possible.find((part) => without(part).every((kept, index) => soundsAlike(kept, after[index]))) ?? possible.at(0);
}

/** Nothing for an edit or a save. `expected` is a part whose removal was asked for, which tells twins apart. */
export function changeBetween(before: Multi, after: Multi, expected?: number): PartChange | undefined {
  const [old, now] = [before.parts, after.parts];
  const sameHall = hallsAlike(before, after);
  if (before.name !== after.name && (outline(old) !== outline(now) || !sameHall)) return { kind: "replaced" };
  if (now.length > old.length) {
    return outline(now.slice(0, -1)) === outline(old) ? { kind: "added", part: now.length } : { kind: "replaced" };
  }
  if (now.length < old.length) {
    const part = removedPart(old, now, expected);
    return part ? { kind: "removed", part } : { kind: "replaced" };
  }
  // A new name alone is only a save.
  const loaded = now.flatMap((part, index) =>
    part.patch.name === old[index].patch.name || soundsAlike(part, old[index]) ? [] : [index + 1]
  );
  if (loaded.length === 0) return undefined;
  // Settings or a hall that change along with a patch came with another multi.
  const alone = loaded.length === 1 && settingsOf(old) === settingsOf(now) && sameHall;
  return alone ? { kind: "loaded", part: loaded[0] } : { kind: "replaced" };
}
