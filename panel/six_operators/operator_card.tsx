/** What matters most about one operator, beside the other five. */
import type { VNode } from "preact";
import { Control } from "../controls/control.tsx";
import { IconButton } from "../controls/icon.tsx";
import { Knob } from "../controls/knob.tsx";
import { frequencyDial } from "../model/operator_frequency.ts";
import { selected } from "../model/selected.ts";
import {
  algorithm,
  chooseOperator,
  chosenOperator,
  copied,
  copyOperator,
  groupOf,
  operatorLevels,
  pasteOperator,
  roleOf,
} from "../model/six_operators.ts";
import { useValue } from "../model/sound.ts";
import { ScalingCurve } from "../pictures/scaling_curve.tsx";
import { OperatorEnvelope } from "../pictures/stage_envelope.tsx";

export const CARD_KEYS: readonly string[] = ["on", "coarse", "level", "velocity"];

interface Props {
  readonly operator: number;
}

/** The class that gives an operator its role's colour. */
export function roleClass(operator: number): string {
  return algorithm.value.carriers.includes(operator) ? "carrier" : "modulator";
}

function Meter({ operator }: Props): VNode {
  const level = selected(operatorLevels, (all) => all[operator - 1] ?? 0);
  return <span class="operator-meter" style={{ "--level": level }} />;
}

export function OperatorCard({ operator }: Props): VNode {
  const group = groupOf(operator);
  const muted = !useValue(`${group}.on`);
  const chosen = chosenOperator.value === operator;
  const looped = algorithm.value.feedback[1] === operator;

  function onPointerDown(): void {
    // A value that is being typed for another operator is entered before its box goes.
    if (!chosen) document.querySelector<HTMLElement>(".knob-entry")?.blur();
    chosenOperator.value = operator;
  }

  return (
    <section
      id={group}
      class={`module operator-card ${roleClass(operator)}${muted ? " bypassed" : ""}${chosen ? " chosen" : ""}`}
      aria-label={`DX op ${operator}`}
      onPointerDown={onPointerDown}
    >
      <header>
        <h2>
          <button type="button" class="operator-name" aria-current={chosen} onClick={() => chooseOperator(operator)}>
            <span class="operator-number">{operator}</span>
            {roleOf(operator, algorithm.value)}
          </button>
        </h2>
        <span class="subtitle">{muted ? "muted" : looped && "with feedback"}</span>
        <IconButton icon="copy" label={`Copy operator ${operator}`} onClick={() => copyOperator(operator)} />
        <IconButton
          icon="paste"
          label={`Paste ${copied.value ? `${copied.value.source} ` : ""}into operator ${operator}`}
          disabled={!copied.value}
          onClick={() => pasteOperator(operator)}
        />
        <Control id={`${group}.on`} />
      </header>
      <div class="module-body">
        <div class="knobs">
          <Knob dial={frequencyDial(group)} />
          <Control id={`${group}.level`} />
          <Control id={`${group}.velocity`} />
        </div>
        <ScalingCurve operator={operator} />
        <OperatorEnvelope operator={operator} />
        <Meter operator={operator} />
      </div>
    </section>
  );
}
