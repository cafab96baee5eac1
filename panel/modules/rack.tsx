import type { VNode } from "preact";
import { EFFECT_GROUPS } from "../../engine/parameters/effect_rows.ts";
import { GROUPS } from "../../engine/parameters/table.ts";
import { Face, FACE_GROUPS } from "./face.tsx";
import { Modulation, MODULATION_GROUPS } from "./modulation.tsx";
import { Module } from "./module.tsx";
import { OPERATOR_GROUPS, Operators } from "./operators.tsx";
import { VOICE_PATH_GROUPS, VoicePath } from "./voice_path.tsx";

export const EFFECTS: readonly string[] = EFFECT_GROUPS.filter(({ rows }) => "on" in rows).map(({ id }) => id);

const BUS = ["input", ...EFFECTS];
const PLACED = [...FACE_GROUPS, ...OPERATOR_GROUPS, ...VOICE_PATH_GROUPS, ...BUS, ...MODULATION_GROUPS];

/** Every group of the parameter table, along the signal path. A group that no row claims goes in the last. */
export function Rack(): VNode {
  return (
    <>
      <Face />
      <Operators />
      <VoicePath />
      <div class="row pedals">{BUS.map((group) => <Module key={group} group={group} />)}</div>
      <Modulation />
      <div class="row others">
        {GROUPS.filter(({ id }) => !PLACED.includes(id)).map(({ id }) => <Module key={id} group={id} />)}
      </div>
    </>
  );
}
