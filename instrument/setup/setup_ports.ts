/** What becomes of the MIDI ports that a setup names, where they are not to be had. */
import { isClockWord } from "../../engine/events/events.ts";
import type { Setup, SetupMapping } from "./setup.ts";

/** Tells of each input that a setup needs and that is not among these. */
export function missingPortWarnings(
  { mappings = [], clock }: Pick<Setup, "mappings" | "clock">,
  inputs: readonly { readonly name: string }[],
): string[] {
  const needed = new Set([
    ...mappings.map(({ port }) => port),
    clock && !isClockWord(clock) ? clock : undefined,
  ]);
  return [...needed].filter((port) => port !== undefined && !inputs.some(({ name }) => name === port)).map((port) =>
    `the setup listens to MIDI input "${port}", which is not here; plug it in, or choose another in the settings`
  );
}

/**
 * A MIDI file does not say which port a controller came from, so every mapping is opened to it. Where several ports have
 * one controller on one channel, the port that is listed last gets it.
 */
export function mappingsForFile(all: readonly SetupMapping[] = []): { mappings: SetupMapping[]; warnings: string[] } {
  const control = ({ controller, channel }: SetupMapping): string => `${controller} ${channel}`;
  const owners = new Map(all.map((mapping) => [control(mapping), mapping.port]));
  const isOwner = (mapping: SetupMapping): boolean => owners.get(control(mapping)) === mapping.port;
  const warnings = all.filter((mapping) => !isOwner(mapping)).map((mapping) => {
    const owner = owners.get(control(mapping));
    const named = owner === undefined ? "any port" : `"${owner}"`;
    return `CC ${mapping.controller} is mapped on several ports; in a file it moves the targets for ${named}`;
  });
  return { mappings: all.filter(isOwner), warnings: [...new Set(warnings)] };
}
