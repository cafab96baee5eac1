import type { VNode } from "preact";
import { Controls, keysOf } from "../controls/control.tsx";
import { groupOf } from "../model/six_operators.ts";
import { ScalingCurve } from "../pictures/scaling_curve.tsx";
import { OperatorEnvelope } from "../pictures/stage_envelope.tsx";
import { Block, STAGE_KEYS } from "./block.tsx";
import { CARD_KEYS } from "./operator_card.tsx";

const TUNING_KEYS = ["fine", "detune", "fixed"];
const SCALING_KEYS = ["left_depth", "break_point", "right_depth", "left_curve", "right_curve"];
const PLACED = [...CARD_KEYS, ...TUNING_KEYS, ...STAGE_KEYS, ...SCALING_KEYS];

/** All that an operator's card leaves out. */
export function OperatorPage({ operator }: { readonly operator: number }): VNode {
  const group = groupOf(operator);
  return (
    <>
      <Block title="Tuning" class="tuning">
        <Controls group={group} keys={TUNING_KEYS} />
      </Block>
      <Block title="Envelope" class="stages">
        <OperatorEnvelope operator={operator} large />
        <Controls group={group} keys={STAGE_KEYS} />
      </Block>
      <Block title="Follows" class="follows">
        <Controls group={group} keys={keysOf(group).filter((key) => !PLACED.includes(key))} />
      </Block>
      <Block title="Level across the keys" class="scaling">
        <ScalingCurve operator={operator} large />
        <div class="beside-picture">
          <Controls group={group} keys={SCALING_KEYS} />
        </div>
      </Block>
    </>
  );
}
