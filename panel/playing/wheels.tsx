import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { Controller, Status } from "../../engine/midi/controllers.ts";
import { clamp } from "../../engine/parameters/values.ts";
import { keyClicks } from "../controls/clicks.ts";
import { drag } from "../controls/drag.ts";
import { sendOnChannel } from "./keys.ts";

const PIXELS_FOR_FULL_TRAVEL = 90;
const CLICK = 0.05;

interface Props {
  readonly label: string;
  /** Where it goes back to when it is let go, if it has a spring. */
  readonly rest?: number;
  readonly onMove: (position: number) => void;
}

function Wheel({ label, rest, onMove }: Props): VNode {
  const [position, setPosition] = useState(rest ?? 0);

  function move(to: number): number {
    const next = clamp(to, 0, 1);
    setPosition(next);
    onMove(next);
    return next;
  }

  const letGo = (): void => void (rest !== undefined && move(rest));

  return (
    <div
      class="wheel"
      role="slider"
      tabIndex={0}
      title={label}
      aria-label={label}
      aria-orientation="vertical"
      aria-valuenow={Math.round(100 * position)}
      style={{ "--position": position }}
      onPointerDown={(press) => {
        let held = position;
        drag(press, ({ up }) => held = move(held + up / PIXELS_FOR_FULL_TRAVEL), letGo);
      }}
      onKeyDown={(event) => keyClicks(event) !== 0 && move(position + CLICK * keyClicks(event))}
      onKeyUp={(event) => keyClicks(event) !== 0 && letGo()}
      onBlur={() => position !== rest && letGo()}
    />
  );
}

function bend(position: number): void {
  const value = Math.min(Math.round(position * 16384), 16383);
  sendOnChannel(Status.BEND, value & 127, value >> 7);
}

export function Wheels(): VNode {
  return (
    <div class="wheels">
      <Wheel label="Pitch wheel" rest={0.5} onMove={bend} />
      <Wheel
        label="Modulation wheel"
        onMove={(position) => sendOnChannel(Status.CONTROLLER, Controller.WHEEL, Math.round(127 * position))}
      />
    </div>
  );
}
