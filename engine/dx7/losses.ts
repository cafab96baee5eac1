/** What a patch has that a DX7 voice cannot hold. */
import { isShared } from "../parameters/row.ts";
import { GROUPS, PARAMETERS } from "../parameters/table.ts";
import { INIT_PARAMS, type Params, type Patch } from "../patch/patch.ts";
import { bytesFromName, nameFromBytes } from "./names.ts";
import { voiceNameOf } from "./patches.ts";
import { DX7_SURROUNDINGS, VOICE_PARAMETERS } from "./voice.ts";

const AS_A_DX7: Params = { ...INIT_PARAMS, ...DX7_SURROUNDINGS };

/** Groups that six operators replace, or that are heard only through the matrix or a knob. */
const UNHEARD = /^(pm|op\d|lfo\d|macro\d|ctl\d)$/;

const OTHER_ROWS = PARAMETERS.filter((row) =>
  !isShared(row) && !UNHEARD.test(row.group) && !VOICE_PARAMETERS.includes(row)
);

/** The ids in one group that make the sound differ from a DX7's. Where a switch or level says it all, that alone. */
function lostIds(group: string, values: Params): string[] {
  const rows = OTHER_ROWS.filter((row) => row.group === group);
  const changed = rows.map(({ id }) => id).filter((id) => values[id] !== AS_A_DX7[id]);
  const value = (key: string): Params[string] => values[`${group}.${key}`];
  if (/^mod\d+$/.test(group)) {
    return value("source") !== "none" && value("target") !== "none" && value("amount") !== 0 ? [`${group}.amount`] : [];
  }
  const gate = [`${group}.on`, `${group}.level`, ...group.startsWith("env") ? [`${group}.pitch`] : []].find((id) =>
    AS_A_DX7[id] === false || AS_A_DX7[id] === 0
  );
  return gate && rows.some(({ id }) => id === gate) ? changed.filter((id) => id === gate) : changed;
}

/** One phrase for each thing, such as "PLL (pll.on)". There are none for a voice as it was imported. */
export function lossesOf(patch: Patch): string[] {
  const values = { ...INIT_PARAMS, ...patch.params };
  const losses = GROUPS.flatMap(({ id: group, title }) => {
    const ids = lostIds(group, values);
    if (ids.length === 0) return [];
    const operator = /^dx(\d)$/.exec(group)?.[1];
    if (operator) return `the muting of operator ${operator}, which will sound`;
    return `${group === "dx" ? "settings outside the voice" : title} (${ids.join(", ")})`;
  });
  const name = voiceNameOf(patch);
  const held = nameFromBytes(bytesFromName(name));
  return held === name ? losses : [...losses, `the name, which becomes ${JSON.stringify(held)}`];
}
