import type { VNode } from "preact";
import { groupTitle } from "../../engine/parameters/table.ts";
import { Controls } from "../controls/control.tsx";
import { useTravel } from "../model/sound.ts";
import { Handle } from "./handle.tsx";
import { Drawing, trace } from "./surface.tsx";

export const ADSR = ["attack", "decay", "sustain", "release"];

const MARGIN = 8;
/** The part of the width that each timed stage has at its longest. The rest is the held note. */
const STAGE_SHARE = 0.3;

/** A stage is as wide as its knob is turned, so that milliseconds and seconds can both be seen and dragged. */
export function Envelope({ group }: { readonly group: string }): VNode {
  const [attack, decay, sustain, release] = ADSR.map((key) => useTravel(`${group}.${key}`));
  return (
    <Drawing label={`${groupTitle(group)} envelope`}>
      {({ width, height }) => {
        const [stage, tall] = [(width - 2 * MARGIN) * STAGE_SHARE, height - 2 * MARGIN];
        const y = (level: number): number => MARGIN + (1 - level) * tall;
        const peak = MARGIN + attack * stage;
        const settled = peak + decay * stage;
        const lifted = width - MARGIN - stage;
        // Decay and release are the time to fall 60 dB.
        const fall = (start: number, travel: number, from: number, to: number): string =>
          trace(20, (at) => [start + at * travel * stage, y(to + (from - to) * 1000 ** -at)]);
        const outline = `M${MARGIN} ${y(0)}L${fall(peak, decay, 1, sustain)}L${fall(lifted, release, sustain, 0)}`;
        return (
          <>
            <path class="grid" d={`M${lifted} 0V${height}M0 ${y(0)}H${width}`} />
            <path class="area" d={`${outline}Z`} />
            <path class="line" d={outline} />
            <Handle x={peak} y={y(1)} across={[`${group}.attack`, stage]} />
            <Handle
              x={settled}
              y={y(sustain)}
              across={[`${group}.decay`, stage]}
              upwards={[`${group}.sustain`, tall]}
            />
            <Handle x={lifted + release * stage} y={y(0)} across={[`${group}.release`, stage]} />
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
