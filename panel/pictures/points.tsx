import type { TargetedPointerEvent, VNode } from "preact";
import { useState } from "preact/hooks";
import type { Params } from "../../engine/patch/patch.ts";
import { drag, isResting } from "../controls/drag.ts";
import { hint } from "../model/messages.ts";
import { nearestBy } from "../model/nearest_by.ts";
import { roster } from "../model/service.ts";
import { burst, edit } from "../model/sound.ts";

export interface DraggedPoint {
  readonly x: number;
  readonly y: number;
  readonly label: string;
  /** The id of the parameter that it stands for, if there is just one. */
  readonly moves?: string;
  /** What it stands at, in words. */
  readonly text: string;
  /** What to set once it has been dragged this many pixels from where it is now. */
  dragged(right: number, up: number, fine: boolean): Params;
  /** For one that takes the keyboard: what it stands at from 0 to 99, and what so many presses of the arrows set. */
  readonly value?: number;
  stepped?(right: number, up: number): Params;
}

const ARROWS: Readonly<Record<string, readonly [right: number, up: number]>> = {
  ArrowRight: [1, 0],
  ArrowLeft: [-1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
  PageUp: [0, 10],
  PageDown: [0, -10],
};

const FINE_SLOWING = 5;
/** A drag counts along an axis once it has gone this far that way, so that a shaky hand changes only one value. */
const SLACK_PIXELS = 4;

/** Not every browser takes `touch-action` from a shape, and the picture around it must still scroll the page. */
const holdPageStill = (touch: TouchEvent): void => touch.preventDefault();

function onKeyDown(event: KeyboardEvent, point: DraggedPoint): void {
  const steps = event.ctrlKey || event.metaKey || event.altKey ? undefined : ARROWS[event.key];
  if (!steps || !point.stepped) return;
  event.preventDefault();
  edit(point.stepped(...steps), burst(`${roster.chosenId.value} ${point.label}`));
}

interface Props {
  readonly points: readonly DraggedPoint[];
  /** Whether the Tab key stops at each. */
  readonly focusable?: boolean;
}

/**
 * The points of a picture that can be dragged. Where their reaches overlap, a press takes the nearest, so a picture
 * must keep them a few pixels apart.
 */
export function Points({ points, focusable }: Props): VNode {
  const [aimedAt, setAimedAt] = useState<string>();

  function nearest({ currentTarget, clientX, clientY }: TargetedPointerEvent<SVGGElement>): DraggedPoint {
    const { left, top } = currentTarget.ownerSVGElement!.getBoundingClientRect();
    return nearestBy(points, ({ x, y }) => Math.hypot(clientX - left - x, clientY - top - y));
  }

  function onPointerDown(press: TargetedPointerEvent<SVGGElement>): void {
    const point = nearest(press);
    let [across, upwards] = [0, 0];
    let [sideways, upright] = [false, false];
    drag(press, ({ right, up, fine, event }) => {
      const moving = !isResting(press, event);
      sideways ||= moving && Math.abs(event.clientX - press.clientX) >= SLACK_PIXELS;
      upright ||= moving && Math.abs(event.clientY - press.clientY) >= SLACK_PIXELS;
      across += right / (fine ? FINE_SLOWING : 1);
      upwards += up / (fine ? FINE_SLOWING : 1);
      if (sideways || upright) edit(point.dragged(sideways ? across : 0, upright ? upwards : 0, fine), press);
    });
  }

  function explain(event: TargetedPointerEvent<SVGGElement>): void {
    const { label, text } = nearest(event);
    hint.value = event.buttons ? "" : `${label}: ${text}`;
    if (!event.buttons) setAimedAt(label);
  }

  function leave(): void {
    hint.value = "";
    setAimedAt(undefined);
  }

  // The key ends a drag when another part is chosen.
  return (
    <g
      key={roster.chosenId.value}
      onPointerDown={onPointerDown}
      onPointerMove={explain}
      onPointerLeave={leave}
      onTouchStart={holdPageStill}
    >
      {points.map((point) => (
        <g
          class={point.label === aimedAt ? "handle aimed-at" : "handle"}
          data-moves={point.moves}
          data-point={point.label}
          transform={`translate(${point.x} ${point.y})`}
          onKeyDown={(event) => onKeyDown(event, point)}
          {...focusable && {
            role: "slider",
            tabindex: 0,
            "aria-label": point.label,
            "aria-valuemin": 0,
            "aria-valuemax": 99,
            "aria-valuenow": point.value,
            "aria-valuetext": point.text,
          }}
        >
          <circle class="handle-reach" r="12" />
          <circle r="3.5" />
        </g>
      ))}
    </g>
  );
}
