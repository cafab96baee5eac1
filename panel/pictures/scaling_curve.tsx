import type { VNode } from "preact";
import { LOWEST_BREAK_POINT } from "../../engine/dx7/voice.ts";
import { noteName } from "../../engine/midi/note_name.ts";
import { clamp } from "../../engine/parameters/values.ts";
import {
  FULL_STEPS,
  type KeyScaling,
  scalingAt,
  signedDepth,
  type Slope,
  stepsOfLevel,
  withSignedDepth,
} from "../model/key_scaling.ts";
import { groupOf } from "../model/six_operators.ts";
import { useValue } from "../model/sound.ts";
import { type DraggedPoint, Points } from "./points.tsx";
import { Drawing, trace } from "./surface.tsx";

/** Far enough beyond any break point that the three handles stay apart. */
const [LOWEST_KEY, HIGHEST_KEY] = [12, 129];
const MARKED_KEYS = [36, 60, 84, 108];
/** Above full level there is room for what the scaling asks for in vain. */
const TOP_STEPS = 150;
const CAPTION_HEIGHT = 15;

function useScaling(group: string): KeyScaling {
  const slope = (side: string): Slope => ({
    depth: Number(useValue(`${group}.${side}_depth`)),
    curve: String(useValue(`${group}.${side}_curve`)),
  });
  return { breakPoint: Number(useValue(`${group}.break_point`)), left: slope("left"), right: slope("right") };
}

/** An operator's level on each key. In the large one, the break point and both ends can be dragged. */
export function ScalingCurve({ operator, large }: { readonly operator: number; readonly large?: boolean }): VNode {
  const group = groupOf(operator);
  const scaling = useScaling(group);
  const level = stepsOfLevel(Number(useValue(`${group}.level`)));
  const label = `DX op ${operator} key scaling`;
  const keys = HIGHEST_KEY - LOWEST_KEY;
  return (
    <Drawing label={label} interactive={large}>
      {({ width, height }) => {
        const [margin, floor] = large ? [8, height - CAPTION_HEIGHT] : [0, height];
        const pixelsAKey = (width - 2 * margin) / keys;
        const x = (key: number): number => margin + (key - LOWEST_KEY) * pixelsAKey;
        const y = (steps: number): number => margin + (1 - clamp(steps / TOP_STEPS, 0, 1)) * (floor - 2 * margin);
        const asked = (key: number): number => level + scalingAt(key, scaling);
        // The level changes every third key, and a line through those keys has no steps.
        const first = LOWEST_KEY + (scaling.breakPoint + 17 - LOWEST_KEY) % 3 - 3;
        const curve = (highest: number): string =>
          trace(keys / 3 + 1, (at) => {
            const key = clamp(Math.round(first + at * (keys + 3)), LOWEST_KEY, HIGHEST_KEY);
            return [x(key), y(Math.min(asked(key), highest))];
          });

        function end(side: "left" | "right", key: number): DraggedPoint {
          const slope = scaling[side];
          const stepped = (_right: number, up: number): Record<string, string | number> => {
            const { depth, curve } = withSignedDepth(slope, clamp(Math.round(signedDepth(slope) + up), -99, 99));
            return { [`${group}.${side}_depth`]: depth, [`${group}.${side}_curve`]: curve };
          };
          return {
            x: x(key),
            y: y(asked(key)),
            label: `${label}, ${side} end`,
            text: `depth ${slope.depth}, ${slope.curve.replace("_", " ")}`,
            value: slope.depth,
            dragged: (right, up) => stepped(right, 99 * up / floor),
            stepped,
          };
        }

        const breakKey = scaling.breakPoint + LOWEST_BREAK_POINT;
        const moved = (keys: number): Record<string, number> => ({
          [`${group}.break_point`]: clamp(Math.round(scaling.breakPoint + keys), 0, 99),
        });
        const middle: DraggedPoint = {
          x: x(breakKey),
          y: y(asked(breakKey)),
          label: `${label}, break point`,
          text: noteName(breakKey),
          value: scaling.breakPoint,
          dragged: (right) => moved(right / pixelsAKey),
          stepped: (right, up) => moved(right + up),
        };
        return (
          <>
            <path class="grid" d={MARKED_KEYS.map((key) => `M${x(key)} 0V${floor}`).join("")} />
            <path class="area" d={`M${x(LOWEST_KEY)} ${y(0)}L${curve(FULL_STEPS)}V${y(0)}Z`} />
            <path class="line" d={`M${curve(FULL_STEPS)}`} />
            {large && (
              <>
                <path class="line ghost" d={`M${curve(TOP_STEPS)}`} />
                <g class="captions">
                  {MARKED_KEYS.map((key) => <text key={key} x={x(key)} y={height - 5}>{noteName(key)}</text>)}
                </g>
                <Points key={group} points={[end("left", LOWEST_KEY), middle, end("right", HIGHEST_KEY)]} focusable />
              </>
            )}
          </>
        );
      }}
    </Drawing>
  );
}
