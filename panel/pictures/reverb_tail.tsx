import type { VNode } from "preact";
import { useValue } from "../model/sound.ts";
import { formatSeconds } from "../model/units.ts";
import { Drawing, trace } from "./surface.tsx";

const LONGEST_SECONDS = 21;
const MARKED_SECONDS = [0.1, 1, 4, 12];
const MARGIN = 6;

/** The tail's fall through 60 dB. Time is drawn by its cube root, so that a predelay and a long decay both show. */
export function ReverbTail(): VNode {
  const [predelay, decay] = ["predelay", "decay"].map((key) => Number(useValue(`reverb.${key}`)));
  return (
    <Drawing label={`The reverb's tail, of ${formatSeconds(decay)}`}>
      {({ width, height }) => {
        const x = (seconds: number): number => MARGIN + (width - MARGIN) * Math.cbrt(seconds / LONGEST_SECONDS);
        const fall = trace(32, (at) => [x(predelay + decay * at ** 3), MARGIN + (height - MARGIN) * at ** 3]);
        const outline = `M${x(predelay)} ${height}L${fall}`;
        return (
          <>
            <path class="grid" d={MARKED_SECONDS.map((seconds) => `M${x(seconds)} 0V${height}`).join("")} />
            <path class="area" d={`${outline}Z`} />
            <path class="line" d={outline} />
            {MARKED_SECONDS.map((seconds) => (
              <text key={seconds} class="caption" x={x(seconds) + 3} y={height - 4}>{seconds} s</text>
            ))}
          </>
        );
      }}
    </Drawing>
  );
}
