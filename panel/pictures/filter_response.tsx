import type { VNode } from "preact";
import { clamp } from "../../engine/parameters/values.ts";
import { useTravel, useValue } from "../model/sound.ts";
import { parameterPoint } from "./parameter_point.ts";
import { Points } from "./points.tsx";
import { Drawing, trace } from "./surface.tsx";

const [TOP_DB, BOTTOM_DB] = [33, -33];
const DECADES = [[100, "100"], [1000, "1k"], [10000, "10k"]] as const;
/** In a lower picture the curve would run through the labels. */
const LABELLED_PIXELS = 120;
/** The cutoff's travel, and so the picture's width, covers three decades. */
const OCTAVES = Math.log2(1000);
const ZEROS: Readonly<Record<string, number>> = { lowpass: 0, bandpass: 1, highpass: 2 };

/** The two-pole response, and dashed, where the envelope's peak takes it. */
export function FilterResponse(): VNode {
  const cutoff = useTravel("filter.cutoff");
  const damping = 2 ** (0.5 - 5 * useTravel("filter.resonance"));
  const sweep = Number(useValue("filter.envelope")) / OCTAVES;
  const zeros = ZEROS[String(useValue("filter.mode"))] ?? 0;
  return (
    <Drawing label="Filter response">
      {({ width, height }) => {
        const y = (octaves: number): number => {
          const ratio = 2 ** octaves;
          const decibels = 20 * Math.log10(ratio ** zeros / Math.hypot(1 - ratio * ratio, ratio * damping));
          return clamp((TOP_DB - decibels) / (TOP_DB - BOTTOM_DB), 0, 1.1) * height;
        };
        const curve = (corner: number): string =>
          `M${trace(Math.ceil(width), (at) => [at * width, y((at - corner) * OCTAVES)])}`;
        const x = (hertz: number): number => Math.log2(hertz / 20) / OCTAVES * width;
        const resonanceHeight = height * 30 / (TOP_DB - BOTTOM_DB);
        return (
          <>
            <path class="grid" d={DECADES.map(([hertz]) => `M${x(hertz)} 0V${height}`).join("")} />
            {height > LABELLED_PIXELS &&
              DECADES.map(([hertz, text]) => <text key={text} class="caption" x={x(hertz) + 3} y="14">{text}</text>)}
            {sweep !== 0 && <path class="line ghost" d={curve(cutoff + sweep)} />}
            <path class="area" d={`${curve(cutoff)}V${height}H0Z`} />
            <path class="line" d={curve(cutoff)} />
            <Points
              points={[
                parameterPoint(cutoff * width, y(0), ["filter.cutoff", width], ["filter.resonance", resonanceHeight]),
              ]}
            />
          </>
        );
      }}
    </Drawing>
  );
}
