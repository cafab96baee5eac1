import type { VNode } from "preact";
import { GROUPS } from "../../engine/parameters/table.ts";
import { MACRO_GROUPS } from "../model/macros.ts";
import { type View, view } from "../model/view.ts";
import { Face, FACE_GROUPS } from "./face.tsx";
import { Macros } from "./macros.tsx";
import { Modulation, MODULATION_GROUPS } from "./modulation.tsx";
import { Module } from "./module.tsx";
import { OPERATOR_GROUPS, Operators } from "./operators.tsx";
import { PEDAL_GROUPS, Pedals } from "./pedals.tsx";
import { ViewTabs } from "./view_tabs.tsx";
import { FilterAndAmp, Pll, VOICE_PATH_GROUPS } from "./voice_path.tsx";
import { Voices } from "./voices.tsx";

const PLACED = [FACE_GROUPS, MACRO_GROUPS, OPERATOR_GROUPS, VOICE_PATH_GROUPS, PEDAL_GROUPS, MODULATION_GROUPS].flat();

/** The voices, the arpeggio, and any group that no other view claims. */
function Others(): VNode {
  const rest = GROUPS.filter(({ id }) => id !== "voices" && !PLACED.includes(id));
  return (
    <>
      <Voices />
      {rest.map(({ id }) => <Module key={id} group={id} />)}
    </>
  );
}

const CONTENTS: Readonly<Record<View, () => VNode>> = {
  operators: Operators,
  pll: Pll,
  filter: FilterAndAmp,
  effects: Pedals,
  modulation: () => (
    <>
      <Modulation />
      <div class="row others">
        <Macros used={false} />
      </div>
    </>
  ),
  voices: () => (
    <div class="row others">
      <Others />
    </div>
  ),
  all: () => (
    <>
      <Operators />
      <div class="row voice-path">
        <Pll />
        <FilterAndAmp />
      </div>
      <Pedals />
      <Modulation />
      <div class="row others">
        <Others />
        <Macros used={false} />
      </div>
    </>
  ),
};

function ShownView(): VNode {
  const name = view.value;
  const Contents = CONTENTS[name];
  return (
    <div id="view" class={name === "all" ? undefined : "single"} role="tabpanel" aria-labelledby={`${name}-tab`}>
      <Contents />
    </div>
  );
}

/** The module's face, and below it one stage of the signal path, or all of them. */
export function Rack(): VNode {
  return (
    <>
      <Face />
      <ViewTabs />
      <ShownView />
    </>
  );
}
