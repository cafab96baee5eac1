/** A six-operator algorithm, drawn. Carriers are filled, as with three operators. */
import type { ComponentChildren, VNode } from "preact";
import { type Algorithm, OPERATOR_NUMBERS } from "../../engine/dx7/algorithms.ts";
import { operatorTuning } from "../../engine/dx7/frequency.ts";
import { formatTuning } from "../model/operator_frequency.ts";
import { selected } from "../model/selected.ts";
import { algorithm, chooseOperator, chosenOperator, groupOf, operatorLevels, roleOf } from "../model/six_operators.ts";
import { useValue, valueOf, values } from "../model/sound.ts";
import { type Layout, layOut, type Point } from "./algorithm_layout.ts";
import { Drawing } from "./surface.tsx";

const THUMBNAIL = { width: 104, height: 84 };

const pathOf = (points: readonly Point[]): string => `M${points.join("L")}`;

export function describeAlgorithm(shown: Algorithm): string {
  const [from, to] = shown.feedback;
  const links = OPERATOR_NUMBERS.filter((operator) => !shown.carriers.includes(operator))
    .map((operator) => `${operator} ${roleOf(operator, shown).toLowerCase()}`);
  const loop = `${from} feeds back to ${from === to ? "itself" : to}`;
  return [`Carriers ${shown.carriers.join(", ")}`, ...links, loop].join("; ");
}

interface BoxProps {
  readonly operator: number;
  readonly shown: Algorithm;
  readonly layout: Layout;
  readonly class?: string;
  readonly onClick?: () => void;
  readonly children: ComponentChildren;
}

/** The children are drawn from its centre. */
function Box({ operator, shown, layout: { box, centres }, class: state = "", onClick, children }: BoxProps): VNode {
  return (
    <g
      class={`chart-operator ${shown.carriers.includes(operator) ? "carrier" : "modulator"} ${state}`}
      data-operator={operator}
      transform={`translate(${centres[operator - 1]})`}
      onClick={onClick}
    >
      <rect class="chart-box" x={-box.width / 2} y={-box.height / 2} {...box} rx={box.height / 7} />
      {children}
    </g>
  );
}

export function AlgorithmThumbnail({ shown }: { readonly shown: Algorithm }): VNode {
  const layout = layOut(shown, THUMBNAIL.width, THUMBNAIL.height, [22, 20]);
  return (
    <svg class="chart thumbnail" viewBox={`0 0 ${THUMBNAIL.width} ${THUMBNAIL.height}`} aria-hidden="true">
      <path class="chart-wire" d={layout.wires.map(({ points }) => pathOf(points)).join("")} />
      <path class="chart-loop" d={pathOf(layout.loop)} />
      {OPERATOR_NUMBERS.map((operator) => (
        <Box key={operator} operator={operator} shown={shown} layout={layout}>
          <text y="3.4">{operator}</text>
        </Box>
      ))}
    </svg>
  );
}

/** By itself, so that nothing else is drawn again thirty times a second. */
function LiveLevel({ operator, box }: { readonly operator: number; readonly box: Layout["box"] }): VNode {
  const level = selected(operatorLevels, (all) => all[operator - 1] ?? 0);
  const [left, y, length] = [4 - box.width / 2, box.height / 2 - 5.5, box.width - 8];
  return (
    <>
      <path class="chart-track" d={`M${left} ${y}h${length}`} />
      <path class="chart-level" d={`M${left} ${y}h${length * level}`} />
    </>
  );
}

function isSilent(operator: number): boolean {
  return selected(values, () => !valueOf(`${groupOf(operator)}.on`) || valueOf(`${groupOf(operator)}.level`) === 0);
}

function LiveChart({ layout }: { readonly layout: Layout }): VNode {
  const feedback = useValue("dx.feedback");
  const silent = OPERATOR_NUMBERS.filter(isSilent);
  const arrow = ([x, y]: Point): string => `M${x - 3.5} ${y - 5}h7l-3.5 5.5z`;
  return (
    <g class="chart">
      {layout.wires.map(({ from, points }) => (
        <path class={silent.includes(from) ? "chart-wire silent" : "chart-wire"} d={pathOf(points)} />
      ))}
      <path class="arrow" d={arrow(layout.output)} />
      <g class={feedback === 0 ? "chart-loop silent" : "chart-loop"}>
        <path d={pathOf(layout.loop)} />
        <path class="chart-loop-arrow" d={arrow(layout.loop.at(-1)!)} />
      </g>
      {OPERATOR_NUMBERS.map((operator) => {
        const frequency = selected(values, (all) => formatTuning(operatorTuning(groupOf(operator), all)));
        const roomy = layout.box.width > 4.6 * frequency.length + 3;
        return (
          <Box
            key={operator}
            operator={operator}
            shown={algorithm.value}
            layout={layout}
            class={`${silent.includes(operator) ? "silent" : ""} ${chosenOperator.value === operator ? "chosen" : ""}`}
            onClick={() => chooseOperator(operator)}
          >
            <text y={roomy ? -4 : 2}>{operator}</text>
            {roomy && <text class="chart-frequency" y="6.5">{frequency}</text>}
            <LiveLevel operator={operator} box={layout.box} />
          </Box>
        );
      })}
    </g>
  );
}

/** The chosen part's, with each operator's frequency and live level. A click on one shows its details. */
export function AlgorithmChart(): VNode {
  const shown = algorithm.value;
  return (
    <Drawing label={describeAlgorithm(shown)}>
      {({ width, height }) => <LiveChart layout={layOut(shown, width, height, [78, 62])} />}
    </Drawing>
  );
}
