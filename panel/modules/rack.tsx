import type { VNode } from "preact";
import { GROUPS } from "../../engine/parameters/table.ts";
import { MACRO_GROUPS } from "../model/macros.ts";
import { Face, FACE_GROUPS } from "./face.tsx";
import { Macros } from "./macros.tsx";
import { Modulation, MODULATION_GROUPS } from "./modulation.tsx";
import { Module } from "./module.tsx";
import { OPERATOR_GROUPS, Operators } from "./operators.tsx";
import { PEDAL_GROUPS, Pedals } from "./pedals.tsx";
import { VOICE_PATH_GROUPS, VoicePath } from "./voice_path.tsx";

const PLACED = [FACE_GROUPS, MACRO_GROUPS, OPERATOR_GROUPS, VOICE_PATH_GROUPS, PEDAL_GROUPS, MODULATION_GROUPS].flat();

/** Every group of the parameter table, along the signal path. A group that no row claims goes in the last. */
export function Rack(): VNode {
  return (
    <>
      <Face />
      <Operators />
      <VoicePath />
      <Pedals />
      <Modulation />
      <div class="row others">
        {GROUPS.filter(({ id }) => !PLACED.includes(id)).map(({ id }) => <Module key={id} group={id} />)}
        <Macros used={false} />
      </div>
    </>
  );
}
