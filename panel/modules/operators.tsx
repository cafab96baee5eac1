import type { VNode } from "preact";
import { OPERATOR_NUMBERS } from "../../engine/dx7/algorithms.ts";
import { Controls } from "../controls/control.tsx";
import { groupOf } from "../model/six_operators.ts";
import { useValue } from "../model/sound.ts";
import { Algorithm } from "../pictures/algorithm.tsx";
import { CarrierWave } from "../pictures/carrier_wave.tsx";
import { ADSR, EnvelopeControls } from "../pictures/envelope.tsx";
import { SixOperators } from "../six_operators/editor.tsx";
import { SixOperatorSwitch } from "../six_operators/switch.tsx";
import { Module } from "./module.tsx";
import { OSCILLATOR_GROUPS, Oscillators } from "./oscillators.tsx";

export const OPERATOR_GROUPS = [
  "pm",
  "op3",
  "op2",
  "op1",
  ...OSCILLATOR_GROUPS,
  "dx",
  ...OPERATOR_NUMBERS.map(groupOf),
];

const HEADING = ["fixed", "wave"];
/** These two share a place, which the one that is in force has. */
const FREQUENCIES = ["ratio", "hertz"];

function useFrequency(group: string): string {
  return useValue(`${group}.fixed`) ? "hertz" : "ratio";
}

function Modulator({ group }: { readonly group: string }): VNode {
  const knobs = ["level", useFrequency(group), "detune", "feedback", "velocity", "key_scale"];
  return (
    <Module group={group} heading={HEADING} placed={[...knobs, ...FREQUENCIES, ...ADSR]}>
      <Controls group={group} keys={knobs} />
      <EnvelopeControls group={group} />
    </Module>
  );
}

function Carrier(): VNode {
  const knobs = [useFrequency("op1"), "detune", "feedback", "level"];
  return (
    <Module group="op1" heading={HEADING} placed={[...knobs, ...FREQUENCIES]}>
      <CarrierWave />
      <Controls group="op1" keys={knobs} />
    </Module>
  );
}

export function Operators(): VNode {
  if (useValue("dx.on")) {
    return (
      <SixOperators>
        <Oscillators />
      </SixOperators>
    );
  }
  return (
    <div class="row operators">
      <Module group="pm">
        <SixOperatorSwitch />
        <Algorithm />
      </Module>
      <Modulator group="op3" />
      <Modulator group="op2" />
      <Carrier />
      <Oscillators />
    </div>
  );
}
