import type { VNode } from "preact";
import { groupTitle } from "../../engine/parameters/table.ts";
import { useTravel, useValue } from "../model/sound.ts";
import { Drawing, trace } from "./surface.tsx";
import { waveAt } from "./waves.ts";

interface Props {
  readonly group: string;
  /** The keys of the parameters that set its shape and its speed. */
  readonly wave?: string;
  readonly speed: string;
}

/** A group's wave, with more cycles the further its speed is turned up. */
export function WaveShape({ group, wave: shape = "wave", speed }: Props): VNode {
  const wave = useValue(`${group}.${shape}`);
  const cycles = 1 + 4 * useTravel(`${group}.${speed}`);
  return (
    <Drawing label={`${groupTitle(group)} shape`}>
      {({ width, height }) => (
        <>
          <path class="grid" d={`M0 ${height / 2}H${width}`} />
          <path
            class="line"
            d={`M${trace(240, (at) => [at * width, height * (0.5 - 0.36 * waveAt(wave, at * cycles))])}`}
          />
        </>
      )}
    </Drawing>
  );
}
