/** Finding places in a bank, and program numbers for it. A bank is a list of patches' names, which may repeat. */
import { BANK_VOICES } from "../../engine/dx7/dumps.ts";
import { MAX_PROGRAMS } from "../../engine/events/events.ts";

/** Patches that are in the library, each with its program numbers. */
export type ProgramsByName = ReadonlyMap<string, readonly number[]>;

/** The place of the patch now playing, or −1. `last` tells repeats apart. */
export function placeOf(names: readonly string[], playing: string, last: number): number {
  return names[last] === playing ? last : names.indexOf(playing);
}

/** Goes round the ends, and past deleted patches. From −1 it starts at an end, and with none left it gives −1. */
export function placeAfter(
  names: readonly string[],
  from: number,
  step: 1 | -1,
  library: ProgramsByName,
): number {
  const start = from < 0 && step < 0 ? 0 : from;
  return names.map((_, count) => (start + step * (count + 1) + names.length) % names.length)
    .find((place) => library.has(names[place])) ?? -1;
}

/** The first of the numbers that the bank is on, if it is on a run of them. */
export function firstProgramOf(names: readonly string[], library: ProgramsByName): number | undefined {
  return library.get(names[0])?.find((first) =>
    names.every((name, place) => library.get(name)?.includes(first + place))
  );
}

/** The start of the lowest block of 32 numbers that no patch has. */
export function firstFreeProgram(library: ProgramsByName): number {
  const taken = new Set([...library.values()].flat().map((program) => Math.floor(program / BANK_VOICES)));
  let block = 0;
  while (taken.has(block)) block++;
  return block * BANK_VOICES % MAX_PROGRAMS;
}
