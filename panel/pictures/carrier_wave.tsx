import type { VNode } from "preact";
import { useValue } from "../model/sound.ts";
import { Drawing, trace } from "./surface.tsx";
import { waveAt } from "./waves.ts";

const CYCLES = 2;

/** An operator's output at a time in cycles of the note, with its phase bent by some cycles. */
function useOperator(group: string): (time: number, bend?: number) => number {
  const [wave, ratio, level] = ["wave", "ratio", "level"].map((key) => useValue(`${group}.${key}`));
  return (time, bend = 0) => Number(level) * waveAt(wave, time * Number(ratio) + bend);
}

/** The carrier as the modulators bend it at the peak of their envelopes, leaving out feedback. */
export function CarrierWave(): VNode {
  const [op1, op2, op3] = ["op1", "op2", "op3"].map(useOperator);
  const algorithm = useValue("pm.algorithm");

  function level(time: number): number {
    // A depth is in units of π, which is half a cycle.
    const third = op3(time) / 2;
    if (algorithm === "chain") return op1(time, op2(time, third) / 2);
    return op1(time, algorithm === "parallel" ? third + op2(time) / 2 : third);
  }

  return (
    <Drawing label="The carrier's wave, as the modulators bend it">
      {({ width, height }) => {
        const line = trace(480, (at) => [at * width, height * (0.5 - 0.38 * level(at * CYCLES))]);
        return (
          <>
            <path class="grid" d={`M0 ${height / 2}H${width}`} />
            <path class="area" d={`M0 ${height / 2}L${line}V${height / 2}Z`} />
            <path class="line" d={`M${line}`} />
          </>
        );
      }}
    </Drawing>
  );
}
