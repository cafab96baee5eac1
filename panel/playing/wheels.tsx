import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { Controller, Status } from "../../engine/midi/controllers.ts";
import { clamp } from "../../engine/parameters/values.ts";
import { keyClicks } from "../controls/clicks.ts";
import { drag } from "../controls/drag.ts";
import { playingChannel } from "./keys.ts";
import { sendMove, wheelsOf } from "./wheel_state.ts";

const PIXELS_FOR_FULL_TRAVEL = 90;
const CLICK = 0.05;

interface Props {
  readonly label: string;
  /** The pitch wheel has a spring, which takes it back to the middle. */
  readonly kind: "bend" | "wheel";
  /** The MIDI message for a position, on channel 1. */
  readonly message: (position: number) => number[];
}

function Wheel({ label, kind, message }: Props): VNode {
  const rest = kind === "bend" ? 0.5 : undefined;
  // A wheel that is held against its spring stays on its channel, so that the part that it bent is the one let go.
  const bent = useRef<number | undefined>(undefined);
  const value = wheelsOf(bent.current ?? playingChannel.value)[kind];
  const position = kind === "bend" ? (value + 1) / 2 : value;

  function move(to: number, channel: number = bent.current ?? playingChannel.value): number {
    const next = clamp(to, 0, 1);
    bent.current = rest === undefined || next === rest ? undefined : channel;
    sendMove(channel, message(next), { [kind]: kind === "bend" ? 2 * next - 1 : next });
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
        const channel = bent.current ?? playingChannel.value;
        drag(press, ({ up }) => held = move(held + up / PIXELS_FOR_FULL_TRAVEL, channel), letGo);
      }}
      onKeyDown={(event) => keyClicks(event) !== 0 && move(position + CLICK * keyClicks(event))}
      onKeyUp={(event) => keyClicks(event) !== 0 && letGo()}
      onBlur={() => bent.current !== undefined && letGo()}
    />
  );
}

function bend(position: number): number[] {
  const value = Math.min(Math.round(position * 16384), 16383);
  return [Status.BEND, value & 127, value >> 7];
}

export function Wheels(): VNode {
  return (
    <div class="wheels">
      <Wheel label="Pitch wheel" kind="bend" message={bend} />
      <Wheel
        label="Modulation wheel"
        kind="wheel"
        message={(position) => [Status.CONTROLLER, Controller.WHEEL, Math.round(127 * position)]}
      />
    </div>
  );
}
