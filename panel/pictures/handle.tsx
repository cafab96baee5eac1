import type { TargetedPointerEvent, VNode } from "preact";
import { parameter } from "../../engine/parameters/table.ts";
import { clamp } from "../../engine/parameters/values.ts";
import { drag } from "../controls/drag.ts";
import { parameterDial } from "../model/dial.ts";
import { roster } from "../model/service.ts";
import { edit, values } from "../model/sound.ts";

/** A parameter, and how many pixels its whole travel takes. */
type Axis = readonly [id: string, pixels: number];

interface Props {
  readonly x: number;
  readonly y: number;
  readonly across: Axis;
  readonly upwards?: Axis;
}

/** Not every browser takes `touch-action` from a shape, and the picture around it must still scroll the page. */
export const holdPageStill = (touch: TouchEvent): void => touch.preventDefault();

/** A point of a picture that can be dragged. The knobs beside the picture do the same for a keyboard. */
export function Handle({ x, y, across, upwards }: Props): VNode {
  function onPointerDown(press: TargetedPointerEvent<SVGElement>): void {
    const axes = (upwards ? [across, upwards] : [across]).map(([id, pixels]) => {
      const dial = parameterDial(parameter(id));
      return { dial, pixels, travel: dial.travel(values.value) };
    });
    drag(press, ({ right, up, fine }) => {
      for (const [index, axis] of axes.entries()) {
        const moved = [right, up][index] / axis.pixels / (fine ? 10 : 1);
        if (moved === 0) continue;
        axis.travel += moved;
        edit({ [axis.dial.target]: axis.dial.valueAt(clamp(axis.travel, 0, 1), fine, values.value) }, press);
      }
    });
  }

  // The key ends a drag when another part is chosen.
  return (
    <g
      key={roster.chosenId.value}
      class="handle"
      data-moves={across[0]}
      transform={`translate(${x} ${y})`}
      onPointerDown={onPointerDown}
      onTouchStart={holdPageStill}
    >
      <circle class="handle-reach" r="11" />
      <circle r="3.5" />
    </g>
  );
}
