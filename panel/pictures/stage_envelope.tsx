/** An envelope of four rates and four levels. A corner moves sideways by its rate, and up and down by its level. */
import type { VNode } from "preact";
import { clamp } from "../../engine/parameters/values.ts";
import { groupOf } from "../model/six_operators.ts";
import { useValue } from "../model/sound.ts";
import {
  operatorStageTime,
  pitchSemitones,
  pitchStageTime,
  RELEASE,
  STAGES,
  type StageTime,
} from "../model/stage_times.ts";
import { formatSeconds } from "../model/units.ts";
import { type DraggedPoint, Points } from "./points.tsx";
import { layOutStages, rateAfterDrag } from "./stage_layout.ts";
import { Drawing } from "./surface.tsx";

const MARGIN = 8;
const CAPTION_HEIGHT = 15;
const PITCH_CENTRE = 50;
/** About a pixel a rate. In a picture too narrow for that, a corner lags the pointer rather than skip rates. */
const LEAST_DRAG_SCALE = 9;

const settled = (value: number): number => clamp(Math.round(value), 0, 99);

interface Props {
  readonly label: string;
  /** What comes before `rate1` in the ids. */
  readonly prefix: string;
  readonly time: StageTime;
  /** For the pitch envelope, which rests in the middle and starts from its last level. */
  readonly pitch?: boolean;
  /** The large one gives each stage's time, and takes the keyboard. */
  readonly large?: boolean;
}

function StageEnvelope({ label, prefix, time, pitch, large }: Props): VNode {
  const [rates, levels] = ["rate", "level"].map((key) =>
    STAGES.map((stage) => Number(useValue(`${prefix}${key}${stage + 1}`)))
  );
  const seconds = STAGES.map((stage) => time(stage, rates[stage], levels));

  function caption(stage: number): string {
    const duration = seconds[stage] < 0.001 ? "at once" : formatSeconds(seconds[stage]);
    const semitones = Number(pitchSemitones(levels[stage]).toFixed(1));
    return pitch ? `${semitones > 0 ? "+" : ""}${semitones} st, ${duration}`.replace("-", "−") : duration;
  }

  return (
    <Drawing label={label} interactive={large}>
      {({ width, height }) => {
        const floor = height - (large ? CAPTION_HEIGHT : 0);
        const tall = floor - 2 * MARGIN;
        const y = (level: number): number => MARGIN + (1 - level / 99) * tall;
        const { ends, lift, pixelsASpan } = layOutStages(seconds, width - 2 * MARGIN);
        const dragScale = Math.max(pixelsASpan, LEAST_DRAG_SCALE);
        const points = STAGES.map((stage): DraggedPoint => {
          const [rate, level] = [rates[stage], levels[stage]];
          const set = (rate: number, level: number): Record<string, number> => ({
            [`${prefix}rate${stage + 1}`]: settled(rate),
            [`${prefix}level${stage + 1}`]: settled(level),
          });
          return {
            x: MARGIN + ends[stage],
            y: y(level),
            label: `${label}, point ${stage + 1}`,
            text: `rate ${rate}, level ${level}, ${caption(stage)}`,
            value: level,
            dragged: (right, up) =>
              set(
                rateAfterDrag(rate, right / dragScale, (other) => time(stage, other, levels)),
                level + 99 * up / tall,
              ),
            stepped: (right, up) => set(rate - right, level + up),
          };
        });
        const [rest, lifted] = [y(pitch ? PITCH_CENTRE : 0), MARGIN + lift];
        const corners = points.map(({ x, y }) => `L${x} ${y}`).toSpliced(RELEASE, 0, `H${lifted}`).join("");
        const outline = `${MARGIN} ${pitch ? y(levels[RELEASE]) : rest}${corners}H${width}`;
        return (
          <>
            <path class="grid" d={`M${lifted} 0V${floor}M0 ${rest}H${width}`} />
            <path class="area" d={`M${MARGIN} ${rest}L${outline}V${rest}Z`} />
            <path class="line" d={`M${outline}`} />
            {large && (
              <g class="captions">
                <text class="beside" x={lifted + 5} y={levels[2] > 85 ? rest - 5 : 13}>key up</text>
                {STAGES.map((stage) => (
                  <text x={(stage + 0.5) * width / 4} y={height - 5}>
                    <tspan>{pitch ? "L" : "R"}{stage + 1}</tspan> {caption(stage)}
                  </text>
                ))}
              </g>
            )}
            <Points key={prefix} points={points} focusable={large} />
          </>
        );
      }}
    </Drawing>
  );
}

export function OperatorEnvelope({ operator, large }: { readonly operator: number; readonly large?: boolean }): VNode {
  const group = groupOf(operator);
  const time = operatorStageTime(Number(useValue(`${group}.rate_scaling`)));
  return <StageEnvelope label={`DX op ${operator} envelope`} prefix={`${group}.`} time={time} large={large} />;
}

export function PitchEnvelope(): VNode {
  return <StageEnvelope label="Pitch envelope" prefix="dx.pitch_" time={pitchStageTime} pitch large />;
}
