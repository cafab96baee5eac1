import type { VNode } from "preact";
import { clamp } from "../../engine/parameters/values.ts";
import { useValue } from "../model/sound.ts";
import { formatSeconds } from "../model/units.ts";
import { Drawing, trace } from "./surface.tsx";
import { waveAt } from "./waves.ts";

const CYCLES = 2;
/** With a fixed operator the wave differs from key to key, and is drawn for this one. */
const MIDDLE_C_HZ = 261.626;
const [FEWEST_POINTS, MOST_POINTS, POINTS_A_CYCLE] = [480, 2400, 16];

interface Operator {
  readonly fixed: boolean;
  readonly ratio: number;
  /** Its output at a time in cycles of the note, with its phase bent by some cycles. */
  at(time: number, bend?: number): number;
}

function useOperator(group: string): Operator {
  const [wave, level, fixed] = ["wave", "level", "fixed"].map((key) => useValue(`${group}.${key}`));
  const ratio = fixed ? Number(useValue(`${group}.hertz`)) / MIDDLE_C_HZ : Number(useValue(`${group}.ratio`));
  return { fixed: fixed === true, ratio, at: (time, bend = 0) => Number(level) * waveAt(wave, time * ratio + bend) };
}

/** The carrier as the modulators bend it at the peak of their envelopes, leaving out feedback. */
export function CarrierWave(): VNode {
  const operators = ["op1", "op2", "op3"].map(useOperator);
  const [op1, op2, op3] = operators;
  const algorithm = useValue("pm.algorithm");
  const cycles = op1.fixed ? CYCLES / Math.max(op1.ratio, 1) : CYCLES;
  const fastest = Math.max(...operators.map(({ ratio }) => ratio));
  const points = clamp(Math.round(POINTS_A_CYCLE * cycles * fastest), FEWEST_POINTS, MOST_POINTS);
  const caption = operators.some(({ fixed }) => fixed) && `${formatSeconds(cycles / MIDDLE_C_HZ)} of C4`;

  function level(time: number): number {
    // A depth is in units of π, which is half a cycle.
    const third = op3.at(time) / 2;
    if (algorithm === "chain") return op1.at(time, op2.at(time, third) / 2);
    return op1.at(time, algorithm === "parallel" ? third + op2.at(time) / 2 : third);
  }

  return (
    <Drawing label={`The carrier's wave, as the modulators bend it${caption ? `: ${caption}` : ""}`}>
      {({ width, height }) => {
        const line = trace(points, (at) => [at * width, height * (0.5 - 0.38 * level(at * cycles))]);
        return (
          <>
            <path class="grid" d={`M0 ${height / 2}H${width}`} />
            <path class="area" d={`M0 ${height / 2}L${line}V${height / 2}Z`} />
            <path class="line" d={`M${line}`} />
            {caption && <text class="caption" x="4" y={height - 4}>{caption}</text>}
          </>
        );
      }}
    </Drawing>
  );
}
