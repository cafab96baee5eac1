import type { VNode } from "preact";
import { OPERATOR_NUMBERS } from "../../engine/dx7/algorithms.ts";
import { Controls } from "../controls/control.tsx";
import { groupOf } from "../model/six_operators.ts";
import { useValue } from "../model/sound.ts";
import { Algorithm } from "../pictures/algorithm.tsx";
import { CarrierWave } from "../pictures/carrier_wave.tsx";
import { ADSR, EnvelopeControls } from "../pictures/envelope.tsx";
import { WaveShape } from "../pictures/wave_shape.tsx";
import { SixOperators } from "../six_operators/editor.tsx";
import { SixOperatorSwitch } from "../six_operators/switch.tsx";
import { Module } from "./module.tsx";

const MODULATOR_KNOBS = ["level", "ratio", "detune", "feedback", "velocity", "key_scale"];

export const OPERATOR_GROUPS = ["pm", "op3", "op2", "op1", "sub", "extra", "dx", ...OPERATOR_NUMBERS.map(groupOf)];

function Oscillators(): VNode {
  return (
    <>
      <Module group="sub" />
      <Module group="extra" heading={["wave"]}>
        <WaveShape group="extra" speed="ratio" />
      </Module>
    </>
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
      {["op3", "op2"].map((group) => (
        <Module group={group} heading={["wave"]} placed={[...MODULATOR_KNOBS, ...ADSR]}>
          <Controls group={group} keys={MODULATOR_KNOBS} />
          <EnvelopeControls group={group} />
        </Module>
      ))}
      <Module group="op1" heading={["wave"]}>
        <CarrierWave />
      </Module>
      <Oscillators />
    </div>
  );
}
