/** Vibrato on the modulation wheel, as a row of the matrix. */
import type { ParameterValue } from "../../engine/parameters/row.ts";
import type { Params } from "../../engine/patch/patch.ts";
import { type Route, routing } from "./matrix.ts";
import { nearestBy } from "./nearest_by.ts";

const LFOS = ["lfo1", "lfo2"];
const PITCH = "voices.pitch";
const HERTZ = 5.5;
/** About half a semitone each way, of the pitch's travel of 24. */
const AMOUNT = 0.02;

export function findVibrato(routes: readonly Route[]): Route | undefined {
  return routes.find(({ source, via, target }) =>
    target === PITCH && [source, via].includes("wheel") && LFOS.some((lfo) => [source, via].includes(lfo))
  );
}

/** The values that make a free row the vibrato. It sets up an idle LFO, or else shares the one nearer in rate. */
export function vibratoIn(group: string, routes: readonly Route[], valueOf: (id: string) => ParameterValue): Params {
  const idle = LFOS.find((lfo) => !routes.some(({ source, via }) => [source, via].includes(lfo)));
  const lfo = idle ?? nearestBy(LFOS, (lfo) => Math.log(Number(valueOf(`${lfo}.rate`)) / HERTZ));
  return {
    ...routing(group, lfo, PITCH, AMOUNT, "wheel"),
    ...idle && { [`${lfo}.wave`]: "sine", [`${lfo}.rate`]: HERTZ, [`${lfo}.sync`]: "off" },
  };
}
