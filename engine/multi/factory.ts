/** The factory multis. */
import { InputError } from "../errors/input_error.ts";
import { didYouMean, likelyMeant } from "../errors/nearest.ts";
import { factoryPatch } from "../patch/factory/mod.ts";
import { type Multi, MULTI_FORMAT } from "./multi.ts";

export const DEMO_MULTI: Multi = {
  format: MULTI_FORMAT,
  name: "Lock and chase",
  description: "The band of the demo.",
  tags: ["band"],
  parts: ["Cold start", "Divider bass", "Loop glide", "Just triad", "Music box", "Octave stack"].map((name, index) => (
    { patch: factoryPatch(name), channel: index + 1, level: -4, send: 0.3 }
  )),
};

export const FACTORY_MULTIS: readonly Multi[] = [DEMO_MULTI];

/** The factory's multi with a name, in any case, or an `InputError` that suggests the nearest. */
export function factoryMulti(name: string): Multi {
  const found = FACTORY_MULTIS.find((multi) => multi.name.toLowerCase() === name.toLowerCase());
  if (found) return found;
  const suggestion = likelyMeant(name, FACTORY_MULTIS.map((multi) => multi.name));
  const message = `no factory multi is called ${JSON.stringify(name.slice(0, 80))}${didYouMean(suggestion)}`;
  throw new InputError(message, { field: "multi", suggestion });
}
