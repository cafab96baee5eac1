import type { VNode } from "preact";
import { groupTitle } from "../../engine/parameters/table.ts";
import { Controls } from "../controls/control.tsx";
import { useTravel, useValue } from "../model/sound.ts";
import { parameterPoint } from "./parameter_point.ts";
import { Points } from "./points.tsx";
import { LEAST_STAGE_PIXELS } from "./stage_layout.ts";
import { Drawing, trace } from "./surface.tsx";

export const ADSR = ["attack", "decay", "sustain", "release"];

const MARGIN = 8;
/** The part of the width that the timed stages have together at their longest. The rest is the held note. */
const STAGES_SHARE = 0.9;

interface Props {
  readonly group: string;
  /** True for one with a delay and a loop. */
  readonly free?: boolean;
}

/** A stage is as wide as its knob is turned, so that milliseconds and seconds can both be seen and dragged. */
export function Envelope({ group, free }: Props): VNode {
  const [attack, decay, sustain, release] = ADSR.map((key) => useTravel(`${group}.${key}`));
  const delay = free ? useTravel(`${group}.delay`) : 0;
  const loops = free && useValue(`${group}.loop`);
  return (
    <Drawing label={`${groupTitle(group)} ${free ? "shape" : "envelope"}`}>
      {({ width, height }) => {
        const stage = (width - 2 * MARGIN - 2 * LEAST_STAGE_PIXELS) * STAGES_SHARE / (free ? 4 : 3);
        const tall = height - 2 * MARGIN;
        const y = (level: number): number => MARGIN + (1 - level) * tall;
        const start = MARGIN + delay * stage;
        const peak = start + attack * stage;
        // With no decay and full sustain, its point would lie on the attack's.
        const settled = peak + LEAST_STAGE_PIXELS + decay * stage;
        const lifted = width - MARGIN - stage;
        // Decay and release are the time to fall 60 dB.
        const fall = (x: number, travel: number, from: number, to: number): string =>
          trace(20, (at) => [x + at * travel * stage, y(to + (from - to) * 1000 ** -at)]);
        const outline = `M${MARGIN} ${y(0)}H${start}L${fall(peak, decay, 1, sustain)}L${
          fall(lifted, release, sustain, 0)
        }`;
        const period = settled - start;
        const repeats = Array.from(
          { length: loops ? Math.ceil((lifted - settled) / period) : 0 },
          (_, turn) => `L${fall(peak + (turn + 1) * period, decay, 1, sustain)}`,
        );
        const points = [
          ...free ? [parameterPoint(start, y(0), [`${group}.delay`, stage])] : [],
          parameterPoint(peak, y(1), [`${group}.attack`, stage]),
          parameterPoint(settled, y(sustain), [`${group}.decay`, stage], [`${group}.sustain`, tall]),
          parameterPoint(lifted + release * stage, y(0), [`${group}.release`, stage]),
        ];
        return (
          <>
            <path class="grid" d={`M${lifted} 0V${height}M0 ${y(0)}H${width}`} />
            <path class="area" d={`${outline}Z`} />
            <path class="line" d={outline} />
            {loops && (
              <svg width={lifted}>
                <path class="line repeats" d={`M${settled} ${y(sustain)}${repeats.join("")}`} />
              </svg>
            )}
            <Points points={points} />
          </>
        );
      }}
    </Drawing>
  );
}

export function EnvelopeControls({ group }: { readonly group: string }): VNode {
  return (
    <div class="pictured">
      <Envelope group={group} />
      <Controls group={group} keys={ADSR} />
    </div>
  );
}
